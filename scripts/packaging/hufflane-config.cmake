# Defines hufflane::hufflane, the shared library, and hufflane::static.
include(CMakeFindDependencyMacro)
if(NOT WIN32 AND NOT WASI)
  find_dependency(Threads)
endif()
include("${CMAKE_CURRENT_LIST_DIR}/hufflane-targets.cmake")
