mullion_layer(workflows USES perceive aerial survey blocks layout stripes mesh formats
  PRIVATE PkgConfig::libcurl)
