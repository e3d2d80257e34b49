mullion_tests(survey mullion_survey)
