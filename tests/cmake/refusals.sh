#!/usr/bin/env bash
# Each mistake gives one CMake error, which names its cause.
source "$(dirname "$0")/common.sh"
install_package

# refuses TEXT COMMANDS
refuses() {
    rm -rf "$binary"
    printf '%s\n' "cmake_minimum_required(VERSION 3.20)" "project(wrong NONE)" \
        "find_package(frobgen REQUIRED)" "$2" >"$project/CMakeLists.txt"
    one_error "$1" configure
}

mkdir -p "$project/other"
touch "$project"/{a.lua,other/a.lua,other/A.spec}

refuses "no spec is given" "frobgen_add_library(f)"
refuses "no spec is given" "frobgen_add_library(f SPECS)"
refuses 'unknown argument "a.lua"' "frobgen_add_library(f a.lua)"
refuses 'unknown argument "MODULE"' "frobgen_add_library(f MODULE SPECS a.lua)"
refuses '"DEFINE" is neither a keyword nor a spec' "frobgen_add_library(f SPECS a.lua DEFINE n=1)"
refuses '"b.lua" is neither a keyword nor a spec' "frobgen_add_library(f SPECS b.lua)"
refuses '"other" is neither a keyword nor a spec' "frobgen_add_library(f SPECS other)"
refuses '"n" is neither a keyword nor NAME=VALUE' "frobgen_add_library(f SPECS a.lua DEFINES n)"
refuses '"-Dn=1" is neither' "frobgen_add_library(f SPECS a.lua DEFINES -Dn=1)"
refuses "both STATIC and SHARED" "frobgen_add_library(f STATIC SHARED SPECS a.lua)"
refuses '"a.lua" and "other/a.lua" would both' "frobgen_add_library(f SPECS a.lua other/a.lua)"
refuses '"a.lua" and "other/A.spec" would both' "frobgen_add_library(f SPECS a.lua other/A.spec)"
refuses "TEMPLATES needs a folder" "frobgen_add_library(f SPECS a.lua TEMPLATES)"
refuses "which is not a folder" "frobgen_add_library(f SPECS a.lua TEMPLATES a.lua)"
refuses 'SIMD is ""' "frobgen_add_library(f SPECS a.lua SIMD)"
refuses 'SIMD is "avx2,sse"' "frobgen_add_library(f SPECS a.lua SIMD avx2 sse)"
refuses 'SIMD is "none,neon"' "frobgen_add_library(f SPECS a.lua SIMD none neon)"
refuses 'BINDINGS is "rust"' "frobgen_add_library(f SPECS a.lua BINDINGS rust)"
refuses "with HEADER_ONLY there is none" "frobgen_add_library(f HEADER_ONLY SPECS a.lua BINDINGS python)"
refuses "both SHARED and HEADER_ONLY" "frobgen_add_library(f HEADER_ONLY SHARED SPECS a.lua)"
refuses "Add Fortran to" "frobgen_add_library(f SPECS a.lua BINDINGS fortran)"
refuses "Add C or CXX" "frobgen_add_library(f SPECS a.lua)"
refuses "which is not a file" $'set(FROBGEN_EXECUTABLE none)\nfrobgen_add_library(f SPECS a.lua)'
refuses "no DIRECTORY is given" "frobgen_keep_generated(f SPECS a.lua)"
refuses "frobgen_keep_generated(f): no spec" "frobgen_keep_generated(f DIRECTORY kept)"
refuses 'compatible with requested version "99"' "find_package(frobgen 99 REQUIRED)"

# frobgen's own build, on a system with no libraries and on one with no Lua.
project=$root
rm -rf "$binary"
one_error "cannot find FLINT or Lua 5.4" configure -DCMAKE_FIND_ROOT_PATH="$work/empty" \
    -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY
log_holds "libflint-dev liblua5.4-dev"
one_error "Lua 5.4. It needs" configure -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=NEVER \
    -DCMAKE_DISABLE_FIND_PACKAGE_Lua=ON
