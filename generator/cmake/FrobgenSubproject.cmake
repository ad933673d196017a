# Provides the program to a parent project, and nothing else: no tests and no install rules.
if(FROBGEN_EXECUTABLE)
  return()
endif()

if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(FATAL_ERROR "frobgen runs during the build, so a cross-compiled one is of no use. "
    "Build it for this machine, and configure with -DFROBGEN_EXECUTABLE=/path/to/frobgen.")
endif()

include(FrobgenProgram)

# The parent's flags reach this directory, but are meant for its own code. Its warnings must not
# stop this build, a debug build must not slow generation, and -ffast-math must not flush the
# generator's subnormal numbers to zero.
set_target_properties(frobgen frobgen_core PROPERTIES EXCLUDE_FROM_ALL ON UNITY_BUILD OFF)
target_compile_options(frobgen_core PUBLIC -w -O2 -fno-fast-math)
target_link_options(frobgen PRIVATE -O2 -fno-fast-math)
