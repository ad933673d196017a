# Calls kinds.lua from Fortran and Python, and as a header alone from C and C++.
cmake_minimum_required(VERSION 3.20)
project(calling C CXX Fortran)
enable_testing()
find_package(frobgen REQUIRED)

frobgen_add_library(special SPECS kinds.lua SIMD avx2 neon BINDINGS fortran python)
target_compile_options(special PRIVATE
  $<$<COMPILE_LANGUAGE:C>:-ffast-math> $<$<COMPILE_LANGUAGE:Fortran>:-std=f2008 -Wall -Werror>)
add_executable(from_fortran main.f90)
target_link_libraries(from_fortran PRIVATE special)

frobgen_add_library(inlined HEADER_ONLY VERIFY SPECS kinds.lua)
set(CMAKE_CXX_STANDARD 11)
add_executable(from_header main.c other.cpp)
target_compile_options(from_header PRIVATE -Wall -Wextra -Wpedantic -Werror)
target_link_libraries(from_header PRIVATE inlined)
