mullion_tests(facade mullion_facade mullion_synthetic test_buildings)
# It opens the namespace `synthetic`, whose names clash with those of the other sources.
set_source_files_properties(generated.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
