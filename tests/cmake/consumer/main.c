/* Prints both functions at 1. */
#include <stdio.h>

#include "growth.h"
#include "wave.h"

int main(void) {
    printf("%.6f %.6f\n", growth(1), wave(1));
    return 0;
}
