#!/usr/bin/env bash
# Builds project/, whose library is asked for -ffast-math, and runs each of its callers.
source "$(dirname "$0")/../cmake/common.sh"
need gfortran /usr/bin/python3
use_build_tool ninja
install_package
cp -R "$root/tests/calling/project" "$project"

succeeds configure -DCMAKE_BUILD_TYPE=Debug "-DFROBGEN_VERIFY_OPTIONS=--solution;root;--samples;64"
succeeds build
prints "all agree" "$binary/from_fortran"
prints "all agree" env PYTHONPATH="$binary/special_frobgen" /usr/bin/python3 "$project/main.py"
prints "1.500000 2.000000 0.223891 32767" "$binary/from_header"
[[ ! -e $binary/inlined_frobgen/kinds.c ]] || fail "a source was written beside the header"
succeeds "$CTEST" --test-dir "$binary" --no-tests=error

rm "$binary/special_frobgen/libkinds.so"
fails_saying "cc -O2 -fPIC -shared kinds.c" \
    env PYTHONPATH="$binary/special_frobgen" /usr/bin/python3 -c "import kinds"
