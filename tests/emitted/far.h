/* References for inputs of any size, and the amplitudes of those that oscillate. */
#ifndef FROBGEN_TESTS_EMITTED_FAR_H
#define FROBGEN_TESTS_EMITTED_FAR_H

#include <math.h>

#include "emitted/references.h"

#define HALF_PI 1.5707963267948966

/* Past this, each function below has left the range of every type, or has settled. */
static inline void hold(arb_t out, const arb_t x) {
    arb_set(out, x);
    if (arf_cmpabs_2exp_si(arb_midref(x), 11) > 0) {
        arb_set_si(out, arb_is_negative(x) ? -2048 : 2048);
    }
}

static inline void at_held(reference f, arb_t y, const arb_t x, slong prec) {
    arb_t held;
    arb_init(held);
    hold(held, x);
    f(y, held, prec);
    arb_clear(held);
}

static inline void far_erfc(arb_t y, const arb_t x, slong prec) {
    at_held(arb_hypgeom_erfc, y, x, prec);
}

static inline void far_exp(arb_t y, const arb_t x, slong prec) {
    at_held(arb_exp, y, x, prec);
}

static inline void far_k0(arb_t y, const arb_t x, slong prec) {
    at_held(bessel_k0, y, x, prec);
}

/* x*erfc(-x/sqrt(2))/2 */
static inline void far_gelu(arb_t y, const arb_t x, slong prec) {
    arb_sqrt_ui(y, 2, prec);
    arb_div(y, x, y, prec);
    arb_neg(y, y);
    far_erfc(y, y, prec);
    arb_mul(y, y, x, prec);
    arb_mul_2exp_si(y, y, -1);
}

/* exp(-1/x) */
static inline void far_flat(arb_t y, const arb_t x, slong prec) {
    arb_inv(y, x, prec);
    arb_neg(y, y);
    if (arb_is_finite(y)) {
        far_exp(y, y, prec);
    }
}

/* J0(x/2^70), whose tail starts where x^2 is past the range of float. */
static inline void slow_j0(arb_t y, const arb_t x, slong prec) {
    arb_t scaled;
    arb_init(scaled);
    arb_mul_2exp_si(scaled, x, -70);
    bessel_j0(y, scaled, prec);
    arb_clear(scaled);
}

/* exp(-x) + exp(x)/2^200 */
static inline void faint_growth(arb_t y, const arb_t x, slong prec) {
    arb_t inverse;
    arb_init(inverse);
    far_exp(y, x, prec);
    arb_inv(inverse, y, prec);
    arb_mul_2exp_si(y, y, -200);
    arb_add(y, y, inverse, prec);
    arb_clear(inverse);
}

static inline double unit_amplitude(double x) {
    (void)x;
    return 1;
}

static inline double bessel_amplitude(double x) {
    return 0.8 / sqrt(fabs(x));
}

static inline double slow_amplitude(double x) {
    return bessel_amplitude(ldexp(x, -70));
}

static inline double airy_amplitude(double x) {
    return 0.57 / sqrt(sqrt(fabs(x)));
}

#endif
