#!/usr/bin/env bash
# regeneration.sh make|ninja: each kind of change regenerates what it affects, and nothing else.
# The values are multiples of 1 or e^2, and cos(1).
source "$(dirname "$0")/common.sh"
use_build_tool "$1"
install_package
copy_project consumer
specs="$project/the specs"

echo "return 2" >"$specs/rate.lua"
succeeds configure
regenerates "growth wave" "at first"

succeeds configure
regenerates "" "after configuring again"

cat >>"$specs/wave.lua" <<'LUA'
assert(defines.note == [[a; b "c" $d 'e' (f) #g]], defines.note)
LUA
regenerates "wave" "after a spec changed"

succeeds configure -DDEFINES=start=1/2
regenerates "growth wave" "after a define changed"
prints "3.694528 0.540302" "$binary/app"

touch "$prefix/bin/frobgen"
regenerates "growth wave" "after frobgen changed"

echo "return 1" >"$specs/inner.lua"
echo 'return (require "inner")' >"$specs/rate.lua"
regenerates "growth" "after a module came into use"
echo "return 0" >"$specs/inner.lua"
regenerates "growth" "after the new module changed"
prints "0.500000 0.540302" "$binary/app"

echo "return 1" >"$specs/rate.lua"
rm "$specs/inner.lua"
regenerates "growth" "after a module was removed"

echo 'error("no rate today")' >"$specs/rate.lua"
fails_saying "no rate today" build
fails_saying "no rate today" build
echo "return 2" >"$specs/rate.lua"
regenerates "growth" "after a fault was mended"

rm "$binary/special_frobgen/wave.h"
regenerates "wave" "after a header was removed"

echo 'solution "extra" { equation = "y'\'' = y", initial = { 1 }, domain = { 0, 0.25 } }' \
    >"$project/extra.lua"
succeeds configure -DMORE_SPECS=extra.lua
regenerates "extra" "after a spec was added"
succeeds configure -DMORE_SPECS=
regenerates "" "after a spec was dropped"
[[ ! -e $binary/special_frobgen/extra.h ]] || fail "the dropped spec's header is still there"

succeeds configure "-DMORE_ARGUMENTS=SIMD;avx2;neon"
regenerates "growth wave" "after SIMD was given"
succeeds grep -F -e "--simd neon,avx2" "$binary/special_frobgen/wave.c"

mkdir "$project/my templates"
succeeds configure "-DMORE_ARGUMENTS=TEMPLATES;my templates"
regenerates "growth wave" "after TEMPLATES was given"
cp "$root/templates/header.lua" "$project/my templates"
regenerates "growth wave" "after a template was added"
echo 'error("my own template")' >"$project/my templates/header.lua"
fails_saying "my own template" build
rm "$project/my templates/header.lua"
regenerates "growth wave" "after a template was removed"
prints "3.694528 0.540302" "$binary/app"
