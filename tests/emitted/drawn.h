/* Equations drawn at random from families whose solutions Arb knows in closed form. */
#ifndef FROBGEN_TESTS_EMITTED_DRAWN_H
#define FROBGEN_TESTS_EMITTED_DRAWN_H

#include <math.h>

#include "emitted/references.h"
#include "support/check.h"

typedef enum { DRAWN_FORCED, DRAWN_PRODUCT, DRAWN_BESSEL, DRAWN_KUMMER, DRAWN_KINDS } drawn_kind;

/* The equation's constants a, b and c, in sevenths. */
typedef struct {
    drawn_kind kind;
    slong sevenths[3];
} drawn_equation;

static const char *const DRAWN_FIELDS[DRAWN_KINDS] = {
    /* exp(a*x)*sin(b*x) + c */
    "equation = [[y'' - 2*a*y' + (a^2 + b^2)*(y - c) = 0]], initial = { 'c', 'b' }",
    /* x^b*exp(a*x)*(1 + x^2)^c */
    "equation = [[y' = (b/x + a + 2*c*x/(1 + x^2))*y]], leading = 'x^b'",
    /* x^c*J(2 + a, b*x) */
    "equation = [[x^2*y'' + (1 - 2*c)*x*y' + (b^2*x^2 + c^2 - (2 + a)^2)*y = 0]], "
    "leading = '(b/2)^(2 + a)*x^(c + 2 + a)/gamma(3 + a)'",
    /* 1F1(3*a; b; c*x) */
    "equation = [[x*y'' + (b - c*x)*y' - 3*a*c*y = 0]], leading = '1'"};

/* a and c are in (-1, 1) and not 0; b is in (0, 3) and no integer. */
static inline drawn_equation drawn_equation_new(uint64_t *seed, drawn_kind kind) {
    drawn_equation drawn = {kind, {0}};
    for (int i = 0; i < 3; i++) {
        const slong part = 1 + check_random(seed, 6);
        drawn.sevenths[i] = part + 7 * (i == 1 ? check_random(seed, 3) : -check_random(seed, 2));
    }
    return drawn;
}

/* Past 2^13, an exponential outweighs every power of a double, and has left the type's range. */
static inline void hold_growth(arb_t z, bool also_decay) {
    if (arf_cmpabs_2exp_si(arb_midref(z), 13) > 0 && (also_decay || arb_is_positive(z))) {
        arb_set_si(z, arb_is_positive(z) ? 8192 : -8192);
    }
}

static inline void drawn_value(arb_t y, const drawn_equation *drawn, const arb_t x, slong prec) {
    arb_ptr a = _arb_vec_init(4);
    arb_ptr b = a + 1;
    arb_ptr c = a + 2;
    arb_ptr factor = a + 3;
    for (int i = 0; i < 3; i++) {
        set_fraction(a + i, drawn->sevenths[i], 7, prec);
    }
    arb_mul(factor, a, x, prec);
    hold_growth(factor, true);
    arb_exp(factor, factor, prec);
    arb_mul(y, b, x, prec);
    if (drawn->kind == DRAWN_FORCED) {
        arb_sin(y, y, prec);
        arb_fma(y, y, factor, c, prec);
    } else if (drawn->kind == DRAWN_PRODUCT) {
        arb_sqr(y, x, prec);
        arb_add_ui(y, y, 1, prec);
        arb_pow(y, y, c, prec);
        arb_mul(y, y, factor, prec);
        arb_pow(factor, x, b, prec);
        arb_mul(y, y, factor, prec);
    } else if (drawn->kind == DRAWN_BESSEL) {
        arb_add_ui(a, a, 2, prec);
        arb_hypgeom_bessel_j(y, a, y, prec);
        arb_pow(factor, x, c, prec);
        arb_mul(y, y, factor, prec);
    } else {
        arb_mul_ui(a, a, 3, prec);
        arb_mul(factor, c, x, prec);
        hold_growth(factor, false);
        arb_hypgeom_m(y, a, b, factor, 0, prec);
    }
    _arb_vec_clear(a, 4);
}

/* Whether a spec that pins the solution down at 0 can run to the infinity of this sign. */
static inline bool drawn_has_tail(const drawn_equation *drawn, int sign) {
    const slong *n = drawn->sevenths;
    if (drawn->kind == DRAWN_FORCED) {
        return n[0] * sign < 0;
    }
    /* Where Kummer's function decays, it may lack the algebraic term. */
    return drawn->kind == DRAWN_KUMMER ? n[2] * sign > 0 || (n[1] - 3 * n[0]) % 7 != 0 : sign > 0;
}

/* The limit at such an infinity. */
static inline double drawn_limit(const drawn_equation *drawn, int sign) {
    const slong *n = drawn->sevenths;
    if (drawn->kind == DRAWN_FORCED) {
        return (double)n[2] / 7;
    }
    if (drawn->kind == DRAWN_BESSEL) {
        return 2 * n[2] < 7 ? 0 : (double)NAN;
    }
    if (drawn->kind == DRAWN_PRODUCT) {
        return n[0] < 0 ? 0 : (double)INFINITY;
    }
    const bool grows = n[2] * sign > 0;
    const double weight = tgamma((double)(grows ? 3 * n[0] : n[1] - 3 * n[0]) / 7);
    return grows || n[0] < 0 ? copysign((double)INFINITY, weight) : 0;
}

/* No less than the amplitude of DRAWN_BESSEL, where b*x is over 10. */
static inline double drawn_amplitude(const drawn_equation *drawn, double x) {
    return 0.82 * pow(x, (double)drawn->sevenths[2] / 7 - 0.5) /
           sqrt((double)drawn->sevenths[1] / 7);
}

#endif
