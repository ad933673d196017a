#!/usr/bin/env bash
# image.sh CPU make|ninja: examples/firmware/ builds against an installed frobgen, and its image
# passes its own checks under QEMU, but not when its spec is slightly wrong.
source "$(dirname "$0")/../cmake/common.sh"
need arm-none-eabi-gcc qemu-system-arm
use_build_tool "$2"
install_package
copy_example firmware

run_image() {
    "$CTEST" --test-dir "$binary" --verbose --timeout 300
}

succeeds configure -DCMAKE_TOOLCHAIN_FILE=cortex-m.cmake -DCPU="$1"
succeeds build
succeeds run_image
log_holds "carrier(00000000) = 3f800000 right"

sed -i.old 's/bessel_j(0),/& leading = "1.000001",/' "$project/filters.lua"
succeeds build
fails_saying WRONG run_image
