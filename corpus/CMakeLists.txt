add_library(hufflane_corpus STATIC corpus.c distributions.c files.c kinds.c tar.c text.c typed.c)
target_include_directories(hufflane_corpus PUBLIC "${PROJECT_SOURCE_DIR}")
target_compile_definitions(hufflane_corpus PRIVATE "CORPUS_SOURCE_DIR=\"${CMAKE_CURRENT_SOURCE_DIR}\"")

add_executable(corpus-cat cat.c)
target_link_libraries(corpus-cat PRIVATE hufflane_corpus)
