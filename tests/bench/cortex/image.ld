/* The memory of examples/firmware/, with room for newlib's variables, which the emulator loads. */
MEMORY {
    flash (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    ram (rw)   : ORIGIN = 0x20000000, LENGTH = 16K
}

ENTRY(board_reset)

SECTIONS {
    .text : {
        LONG(ORIGIN(ram) + LENGTH(ram)) /* the first stack pointer */
        KEEP(*(.vectors))
        *(.text* .rodata*)
    } > flash
    .ARM.exidx : { *(.ARM.exidx*) } > flash
    .data : { *(.data*) } > ram
    .bss : { *(.bss* COMMON) } > ram
}
