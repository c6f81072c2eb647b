# `cmake --install`, the package that find_package(hearsay) reads, and a .deb through CPack.
option(HEARSAY_INSTALL "Make the rules that install hearsay" ${PROJECT_IS_TOP_LEVEL})
if(NOT HEARSAY_INSTALL)
  return()
endif()
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/hearsay)
set(completions ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

install(TARGETS hearsay)
install(TARGETS hearsay_library EXPORT hearsay-targets)
install(DIRECTORY include/hearsay TYPE INCLUDE)
install(EXPORT hearsay-targets NAMESPACE hearsay:: DESTINATION ${package_folder})
# A later version keeps all that an earlier one offered.
write_basic_package_version_file(hearsay-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${packaging}/hearsay-config.cmake ${packaging}/hearsay-cctz.cmake
              ${PROJECT_BINARY_DIR}/hearsay-config-version.cmake DESTINATION ${package_folder})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR})

add_custom_command(OUTPUT hearsay.1 VERBATIM
  COMMAND ${packaging}/make-man $<TARGET_FILE:hearsay> ${PROJECT_BINARY_DIR}/hearsay.1
  DEPENDS hearsay ${packaging}/make-man ${packaging}/hearsay.1.in)
add_custom_target(man_page ALL DEPENDS hearsay.1)
install(FILES ${PROJECT_BINARY_DIR}/hearsay.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${packaging}/completion.bash DESTINATION ${completions} RENAME hearsay)

# The library is static, so a program that links it needs these too.
set(link_packages libcctz-dev libexpat1-dev libfmt-dev libre2-dev libsimdjson-dev libsqlite3-dev libzstd-dev
                  pkg-config zlib1g-dev)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The hearsay project")
set(CPACK_PACKAGE_DESCRIPTION "A command and a C++ library that check logs against rules about the causal past.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS tzdata)
list(JOIN link_packages ", " CPACK_DEBIAN_PACKAGE_SUGGESTS)
if(TARGET hearsay-mpi)
  install(TARGETS hearsay-mpi)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS openmpi-bin)
endif()
include(CPack)

# A sanitized library links only into a sanitized program.
if(HEARSAY_TESTS AND NOT HEARSAY_SANITIZE)
  enable_testing()
  foreach(route IN ITEMS prefix deb fetch)
    add_test(NAME install_${route} COMMAND ${PROJECT_SOURCE_DIR}/tests/install/route ${route} ${PROJECT_BINARY_DIR})
  endforeach()
  set_tests_properties(install_prefix install_deb PROPERTIES RESOURCE_LOCK install_manifest)
  set_tests_properties(install_fetch PROPERTIES LABELS slow COST 200)
endif()
