mullion_tests(unmarked mullion_workflows test_walks TBB::tbb)
