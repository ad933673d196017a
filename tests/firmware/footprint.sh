#!/usr/bin/env bash
# What `float` with optimize = "size" costs a Cortex-M: no RAM, no division, the table bytes that
# the header states, and nothing for a function that is not called.
source "$(dirname "$0")/targets.sh"
generate small

# table_bytes FILE NAME: the sizes of a solution's read-only data, added up.
table_bytes() {
    nm --print-size --radix=d "$1" |
        awk -v own="^frobgen_$2_" '$3 ~ /[rR]/ && $4 ~ own { sum += $2 } END { print sum + 0 }'
}

# stated_bytes NAME: the figure in the comments from the last solution's functions to this one's.
stated_bytes() {
    tr -s ' *\n' ' ' <small.h | sed -E "s/ $1\(float x\);.*//; s/.*\);//" |
        { grep -Eo '[0-9,]+ bytes' || echo 0; } | tr -dc '0-9\n'
}

# link FUNCTION: an image that keeps only what that function reaches.
link() {
    succeeds "${compiler[@]}" -nostdlib -Wl,--gc-sections "-Wl,--entry=$1" small.o -lgcc -o "$1.elf"
}

for processor in cortex-m0 cortex-m4; do
    use_processor $processor
    compile small -Os
    lacks ' [bBCdDgGsS] ' "data in RAM" nm small.o
    lacks 'div' "a division" calls small
    lacks $'\t[vsu]div' "a division" arm-none-eabi-objdump --disassemble small.o

    for name in wave airy decay sine; do
        prints "$(table_bytes small.o $name)" stated_bytes $name
    done

    link wave
    lacks 'airy|decay|sine|_batch' "what is not used" nm wave.elf
    bytes=$(table_bytes wave.elf wave)
    ((bytes > 0)) || fail "the image has no table"
    prints "$bytes" stated_bytes wave
    link sine
    lacks 'wave|airy|decay|table' "what is not used" nm sine.elf
done
