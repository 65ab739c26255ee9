set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
foreach(example buffer stream range page patch trained)
  add_executable(example-${example} ${example}.c)
  target_link_libraries(example-${example} PRIVATE hufflane_static)
endforeach()

add_test(NAME examples COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/check" "${CMAKE_CURRENT_BINARY_DIR}")
