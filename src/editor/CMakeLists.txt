mullion_layer(editor USES district studio FOLDERS aerial landscape layout parts shaping trace)
mullion_optimise_lightly(mullion_editor)
target_compile_definitions(mullion_editor PRIVATE MULLION_VERSION="${PROJECT_VERSION}")
