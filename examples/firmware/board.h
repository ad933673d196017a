/* The little that the image needs of its board. */
#ifndef BOARD_H
#define BOARD_H

/* Runs main, and ends the emulation with a failure unless that returns 0. */
void board_reset(void);

/* Writes to the debugger's console. */
void board_print(const char *text);

int main(void);

#endif
