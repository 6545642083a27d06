# The programs find each other, the plugin and the headers by relative paths, so
# an installed tree can move. That fixes the names `bin` and `lib`.

include(CMakePackageConfigHelpers)

install(TARGETS hornbeam hornbeam-cc hornbeam-solve DESTINATION bin)
install(PROGRAMS ${PROJECT_BINARY_DIR}/bin/hornbeam-bench DESTINATION bin)
if(HORNBEAM_PLUGIN)
  install(TARGETS Hornbeam DESTINATION lib)
endif()
install(DIRECTORY lib/Headers/ DESTINATION lib/hornbeam/include)
install(FILES lib/Headers/hornbeam.h DESTINATION include)
install(DIRECTORY docs/man/ DESTINATION share/man/man1)
install(FILES README.md DESTINATION share/doc/hornbeam)
install(DIRECTORY docs DESTINATION share/doc/hornbeam PATTERN man EXCLUDE)

install(DIRECTORY include/hornbeam/Horn DESTINATION include/hornbeam)
install(TARGETS HornbeamDependencies HornbeamSupport HornIR HornFormat HornCheck
  HornLogic HornRewrite HornEngines HornPortfolio
  EXPORT HornbeamTargets DESTINATION lib/hornbeam)
install(EXPORT HornbeamTargets NAMESPACE Hornbeam::
  DESTINATION lib/cmake/Hornbeam)
if(HORNBEAM_PPL)
  set(HORNBEAM_PPL_NAME ppl_c)
endif()
configure_file(cmake/HornbeamConfig.cmake.in package/HornbeamConfig.cmake @ONLY)
write_basic_package_version_file(package/HornbeamConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION lib/cmake/Hornbeam)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME hornbeam)
set(CPACK_PACKAGE_CONTACT "The Hornbeam developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "C verifier and Horn clause solver")
set(CPACK_PACKAGE_DESCRIPTION
  "Proves each assert in a C program, or shows an input that breaks it.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS clang-${LLVM_VERSION_MAJOR})
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
  "python3, llvm-${LLVM_VERSION_MAJOR}-dev, libz3-dev, libgmp-dev")
if(HORNBEAM_PPL)
  string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS ", libppl-dev")
endif()
include(CPack)
