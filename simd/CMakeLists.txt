# One folder an instruction set, compiled with that set's flags and no others.
# Every flag here must be checked by the set's gate in cpu.c.
set(sse4_flags -msse4.2 -mpopcnt -Wno-psabi) # SIMDe passes its wider vectors in halves here
set(avx2_flags -mavx2 -mbmi -mbmi2 -mlzcnt -mpopcnt -mmovbe)
set(avx512_flags ${avx2_flags} -mavx512f -mavx512bw -mavx512dq -mavx512vl -mavx512vbmi -mavx512vbmi2
  -mavx512vpopcntdq -mgfni)
set(neon_flags "")
# The sets with vectors of 16 bytes share a second folder.
set(sse4_shared vec16/*.c)
set(neon_shared vec16/*.c)

include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" HUFFLANE_TARGETS_X86_64)
check_symbol_exists(__AARCH64EL__ "" HUFFLANE_TARGETS_AARCH64)
if(HUFFLANE_TARGETS_X86_64)
  set(native_sets sse4 avx2 avx512)
elseif(HUFFLANE_TARGETS_AARCH64)
  set(native_sets neon)
elseif(WASI) # SIMDe spells the instructions of this set in WebAssembly's.
  set(native_sets sse4)
  set(sse4_flags -include "${CMAKE_CURRENT_SOURCE_DIR}/sse4/wasm.h")
endif()

file(GLOB dispatch_sources CONFIGURE_DEPENDS *.c)
hufflane_add_objects(hufflane_dispatch ${dispatch_sources})
set(objects $<TARGET_OBJECTS:hufflane_dispatch>)
foreach(set IN LISTS native_sets)
  file(GLOB sources CONFIGURE_DEPENDS ${set}/*.c ${${set}_shared})
  hufflane_add_objects(hufflane_${set} ${sources})
  target_compile_options(hufflane_${set} PRIVATE ${${set}_flags})
  list(APPEND objects $<TARGET_OBJECTS:hufflane_${set}>)
endforeach()

# Left to itself, gcc chains the additions of XXH3 one behind another, which costs a quarter of its speed.
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  set_source_files_properties(avx512/set.c PROPERTIES COMPILE_OPTIONS "-fno-tree-ter;--param=tree-reassoc-width=4")
endif()

foreach(library IN LISTS hufflane_libraries)
  target_sources(${library} PRIVATE ${objects})
endforeach()
