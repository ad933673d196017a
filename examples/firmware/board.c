/* Start-up for a Cortex-M, and a console through Arm's semihosting. */
#include "board.h"

#include <stdint.h>

enum { SYS_WRITE0 = 0x04, SYS_EXIT = 0x18 };
enum { EXIT_NORMALLY = 0x20026, EXIT_ON_ERROR = 0x20023 };

static void call_debugger(uint32_t operation, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void board_print(const char *text) {
    call_debugger(SYS_WRITE0, (uintptr_t)text);
}

static void on_fault(void) {
    board_print("fault\n");
    call_debugger(SYS_EXIT, EXIT_ON_ERROR);
}

void board_reset(void) {
#ifdef __ARM_FP
    /* The FPU starts switched off. It then rounds to nearest and keeps subnormal numbers, as the
     * error bounds assume. */
    *(volatile uint32_t *)0xE000ED88 |= 0xFU << 20;
    __asm__ volatile("dsb\n\tisb" ::: "memory");
#endif
    call_debugger(SYS_EXIT, main() == 0 ? EXIT_NORMALLY : EXIT_ON_ERROR);
}

/* Reset, the non-maskable interrupt, and the hard fault. */
__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {
    board_reset, on_fault, on_fault};
