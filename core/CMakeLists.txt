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
  # A module cannot ask what its engine supports, so the whole library may use what one kernel set needs.
  if(WASI)
    target_compile_options(${name} PRIVATE -msimd128 -mbulk-memory)
  endif()
  # gcc for Windows spills wide vectors with aligned moves, but does not align the stack for them.
  if(MINGW AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
    target_compile_options(${name} PRIVATE -Wa,-muse-unaligned-vector-move)
  endif()
  target_link_libraries(${name} PRIVATE hufflane_internal ${hufflane_threads})
endfunction()

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS *.c)
hufflane_add_objects(hufflane_core ${core_sources})

add_library(hufflane_static STATIC)
set(libraries hufflane_static)
if(NOT WASI)
  add_library(hufflane_shared SHARED)
  set_target_properties(hufflane_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  list(APPEND libraries hufflane_shared)
endif()
foreach(library IN LISTS libraries)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME hufflane)
  target_sources(${library} PRIVATE $<TARGET_OBJECTS:hufflane_core>)
  target_include_directories(${library} PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
  target_link_libraries(${library} PRIVATE ${hufflane_threads} m)
endforeach()
set(hufflane_libraries ${libraries} PARENT_SCOPE)

# A DLL knows no hidden names. It gets a list of the public ones, since marks on the functions would also export
# them from any program that links the static library.
if(WIN32)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/hufflane.h)
  file(READ include/hufflane.h header)
  string(REGEX MATCHALL "\nHFL_API [^(]+" names "${header}")
  list(TRANSFORM names REPLACE ".*[ *]" "")
  list(JOIN names "\n" names)
  file(GENERATE OUTPUT hufflane.def CONTENT "EXPORTS\n${names}\n")
  target_sources(hufflane_shared PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/hufflane.def")
  target_link_options(hufflane_shared PRIVATE -static-libgcc)
endif()
