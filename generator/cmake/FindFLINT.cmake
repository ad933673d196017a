# Finds FLINT 3, or FLINT 2.9 with Arb and Calcium, and defines the target FLINT::FLINT.
find_path(FLINT_INCLUDE_DIR flint/flint.h)
find_library(FLINT_LIBRARY flint)
find_library(FLINT_GMP_LIBRARY gmp)
set(flint_needs FLINT_LIBRARY FLINT_INCLUDE_DIR FLINT_GMP_LIBRARY)
set(flint_libraries ${FLINT_LIBRARY} ${FLINT_GMP_LIBRARY})
set(flint_includes ${FLINT_INCLUDE_DIR})

if(NOT EXISTS "${FLINT_INCLUDE_DIR}/flint/arb.h")
  find_path(FLINT_ARB_INCLUDE_DIR arb.h)
  find_path(FLINT_CALCIUM_INCLUDE_DIR calcium/qqbar.h)
  find_library(FLINT_ARB_LIBRARY NAMES flint-arb arb)
  find_library(FLINT_CALCIUM_LIBRARY calcium)
  list(APPEND flint_needs
    FLINT_ARB_LIBRARY FLINT_ARB_INCLUDE_DIR FLINT_CALCIUM_LIBRARY FLINT_CALCIUM_INCLUDE_DIR)
  list(PREPEND flint_libraries ${FLINT_CALCIUM_LIBRARY} ${FLINT_ARB_LIBRARY})
  list(APPEND flint_includes ${FLINT_ARB_INCLUDE_DIR} ${FLINT_CALCIUM_INCLUDE_DIR})
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(FLINT REQUIRED_VARS ${flint_needs})

if(FLINT_FOUND AND NOT TARGET FLINT::FLINT)
  add_library(FLINT::FLINT INTERFACE IMPORTED)
  target_include_directories(FLINT::FLINT INTERFACE ${flint_includes})
  target_link_libraries(FLINT::FLINT INTERFACE ${flint_libraries})
endif()
