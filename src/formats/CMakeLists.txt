mullion_layer(formats USES grammar PRIVATE PkgConfig::tinygltf)
