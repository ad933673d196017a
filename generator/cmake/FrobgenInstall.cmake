# Installs the program and its CMake package, in a tree that can be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder "${CMAKE_INSTALL_DATADIR}/cmake/frobgen")

# The program runs on the build machine, so it suits a project for any target.
write_basic_package_version_file("${PROJECT_BINARY_DIR}/frobgenConfigVersion.cmake"
  COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)

# A FLINT outside the system's folders must still be found after installation.
set_target_properties(frobgen PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS frobgen EXPORT frobgenTargets)
install(EXPORT frobgenTargets NAMESPACE frobgen:: DESTINATION "${package_folder}")
install(FILES
  "${CMAKE_CURRENT_LIST_DIR}/FrobgenAddLibrary.cmake"
  "${CMAKE_CURRENT_LIST_DIR}/FrobgenArguments.cmake"
  "${CMAKE_CURRENT_LIST_DIR}/FrobgenBindings.cmake"
  "${CMAKE_CURRENT_LIST_DIR}/FrobgenKeepGenerated.cmake"
  "${CMAKE_CURRENT_LIST_DIR}/FrobgenVerify.cmake"
  "${CMAKE_CURRENT_LIST_DIR}/frobgenConfig.cmake"
  "${CMAKE_CURRENT_LIST_DIR}/verify.cmake"
  "${PROJECT_BINARY_DIR}/frobgenConfigVersion.cmake"
  DESTINATION "${package_folder}")
install(FILES LICENSE TYPE DOC)
