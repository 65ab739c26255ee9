cmake_minimum_required(VERSION 3.16)
project(finds_hufflane LANGUAGES C)

find_package(hufflane 1.0 REQUIRED)

add_executable(with_shared ../round_trip.c)
target_link_libraries(with_shared PRIVATE hufflane::hufflane)
add_executable(with_static ../round_trip.c)
target_link_libraries(with_static PRIVATE hufflane::static)
