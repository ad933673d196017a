# Builds from generated files that are kept in the repository, so frobgen need not be installed.
cmake_minimum_required(VERSION 3.20)
project(kept_example C)

add_library(special ../../generated/bessel.c)
target_include_directories(special PUBLIC ../../generated)

add_executable(app main.c)
target_link_libraries(app PRIVATE special m) # libm is only for the comparison

# Those who have frobgen also get the targets special_update and special_check.
find_package(frobgen QUIET)
if(frobgen_FOUND)
  frobgen_keep_generated(special DIRECTORY ../../generated SPECS ../bessel.lua)
endif()
