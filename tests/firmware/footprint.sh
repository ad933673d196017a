#!/usr/bin/env bash
# What fixed point, and `float` with optimize = "size", cost a Cortex-M: no RAM, no division, the
# table bytes that the header states, and nothing for a function that is not called.
source "$(dirname "$0")/targets.sh"

# table_bytes FILE NAME: the sizes of a solution's read-only data, added up.
table_bytes() {
    nm --print-size --radix=d "$1" |
        awk -v own="^frobgen_$2_" '$3 ~ /[rR]/ && $4 ~ own { sum += $2 } END { print sum + 0 }'
}

# stated_bytes NAME: the figure in the comment above that function.
stated_bytes() {
    tr -s ' *\n' ' ' <"$stem.h" | sed -E "s/ $1\([a-z0-9_]+ x\);.*//; s/.*\);//" |
        { grep -Eo '[0-9,]+ bytes' || echo 0; } | tr -dc '0-9\n'
}

# link FUNCTION: an image that keeps only what that function reaches.
link() {
    succeeds "${compiler[@]}" -nostdlib -Wl,--gc-sections "-Wl,--entry=$1" \
        "$stem.o" -lgcc -o "$1.elf"
}

# Both specs have the same four solutions.
check_footprint() {
    compile "$stem" -Os
    lacks ' [bBCdDgGsS] ' "data in RAM" nm "$stem.o"
    lacks 'div' "a division" calls "$stem"
    lacks $'\t[vsu]div' "a division" arm-none-eabi-objdump --disassemble "$stem.o"

    local name bytes
    link wave
    lacks 'airy|decay|sine|_batch' "what is not used" nm wave.elf
    bytes=$(table_bytes wave.elf wave)
    ((bytes > 0)) || fail "the image has no table"
    prints "$bytes" stated_bytes wave
    link sine
    lacks 'wave|airy|decay' "what is not used" nm sine.elf

    # An optimiser would move a table of one row into the code.
    compile "$stem" -O0
    for name in wave airy decay sine; do
        prints "$(table_bytes "$stem.o" $name)" stated_bytes $name
    done
}

for stem in small fixed; do
    generate $stem
    for processor in cortex-m0 cortex-m4; do
        use_processor $processor
        check_footprint
    done
done
