mullion_layer(synthetic USES image PRIVATE embree)
add_subdirectory(tool)
