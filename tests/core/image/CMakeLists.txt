find_package(ZLIB REQUIRED)
mullion_tests(image mullion_image PkgConfig::libheif PkgConfig::libtiff-4 PkgConfig::libturbojpeg
  PkgConfig::libwebp PkgConfig::stb ZLIB::ZLIB)
