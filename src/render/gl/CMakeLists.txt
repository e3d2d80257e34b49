mullion_layer(gl USES scene scenery PRIVATE PkgConfig::epoxy)

# The shaders are built in, so that the program needs no file to draw.
file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${shaders})
set(table "")
foreach(shader IN LISTS shaders)
  get_filename_component(name ${shader} NAME)
  file(READ ${shader} source)
  string(APPEND table "{\"${name}\", R\"glsl(${source})glsl\"},\n")
endforeach()
file(CONFIGURE OUTPUT shader_table.inc CONTENT "@table@" @ONLY)
target_include_directories(mullion_gl PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
