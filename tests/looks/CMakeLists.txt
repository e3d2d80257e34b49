mullion_tests(looks mullion_api)
