cmake_minimum_required(VERSION 3.16)
project(fetches_hufflane LANGUAGES C)
enable_testing()

include(FetchContent)
FetchContent_Declare(hufflane GIT_REPOSITORY "${REPOSITORY}" GIT_TAG release)
FetchContent_MakeAvailable(hufflane)

add_executable(round_trip ../round_trip.c)
target_link_libraries(round_trip PRIVATE hufflane::hufflane)
