cmake_minimum_required(VERSION 3.20...3.25)
project(frobgen VERSION 0.1.0 LANGUAGES NONE
  DESCRIPTION "Fast C functions with proved error bounds, from linear differential equations")

list(PREPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/generator/cmake")
include(FrobgenAddLibrary)
include(FrobgenKeepGenerated)

if(NOT CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  include(FrobgenSubproject)
  return()
endif()

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
include(FrobgenProgram)
# The program's time is spent in FLINT, so -O3 would only make its build much longer.
string(REPLACE "-O3" "-O2" CMAKE_C_FLAGS_RELEASE "${CMAKE_C_FLAGS_RELEASE}")
set(FROBGEN_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes
  -Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wvla)
target_compile_options(frobgen_core PRIVATE ${FROBGEN_WARNINGS})
target_compile_options(frobgen PRIVATE ${FROBGEN_WARNINGS})

include(FrobgenInstall)
add_subdirectory(packaging)
enable_testing()
add_subdirectory(tests EXCLUDE_FROM_ALL)
