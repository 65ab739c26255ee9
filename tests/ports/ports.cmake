# What Windows and WASI are tested for beyond the format: a user's program, and the names that the DLL exports.
list(GET hufflane_libraries -1 library)
add_executable(port-round-trip packaging/round_trip.c)
target_link_libraries(port-round-trip PRIVATE ${library})
add_dependencies(portable_tests port-round-trip)
# Windows finds the DLL in the current folder.
add_test(NAME port_round_trip COMMAND port-round-trip WORKING_DIRECTORY "${PROJECT_BINARY_DIR}")
set_tests_properties(port_round_trip PROPERTIES LABELS portable)

if(WIN32)
  add_test(NAME port_exports
    COMMAND "${CMAKE_COMMAND}" "-DOBJDUMP=${CMAKE_OBJDUMP}" "-DLIBRARY=$<TARGET_FILE:hufflane_shared>"
      -P "${CMAKE_CURRENT_LIST_DIR}/check_dll.cmake")
  set_tests_properties(port_exports PROPERTIES LABELS portable)
endif()
