find_package(Qt6 6.4 REQUIRED COMPONENTS Svg Widgets GLOBAL)
mullion_layer(app USES editor PUBLIC Qt6::Widgets PRIVATE Qt6::Svg)
target_compile_definitions(mullion_app PUBLIC QT_NO_KEYWORDS)
mullion_optimise_lightly(mullion_app)
target_compile_definitions(mullion_app PRIVATE MULLION_VERSION="${PROJECT_VERSION}")

set(folder ${PROJECT_SOURCE_DIR}/resources)
file(GLOB resources CONFIGURE_DEPENDS ${folder}/*.qss ${folder}/icons/*.svg)
qt_add_resources(mullion_app resources PREFIX / BASE ${folder} FILES ${resources})
