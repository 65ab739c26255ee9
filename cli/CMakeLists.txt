# What both programs share. Through it they see the public header and nothing else of the library.
file(GLOB common_sources CONFIGURE_DEPENDS common/*.c)
add_library(hufflane_cli_common OBJECT ${common_sources})
target_include_directories(hufflane_cli_common PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(hufflane_cli_common PUBLIC hufflane_static m)

# Has a program write its completion scripts into completions/ of the build folder. A cross-compiled one cannot run here.
function(hufflane_write_completions program)
  if(NOT CMAKE_CROSSCOMPILING)
    set(folder "${PROJECT_BINARY_DIR}/completions")
    add_custom_command(TARGET ${program} POST_BUILD VERBATIM
      COMMAND "${CMAKE_COMMAND}" -E make_directory "${folder}"
      COMMAND ${program} --completion=bash > "${folder}/${program}.bash"
      COMMAND ${program} --completion=zsh > "${folder}/_${program}"
      COMMAND ${program} --completion=fish > "${folder}/${program}.fish")
  endif()
endfunction()

# Objects, so that the tests can link the same code against system calls that fail.
file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS hufflane/*.c)
add_library(hufflane_cli OBJECT ${program_sources})
target_include_directories(hufflane_cli SYSTEM PRIVATE "${HUFFLANE_XXHASH_DIR}")
target_link_libraries(hufflane_cli PUBLIC hufflane_cli_common)

add_executable(hufflane)
target_link_libraries(hufflane PRIVATE hufflane_cli hufflane_cli_common)
hufflane_write_completions(hufflane)

add_subdirectory(hufflane-code)
