add_library(test_support STATIC folders.cpp)
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(test_support PUBLIC mullion_base GTest::gmock)

add_library(test_buildings STATIC buildings.cpp towns.cpp)
target_link_libraries(test_buildings PUBLIC test_support mullion_scene)

add_library(test_meshes STATIC meshes.cpp)
target_link_libraries(test_meshes PUBLIC test_support mullion_workflows mullion_synthetic)

add_library(test_walks STATIC walks.cpp flights.cpp tracings.cpp)
target_link_libraries(test_walks PUBLIC test_support mullion_stripes mullion_synthetic)

add_library(test_program STATIC shell.cpp past_limits.cpp)
target_link_libraries(test_program PUBLIC test_support mullion_workflows)
add_dependencies(test_program mullion)
set_source_files_properties(shell.cpp PROPERTIES
  COMPILE_DEFINITIONS MULLION_BUILD_FOLDER="${PROJECT_BINARY_DIR}")

find_package(ZLIB REQUIRED)
add_library(test_pictures STATIC picture_files.cpp)
target_link_libraries(test_pictures PUBLIC test_support mullion_image PkgConfig::libturbojpeg
  PRIVATE PkgConfig::libheif PkgConfig::libtiff-4 PkgConfig::libwebp PkgConfig::stb ZLIB::ZLIB)

foreach(target test_buildings test_meshes test_walks test_program test_pictures)
  mullion_batch(${target})
  mullion_optimise_lightly(${target})
  mullion_precompile(${target} test_headers)
endforeach()
