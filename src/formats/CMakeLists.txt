mullion_layer(formats USES edits scene
  PRIVATE PkgConfig::assimp PkgConfig::libcrypto PkgConfig::proj)
