/* Sums the exact series in complex balls, with enough bits for its terms to cancel. */
#include "plot/partial.h"

#include <math.h>

enum { LOOK_AHEAD = 16, SEARCH_OCTAVES = 40, OCTAVE_STEPS = 8 };

/* A log_series, in balls. */
struct ball_series {
    acb_srcptr exponent;
    acb_srcptr c; /* c[k*length + n] */
    slong log_count;
    slong length;
};

partial_sums partial_prepare(const local_solution *y, slong terms) {
    field *K = y->basis.op.ode->K;
    slong length = terms + (y->ends ? 0 : LOOK_AHEAD);
    for (slong i = 0; i < y->part_count && y->ends; i++) {
        length = FLINT_MAX(length, y->finite_lengths[i]);
    }
    const slong prec = 128 + 3 * length;
    ball_series *parts = POOL_NEW(field_pool(K), ball_series, y->part_count);
    for (slong i = 0; i < y->part_count; i++) {
        const log_series exact = series_terms(&y->parts[i], length);
        acb_ptr balls = pool_acb(field_pool(K), 1 + exact.log_count * exact.length);
        parts[i] = (ball_series){balls, balls + 1, exact.log_count, exact.length};
        number_enclose(balls, K, exact.exponent, prec);
        for (slong j = 0; j < exact.log_count * exact.length; j++) {
            number_enclose(balls + 1 + j, K, exact.c[j / exact.length][j % exact.length], prec);
        }
    }
    return (partial_sums){parts, y->part_count, length, prec};
}

double partial_value(const partial_sums *p, slong terms, double t) {
    enum { AT, LOG, ROW, PART, SUM, BALLS };
    acb_ptr z = _acb_vec_init(BALLS);
    acb_set_d(z + AT, t);
    acb_log(z + LOG, z + AT, p->prec);
    for (slong i = 0; i < p->part_count; i++) {
        const ball_series *s = &p->parts[i];
        acb_zero(z + PART);
        for (slong k = s->log_count - 1; k >= 0; k--) {
            _acb_poly_evaluate(z + ROW, s->c + k * s->length, FLINT_MIN(terms, s->length), z + AT,
                               p->prec);
            acb_add(z + PART, z + PART, z + ROW, p->prec);
            if (k > 0) {
                acb_mul(z + PART, z + PART, z + LOG, p->prec);
            }
        }
        acb_pow(z + ROW, z + AT, s->exponent, p->prec);
        acb_addmul(z + SUM, z + PART, z + ROW, p->prec);
    }
    const double sum = arf_get_d(arb_midref(acb_realref(z + SUM)), ARF_RND_NEAR);
    _acb_vec_clear(z, BALLS);
    return sum;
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
        const ball_series *s = &p->parts[i];
        for (slong k = 0; k < s->log_count && n < s->length; k++) {
            if (!acb_contains_zero(s->c + k * s->length + n)) {
                return true;
            }
        }
    }
    return false;
}
