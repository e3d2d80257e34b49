add_executable(mullion_synthesize main.cpp)
target_link_libraries(mullion_synthesize
  PRIVATE mullion_synthetic CLI11::CLI11 nlohmann_json::nlohmann_json)
