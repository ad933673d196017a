#!/usr/bin/env bash
# The plain Makefiles in examples/. J0(1) is 0.7651976865579666.
source "$(dirname "$0")/common.sh"
need make
export CFLAGS=-DFROBGEN_SIMD=0

# generates STEMS: make runs frobgen once on each of these, and then has nothing left to do.
generates() {
    succeeds make -j4
    [[ $(sed -n 's|^Wrote build/\([a-z]*\)\.c .*|\1|p' "$log" | sort | xargs) == "$1" ]] ||
        fail "expected make to generate $1"
    succeeds make --question
}

copy_example make
cd "$project"
generates "bessel damped"
succeeds build/app
log_holds "1.00 0.76519768655796"
touch ../models/oscillator.lua
generates damped
mv ../models/{oscillator,spring}.lua
sed -i.old 's/models\.oscillator/models.spring/' ../damped.lua
generates damped

cd ../kept
succeeds make FROBGEN=false
succeeds make check
sed -i.old 's/leading *= "1"/leading = "2"/' ../bessel.lua
fails_saying "bessel.c" make check
succeeds make update
succeeds make check app
succeeds ./app
log_holds "1.00 1.53039537311593"
