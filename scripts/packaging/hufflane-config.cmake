# Defines hufflane::hufflane, the shared library, and hufflane::static.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/hufflane-targets.cmake")
