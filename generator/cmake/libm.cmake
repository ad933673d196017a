# Writes a linker script that stands for libm if an emitted source uses it, and else for nothing.
#
#   cmake -P libm.cmake SCRIPT SOURCE...
cmake_minimum_required(VERSION 3.20)

set(script "/* The emitted code needs no library. */")
math(EXPR last "${CMAKE_ARGC} - 1")
foreach(i RANGE 4 ${last})
  file(STRINGS "${CMAKE_ARGV${i}}" includes REGEX "^#include <math\\.h>")
  if(includes)
    set(script "INPUT(-lm)")
  endif()
endforeach()
file(WRITE "${CMAKE_ARGV3}" "${script}\n")
