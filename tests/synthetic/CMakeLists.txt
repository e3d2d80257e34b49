mullion_tests(synthetic mullion_synthetic TBB::tbb)
