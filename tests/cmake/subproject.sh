#!/usr/bin/env bash
# subproject.sh subdirectory|fetch make|ninja native|cross [whole]: a parent project builds the
# generator, once, and then its own libraries. Only with `whole` is every source compiled afresh.
# The values are e or e^2, and cos(1).
source "$(dirname "$0")/common.sh"
way=$1 kind=$3
use_build_tool "$2"
options=(-DCMAKE_UNITY_BUILD=ON -DCMAKE_C_STANDARD=99 "-DMORE_LIBRARIES=second;third")
emulator=()

sources="$work/frobgen source"
copy_frobgen "$sources"
if [[ $way == fetch ]]; then
    need git
    export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
    succeeds git -C "$sources" init
    succeeds git -C "$sources" add .
    succeeds git -C "$sources" -c user.name=test -c user.email=test@localhost commit -m test
    succeeds git -C "$sources" tag release
    options+=("-DFROBGEN_URL=file://$sources")
    sources="$binary/_deps/frobgen-src"
else
    options+=("-DFROBGEN_SOURCE=$sources")
fi

use_quick_compiler "${4:-borrowed}"

# As an SDK would set it up. Each of these would break a build for this machine.
if [[ $kind == cross ]]; then
    need aarch64-linux-gnu-gcc qemu-aarch64
    emulator=(qemu-aarch64)
    mkdir "$work/sysroot"
    echo "#error a header for the target" >"$work/sysroot/gmp.h"
    printf 'set(%s)\n' "CMAKE_SYSTEM_NAME Linux" "CMAKE_SYSTEM_PROCESSOR aarch64" \
        "CMAKE_FIND_ROOT_PATH \"$work/sysroot\"" \
        CMAKE_FIND_ROOT_PATH_MODE_{INCLUDE,LIBRARY}" ONLY" >"$work/toolchain.cmake"
    export CC=aarch64-linux-gnu-gcc CFLAGS=-mlittle-endian LDFLAGS="-static -mlittle-endian" \
        CPATH="$work/sysroot" CMAKE_TOOLCHAIN_FILE="$work/toolchain.cmake"
    options+=("-DCMAKE_TOOLCHAIN_FILE=$work/toolchain.cmake"
        "-DCMAKE_MAKE_PROGRAM=$(command -v "$2")")
fi

configure_parent "${options[@]}"
regenerates "growth wave wave wave" "at first"
prints "2.718282 0.540302" "${emulator[@]}" "$binary/app"

succeeds configure
regenerates "" "after configuring again"

echo "return 2" >"$project/the specs/rate.lua"
regenerates "growth" "after a module changed"
prints "7.389056 0.540302" "${emulator[@]}" "$binary/app"
prints 1 grep -c -- '-c .*/generator/main\.c' "$CALLS"

echo 'error("a changed template")' >"$sources/templates/header.lua"
fails_saying "a changed template" build
