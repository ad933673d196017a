/* Memory that both boards have. Code and tables go in flash, and RAM holds only the stack. */
MEMORY {
    flash (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    ram (rw)   : ORIGIN = 0x20000000, LENGTH = 16K
}

ENTRY(board_reset)

SECTIONS {
    .text : {
        LONG(ORIGIN(ram) + LENGTH(ram)) /* the first stack pointer */
        KEEP(*(.vectors))
        *(.text*)
    } > flash
    .rodata : { *(.rodata*) } > flash
    .ARM.exidx : { *(.ARM.exidx*) } > flash
    .data : { *(.data* .bss* COMMON) } > ram
}

ASSERT(SIZEOF(.data) == 0, "board_reset sets up no variables, so the image may have none")
