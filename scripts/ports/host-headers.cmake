# xxHash and SIMDe are only headers, so the host's copies serve. They lie among those of the host's C library, which
# must not hide the target's.
set(CMAKE_C_FLAGS_INIT "-idirafter /usr/include")
set(HUFFLANE_XXHASH_DIR /usr/include CACHE PATH "")
set(HUFFLANE_SIMDE_DIR /usr/include CACHE PATH "")
