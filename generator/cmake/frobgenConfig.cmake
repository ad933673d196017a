# What find_package(frobgen) loads: the program, as frobgen::frobgen, and the functions that run it.
if(CMAKE_VERSION VERSION_LESS 3.20)
  set(frobgen_FOUND FALSE)
  set(frobgen_NOT_FOUND_MESSAGE "frobgen needs CMake 3.20 or later.")
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/frobgenTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/FrobgenAddLibrary.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/FrobgenKeepGenerated.cmake")
