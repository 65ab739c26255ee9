hufflane_add_unit_test(corpus test_corpus.c)
if(TARGET test_corpus)
  target_compile_definitions(test_corpus PRIVATE "CORPUS_DIR=\"${PROJECT_SOURCE_DIR}/corpus\"")
endif()

add_executable(corpus-hashes hashes.c)
target_link_libraries(corpus-hashes PRIVATE test_support)
add_dependencies(portable_tests corpus-hashes)
add_test(NAME corpus_hashes COMMAND corpus-hashes)
set_tests_properties(corpus_hashes PROPERTIES LABELS portable)

add_test(NAME corpus_tars COMMAND sh -ec [[
  "$0" mixed.tar | tar -xOf - ecg.s16 >member && "$0" ecg.s16 | cmp - member
  [ ! -f /usr/include/stdio.h ] || "$0" headers.tar | tar -xOf - stdio.h | cmp - /usr/include/stdio.h
  ]] $<TARGET_FILE:corpus-cat>)

find_package(Python3 3.9 COMPONENTS Interpreter QUIET)
if(Python3_FOUND AND NOT CMAKE_CROSSCOMPILING)
  add_test(NAME corpus_script COMMAND Python3::Interpreter -B -m unittest test_script.py
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
endif()
