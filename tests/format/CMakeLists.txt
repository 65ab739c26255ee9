foreach(program fixtures output encode)
  add_executable(format-${program} ${program}.c)
  target_link_libraries(format-${program} PRIVATE test_support hufflane_static)
endforeach()

set(encoder_hashes "${CMAKE_CURRENT_SOURCE_DIR}/encoder-hashes.txt")
add_test(NAME format_fixtures COMMAND format-fixtures WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
add_test(NAME format_output COMMAND format-output encoder-hashes.txt
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
set_tests_properties(format_fixtures format_output PROPERTIES LABELS portable)
add_dependencies(portable_tests format-fixtures format-output)
add_custom_target(refresh_encoder_hashes COMMAND format-output > "${encoder_hashes}")

# Sanitizers see nothing of Python, and make the many short programs that it runs slow to start.
find_package(Python3 3.9 COMPONENTS Interpreter QUIET)
if(TARGET hufflane AND Python3_FOUND AND NOT CMAKE_CROSSCOMPILING AND NOT HUFFLANE_SANITIZE)
  add_test(NAME format_decoder COMMAND Python3::Interpreter -B -m unittest test_decoder.py
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(format_decoder PROPERTIES ENVIRONMENT "HUFFLANE_BUILD=${PROJECT_BINARY_DIR}")
endif()
