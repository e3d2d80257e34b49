mullion_layer(geometry USES base PUBLIC Eigen3::Eigen PRIVATE PkgConfig::polyclipping)
