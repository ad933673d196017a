#!/usr/bin/env bash
# With FROBGEN_EXECUTABLE a subproject builds no generator and needs no FLINT or Lua, also when
# cross-compiling. Naming the system is what makes CMake cross-compile.
source "$(dirname "$0")/common.sh"
cross=-DCMAKE_SYSTEM_NAME=$(uname)

cd "$work"
cp "$FROBGEN" "host frobgen"
configure_parent -DFROBGEN_SOURCE="$root" "-DFROBGEN_EXECUTABLE=host frobgen" "$cross" \
    -DCMAKE_DISABLE_FIND_PACKAGE_FLINT=ON -DCMAKE_DISABLE_FIND_PACKAGE_Lua=ON
regenerates "growth wave" "at first"
prints "2.718282 0.540302" "$binary/app"
[[ ! -e $binary/frobgen/frobgen && ! -e $binary/frobgen/host ]] || fail "a generator was built"

touch "host frobgen"
regenerates "growth wave" "after frobgen changed"
