hufflane_add_unit_test(block_round_trips test_round_trips.c coders.c)
hufflane_add_unit_test(block_format test_format.c coders.c)
hufflane_add_unit_test(block_streams test_streams.c)
