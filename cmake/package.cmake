# `cpack -G DEB` in the build folder. No header or library is installed: the command line is the interface.
include(GNUInstallDirs)

install(TARGETS swarf swarf-cli)
install(DIRECTORY resources/samples DESTINATION ${CMAKE_INSTALL_DATADIR}/swarf)
install(FILES resources/icons/swarf.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
install(FILES resources/desktop/swarf.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES resources/desktop/swarf.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/swarf)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/swarf RENAME copyright)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/swarf)

set(CPACK_PACKAGE_NAME swarf)
set(CPACK_PACKAGE_CONTACT "The Swarf maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "Trains models on drilling and milling trials, gives each hole its own speed\n"
    "and feed as the drill wears, and writes the NC program and a setup sheet.")
string(JOIN "" CPACK_PACKAGE_DESCRIPTION ${CPACK_PACKAGE_DESCRIPTION})
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Loaded at run time, so dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-dejavu-core")
# They give the file type and the icon their place on a desktop.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "shared-mime-info, hicolor-icon-theme")
include(CPack)
