/* Shows the generated J0 beside the C library's. */
#include <math.h>
#include <stdio.h>

#include "bessel.h"

enum { COUNT = 9 };

int main(void) {
    double x[COUNT];
    double batch[COUNT];
    for (int i = 0; i < COUNT; i++) {
        x[i] = 0.25 * i;
    }
    bessel_j0_batch(COUNT, x, batch);

    printf("%4s  %19s  %19s  %19s  %10s\n", "x", "bessel_j0", "bessel_j0_batch", "libm's j0",
           "difference");
    for (int i = 0; i < COUNT; i++) {
        const double ours = bessel_j0(x[i]);
        const double libm = j0(x[i]);
        printf("%4.2f  %19.17f  %19.17f  %19.17f  %10.1e\n", x[i], ours, batch[i], libm,
               ours - libm);
    }
    return 0;
}
