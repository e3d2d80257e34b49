mullion_tests(base mullion_base)
