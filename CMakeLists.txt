cmake_minimum_required(VERSION 3.25)
project(Mullion VERSION 0.1.0 LANGUAGES C CXX)

option(MULLION_BUILD_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})

include(cmake/toolchain.cmake)
include(cmake/dependencies.cmake)
include(cmake/layers.cmake)

add_subdirectory(src)

if(MULLION_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
