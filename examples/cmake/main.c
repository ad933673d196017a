/* Shows the generated J0 beside the C library's: at plain inputs, next to zeros, and far out. */
#include <math.h>
#include <stdio.h>

#include "j0.h"

/* The second and fourth are the doubles nearest to the first zero and to the 3,000th. */
static const double inputs[] = {1, 2.404825557695773, 100, 9423.992575869999, 1e22, INFINITY};

enum { COUNT = sizeof inputs / sizeof *inputs };

int main(void) {
    double batch[COUNT];
    bessel_j0_batch(COUNT, inputs, batch);

    printf("%17s  %23s  %23s  %23s\n", "x", "bessel_j0", "bessel_j0_batch", "libm's j0");
    for (int i = 0; i < COUNT; i++) {
        const double x = inputs[i];
        printf("%17.16g  %23.16e  %23.16e  %23.16e\n", x, bessel_j0(x), batch[i], j0(x));
    }
    return 0;
}
