/* A Cortex-M program that calls FUNCTION, of TYPE, at each of the bit patterns in INPUTS, and
 * prints those of the results. Outside that function it runs the same instructions whatever they
 * are. */
#include <stddef.h>
#include <stdint.h>

#include "board.h"

TYPE FUNCTION(TYPE x);

static const uint32_t inputs[] = {INPUTS};

static void print_hex(uint32_t bits) {
    char line[10];
    for (int i = 0; i < 8; i++) {
        line[i] = "0123456789abcdef"[(bits >> (28 - 4 * i)) & 15];
    }
    line[8] = '\n';
    line[9] = '\0';
    board_print(line);
}

int main(void) {
    for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++) {
        union {
            uint32_t bits;
            TYPE value;
        } view = {inputs[i]};
        view.value = FUNCTION(view.value);
        print_hex(view.bits);
    }
    return 0;
}
