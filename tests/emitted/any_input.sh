#!/usr/bin/env bash
# any_input.sh quick|gcc|clang|clang-19|neon: no input leads outside a table or into an endless loop, under
# flags that void the bounds. Both specs are compiled as one translation unit.
source "$(dirname "$0")/../cmake/common.sh"
sources=$root/tests/emitted
cd "$work"

for spec in tables families; do
    succeeds "$FROBGEN" generate "$sources/specs/$spec.lua"
    echo "#include \"$spec.c\"" >>unit.c
done
succeeds grep -c frobgen_charted_patches families.c
succeeds grep -c 'direction > 0 ?' families.c

sanitizers=("-fsanitize=address,bounds" -fno-sanitize-recover=all)
emulator=()

# survives COMPILER FLAG...
survives() {
    succeeds "$1" -O1 "${sanitizers[@]}" -c "$sources/any_input.c"
    succeeds "$@" "${sanitizers[@]}" -DFROBGEN_ALLOW_UNSAFE_MATH -c unit.c
    succeeds "$1" "${sanitizers[@]}" any_input.o unit.o -lm -o any_input
    (ulimit -t 60 && ASAN_OPTIONS=detect_leaks=0 "${emulator[@]}" ./any_input >"$log" 2>&1) ||
        fail "with $*"
}

# A higher level would hide the lower one's path from a processor that has both.
survives_each_level() {
    local level
    for level in 0 1 2; do
        survives "$@" -DFROBGEN_SIMD=$level
    done
}

# A compiler that is told of no NaN may give any answer to a test of one. This header does so in
# place of the test of the domain, so that only the integer bounds are left.
let_nan_in() {
    cat >lenient.h <<'END'
#define FROBGEN_WITHIN_F32
#define FROBGEN_WITHIN_F64
#define frobgen_within_f32 lets_nan_in
#define frobgen_within_f64 lets_nan_in
static int lets_nan_in(double a, double low, double high) {
    static unsigned turn = 1;
    turn = turn * 1664525 + 1013904223;
    return a == a ? low <= a && a <= high : turn >> 31;
}
END
}

case $1 in
quick)
    sanitizers=(-fsanitize=bounds -fsanitize-undefined-trap-on-error) # which need no library
    let_nan_in
    survives "$CC" -O1 -funsafe-math-optimizations -DFROBGEN_SIMD=1 -include lenient.h
    ;;
gcc)
    need gcc
    survives_each_level gcc -O2 -ffast-math
    survives gcc -O1 -ffinite-math-only -fsingle-precision-constant -DFROBGEN_SIMD=0
    ;;
clang)
    need clang
    survives_each_level clang -O2 -fno-honor-nans
    survives clang -O2 -ffast-math -DFROBGEN_SIMD=1
    survives clang -O0 -fno-honor-nans -fno-honor-infinities -DFROBGEN_SIMD=1
    for flag in -fno-honor-nans -fno-honor-infinities; do
        fails_saying "void the error bounds" clang -O1 $flag -DFROBGEN_SIMD=0 -c unit.c
    done
    fails_saying "void the error bounds" \
        clang -O1 -fno-signed-zeros --target=thumbv7em-none-eabihf -ffreestanding -c tables.c
    ;;
clang-19)
    # In C++, it takes a return of NaN for unreachable code.
    need clang-19
    sanitizers=(-fsanitize=bounds -fsanitize-trap=bounds)
    survives clang-19 -x c++ -std=c++17 -O2 -ffast-math -DFROBGEN_SIMD=1
    fails_saying "void the error bounds" clang-19 -O1 -fno-honor-nans -DFROBGEN_SIMD=0 -c unit.c
    ;;
neon)
    need aarch64-linux-gnu-gcc qemu-aarch64
    sanitizers=(-fsanitize=bounds -fsanitize-undefined-trap-on-error -static)
    emulator=(qemu-aarch64)
    survives aarch64-linux-gnu-gcc -O2 -ffast-math
    ;;
*) fail "there is no part $1" ;;
esac
