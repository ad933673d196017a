#!/usr/bin/env bash
# When cross-compiling, whatever this machine lacks gives one message that names the packages, and
# configuring works once it is there.
source "$(dirname "$0")/common.sh"
use_build_tool make
copy_project consumer
cross=(-DFROBGEN_SOURCE="$root" "-DCMAKE_SYSTEM_NAME=$(uname)")

# lacks WHAT COMMAND...
lacks() {
    one_error "frobgen cannot find $1. " "${@:2}"
    log_holds "gcc libc6-dev libflint-dev liblua5.4-dev"
}

# A PATH with the build tools, but no compiler by any usual name.
mkdir "$SCRATCH/tools"
for tool in make as ld uname; do
    ln -s "$(command -v $tool)" "$SCRATCH/tools"
done
lacks "a C compiler" env PATH="$SCRATCH/tools" "$CMAKE" -S "$project" -B "$binary" "${cross[@]}"
log_holds "-DFROBGEN_EXECUTABLE="

lacks "a C compiler that works" configure -DFROBGEN_HOST_C_COMPILER=/bin/false
lacks "FLINT" configure -DFROBGEN_HOST_C_COMPILER="$CC" \
    -DFROBGEN_HOST_CMAKE_ARGS=-DCMAKE_DISABLE_FIND_PACKAGE_FLINT=ON
lacks "Lua 5.4" configure -DFROBGEN_HOST_CMAKE_ARGS=-DCMAKE_DISABLE_FIND_PACKAGE_Lua=ON
succeeds configure -DFROBGEN_HOST_CMAKE_ARGS=

# The same separate build can be asked for without cross-compiling.
copy_project consumer
lacks "a C compiler that works" configure -DFROBGEN_SOURCE="$root" -DFROBGEN_HOST_BUILD=ON \
    -DFROBGEN_HOST_C_COMPILER=/bin/false

# frobgen's own build.
lacks "a C compiler" env -u CC PATH="$SCRATCH/tools" "$CMAKE" -S "$root" -B "$work/own build" \
    -DCMAKE_FIND_USE_CMAKE_SYSTEM_PATH=OFF
