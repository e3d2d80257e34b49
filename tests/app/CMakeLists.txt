find_package(Qt6 6.4 REQUIRED COMPONENTS Test GLOBAL)

add_library(test_window STATIC driver/window_driver.cpp)
target_link_libraries(test_window PUBLIC test_support mullion_app PRIVATE Qt6::Test)

add_executable(mullion_pictures pictures/main.cpp)
target_link_libraries(mullion_pictures PRIVATE test_window test_buildings)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(test_app ${sources})
mullion_batch(test_app)
target_link_libraries(test_app PRIVATE test_window test_buildings test_meshes test_walks GTest::gmock_main)
foreach(target test_window mullion_pictures test_app)
  mullion_optimise_lightly(${target})
  mullion_precompile(${target} test_headers)
endforeach()
target_compile_definitions(test_app PRIVATE MULLION_PROGRAM="$<TARGET_FILE:mullion>")
add_dependencies(test_app mullion)
# Each test gets an X server of its own. Two that start at once could choose the same number, so
# they run one after another, and start first.
set_target_properties(test_app PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests
  CROSSCOMPILING_EMULATOR "xvfb-run;--auto-servernum")
gtest_discover_tests(test_app DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
  PROPERTIES LABELS app TIMEOUT ${MULLION_TEST_TIMEOUT} RESOURCE_LOCK display COST 100)
