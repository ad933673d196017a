#!/usr/bin/env bash
# The scalar square root compiles for each processor, and is an instruction just where it should be.
source "$(dirname "$0")/targets.sh"
need clang arm-none-eabi-gcc

# uses DOUBLE FLOAT COMPILER...: each of the first two is "instruction" or "loop".
uses() {
    local type found=()
    compiler=("${@:3}" -std=c99 -O2 "-I$root/runtime")
    for type in double float; do
        printf '#include "lanes/scalar_%s.h"\n%s (*f)(%s) = rt_sqrt;\n' $type $type $type >root.c
        compile root
        succeeds "${compiler[@]}" -ffreestanding -S root.c -o root.s
        if grep -Eq '^\s+[fv]?sqrt' root.s; then
            found+=(instruction)
        else
            found+=(loop)
        fi
    done
    [[ ${found[*]} == "$1 $2" ]] || fail "${*:3} uses: ${found[*]}"
}

uses instruction instruction clang --target=x86_64-none-elf
uses instruction instruction clang --target=x86_64-none-elf -mavx
uses loop loop clang --target=x86_64-none-elf -U__GNUC__
uses loop loop clang --target=i686-none-elf -mno-sse

uses instruction instruction clang --target=aarch64-none-elf
# Later versions of Clang refuse any floating point under this flag.
if clang --target=aarch64-none-elf -mgeneral-regs-only -c -x c - -o sum.o 2>/dev/null \
    <<<'float twice(float a) { return a + a; }'; then
    uses loop loop clang --target=aarch64-none-elf -mgeneral-regs-only
fi

for arm in arm-none-eabi-gcc "clang --target=arm-none-eabi"; do
    read -ra words <<<"$arm"
    uses loop loop "${words[@]}" -mcpu=cortex-m0
    uses loop loop "${words[@]}" -mcpu=cortex-m7 -mfloat-abi=soft
    uses loop instruction "${words[@]}" -mcpu=cortex-m4 -mfloat-abi=hard
    uses instruction instruction "${words[@]}" -mcpu=cortex-m7 -mfloat-abi=hard
    uses instruction instruction "${words[@]}" -march=armv6 -marm -mfpu=vfp -mfloat-abi=softfp
    uses loop loop "${words[@]}" -march=armv6 -mthumb -mfpu=vfp -mfloat-abi=softfp
done

uses loop loop clang --target=riscv32-unknown-elf -march=rv32imc
uses loop instruction clang --target=riscv32-unknown-elf -march=rv32imfc
uses instruction instruction clang --target=riscv64-unknown-elf -march=rv64gc
