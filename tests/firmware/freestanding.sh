#!/usr/bin/env bash
# freestanding.sh PROCESSOR: emitted code compiles with no warning and no C library, calls only the
# compiler's own arithmetic, and uses no wider arithmetic than its type.
source "$(dirname "$0")/targets.sh"
use_processor "$1"

# The names of libgcc and compiler-rt, and those of Arm's run-time ABI.
double_routine='^__(.*df|aeabi_(c?d|.*2d$))'
integer_routine='^__(aeabi_l(mul|lsl|lsr|asr)|(mul|ashl|ashr|lshr|clz)[sd]i[23]|gnu_thumb1_case.*)$'

other_calls() {
    calls "$1" | sed -E "/$2/d"
}

for stem in fixed small singular wide; do
    generate $stem
    for options in "-std=c99 -Os" "-std=gnu11 -O2"; do
        # shellcheck disable=SC2086 # they are two words
        compile $stem $options
        lacks '^[^_]|^_[^_]|mem(cpy|set|clr|move)' "a call to the C library" calls $stem
        if [[ $stem != wide ]]; then
            lacks "$double_routine" "double arithmetic" calls $stem
        fi
        if [[ $stem == fixed ]]; then
            lacks . "more than integer products and shifts" other_calls fixed "$integer_routine"
        fi
        if [[ $1 == cortex-* ]]; then
            succeeds "${compiler[@]}" -nostdlib -Wl,--entry=0 $stem.o -lgcc -o $stem.elf
        fi
    done
done

# Were the pattern wrong, it would not find them here either.
if [[ $1 != rv64 ]]; then
    calls wide | grep -Eq "$double_routine" || fail "no double arithmetic is seen in wide.o"
fi

# With an FPU, floating point would be instructions and not calls. This makes it an error.
if [[ $1 == cortex-m4 ]]; then
    compile fixed -Os -mgeneral-regs-only
fi
