# Finds FLINT 3, or FLINT 2.9 with Arb and Calcium, and defines the target FLINT::FLINT.
# FLINT's headers include GMP's and MPFR's, and its inline functions call both libraries.
find_path(FLINT_INCLUDE_DIR flint/flint.h)
find_path(FLINT_GMP_INCLUDE_DIR gmp.h)
find_path(FLINT_MPFR_INCLUDE_DIR mpfr.h)
find_library(FLINT_LIBRARY flint)
find_library(FLINT_GMP_LIBRARY gmp)
find_library(FLINT_MPFR_LIBRARY mpfr)
set(flint_parts FLINT FLINT_MPFR FLINT_GMP) # in link order

if(NOT EXISTS "${FLINT_INCLUDE_DIR}/flint/arb.h")
  find_path(FLINT_ARB_INCLUDE_DIR arb.h)
  find_path(FLINT_CALCIUM_INCLUDE_DIR calcium/qqbar.h)
  find_library(FLINT_ARB_LIBRARY NAMES flint-arb arb)
  find_library(FLINT_CALCIUM_LIBRARY calcium)
  list(PREPEND flint_parts FLINT_CALCIUM FLINT_ARB)
endif()

list(TRANSFORM flint_parts APPEND _LIBRARY OUTPUT_VARIABLE flint_libraries)
list(TRANSFORM flint_parts APPEND _INCLUDE_DIR OUTPUT_VARIABLE flint_includes)
mark_as_advanced(${flint_libraries} ${flint_includes})

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(FLINT REQUIRED_VARS ${flint_libraries} ${flint_includes})

if(FLINT_FOUND AND NOT TARGET FLINT::FLINT)
  add_library(FLINT::FLINT INTERFACE IMPORTED)
  foreach(part IN LISTS flint_parts)
    target_include_directories(FLINT::FLINT INTERFACE "${${part}_INCLUDE_DIR}")
    target_link_libraries(FLINT::FLINT INTERFACE "${${part}_LIBRARY}")
  endforeach()
endif()
