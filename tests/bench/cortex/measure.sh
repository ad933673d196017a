#!/usr/bin/env bash
# measure.sh m4f|m0 TYPE FUNCTION [SOURCE]: builds image.c around the function, which is SOURCE's or
# else newlib's, and runs it on the lines of inputs.txt. Prints the image's bytes of flash and the
# instructions that it ran, as JSON, and leaves its output in results.txt.
set -euo pipefail

here=$(dirname "${BASH_SOURCE[0]}")
board=$here/../../../examples/firmware

if [[ $1 == m4f ]]; then
    processor=(-mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -mfloat-abi=hard) machine=mps2-an386
else
    processor=(-mcpu=cortex-m0) machine=microbit
fi
arm-none-eabi-gcc -mthumb "${processor[@]}" -Os -ffreestanding -ffunction-sections -fdata-sections \
    -DTYPE="$2" -DFUNCTION="$3" -DINPUTS="$(paste -sd, inputs.txt)" -I"$board" \
    "$here/image.c" "$board/board.c" "${@:4}" \
    -nostartfiles --specs=nano.specs -Wl,--gc-sections -T "$here/image.ld" -lm -o image.elf
flash=$(arm-none-eabi-size image.elf | awk 'NR == 2 { print $1 + $2 }')

# With one instruction to a block and no chaining, the log has a line for each that is run.
one_at_a_time=(-singlestep)
if [[ $(qemu-system-arm -help) == *one-insn-per-tb* ]]; then
    one_at_a_time=(-accel 'tcg,one-insn-per-tb=on')
fi
instructions=$(qemu-system-arm -M "$machine" -display none -monitor none -serial none -nic none \
    -chardev file,id=console,path=results.txt -semihosting-config enable=on,chardev=console \
    "${one_at_a_time[@]}" -d exec,nochain -D /dev/stdout -kernel image.elf \
    2> >(grep -v 'nic .* has no peer' >&2) | grep -c '^Trace')

echo "{\"flash\": $flash, \"instructions\": $instructions}"
