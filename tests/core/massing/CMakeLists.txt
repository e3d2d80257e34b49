mullion_tests(massing test_buildings)
