mullion_layer(editor USES district studio)
mullion_optimise_lightly(mullion_editor)
target_compile_definitions(mullion_editor PRIVATE MULLION_VERSION="${PROJECT_VERSION}")
