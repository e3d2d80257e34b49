mullion_layer(file USES document json PRIVATE PkgConfig::libzip)
