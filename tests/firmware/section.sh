#!/usr/bin/env bash
# FROBGEN_TABLE_SECTION moves every table, the runtime's too.
source "$(dirname "$0")/targets.sh"
use_processor cortex-m4
need arm-none-eabi-size

generate avr
compile avr -Os '-DFROBGEN_TABLE_SECTION=".fast"'
lacks "$ordinary_data" "a table elsewhere" arm-none-eabi-size -A avr.o
grep -Eq '^\.fast +[1-9]' "$log" || fail "the section is empty"
