# shellcheck shell=bash
# The processors that the tests here compile for, and how.
source "$(dirname "${BASH_SOURCE[0]}")/../cmake/common.sh"
specs="$root/tests/firmware/specs"
cd "$work" || exit

strict=(-ffreestanding -ffunction-sections -fdata-sections -Werror -Wall -Wextra -Wpedantic
    -Wconversion -Wsign-conversion -Wdouble-promotion -Wshadow -Wcast-qual -Wcast-align -Wundef
    -Wvla -Wstrict-prototypes -Wmissing-prototypes)

# In a list of sections and sizes: any data but up to three constants that are pairs of floats.
# shellcheck disable=SC2034 # for the scripts that source this
ordinary_data='^\.(data|bss)[^ ]* +[1-9]|^\.rodata[^ ]* +(2[5-9]|[3-9][0-9]|[0-9]{3})'

# Sets `compiler`. It sees only its own headers, as if there were no C library.
use_processor() {
    case $1 in
    cortex-m0) compiler=(arm-none-eabi-gcc -mthumb -mcpu=cortex-m0) ;;
    cortex-m4) compiler=(arm-none-eabi-gcc -mthumb -mcpu=cortex-m4 -mfloat-abi=hard) ;;
    rv32) compiler=(clang --target=riscv32-unknown-elf -march=rv32imc -mabi=ilp32) ;;
    rv64) compiler=(clang --target=riscv64-unknown-elf -march=rv64gc -mabi=lp64d) ;;
    esac
    need "${compiler[0]}" nm
    compiler+=(-nostdinc -isystem "$("${compiler[0]}" -print-file-name=include)")
}

generate() {
    succeeds "$FROBGEN" generate "$specs/$1.lua"
}

# compile STEM OPTION...
compile() {
    succeeds "${compiler[@]}" "${strict[@]}" "${@:2}" -c "$1.c" -o "$1.o"
}

# calls STEM: the names that the object leaves to a library.
calls() {
    nm --undefined-only --format=just-symbols "$1.o"
}

# lacks PATTERN WHAT COMMAND...: no line of the command's output matches.
lacks() {
    succeeds "${@:3}"
    if grep -E -- "$1" "$log" >found; then
        mv found "$log"
        fail "${*:3} shows $2"
    fi
}
