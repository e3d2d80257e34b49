include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR})
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Mullion)
install(TARGETS mullion_shared EXPORT Mullion)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/mullion TYPE INCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/datasets ${PROJECT_SOURCE_DIR}/models DESTINATION ${data}/mullion)
install(EXPORT Mullion NAMESPACE Mullion:: FILE MullionConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(MullionConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/MullionConfigVersion.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${data}/doc/mullion RENAME copyright)

if(NOT MULLION_BUILD_PROGRAM)
  return()
endif()

add_custom_command(OUTPUT mullion.1
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:mullion> -DVERSION=${PROJECT_VERSION}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/man_page.cmake
  DEPENDS mullion man_page.cmake mullion.1.in
  VERBATIM)
add_custom_target(mullion_installables ALL DEPENDS mullion.1 mullion_shared)

install(TARGETS mullion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/mullion.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES mullion.desktop DESTINATION ${data}/applications)
install(FILES mullion.xml DESTINATION ${data}/mime/packages)
install(FILES completion.sh DESTINATION ${data}/bash-completion/completions RENAME mullion)
install(FILES ${PROJECT_SOURCE_DIR}/resources/icons/mullion.svg DESTINATION ${data}/icons/hicolor/scalable/apps)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples DESTINATION ${data}/doc/mullion)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Mullion project")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Mullion turns photos, meshes, aerial views and single pictures into measured\nblocks and a grammar, and dresses any shape or district with it.")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # These are loaded while it runs, so dpkg-shlibdeps cannot see them.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libegl1, libegl-mesa0, libgl1-mesa-dri, libopengl0, qt6-qpa-plugins, fonts-inter, libdnnl2, ca-certificates")
  include(CPack)
endif()
