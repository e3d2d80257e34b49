mullion_layer(api USES district studio)
mullion_optimise_lightly(mullion_api)

# What the program links: the public headers, and nothing of src.
add_library(mullion_public INTERFACE)
target_include_directories(mullion_public INTERFACE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(mullion_public INTERFACE $<LINK_ONLY:mullion_api>)

# What other programs link. It is shared, so that they need none of the libraries that it uses.
add_library(mullion_shared SHARED $<TARGET_OBJECTS:mullion_api>)
add_library(Mullion::mullion ALIAS mullion_shared)
set_target_properties(mullion_shared PROPERTIES OUTPUT_NAME mullion EXPORT_NAME mullion
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_features(mullion_shared PUBLIC cxx_std_20)
target_include_directories(mullion_shared INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(mullion_shared PRIVATE mullion_district mullion_studio)
