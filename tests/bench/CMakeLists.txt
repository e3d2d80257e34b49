file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(mullion_bench ${sources} ../capture/survey/scenes.cpp ../capture/survey/score.cpp)
target_link_libraries(mullion_bench PRIVATE test_buildings test_meshes test_walks test_window test_program mullion_api nlohmann_json::nlohmann_json
  benchmark::benchmark_main)
mullion_batch(mullion_bench)
mullion_precompile(mullion_bench test_headers)
add_dependencies(mullion_bench mullion)
set_source_files_properties(cost.cpp PROPERTIES
  COMPILE_DEFINITIONS MULLION_PROGRAM="$<TARGET_FILE:mullion>")

add_test(NAME QualityFailsOnAWorseFigure
  COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/quality_test.py)
set_tests_properties(QualityFailsOnAWorseFigure PROPERTIES
  ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/scripts/lib
  LABELS bench TIMEOUT ${MULLION_TEST_TIMEOUT})
