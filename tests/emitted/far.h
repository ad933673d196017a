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

/* exp(-1/x) */
static inline void far_flat(arb_t y, const arb_t x, slong prec) {
    arb_inv(y, x, prec);
    arb_neg(y, y);
    if (arb_is_finite(y)) {
        far_exp(y, y, prec);
    }
}

static inline double unit_amplitude(double x) {
    (void)x;
    return 1;
}

static inline double bessel_amplitude(double x) {
    return 0.8 / sqrt(fabs(x));
}

static inline double airy_amplitude(double x) {
    return 0.57 / sqrt(sqrt(fabs(x)));
}

#endif
