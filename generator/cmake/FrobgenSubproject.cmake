# Provides the program to a parent project, and nothing else: no tests and no install rules.
if(FROBGEN_EXECUTABLE OR TARGET frobgen::frobgen)
  return()
endif()

option(FROBGEN_HOST_BUILD "Build frobgen apart from this project, as when cross-compiling" OFF)
if(CMAKE_CROSSCOMPILING OR FROBGEN_HOST_BUILD)
  include(FrobgenHost)
  return()
endif()

include(FrobgenProgram)

# The parent's flags reach this directory, but are meant for its own code. Its warnings and linters
# must not stop this build, a debug build must not slow generation, and -ffast-math must not flush
# the generator's subnormal numbers to zero.
set_target_properties(frobgen frobgen_core PROPERTIES EXCLUDE_FROM_ALL ON UNITY_BUILD OFF
  C_CLANG_TIDY "" C_CPPCHECK "" C_CPPLINT "" C_INCLUDE_WHAT_YOU_USE "")
target_compile_options(frobgen_core PUBLIC -w -O2 -fno-fast-math)
target_link_options(frobgen PRIVATE -O2 -fno-fast-math)
