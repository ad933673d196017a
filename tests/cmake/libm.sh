#!/usr/bin/env bash
# libm is linked exactly when the emitted code calls it, even if a change of spec brings that about.
source "$(dirname "$0")/common.sh"
need readelf
install_package
copy_project consumer
export LDFLAGS=-Wl,--no-as-needed

links_libm() {
    succeeds build
    prints "2.718282 0.540302" "$binary/app"
    succeeds readelf --dynamic "$binary/app"
    grep -q 'libm\.so' "$log"
}

succeeds configure
if links_libm; then
    fail "libm is linked for nothing"
fi

cat >>"$project/the specs/wave.lua" <<'LUA'
solution "scaled" {
  equation = "y' = y", initial = { "atan(a)" }, domain = { 0, 0.125 },
  parameters = { { "a", 1, 2 } }, tolerance = { rel = 1e-6 },
}
LUA
links_libm || fail "libm is not linked"
