find_path(HUFFLANE_CMOCKA_DIR cmocka.h)
find_library(HUFFLANE_CMOCKA_LIBRARY cmocka)
if(NOT HUFFLANE_CMOCKA_DIR OR NOT HUFFLANE_CMOCKA_LIBRARY)
  message(STATUS "cmocka not found: the unit tests are left out (scripts/test installs it)")
endif()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")

# These systems hide MAP_ANONYMOUS and mkdtemp from a strict POSIX program, and ignore _DEFAULT_SOURCE.
if(APPLE)
  add_compile_definitions(_DARWIN_C_SOURCE)
elseif(CMAKE_SYSTEM_NAME STREQUAL "FreeBSD")
  add_compile_definitions(__BSD_VISIBLE=1)
endif()

# Helpers that need no cmocka, so that cross builds can use them.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC hufflane_internal hufflane_corpus)

# hufflane_add_unit_test(NAME SOURCE...) builds the cmocka program test_NAME, if cmocka is there.
function(hufflane_add_unit_test name)
  if(HUFFLANE_CMOCKA_DIR AND HUFFLANE_CMOCKA_LIBRARY)
    add_executable(test_${name} ${ARGN})
    target_include_directories(test_${name} SYSTEM PRIVATE "${HUFFLANE_CMOCKA_DIR}")
    target_link_libraries(test_${name} PRIVATE test_support hufflane_static "${HUFFLANE_CMOCKA_LIBRARY}" m)
    add_test(NAME ${name} COMMAND test_${name})
  endif()
endfunction()

# The tests that need no cmocka and so run on other architectures, under the label "portable".
add_custom_target(portable_tests)

if(hufflane_is_posix)
  file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
else()
  set(suites format/CMakeLists.txt)
  include(ports/ports.cmake)
endif()
foreach(suite IN LISTS suites)
  get_filename_component(folder "${suite}" DIRECTORY)
  add_subdirectory("${folder}")
endforeach()
