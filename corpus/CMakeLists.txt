add_library(hufflane_corpus STATIC distributions.c kinds.c text.c typed.c)
target_include_directories(hufflane_corpus PUBLIC "${PROJECT_SOURCE_DIR}")
target_compile_definitions(hufflane_corpus PRIVATE "CORPUS_SOURCE_DIR=\"${CMAKE_CURRENT_SOURCE_DIR}\"")

# The generators run anywhere. Real files need POSIX.
if(hufflane_is_posix)
  target_sources(hufflane_corpus PRIVATE corpus.c files.c tar.c)
  add_executable(corpus-cat cat.c)
  target_link_libraries(corpus-cat PRIVATE hufflane_corpus)
endif()
