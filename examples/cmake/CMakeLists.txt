cmake_minimum_required(VERSION 3.20)
project(bessel_example C)

find_package(frobgen REQUIRED)
frobgen_add_library(special SPECS ../j0.lua)

add_executable(app main.c)
target_link_libraries(app PRIVATE special m) # libm is only for the comparison
