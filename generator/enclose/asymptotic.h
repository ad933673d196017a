/* An enclosure of a real function toward infinity, or toward a finite irregular point. With
 * t = direction/x or direction*(x - centre), and s = t^(1/ramification), it is a sum of terms
 *
 *     Re( exp(growth + i*phase) * t^(exponent + i*frequency) * log(t)^log_power
 *         * (c[0] + c[1]*s + ... + c[length - 1]*s^(length - 1) + e*s^length) )
 *
 * for 0 < t <= radius, where e depends on t and |e| <= remainder. The growth and the phase are real
 * polynomials in 1/s with no constant term. docs/proof/asymptotic.md derives the remainder. In a
 * formula's expansion, what a ball stands for may depend on t too.
 *
 * The expansion of a complex function is the same sum without Re. Its phases and frequencies have
 * either sign, and any of its coefficients may be complex. */
#ifndef FROBGEN_ENCLOSE_ASYMPTOTIC_H
#define FROBGEN_ENCLOSE_ASYMPTOTIC_H

#include "number/number.h"

typedef struct {
    /* Entry k multiplies s^-(k + 1). Terms whose growth is the same share one array. */
    const number *const *growth;
    const number *const *phase; /* likewise; NULL if it is 0 */
    const number *exponent;     /* real */
    const number *frequency;    /* real; NULL if it is 0 */
    slong log_power;
    /* Real unless the term oscillates; one such term stands for a conjugate pair. c[0] is not known
     * to be 0, but its ball may hold 0. */
    acb_ptr coefficients;
    slong length;
    mag_ptr remainder;
} asymptotic_term;

typedef struct {
    const number *centre; /* NULL for infinity */
    int direction;
    slong ramification;
    slong degree; /* the length of each growth and phase; 0 at a regular point */
    arf_srcptr radius;
    /* The largest as t falls to 0 first: by growth, then exponent, then log_power. Steady terms
     * that differ only by a whole power of s are merged. The zero function has none. */
    asymptotic_term *terms;
    slong term_count;
} asymptotic_expansion;

static inline bool term_oscillates(const asymptotic_term *term) {
    return term->phase != NULL || term->frequency != NULL;
}

#endif
