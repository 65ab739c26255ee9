# Both dependencies are used as headers only, so nothing of them is linked or exported.
find_path(HUFFLANE_XXHASH_DIR xxhash.h)
find_path(HUFFLANE_SIMDE_DIR simde/x86/avx512.h)
if(NOT HUFFLANE_XXHASH_DIR OR NOT HUFFLANE_SIMDE_DIR)
  message(FATAL_ERROR "hufflane needs the xxHash and SIMDe headers: apt-get install libxxhash-dev libsimde-dev")
endif()

# The private headers, for the library itself and for the tests and benchmarks that reach inside it.
add_library(hufflane_internal INTERFACE)
target_include_directories(hufflane_internal INTERFACE
  "${PROJECT_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}/include")
target_include_directories(hufflane_internal SYSTEM INTERFACE "${HUFFLANE_XXHASH_DIR}" "${HUFFLANE_SIMDE_DIR}")

# Compiles sources once, for both the static and the shared library.
function(hufflane_add_objects name)
  add_library(${name} OBJECT ${ARGN})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
  # Floating-point rounding decides the bytes of decimals, so no flag of the user's may relax it.
  target_compile_options(${name} PRIVATE -fno-fast-math -fno-unsafe-math-optimizations -fno-associative-math
    -fno-reciprocal-math)
  target_link_libraries(${name} PRIVATE hufflane_internal Threads::Threads)
endfunction()

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS *.c)
hufflane_add_objects(hufflane_core ${core_sources})

add_library(hufflane_static STATIC $<TARGET_OBJECTS:hufflane_core>)
add_library(hufflane_shared SHARED $<TARGET_OBJECTS:hufflane_core>)
foreach(library hufflane_static hufflane_shared)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME hufflane)
  target_include_directories(${library} PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
  target_link_libraries(${library} PRIVATE Threads::Threads m)
endforeach()
set_target_properties(hufflane_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
