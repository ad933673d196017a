/* The functions that emitted code is compared with, from Arb's special functions. */
#ifndef FROBGEN_TESTS_EMITTED_REFERENCES_H
#define FROBGEN_TESTS_EMITTED_REFERENCES_H

#include "base/flint.h"
#include "base/flint_poly.h"

#if __FLINT_RELEASE >= 30000
#include <flint/arb_hypgeom.h>
#else
#include <arb_hypgeom.h>
#endif

/* y is not x. */
typedef void (*reference)(arb_t y, const arb_t x, slong prec);

static inline void set_fraction(arb_t out, slong top, slong bottom, slong prec) {
    arb_set_si(out, top);
    arb_div_si(out, out, bottom, prec);
}

static inline void of_order(void (*bessel)(arb_t, const arb_t, const arb_t, slong), slong top,
                            slong bottom, arb_t y, const arb_t x, slong prec) {
    arb_t order;
    arb_init(order);
    set_fraction(order, top, bottom, prec);
    bessel(y, order, x, prec);
    arb_clear(order);
}

static inline void bessel_j0(arb_t y, const arb_t x, slong prec) {
    of_order(arb_hypgeom_bessel_j, 0, 1, y, x, prec);
}

static inline void bessel_j1(arb_t y, const arb_t x, slong prec) {
    of_order(arb_hypgeom_bessel_j, 1, 1, y, x, prec);
}

static inline void minus_bessel_j1(arb_t y, const arb_t x, slong prec) {
    bessel_j1(y, x, prec);
    arb_neg(y, y);
}

static inline void bessel_j_third(arb_t y, const arb_t x, slong prec) {
    of_order(arb_hypgeom_bessel_j, 1, 3, y, x, prec);
}

static inline void bessel_j5(arb_t y, const arb_t x, slong prec) {
    of_order(arb_hypgeom_bessel_j, 5, 1, y, x, prec);
}

static inline void bessel_y0(arb_t y, const arb_t x, slong prec) {
    of_order(arb_hypgeom_bessel_y, 0, 1, y, x, prec);
}

static inline void bessel_y1(arb_t y, const arb_t x, slong prec) {
    of_order(arb_hypgeom_bessel_y, 1, 1, y, x, prec);
}

static inline void bessel_k0(arb_t y, const arb_t x, slong prec) {
    of_order(arb_hypgeom_bessel_k, 0, 1, y, x, prec);
}

static inline void airy_ai(arb_t y, const arb_t x, slong prec) {
    arb_hypgeom_airy(y, NULL, NULL, NULL, x, prec);
}

static inline void airy_ai_prime(arb_t y, const arb_t x, slong prec) {
    arb_hypgeom_airy(NULL, y, NULL, NULL, x, prec);
}

static inline void airy_ai_second(arb_t y, const arb_t x, slong prec) {
    airy_ai(y, x, prec);
    arb_mul(y, y, x, prec);
}

/* K(m) = pi/(2*agm(1, sqrt(1 - m))). */
static inline void elliptic_k(arb_t y, const arb_t x, slong prec) {
    arb_t other;
    arb_init(other);
    arb_one(other);
    arb_sub(y, other, x, prec);
    arb_sqrt(y, y, prec);
    arb_agm(y, other, y, prec);
    arb_const_pi(other, prec);
    arb_div(y, other, y, prec);
    arb_mul_2exp_si(y, y, -1);
    arb_clear(other);
}

/* 2*sin(x/2)^2. */
static inline void one_minus_cos(arb_t y, const arb_t x, slong prec) {
    arb_mul_2exp_si(y, x, -1);
    arb_sin(y, y, prec);
    arb_sqr(y, y, prec);
    arb_mul_2exp_si(y, y, 1);
}

static inline void cos_2_log(arb_t y, const arb_t x, slong prec) {
    arb_log(y, x, prec);
    arb_mul_2exp_si(y, y, 1);
    arb_cos(y, y, prec);
}

static inline void x_sin_log(arb_t y, const arb_t x, slong prec) {
    arb_log(y, x, prec);
    arb_sin(y, y, prec);
    arb_mul(y, y, x, prec);
}

static inline void exp_of_inverse(arb_t y, const arb_t x, slong prec) {
    arb_inv(y, x, prec);
    arb_exp(y, y, prec);
}

static inline void legendre_p5(arb_t y, const arb_t x, slong prec) {
    arb_t degree, order;
    arb_init(degree);
    arb_init(order);
    arb_set_si(degree, 5);
    arb_hypgeom_legendre_p(y, degree, order, x, 0, prec);
    arb_clear(degree);
    arb_clear(order);
}

#endif
