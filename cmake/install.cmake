# What `cmake --install` and CPack's .deb hold. Nothing installed names the prefix, so it can move.
include(CMakePackageConfigHelpers)

set(SEGSIM_PACKAGE_DIR ${CMAKE_INSTALL_LIBDIR}/cmake/segsim)
install(TARGETS segsim_library EXPORT segsim)
install(FILES sim/include/segsim.h TYPE INCLUDE)
install(EXPORT segsim NAMESPACE segsim:: FILE segsim-targets.cmake
        DESTINATION ${SEGSIM_PACKAGE_DIR})
write_basic_package_version_file(segsim-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES packaging/segsim-config.cmake ${PROJECT_BINARY_DIR}/segsim-config-version.cmake
        DESTINATION ${SEGSIM_PACKAGE_DIR})

file(RELATIVE_PATH SEGSIM_PC_TO_INCLUDE ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(packaging/segsim.pc.in segsim.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/segsim.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(NOT SEGSIM_PROGRAM)
    return()
endif()

install(TARGETS segsim)
if(TARGET segsim_view)
    install(TARGETS segsim_view DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/segsim)
endif()
configure_file(packaging/segsim.1.in segsim.1 @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/segsim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/segsim.bash RENAME segsim
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES packaging/scenario.schema.json packaging/board.schema.json
        DESTINATION ${CMAKE_INSTALL_DATADIR}/segsim)
# The manual keeps the source tree's layout, so that its links and commands work.
install(FILES README.md packaging/notices.txt TYPE DOC)
install(FILES sim/include/segsim.h DESTINATION ${CMAKE_INSTALL_DOCDIR}/sim/include)
install(DIRECTORY docs examples scenarios TYPE DOC PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "segsim" CACHE STRING "The .deb's Maintainer field")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"It runs scenarios, logic-analyser captures and firmware against
simulated chips, shows their panels, and names drivers' mistakes.
libsegsim does the same for a driver's own unit tests.")
# What running needs is found from the binaries. The -dev packages are only for linking libsegsim.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "arduino-builder, arduino-core-avr, fonts-dejavu-core, \
fonts-wqy-microhei, python3")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, g++, gtkwave, libcjson-dev, libpng-dev, \
pkg-config, sdcc")
include(CPack)
