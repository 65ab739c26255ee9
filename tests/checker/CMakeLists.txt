file(GLOB checker_sources CONFIGURE_DEPENDS *.c)
add_library(checker_objects OBJECT ${checker_sources})
target_link_libraries(checker_objects PUBLIC test_support)

add_executable(kernel-check)
target_link_libraries(kernel-check PRIVATE checker_objects hufflane_static)
add_dependencies(portable_tests kernel-check)
if(CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  set(emulator_effort --effort=1)
endif()
add_test(NAME kernel_check COMMAND kernel-check ${emulator_effort})
set_tests_properties(kernel_check PROPERTIES LABELS portable)

foreach(case hash:hash histogram:histogram pack:bitstream decode:bitstream verdict:bitstream
    escapes:depths tile:depths digits:fields
    deltas:values decimals:decimals case:text lag:search copy:match ranks:sorting walk:sorting)
  string(REPLACE ":" ";" case ${case})
  list(GET case 0 fault)
  list(GET case 1 family)
  add_test(NAME kernel_check_catches_${fault}
    COMMAND kernel-check --effort=1 --family=${family} --sabotage=${fault} scalar)
  set_tests_properties(kernel_check_catches_${fault} PROPERTIES
    PASS_REGULAR_EXPRESSION "MISMATCH in scalar.*0 passed, 1 failed")
endforeach()

# The vector sources with no instruction-set flags: SIMDe stands in for the instructions, so any machine
# checks them. It is slow to compile, and sanitizers see more in the native build.
if(NOT HUFFLANE_SANITIZE)
  file(GLOB_RECURSE vector_sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/simd/*.c")
  add_executable(kernel-check-emulated ${vector_sources} $<TARGET_OBJECTS:hufflane_core>)
  target_compile_definitions(kernel-check-emulated PRIVATE HFL_EMULATED)
  target_compile_options(kernel-check-emulated PRIVATE -O1 -Wno-psabi)
  # SIMDe asks clang to vectorize its loops, and clang warns wherever it cannot.
  target_compile_options(kernel-check-emulated PRIVATE $<$<C_COMPILER_ID:Clang,AppleClang>:-Wno-pass-failed>)
  target_link_libraries(kernel-check-emulated PRIVATE checker_objects Threads::Threads m)
  add_test(NAME kernel_check_emulated COMMAND kernel-check-emulated --effort=1 neon sse4 avx2-nopdep avx2 avx512)
endif()
