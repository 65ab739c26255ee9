hufflane_add_unit_test(fields_properties test_properties.c)
hufflane_add_unit_test(fields_archives test_archives.c ../frame/harness.c)
