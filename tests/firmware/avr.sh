#!/usr/bin/env bash
# On an AVR, where int has 16 bits and loads do not reach flash, emitted code keeps no table in RAM
# and gives the host's results.
source "$(dirname "$0")/targets.sh"
need avr-gcc avr-g++ avr-size simavr
digest="$root/tests/firmware/digest.c"
compiler=(avr-gcc -mmcu=atmega644)

generate avr
for table in 'rows[32][3]' 'rows[32][2]' 'c[][2] FROBGEN_TABLE' family_patches; do
    grep -qF "$table" avr.c || fail "$table is not used"
done
succeeds "$CC" -O2 -ffp-contract=off -DFROBGEN_SIMD=0 "$digest" avr.c -o host
./host >expected
[[ $(sort -u expected | wc -l) == 5 ]] || fail "the host did not print five digests"

# An AVR's linker puts .rodata in RAM.
runs_from_flash() {
    lacks "$ordinary_data" "data in RAM" avr-size -A avr.o
    succeeds "${compiler[@]}" -std=gnu99 -Os "$digest" avr.o -o image.elf
    succeeds simavr --mcu atmega644 --freq 16000000 image.elf
    grep -Eo '=[a-p]{8}' "$log" | diff expected - || fail "$1: the results are not the host's"
}

compile avr -std=c99 -Os
runs_from_flash "C"

compile avr -std=gnu11 -O2 '-DFROBGEN_TABLE_SECTION=".progmem.own"'
avr-size -A avr.o | grep -q '^\.progmem\.own ' || fail "the tables are not in their section"
runs_from_flash "a section of its own"

succeeds avr-g++ -mmcu=atmega644 -x c++ -std=gnu++11 -Os -fdata-sections -Wall -Wextra -Werror \
    -c avr.c
runs_from_flash "C++"
