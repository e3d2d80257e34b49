mullion_tests(exchange mullion_workflows test_buildings test_meshes test_pictures nlohmann_json::nlohmann_json)

# The manual's example, linked as another project would link it.
add_executable(example_paste ${PROJECT_SOURCE_DIR}/examples/paste/main.cpp)
target_link_libraries(example_paste PRIVATE Mullion::mullion)
add_test(NAME TheManualsExampleRuns COMMAND example_paste)
