find_package(benchmark REQUIRED)
find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

set(MULLION_TEST_TIMEOUT 240 CACHE STRING "The seconds that one test may take")

mullion_precompiled(test_headers HEADERS <gmock/gmock.h> <gtest/gtest.h> LIBRARIES GTest::gmock)

add_subdirectory(support)

# mullion_tests(NAME library...) makes the current folder's sources the program test_NAME.
function(mullion_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${name} ${sources})
  mullion_batch(test_${name})
  mullion_precompile(test_${name} test_headers)
  mullion_optimise_lightly(test_${name})
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(test_${name} PRIVATE test_support GTest::gmock_main Eigen3::Eigen ${ARGN})
  gtest_discover_tests(test_${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES LABELS ${name} TIMEOUT ${MULLION_TEST_TIMEOUT})
endfunction()

mullion_add_folders(
  core/base core/geometry core/image core/massing core/grammar core/scenery
  capture/perceive capture/survey capture/facade capture/layout capture/mesh capture/unmarked capture/aerial capture/stripes
  render ink synthetic project exchange district studio looks editor app cli release fuzz bench)
