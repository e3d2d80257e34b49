mullion_tests(project mullion_workflows mullion_synthetic test_buildings test_walks
  nlohmann_json::nlohmann_json)
