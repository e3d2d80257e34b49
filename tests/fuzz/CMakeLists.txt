add_library(test_parsers STATIC targets/parsers.cpp)
target_link_libraries(test_parsers PUBLIC test_buildings PRIVATE mullion_district test_pictures)

mullion_tests(fuzz test_parsers)

if(MULLION_FUZZ)
  add_executable(mullion_fuzz targets/main.cpp)
  target_link_libraries(mullion_fuzz PRIVATE test_parsers)
  target_link_options(mullion_fuzz PRIVATE -fsanitize=fuzzer)
else()
  # Compiled all the same, so that it cannot rot.
  add_library(mullion_fuzz OBJECT targets/main.cpp)
  target_link_libraries(mullion_fuzz PRIVATE test_parsers)
endif()
