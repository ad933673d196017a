#!/bin/sh
# compile.sh quick|all PASTED_DIR COMPILER: the runtime compiles with no warning and needs no symbol.
# `all` tries C and C++ at every level of optimisation, and each vector lane where it stands.
set -eu

mode=$1 pasted=$2 compiler=$3
here=$(dirname "$0")
runtime=$here/../../runtime
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

compile() {
    "$compiler" -Wall -Wextra -Wpedantic -Wconversion -Wdouble-promotion -Wshadow -Werror \
        -I"$here" -DLANES=fused_lanes "$@"
}

# Toolchains that protect the stack by default refer to a symbol of their own.
needs_nothing() {
    compile -fno-stack-protector -O2 -c -o "$work/object.o" "$@"
    nm -u "$work/object.o" >"$work/symbols"
    if grep . "$work/symbols"; then
        echo "$*: needs the symbols above" >&2
        exit 1
    fi
}

in_place() {
    echo "#include \"$2\"" | compile -std=c99 -fsyntax-only -I"$runtime" -DLANE="\"$1\"" -x c -
}

if [ "$mode" = quick ]; then
    for source in "$pasted"/alone_*.c; do
        needs_nothing -std=c99 -ffreestanding "$source"
    done
    needs_nothing -std=c99 -O0 "$pasted/alone_sqrt.c"
    for piece in bits.h sum.h product.h log.h scale.h power_by_series.h power_by_table.h trig.h \
        sqrt.h sin_pi.h pair_exp.h; do
        in_place lanes/scalar_float.h $piece
    done
    needs_nothing -std=c99 "$pasted/lanes.c"
    exit
fi

needs_nothing -x c++ -std=c++17 "$pasted/lanes.c"
for level in 0 1 3; do
    compile -std=c99 -O$level -c -o "$work/object.o" "$pasted/lanes.c"
    compile -x c++ -std=c++17 -O$level -c -o "$work/object.o" "$pasted/lanes.c"
done
if [ "$(uname -m)" = x86_64 ]; then
    for lane in avx2_double avx2_float avx512_double avx512_float; do
        in_place lanes/$lane.h runtime.h
    done
fi
