/* Includes the header, as other.cpp does in the same program. */
#include <stdio.h>

#include "kinds.h"

double other_root(double x);

int main(void) {
    double y[2] = {1, 2};
    bessel_j0_batch(2, y, y);
    printf("%.6f %.6f %.6f %d\n", root(2.25), other_root(4), y[1], sine(sine_FROM_REAL(0.5)));
    return 0;
}
