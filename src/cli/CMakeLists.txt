# It sees the public headers only, and the one header that opens the window.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(mullion ${sources})
target_link_libraries(mullion PRIVATE mullion_public $<LINK_ONLY:mullion_app>
  CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
mullion_batch(mullion)
mullion_optimise_lightly(mullion)
target_compile_definitions(mullion PRIVATE MULLION_VERSION="${PROJECT_VERSION}")
