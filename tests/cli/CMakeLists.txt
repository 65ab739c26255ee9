find_package(Python3 3.9 COMPONENTS Interpreter)
if(NOT TARGET hufflane OR NOT Python3_FOUND OR CMAKE_CROSSCOMPILING OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  message(STATUS "The tests of the hufflane program are left out: they need it, Python 3.9 and Linux")
  return()
endif()

add_executable(hufflane-faulty faults.c)
target_link_libraries(hufflane-faulty PRIVATE hufflane_cli hufflane_cli_common)

set(environment
  "HUFFLANE=$<TARGET_FILE:hufflane>"
  "HUFFLANE_FAULTY=$<TARGET_FILE:hufflane-faulty>"
  "HUFFLANE_CODE=$<TARGET_FILE:hufflane-code>"
  "CORPUS_CAT=$<TARGET_FILE:corpus-cat>"
  "SANITIZERS=${HUFFLANE_SANITIZE}")

file(GLOB modules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test_*.py)
foreach(module IN LISTS modules)
  string(REGEX REPLACE "^test_(.*)\\.py$" "cli_\\1" name "${module}")
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${module}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}")
endforeach()
set_tests_properties(cli_large PROPERTIES LABELS large)
set_tests_properties(cli_streams cli_slow_pipes PROPERTIES LABELS threads)
