hufflane_add_unit_test(filter_choice test_choice.c coder.c)
hufflane_add_unit_test(plans test_plans.c)
hufflane_add_unit_test(segments test_segments.c coder.c)
hufflane_add_unit_test(malformed_segments test_malformed.c coder.c)
