foreach(topic format parsers sizes archives)
  hufflane_add_unit_test(matches_${topic} test_${topic}.c chunks.c ../frame/harness.c)
endforeach()
