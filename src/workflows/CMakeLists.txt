mullion_layer(workflows USES aerial survey blocks layout stripes mesh formats
  PRIVATE PkgConfig::libcurl)
