# glibc and musl have iconv in the C library, and macOS has it apart.
find_package(Iconv REQUIRED)

# Everything but main, so that tests and fuzzers can call the table reader.
file(GLOB_RECURSE code_sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM code_sources "${CMAKE_CURRENT_SOURCE_DIR}/main.c")
add_library(hufflane_cli_code STATIC ${code_sources})
target_include_directories(hufflane_cli_code SYSTEM PRIVATE "${HUFFLANE_XXHASH_DIR}")
target_link_libraries(hufflane_cli_code PUBLIC hufflane_cli_common PRIVATE Iconv::Iconv)

add_executable(hufflane-code main.c)
target_link_libraries(hufflane-code PRIVATE hufflane_cli_code)
hufflane_write_completions(hufflane-code)
