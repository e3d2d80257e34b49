find_package(ZLIB REQUIRED)
mullion_layer(image USES geometry
  PRIVATE PkgConfig::libexif PkgConfig::libheif PkgConfig::libtiff-4 PkgConfig::libturbojpeg
          PkgConfig::libwebp PkgConfig::libwebpdemux PkgConfig::stb ZLIB::ZLIB opencv_imgproc)
