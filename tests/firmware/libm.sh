#!/usr/bin/env bash
# On bare metal too, a library whose code calls libm brings it, for a program in another folder.
source "$(dirname "$0")/../cmake/common.sh"
need arm-none-eabi-gcc
use_build_tool make
install_package

mkdir -p "$project/library"
cd "$project" || exit
cat >library/scaled.lua <<'LUA'
solution "scaled" {
  equation = "y' = y", initial = { "atan(a)" }, domain = { 0, 0.125 },
  parameters = { { "a", 1, 2 } }, type = "float",
}
LUA
echo "frobgen_add_library(scaled SPECS scaled.lua)" >library/CMakeLists.txt
printf '%s\n' '#include "scaled.h"' 'int main(void) { return scaled(0, 1) > 1; }' >main.c
cat >CMakeLists.txt <<'CMAKE'
cmake_minimum_required(VERSION 3.20)
project(board C)
find_package(frobgen REQUIRED NO_CMAKE_FIND_ROOT_PATH)
add_subdirectory(library)
add_executable(app main.c)
target_link_libraries(app PRIVATE scaled --specs=nosys.specs)
CMAKE

succeeds configure -DCMAKE_TOOLCHAIN_FILE="$root/examples/firmware/cortex-m.cmake"
succeeds build
succeeds nm "$binary/app"
log_holds " T atanf "
