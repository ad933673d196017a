/* Kinds of family with a closed form, from which hunt.c draws. Each has two constants of its own, c
 * and k, and the parameters a and perhaps b. */
#ifndef FROBGEN_TESTS_FAMILY_MEMBERS_H
#define FROBGEN_TESTS_FAMILY_MEMBERS_H

#include "base/flint_poly.h"

enum { AT_X, AT_A, AT_B, AT_C, AT_K, AT_COUNT };

/* The exact value, from the arguments above; `spare` has two balls. */
typedef void closed_form(arb_t y, arb_srcptr at, arb_ptr spare, slong prec);

/* cosh(k*x) + slope*sinh(k*x) */
static void hyperbolic(arb_t slope, arb_srcptr at, arb_ptr spare, slong prec) {
    arb_mul(spare, at + AT_K, at + AT_X, prec);
    arb_sinh_cosh(spare, spare + 1, spare, prec);
    arb_mul(slope, slope, spare, prec);
    arb_add(slope, slope, spare + 1, prec);
}

static void growth_with_dip(arb_t y, arb_srcptr at, arb_ptr spare, slong prec) {
    arb_sub(y, at + AT_A, at + AT_C, prec);
    arb_sqr(y, y, prec);
    arb_sub_si(y, y, 1, prec);
    hyperbolic(y, at, spare, prec);
}

static void growth_with_zero(arb_t y, arb_srcptr at, arb_ptr spare, slong prec) {
    arb_mul(y, at + AT_A, at + AT_B, prec);
    hyperbolic(y, at, spare, prec);
}

static void near_miss(arb_t y, arb_srcptr at, arb_ptr spare, slong prec) {
    arb_sub(y, at + AT_X, at + AT_A, prec);
    arb_sqr(y, y, prec);
    arb_mul_2exp_si(spare, at + AT_K, -20);
    arb_add(y, y, spare, prec);
}

static void kummer(arb_t y, arb_srcptr at, arb_ptr spare, slong prec) {
    arb_mul(spare, at + AT_K, at + AT_X, prec);
    arb_hypgeom_1f1(y, at + AT_A, at + AT_B, spare, 0, prec);
}

static void gauss(arb_t y, arb_srcptr at, arb_ptr spare, slong prec) {
    (void)spare;
    arb_hypgeom_2f1(y, at + AT_A, at + AT_K, at + AT_B, at + AT_X, 0, prec);
}

static void bessel(arb_t y, arb_srcptr at, arb_ptr spare, slong prec) {
    arb_mul(spare, at + AT_K, at + AT_X, prec);
    if (arb_is_zero(spare)) {
        arb_set_si(y, arb_is_zero(at + AT_A));
    } else {
        arb_hypgeom_bessel_j(y, at + AT_A, spare, prec);
    }
}

/* 2^100*x^(a/3)*exp(b*k*x) */
static void steep_power(arb_t y, arb_srcptr at, arb_ptr spare, slong prec) {
    arb_div_si(spare, at + AT_A, 3, prec);
    if (arb_is_zero(at + AT_X) && arb_is_negative(spare)) {
        arb_pos_inf(y);
        return;
    }
    if (arb_is_zero(at + AT_X)) {
        arb_set_si(y, arb_is_zero(spare));
    } else {
        arb_pow(y, at + AT_X, spare, prec);
    }
    arb_mul(spare, at + AT_B, at + AT_K, prec);
    arb_mul(spare, spare, at + AT_X, prec);
    arb_exp(spare, spare, prec);
    arb_mul(y, y, spare, prec);
    arb_mul_2exp_si(y, y, 100);
}

/* b*exp(a*k*x) */
static void exponential(arb_t y, arb_srcptr at, arb_ptr spare, slong prec) {
    arb_mul(spare, at + AT_A, at + AT_K, prec);
    arb_mul(spare, spare, at + AT_X, prec);
    arb_exp(y, spare, prec);
    arb_mul(y, y, at + AT_B, prec);
}

/* exp(-(a - 30)^2 - k*x), whose constant factor exp(-900) underflows. */
static void far_peak(arb_t y, arb_srcptr at, arb_ptr spare, slong prec) {
    arb_sub_si(spare, at + AT_A, 30, prec);
    arb_sqr(spare, spare, prec);
    arb_addmul(spare, at + AT_K, at + AT_X, prec);
    arb_neg(spare, spare);
    arb_exp(y, spare, prec);
}

typedef struct {
    const char *fields;
    closed_form *exact;
    /* Of x, a and b in double. A kind with one parameter leaves b out. */
    double ranges[3][2];
    double float_share; /* of that domain, in float */
    bool needs_no_abs;
    bool cancels; /* so much that twice the precision may fall short in a dip */
} kind;

static const kind KINDS[] = {
    {"equation = [[y'' = k^2*y]], initial = { 1, 'k*((a - c)^2 - 1)' }",
     growth_with_dip,
     {{0, 16}, {-100, 100}},
     0.25,
     false,
     false},
    {"equation = [[y'' = 2]], initial = { 'a^2 + k/2^20', '-2*a' }",
     near_miss,
     {{0, 1}, {0.125, 0.875}},
     1,
     true,
     true},
    {"equation = [[x*y' = (a/3 + b*k*x)*y]], leading = '2^100*x^(a/3)'",
     steep_power,
     {{0, 2}, {-9, 60}, {-1, 1}},
     1,
     true,
     false},
    {"equation = [[y'' = k^2*y]], initial = { 1, 'k*a*b' }",
     growth_with_zero,
     {{-4, 40}, {-2, 1}, {0.5, 1.5}},
     0.25,
     false,
     true},
    {"equation = [[x*y'' + (b - k*x)*y' - k*a*y = 0]], leading = '1 + O(x)'",
     kummer,
     {{-16, 16}, {-8, 8}, {0.5, 10}},
     0.25,
     false,
     false},
    {"equation = [[x^2*y'' + x*y' + (k^2*x^2 - a^2)*y = 0]], leading = '(k*x/2)^a/gamma(a + 1)'",
     bessel,
     {{0, 32}, {0, 12}},
     0.5,
     false,
     false},
    {"equation = [[y' = a*k*y]], initial = { 'b' }",
     exponential,
     {{0, 96}, {-1, 1}, {-0x1p120, 0x1p120}},
     0.125,
     true,
     false},
    {"equation = [[x*(1 - x)*y'' + (b - (a + k + 1)*x)*y' - a*k*y = 0]], leading = '1 + O(x)'",
     gauss,
     {{-6, 0.875}, {-4, 4}, {0.5, 4}},
     0.5,
     false,
     false},
    {"equation = [[y' = -k*y]], initial = { 'exp(-(a - 30)^2)' }",
     far_peak,
     {{0, 1}, {28, 32}},
     1,
     false,
     false},
};

enum { KIND_COUNT = sizeof KINDS / sizeof *KINDS };

#endif
