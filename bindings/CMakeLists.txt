option(HUFFLANE_REQUIRE_BINDINGS "Fail, rather than leave out a binding or one of its tests" OFF)

include(CheckCSourceCompiles)

# hufflane_check_header(RESULT FOLDER HEADER CONDITION) tells whether the header is there, suits this compiler
# and meets the condition. A failure is not remembered, since the header may be installed later.
function(hufflane_check_header result folder header condition)
  if(NOT ${result} AND EXISTS "${folder}/${header}")
    unset(${result} CACHE)
    set(CMAKE_REQUIRED_INCLUDES "${folder}")
    check_c_source_compiles("#include <${header}>\n_Static_assert(${condition}, \"\");\nint main(void) { return 0; }"
      ${result})
  endif()
endfunction()

function(hufflane_leave_out reason)
  if(HUFFLANE_REQUIRE_BINDINGS)
    message(FATAL_ERROR "${reason}")
  endif()
  message(STATUS "${reason}, and is left out")
endfunction()

# A module that a host loads. It has the library inside, and exports only its entry points.
function(hufflane_add_module name headers)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  add_library(${name} MODULE ${sources})
  set_target_properties(${name} PROPERTIES C_VISIBILITY_PRESET hidden)
  target_include_directories(${name} SYSTEM PRIVATE "${headers}")
  target_link_libraries(${name} PRIVATE hufflane_static)
  if(APPLE)
    target_link_options(${name} PRIVATE LINKER:-undefined,dynamic_lookup)
  else()
    target_link_options(${name} PRIVATE LINKER:--exclude-libs,ALL)
  endif()
endfunction()

add_subdirectory(hdf5)
add_subdirectory(python)
