/* Sums the exact series in complex balls, with enough bits for its terms to cancel. */
#include "plot/partial.h"

#include <math.h>

enum { LOOK_AHEAD = 16, SEARCH_OCTAVES = 40, OCTAVE_STEPS = 8 };

partial_sums partial_prepare(const local_solution *y, slong terms) {
    field *K = y->basis.op.ode->K;
    slong length = terms + (y->ends ? 0 : LOOK_AHEAD);
    for (slong i = 0; i < y->part_count && y->ends; i++) {
        length = FLINT_MAX(length, y->finite_lengths[i]);
    }
    const slong prec = 128 + 3 * length;
    series_ball *parts = POOL_NEW(field_pool(K), series_ball, y->part_count);
    acb_ptr exponent = pool_acb(field_pool(K), 1);
    mag_ptr radius = pool_mag(field_pool(K), 1);
    mag_inf(radius);
    for (slong i = 0; i < y->part_count; i++) {
        const log_series exact = series_terms(&y->parts[i], length);
        number_enclose(exponent, K, exact.exponent, prec);
        parts[i] = series_ball_new(field_pool(K), exponent, exact.log_count, exact.length, radius);
        for (slong j = 0; j < exact.log_count * exact.length; j++) {
            const slong k = j / exact.length, n = j % exact.length;
            number_enclose(parts[i].c[k] + n, K, exact.c[k][n], prec);
        }
    }
    return (partial_sums){parts, y->part_count, length, prec};
}

double partial_value(const partial_sums *p, slong terms, double t) {
    acb_ptr sum = _acb_vec_init(2);
    arb_ptr at = acb_realref(sum + 1);
    arb_set_d(at, t);
    for (slong i = 0; i < p->part_count; i++) {
        series_ball first_terms = p->parts[i];
        first_terms.length = FLINT_MIN(terms, first_terms.length);
        series_ball_add_value(sum, first_terms, at, p->prec);
    }
    const double value = arf_get_d(arb_midref(acb_realref(sum)), ARF_RND_NEAR);
    _acb_vec_clear(sum, 2);
    return value;
}

double partial_departure(const partial_sums *p, slong terms) {
    double size = 0;
    for (int octave = -SEARCH_OCTAVES; octave < SEARCH_OCTAVES; octave++) {
        const double earlier = size;
        size = 0;
        for (int i = 0; i < OCTAVE_STEPS; i++) {
            const double t = ldexp(OCTAVE_STEPS + i, octave) / OCTAVE_STEPS;
            const double longer = partial_value(p, p->length, t);
            size = fmax(size, fabs(longer));
            if (fabs(longer - partial_value(p, terms, t)) > fmax(size, earlier) / 4) {
                return t;
            }
        }
    }
    return INFINITY;
}

bool partial_has_term(const partial_sums *p, slong n) {
    for (slong i = 0; i < p->part_count; i++) {
        const series_ball *s = &p->parts[i];
        for (slong k = 0; k < s->logs && n < s->length; k++) {
            if (!acb_contains_zero(s->c[k] + n)) {
                return true;
            }
        }
    }
    return false;
}
