foreach(topic buffers chains copies cuts damage ends large memory options ranges salvage stack streams threads)
  hufflane_add_unit_test(frame_${topic} test_${topic}.c harness.c)
endforeach()

if(TARGET test_frame_threads)
  set_tests_properties(frame_large PROPERTIES LABELS large)
  set_tests_properties(frame_threads frame_cuts frame_copies PROPERTIES LABELS threads)
  set_tests_properties(frame_salvage PROPERTIES TIMEOUT 60)
  # The test counts the threads that the library starts, and refuses some.
  target_link_options(test_frame_threads PRIVATE LINKER:--wrap=pthread_create)
  target_link_options(test_frame_memory PRIVATE LINKER:--wrap=malloc)
endif()
