#!/usr/bin/env bash
# image.sh CPU make|ninja installed|checkout: examples/firmware/ builds with that frobgen, and its
# image passes its own checks under QEMU, but not when its spec is slightly wrong.
source "$(dirname "$0")/../cmake/common.sh"
need arm-none-eabi-gcc qemu-system-arm
use_build_tool "$2"
copy_example firmware
options=("-DCPU=$1")
if [[ $3 == installed ]]; then
    install_package
else
    copy_frobgen "$work"
    use_quick_compiler borrowed
    options+=(-DCMAKE_DISABLE_FIND_PACKAGE_frobgen=ON)
fi

run_image() {
    "$CTEST" --test-dir "$binary" --verbose --timeout 300
}

succeeds configure "${options[@]}"
succeeds build
succeeds run_image
log_holds "window(00000000) = 00100000 right"
if [[ $1 == cortex-m4 ]]; then
    log_holds "carrier(00000000) = 3f800000 right"
else
    succeeds nm "$binary/image.elf"
    if grep -E 'carrier|__aeabi_[fd]' "$log"; then
        fail "the image has floating point that it does not use"
    fi
fi

sed -i.old 's/bessel_[ij](0),/& leading = "1.00001",/' "$project/filters.lua"
succeeds build
fails_saying WRONG run_image
