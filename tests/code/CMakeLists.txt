hufflane_add_unit_test(code_lengths test_lengths.c oracle.c scarce.c)
hufflane_add_unit_test(code_codewords test_codewords.c scarce.c)
hufflane_add_unit_test(code_bytes test_bytes.c oracle.c)
hufflane_add_unit_test(code_trained test_trained.c scarce.c)
if(TARGET test_code_trained)
  set_tests_properties(code_trained PROPERTIES LABELS threads)
endif()

find_package(Python3 3.9 COMPONENTS Interpreter)
if(NOT TARGET hufflane-code OR NOT TARGET hufflane OR NOT Python3_FOUND OR CMAKE_CROSSCOMPILING)
  message(STATUS "The tests of hufflane-code and --analyze are left out: they need the programs and Python 3.9")
  return()
endif()

set(environment
  "HUFFLANE=$<TARGET_FILE:hufflane>"
  "HUFFLANE_CODE=$<TARGET_FILE:hufflane-code>"
  "CORPUS_CAT=$<TARGET_FILE:corpus-cat>")
foreach(topic analyze commands tables)
  add_test(NAME code_${topic} COMMAND Python3::Interpreter -B -m unittest test_${topic}.py
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(code_${topic} PROPERTIES ENVIRONMENT "${environment}")
endforeach()
