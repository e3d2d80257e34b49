mullion_layer(json USES massing PUBLIC nlohmann_json::nlohmann_json)
