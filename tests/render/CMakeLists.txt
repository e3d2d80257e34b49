mullion_tests(render mullion_gl test_buildings)
