#!/usr/bin/env bash
# subproject.sh make|ninja: add_subdirectory builds the generator, then the user's library.
source "$(dirname "$0")/common.sh"
use_build_tool "$1"

mkdir "$work/frobgen source"
cp -R "$root"/{CMakeLists.txt,catalog,generator,runtime,templates} "$work/frobgen source"
root="$work/frobgen source"

configure_parent -DCMAKE_UNITY_BUILD=ON -DCMAKE_C_STANDARD=99
regenerates "growth wave" "at first"
prints "2.718282 0.540302" "$binary/app"

echo "return 2" >"$project/the specs/rate.lua"
regenerates "growth" "after a module changed"
prints "7.389056 0.540302" "$binary/app"

echo 'error("a changed template")' >"$root/templates/header.lua"
fails_saying "a changed template" build
