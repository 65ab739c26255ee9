# cmake -B build-wasi --toolchain scripts/ports/wasi.cmake [-DCMAKE_C_COMPILER=clang-19]
# The static library for WebAssembly, from clang and Debian's wasi-libc. Its tests run under Node.
set(CMAKE_SYSTEM_NAME WASI)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_C_COMPILER clang CACHE STRING "")
set(CMAKE_C_COMPILER_TARGET wasm32-wasi)
# The default stack of 64 KiB is too small. Placed first, a stack that overflows traps.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,-z,stack-size=1048576,--stack-first")
# With fast calls, Node's WASI functions can crash its garbage collector.
set(CMAKE_CROSSCOMPILING_EMULATOR node --no-warnings --no-turbo-fast-api-calls "${CMAKE_CURRENT_LIST_DIR}/run-wasi.mjs")
# CMake knows this system only from 3.31.
list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_LIST_DIR}")
include("${CMAKE_CURRENT_LIST_DIR}/host-headers.cmake")
