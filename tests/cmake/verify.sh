#!/usr/bin/env bash
# VERIFY adds tests that pass, fail on wrong code, and run under an emulator when cross-compiling.
source "$(dirname "$0")/common.sh"
need "${CXX:-c++}" ninja aarch64-linux-gnu-gcc qemu-aarch64
install_package

run_tests() {
    "$CTEST" --test-dir "$binary" --build-config Release --verbose "$@"
}

# passes OPTION...
passes() {
    copy_project verified
    succeeds configure -DCMAKE_BUILD_TYPE=Release "$@"
    succeeds build --config Release
    succeeds run_tests
    log_holds "0 tests failed out of 2"
}

passes -DLANGUAGE=CXX
passes -DLANGUAGE=C -G "Ninja Multi-Config"
log_holds "needs flags.h"

# The 1 that cos starts with is off by 2^-28.
source="$binary/special_frobgen/wave.c"
sed -i.old 's/0x1p+0/0x1.0000001p+0/' "$source"
! cmp -s "$source" "$source.old" || fail "the coefficient was not found"
fails_saying "special/verify/wave (Failed)" run_tests
log_holds "1 tests failed out of 2"

passes -DLANGUAGE=C -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc \
    -DCMAKE_EXE_LINKER_FLAGS=-static "-DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64;-cpu;cortex-a53"
succeeds configure -DCMAKE_CROSSCOMPILING_EMULATOR=
succeeds run_tests --show-only
log_holds "special/verify/wave (Disabled)"
