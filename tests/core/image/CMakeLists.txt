mullion_tests(image test_pictures)
