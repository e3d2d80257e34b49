# What makes a cold build quick. MULLION_UNITY=OFF compiles each source by itself, with no
# precompiled header.

# mullion_batch(TARGET): compiles the target's sources in unity batches, so that Eigen, Qt and the
# standard library are parsed and instantiated once for each batch. Names at file level must
# therefore be unique in their folder.
function(mullion_batch target)
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD ${MULLION_UNITY} UNITY_BUILD_BATCH_SIZE ${MULLION_UNITY_BATCH})
endfunction()

# mullion_optimise_lightly(TARGET): -O1, for code that has no inner loop.
function(mullion_optimise_lightly target)
  if(NOT MSVC)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
endfunction()

# mullion_precompiled(NAME HEADERS header... LIBRARIES library...): a precompiled header of other
# people's code, for mullion_precompile.
function(mullion_precompiled name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "HEADERS;LIBRARIES")
  if(MULLION_UNITY)
    file(CONFIGURE OUTPUT ${name}.cxx CONTENT "")
    add_library(${name} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${name}.cxx)
    target_link_libraries(${name} PRIVATE Eigen3::Eigen fmt::fmt ${arg_LIBRARIES})
    target_precompile_headers(${name} PRIVATE
      <algorithm> <filesystem> <functional> <map> <memory> <mutex> <numeric> <optional> <set> <span>
      <variant> <Eigen/Core> <Eigen/Geometry> <fmt/format.h> ${arg_HEADERS})
  endif()
endfunction()

# mullion_precompile(TARGET NAME). Only GCC lets targets with different flags share a header.
function(mullion_precompile target name)
  if(MULLION_UNITY AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    target_precompile_headers(${target} REUSE_FROM ${name})
    # A program would get -fPIE, which the header was not compiled with.
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
    target_compile_options(${target} PRIVATE -fPIC -fpch-preprocess -Wno-error=invalid-pch)
  endif()
endfunction()
