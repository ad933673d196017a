# The manual page, bash completion, and the Debian package that `cpack` makes.

# The page is written from the program's own help, so it needs a program that runs here. It is
# optional at installation because building only the target `frobgen` does not make it.
if(NOT CMAKE_CROSSCOMPILING)
  set(page "${CMAKE_CURRENT_BINARY_DIR}/frobgen.1")
  add_custom_command(OUTPUT "${page}"
    COMMAND "${CMAKE_COMMAND}" "-DFROBGEN=$<TARGET_FILE:frobgen>" "-DVERSION=${PROJECT_VERSION}"
      "-DOUTPUT=${page}" -P "${CMAKE_CURRENT_SOURCE_DIR}/manual.cmake"
    DEPENDS frobgen frobgen.1.in manual.cmake
    COMMENT "Writing the manual page"
    VERBATIM)
  add_custom_target(manual ALL DEPENDS "${page}")
  install(FILES "${page}" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1" OPTIONAL)
endif()

install(FILES completion.sh RENAME frobgen
  DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(DIRECTORY ../docs/ TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "${PROJECT_SOURCE_DIR}/build[^/]*/")
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The frobgen authors <frobgen@localhost>" CACHE STRING
  "The maintainer that a package names")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "C functions with proved error bounds, from linear ODEs")
set(CPACK_PACKAGE_DESCRIPTION "\
frobgen derives the Frobenius recurrence of a linear differential equation
exactly, and emits a fast standalone C function with a proved error bound. It
also finds an equation's singular points, series and closed forms.

The package includes frobgen_add_library for CMake.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON) # FLINT's packages differ from one release to the next
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gcc | c-compiler, libc6-dev | libc-dev") # for `verify`
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake (>= 3.20)")
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_SOURCE_DIR}/debian.cmake")
include(CPack)
