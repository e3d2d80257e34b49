cmake_minimum_required(VERSION 3.25)
project(Mullion VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Photograph a building, measure it, and paste its style on any shape")

option(MULLION_BUILD_PROGRAM "Build the program, which needs Qt" ${PROJECT_IS_TOP_LEVEL})
option(MULLION_BUILD_TESTS "Build the tests and benchmarks" ${MULLION_BUILD_PROGRAM})
option(MULLION_FUZZ "Build the fuzzers, which needs Clang" OFF)
option(MULLION_UNITY "Compile sources in batches, on precompiled headers" ON)
set(MULLION_UNITY_BATCH 14 CACHE STRING "The most sources in one batch")

include(GNUInstallDirs)
include(cmake/toolchain.cmake)
include(cmake/dependencies.cmake)
include(cmake/quick_build.cmake)
include(cmake/layers.cmake)

add_subdirectory(src)
add_subdirectory(packaging)

if(MULLION_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
