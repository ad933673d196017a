#!/usr/bin/env bash
# What can be checked by compiling alone: CUDA's PTX, MinGW's use of the stack, and old C++.
source "$(dirname "$0")/../cmake/common.sh"
need clang x86_64-w64-mingw32-gcc x86_64-w64-mingw32-objdump g++
cd "$work"

succeeds "$FROBGEN" generate "$root/tests/calling/project/kinds.lua" --header-only
cat >kernel.cu <<'END'
#include "kinds.h"
__attribute__((global)) void kernel(double *y, float *z, short *s) {
    y[0] = root(y[0]) + bessel_j0(y[1]) + size(y[2], y[3], y[4]);
    turn(y[5], y + 5);
    z[0] = erf32(z[0]) + mode(z[1]);
    s[0] = sine(s[0]);
}
double host(double x) { return root(x) + bessel_j0(x); }
END

# Each operation rounds to nearest and keeps subnormals, and nothing comes from a library.
keeps_the_model() {
    grep -q 'sqrt\.rn\.f64' kernel.ptx || fail "the PTX has no square root"
    ! grep -E '\.(approx|full|ftz|r[zmp])\.(.*\.)?f(32|64)|\.extern' kernel.ptx ||
        fail "the PTX leaves the model of the proof"
}

printf '%s\n' '#include <stddef.h>' '#define __CUDACC__' '#define __host__ __attribute__((host))' \
    '#define __device__ __attribute__((device))' '#define memcpy __builtin_memcpy' >prelude.h
succeeds clang -x cuda -nocudainc -nocudalib --cuda-device-only --cuda-gpu-arch=sm_70 -std=c++17 \
    -Wno-unknown-cuda-version -include string.h -include prelude.h -O2 -S kernel.cu -o kernel.ptx
keeps_the_model
# Debian's main archive has no nvcc, so this part is for the machines that happen to.
if command -v nvcc >/dev/null; then
    succeeds nvcc -Werror all-warnings -c kernel.cu --keep
    keeps_the_model
fi

# Clang fuses a product that has several uses on PowerPC, as nvcc does. An argument must be kept out.
echo "solution 'f' { equation = [[y' = 1]], point = 1000, initial = { 0 }, domain = { 999, 1001 } }" >shifted.lua
succeeds "$FROBGEN" generate shifted.lua --header-only --simd none
printf '%s\n' '#include "shifted.h"' 'double call(double a, double b) { return f(a * b); }' >call.c
succeeds clang --target=powerpc64le-linux-gnu -ffreestanding -O2 -ffp-contract=fast -S call.c
grep -q mul call.s || fail "the caller's product is missing"
! grep -E 'm(add|sub)' call.s || fail "an argument was fused into the function"
succeeds "$FROBGEN" generate shifted.lua --simd none -o apart
sed 's|shifted.h|apart/shifted.c|' call.c >whole.c
succeeds clang --target=powerpc64le-linux-gnu -ffreestanding -O2 -ffp-contract=fast -S whole.c
! sed -n '/^call:/,$p' whole.s | grep -E 'm(add|sub)' || fail "an argument was fused into the source"

echo 'solution "f" { from = frobgen.catalog.erf(), domain = { -3, 3 } }' >small.lua
succeeds "$FROBGEN" generate small.lua
succeeds x86_64-w64-mingw32-gcc -O2 -Wall -Wextra -Werror -S small.c
! grep -q ymm small.s || fail "MinGW got vectors that may need an aligned stack"
succeeds x86_64-w64-mingw32-gcc -Wall -Wextra -Werror -shared small.c -o small.dll \
    -Wa,-muse-unaligned-vector-move -DFROBGEN_UNALIGNED_MOVES
succeeds x86_64-w64-mingw32-objdump -d small.dll
grep -q 'vmovupd.*ymm' "$log" || fail "MinGW got no vectors"
! grep -E 'vmov(ap[sd]|dqa).*[yz]mm' "$log" >/dev/null || fail "a move needs alignment"

fails_saying "needs C++17" g++ -x c++ -std=c++14 -fsyntax-only small.c
[[ $(grep -c 'error:' "$log") == 1 ]] || fail "expected just one error"
succeeds g++ -x c++ -std=gnu++14 -DFROBGEN_SIMD=0 -fsyntax-only small.c
succeeds clang -x c++ -std=c++14 -DFROBGEN_SIMD=0 -fsyntax-only small.c
