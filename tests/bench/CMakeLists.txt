if(NOT HUFFLANE_BUILD_BENCH)
  return()
endif()

hufflane_add_unit_test(bench_cases test_cases.c)
if(TARGET test_bench_cases)
  target_link_libraries(test_bench_cases PRIVATE bench_cases)
endif()

# A distribution's SciPy and matplotlib serve its own Python, which need not be the first on the path.
find_program(HUFFLANE_PYTHON python3 HINTS /usr/bin)
# Python cannot load a sanitized library, and scripts/compare asks one for its kernel sets.
if(NOT HUFFLANE_PYTHON OR CMAKE_CROSSCOMPILING OR HUFFLANE_SANITIZE)
  return()
endif()

add_library(hufflane_broken MODULE broken.c)
target_link_libraries(hufflane_broken PRIVATE bench_library)
add_library(broken_peer MODULE broken_peer.c)
target_include_directories(broken_peer PRIVATE "${PROJECT_SOURCE_DIR}")

foreach(name statistics reports scripts)
  add_test(NAME bench_${name} COMMAND "${HUFFLANE_PYTHON}" -B -m unittest test_${name}.py
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(bench_${name} PROPERTIES
    ENVIRONMENT "PYTHONPATH=${PROJECT_SOURCE_DIR}/scripts;HUFFLANE_BUILD=${PROJECT_BINARY_DIR}")
endforeach()
