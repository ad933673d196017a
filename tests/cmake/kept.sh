#!/usr/bin/env bash
# kept.sh make|ninja: examples/kept/ builds with no frobgen, and with one it catches and mends stale
# files. J0(1) is 0.7651976865579666.
source "$(dirname "$0")/common.sh"
use_build_tool "$1"
copy_example kept
export CFLAGS=-DFROBGEN_SIMD=0

succeeds configure -DCMAKE_DISABLE_FIND_PACKAGE_frobgen=ON
succeeds build
succeeds "$binary/app"
log_holds "1.00 0.76519768655796"

install_package
succeeds configure -DCMAKE_DISABLE_FIND_PACKAGE_frobgen=OFF
succeeds build --target special_check

sed -i.old 's/leading *= "1"/leading = "2"/' "$work/examples/bessel.lua"
fails_saying "bessel.c" build --target special_check
fails_saying "special_update" build --target special_check
succeeds build
succeeds cmp "$work/generated/bessel.c" "$root/generated/bessel.c"

succeeds build --target special_update
succeeds build --target special_check
succeeds build --clean-first
succeeds "$binary/app"
log_holds "1.00 1.53039537311593"

# With ALL, every build checks.
sed -i.old 's/(special DIRECTORY/(special ALL DIRECTORY/' "$project/CMakeLists.txt"
succeeds build
echo "/* edited by hand */" >>"$work/generated/bessel.h"
fails_saying "bessel.h" build
