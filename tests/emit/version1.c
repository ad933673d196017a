/* Holds the functions of version1.sh against libm. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>

enum { COUNT = 401 };

double series(double);
void series_derivatives(double, double *);
float odd(float);
void odd_batch(size_t, const float *, float *);
double singular(double);
void singular_batch(size_t, const double *, double *);
int32_t fixed(int32_t);
int32_t fixed_odd(int32_t);
int32_t fixed_root(int32_t);
int32_t fixed_steep(int32_t);
double rate(double, double);
void rate_batch(size_t, const double *, double *, double);
double power(double, double);

static int failures;

static void check(const char *name, double x, double got, double wanted, double allowed) {
    if (!(got == wanted || fabs(got - wanted) <= allowed || (isnan(got) && isnan(wanted)))) {
        printf("%s(%g) is %.17g, not %.17g\n", name, x, got, wanted);
        failures++;
    }
}

static double on(double x, double low, double high, double y) {
    return x >= low && x <= high ? y : NAN;
}

int main(void) {
    double x[COUNT], y[COUNT], z[COUNT];
    float narrow[COUNT], narrow_y[COUNT];
    for (int i = 0; i < COUNT; i++) {
        x[i] = (i - 200) / 64.0;
        narrow[i] = (float)x[i];
    }
    odd_batch(COUNT, narrow, narrow_y);
    singular_batch(COUNT, x, y);
    rate_batch(COUNT, x, z, 0.75);
    for (int i = 0; i < COUNT; i++) {
        const double t = x[i];
        const int32_t steps = (int32_t)(t * 65536);
        double both[2];
        series_derivatives(t, both);
        check("series", t, series(t), on(t, -1, 1, exp(t)), 4e-15);
        check("series'", t, both[1], on(t, -1, 1, exp(t)), 4e-15);
        check("odd", t, odd(narrow[i]), on(t, -3, 1, erf(t)), 3e-7);
        check("odd_batch", t, narrow_y[i], on(t, -3, 1, erf(t)), 3e-7);
        check("singular", t, singular(t), on(t, 0, 0.75, y0(t)), 4e-15);
        check("singular_batch", t, y[i], on(t, 0, 0.75, y0(t)), 4e-15);
        check("fixed", t, fixed(steps) / 65536.0, exp(fmin(fmax(t, -2), 2)), 7e-5);
        check("fixed_odd", t, fixed_odd(steps) / 65536.0, erf(fmin(fmax(t, -3), 3)), 7e-5);
        check("fixed_root", t, fixed_root(steps) / 65536.0, sqrt(fmax(t, 0)), 7e-5);
        check("fixed_steep", t, fixed_steep(3 * steps / 256) / 256.0, exp(fmin(fmax(3 * t, 0), 9)),
              4e-3);
        check("rate", t, rate(t, 0.75), on(t, 0, 2, exp(0.75 * t)), 5e-12);
        check("rate_batch", t, z[i], on(t, 0, 2, exp(0.75 * t)), 5e-12);
        check("power", t, power(t, 0.3), on(t, 0, 3, pow(1 + t, 0.3)), 2e-12);
    }
    return failures > 0;
}
