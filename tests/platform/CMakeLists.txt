hufflane_add_unit_test(platform_dispatch test_dispatch.c)
if(TARGET test_platform_dispatch)
  set_tests_properties(platform_dispatch PROPERTIES LABELS threads)
endif()

foreach(library hufflane_static hufflane_shared)
  add_test(NAME platform_symbols_of_${library}
    COMMAND "${CMAKE_COMMAND}" "-DNM=${CMAKE_NM}" "-DLIBRARY=$<TARGET_FILE:${library}>"
      -P "${CMAKE_CURRENT_SOURCE_DIR}/check_symbols.cmake")
endforeach()

set(check_simde_names -P "${CMAKE_CURRENT_SOURCE_DIR}/check_simde_names.cmake")
add_test(NAME platform_simde_names
  COMMAND "${CMAKE_COMMAND}" "-DFOLDERS=${PROJECT_SOURCE_DIR}/core;${PROJECT_SOURCE_DIR}/simd" ${check_simde_names})
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/too-new/kernel.c" "simde_mm512_popcnt_epi64(bits);\n")
add_test(NAME platform_simde_names_catch_a_later_name
  COMMAND "${CMAKE_COMMAND}" "-DFOLDERS=${CMAKE_CURRENT_BINARY_DIR}/too-new" ${check_simde_names})
set_tests_properties(platform_simde_names_catch_a_later_name PROPERTIES
  PASS_REGULAR_EXPRESSION "SIMDe 0.7.2: simde_mm512_popcnt_epi64")

find_package(Python3 3.9 COMPONENTS Interpreter QUIET)
if(Python3_FOUND)
  add_test(NAME platform_layers COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/test_layers.py")
endif()

find_library(HUFFLANE_STATIC_ZSTD libzstd.a)
find_library(HUFFLANE_STATIC_XXHASH libxxhash.a)
if(NOT HUFFLANE_STATIC_ZSTD OR NOT HUFFLANE_STATIC_XXHASH)
  message(STATUS "libzstd.a or libxxhash.a not found: the test of static linking is left out")
elseif(TARGET test_platform_dispatch AND NOT APPLE) # Apple's linker has no --whole-archive.
  hufflane_add_unit_test(platform_linking test_linking.c)
  # Every object of all three is linked, so any name that two of them define is an error.
  target_link_options(test_platform_linking PRIVATE
    "LINKER:--whole-archive,$<TARGET_FILE:hufflane_static>,${HUFFLANE_STATIC_ZSTD},${HUFFLANE_STATIC_XXHASH},--no-whole-archive")
endif()

# The gates are tested against the macros that the compiler defines under the flags of each set.
if(TARGET hufflane_avx512 AND TARGET test_platform_dispatch)
  foreach(part core sse4 avx2 avx512)
    add_custom_command(OUTPUT ${part}.macros
      COMMAND "${CMAKE_C_COMPILER}" "$<TARGET_PROPERTY:hufflane_${part},COMPILE_OPTIONS>"
        -w -dM -E -x c /dev/null -o ${part}.macros
      DEPENDS "${PROJECT_SOURCE_DIR}/simd/CMakeLists.txt"
      COMMAND_EXPAND_LISTS VERBATIM)
  endforeach()
  hufflane_add_unit_test(platform_gates test_gates.c imaginary_cpu.c core.macros sse4.macros avx2.macros
    avx512.macros)
endif()
