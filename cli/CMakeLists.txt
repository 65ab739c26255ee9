# What both programs share. Through it they see the public header and nothing else of the library.
file(GLOB common_sources CONFIGURE_DEPENDS common/*.c)
add_library(hufflane_cli_common OBJECT ${common_sources})
target_include_directories(hufflane_cli_common PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(hufflane_cli_common PUBLIC hufflane_static m)

if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/code/CMakeLists.txt")
  add_subdirectory(code)
endif()
