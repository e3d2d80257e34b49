mullion_layer(editor USES project render)
set_source_files_properties(shelf.cpp PROPERTIES
  COMPILE_DEFINITIONS MULLION_VERSION="${PROJECT_VERSION}")
