if(NOT HUFFLANE_BUILD_BENCH)
  return()
endif()

hufflane_add_unit_test(bench_cases test_cases.c)
if(TARGET test_bench_cases)
  target_link_libraries(test_bench_cases PRIVATE bench_cases)
endif()

find_package(Python3 3.9 COMPONENTS Interpreter QUIET)
# Python cannot load a sanitized library, and scripts/compare asks one for its kernel sets.
if(NOT Python3_FOUND OR CMAKE_CROSSCOMPILING OR HUFFLANE_SANITIZE)
  return()
endif()

add_library(hufflane_broken MODULE broken.c "${PROJECT_SOURCE_DIR}/bench/compare/library.c")
target_link_libraries(hufflane_broken PRIVATE hufflane_internal ${CMAKE_DL_LIBS})

foreach(name statistics reports scripts)
  add_test(NAME bench_${name} COMMAND Python3::Interpreter -B -m unittest test_${name}.py
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(bench_${name} PROPERTIES
    ENVIRONMENT "PYTHONPATH=${PROJECT_SOURCE_DIR}/scripts;HUFFLANE_BUILD=${PROJECT_BINARY_DIR}")
endforeach()
