/* Asks for asymptotic expansions, and evaluates them as asymptotic.h defines them. */
#ifndef FROBGEN_TESTS_ENCLOSE_FAR_H
#define FROBGEN_TESTS_ENCLOSE_FAR_H

#include "enclose/fixture.h"

static inline void far_polynomial(arb_t out, field *K, const number *const *c, slong degree,
                                  const arb_t s, slong prec) {
    arb_t term;
    arb_init(term);
    arb_zero(out);
    for (slong d = degree - 1; d >= 0 && c != NULL; d--) {
        number_enclose_real(term, K, c[d], prec);
        arb_add(out, out, term, prec);
        arb_div(out, out, s, prec);
    }
    arb_clear(term);
}

/* The value at t. `size` receives the sum of the terms' moduli. */
static inline void far_value(arb_t out, mag_t size, fixture *f, const asymptotic_expansion *e,
                             const arb_t t, slong prec) {
    arb_ptr s = pool_arb(&f->memory, 3);
    arb_ptr logarithm = s + 1;
    arb_ptr part = s + 2;
    acb_ptr sum = pool_acb(&f->memory, 2);
    acb_ptr factor = sum + 1;
    mag_ptr modulus = pool_mag(&f->memory, 1);
    arb_root_ui(s, t, (ulong)e->ramification, prec);
    arb_log(logarithm, t, prec);
    arb_zero(out);
    mag_zero(size);
    for (const asymptotic_term *term = e->terms; term < e->terms + e->term_count; term++) {
        acb_zero(sum);
        acb_add_error_mag(sum, term->remainder);
        for (slong n = term->length - 1; n >= 0; n--) {
            acb_mul_arb(sum, sum, s, prec);
            acb_add(sum, sum, term->coefficients + n, prec);
        }
        far_polynomial(acb_realref(factor), f->K, term->growth, e->degree, s, prec);
        far_polynomial(acb_imagref(factor), f->K, term->phase, e->degree, s, prec);
        number_enclose_real(part, f->K, term->exponent, prec);
        arb_addmul(acb_realref(factor), part, logarithm, prec);
        if (term->frequency != NULL) {
            number_enclose_real(part, f->K, term->frequency, prec);
            arb_addmul(acb_imagref(factor), part, logarithm, prec);
        }
        acb_exp(factor, factor, prec);
        acb_mul(sum, sum, factor, prec);
        arb_pow_ui(part, logarithm, (ulong)term->log_power, prec);
        acb_mul_arb(sum, sum, part, prec);
        arb_add(out, out, acb_realref(sum), prec);
        acb_get_mag(modulus, sum);
        mag_add(size, size, modulus);
    }
}

/* A dyadic x near the one whose t is `share` times the radius; t is then set from it. */
static inline const number *far_place(arb_t t, fixture *f, const asymptotic_expansion *e,
                                      double share, slong prec) {
    arf_ptr x = pool_arf(&f->memory, 1);
    arf_mul(x, e->radius, dyadic(f, share), 24, ARF_RND_DOWN);
    if (e->centre == NULL) {
        arf_ui_div(x, 1, x, 24, ARF_RND_UP);
    }
    arb_set_arf(t, x);
    const number *offset = number_mul_si(f->K, number_arf(f->K, x), e->direction);
    if (e->centre == NULL) {
        arb_inv(t, t, prec);
        return offset;
    }
    return number_add(f->K, e->centre, offset);
}

/* Expands at the reach for these bits, or at 1 if that is less. */
static inline bool far_expand(asymptotic_expansion *out, fixture *f, int end, slong derivative,
                              slong bits, slong weight_bits) {
    arf_ptr radius = pool_arf(&f->memory, 1);
    enclosure_asymptotic_reach(radius, f->y, end, bits);
    if (arf_cmp_si(radius, 1) > 0) {
        arf_one(radius);
    }
    const asymptotic_request wanted = {end, radius, derivative, bits, weight_bits, false};
    return arf_sgn(radius) > 0 &&
           enclosure_asymptotic(out, &f->memory, f->y, &wanted) == EXPAND_DONE;
}

/* Whether the radius of x is at most 2^-bits of the size. */
static inline bool far_is_narrow(const arb_t x, const mag_t size, slong bits) {
    mag_t scaled;
    mag_init(scaled);
    mag_mul_2exp_si(scaled, arb_radref(x), bits);
    const bool narrow = arb_is_finite(x) && mag_cmp(scaled, size) <= 0;
    mag_clear(scaled);
    return narrow;
}

#endif
