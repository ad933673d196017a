#!/usr/bin/env bash
# verify measures code on an emulated Cortex-M4, whose files come through semihosting.
source "$(dirname "$0")/../cmake/common.sh"
need arm-none-eabi-gcc qemu-system-arm

cd "$work" || exit
cat >vectors.c <<'C'
void _start(void);

static void reset(void) {
    *(volatile unsigned *)0xE000ED88 |= 0xFu << 20; /* turns the FPU on */
    __asm volatile("dsb; isb");
    _start();
}

__attribute__((section(".vectors"), used)) void *const vectors[] = {(void *)0x20400000, reset};
C
succeeds "$FROBGEN" verify "$root/examples/airy.lua" --samples 500 --cc arm-none-eabi-gcc \
    --cflags "-O2 -mthumb -mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -mfloat-abi=hard" \
    --ldflags="--specs=rdimon.specs vectors.c -Wl,--section-start=.vectors=0" \
    --emulator "qemu-system-arm -M mps2-an386 -nographic -monitor none -serial none -nic none \
        -semihosting -kernel"
grep -q '^airy_ai_derivatives\[1\] .* ok ' "$log" || fail "the derivative is not measured"
