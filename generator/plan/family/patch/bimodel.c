/* Sums and products of Taylor models. */
#include "plan/family/patch/bimodel.h"

static void clear_model(void *element) {
    bimodel *a = element;
    _arb_vec_clear(a->coefficients, a->capacity);
    _mag_vec_clear(a->sizes, a->order + 1);
    mag_clear(a->remainder);
}

bimodel *bimodels_new(pool *memory, slong count, slong order) {
    bimodel *all = pool_own(memory, (size_t)count, sizeof *all, clear_model);
    for (slong k = 0; k < count; k++) {
        all[k] = (bimodel){.order = order,
                           .coefficients = _arb_vec_init(1),
                           .capacity = 1,
                           .sizes = _mag_vec_init(order + 1)};
        mag_init(all[k].remainder);
    }
    return all;
}

void bimodel_open(bimodel *out, slong u_degree, slong v_degree) {
    out->degrees[SIDE_X] = FLINT_MIN(u_degree, out->order);
    out->degrees[SIDE_PARAMETER] = FLINT_MIN(v_degree, out->order);
    const slong count = (out->degrees[SIDE_X] + 1) * (out->degrees[SIDE_PARAMETER] + 1);
    if (count > out->capacity) {
        _arb_vec_clear(out->coefficients, out->capacity);
        out->coefficients = _arb_vec_init(count);
        out->capacity = count;
    } else {
        _arb_vec_zero(out->coefficients, count);
    }
    mag_zero(out->remainder);
}

static slong total_degree(const bimodel *a) {
    return FLINT_MIN(a->degrees[SIDE_X] + a->degrees[SIDE_PARAMETER], a->order);
}

void bimodel_close(bimodel *out) {
    mag_t size;
    mag_init(size);
    for (slong k = 0; k <= total_degree(out); k++) {
        mag_zero(out->sizes + k);
    }
    for (slong i = 0; i <= out->degrees[SIDE_X]; i++) {
        for (slong j = 0; j <= bimodel_last(out, i); j++) {
            arb_get_mag(size, bimodel_at(out, i, j));
            mag_add(out->sizes + i + j, out->sizes + i + j, size);
            if (!mag_is_finite(size)) {
                mag_inf(out->remainder);
            }
        }
    }
    mag_clear(size);
}

/* Each dot product runs along the side that has more terms. */
void bimodel_convolve(arb_t out, const bimodel *a, const bimodel *b, slong i, slong j) {
    const slong first_i = FLINT_MAX(i - b->degrees[SIDE_X], 0);
    const slong first_j = FLINT_MAX(j - b->degrees[SIDE_PARAMETER], 0);
    const slong rows = FLINT_MIN(i, a->degrees[SIDE_X]) - first_i + 1;
    const slong columns = FLINT_MIN(j, a->degrees[SIDE_PARAMETER]) - first_j + 1;
    const bool by_rows = rows <= columns;
    arb_zero(out);
    for (slong k = 0; k < FLINT_MIN(rows, columns); k++) {
        const slong p = first_i + (by_rows ? k : 0), q = first_j + (by_rows ? 0 : k);
        arb_dot(out, k > 0 ? out : NULL, 0, bimodel_at(a, p, q),
                by_rows ? 1 : a->degrees[SIDE_PARAMETER] + 1, bimodel_at(b, i - p, j - q),
                by_rows ? -1 : -b->degrees[SIDE_PARAMETER] - 1, FLINT_MAX(rows, columns),
                BIMODEL_PREC);
    }
}

void bimodel_norm(mag_t out, const bimodel *a, slong from) {
    mag_zero(out);
    for (slong k = from; k <= total_degree(a); k++) {
        mag_add(out, out, a->sizes + k);
    }
}

void bimodel_overflow(mag_t out, const bimodel *a, const bimodel *b) {
    mag_t high; /* b's terms above the order less k */
    mag_init(high);
    mag_zero(out);
    for (slong k = a->order + 1 - total_degree(b); k <= total_degree(a); k++) {
        mag_add(high, high, b->sizes + a->order + 1 - k);
        mag_addmul(out, a->sizes + k, high);
    }
    mag_clear(high);
}

void bimodel_most(mag_t out, const bimodel *a) {
    bimodel_norm(out, a, 0);
    mag_add(out, out, a->remainder);
}

void bimodel_spread(mag_t out, const bimodel *a) {
    bimodel_norm(out, a, 1);
    mag_add(out, out, a->remainder);
}

void bimodel_set_ball(bimodel *out, const arb_t value) {
    bimodel_open(out, 0, 0);
    arb_set_round(out->coefficients, value, BIMODEL_PREC);
    bimodel_close(out);
}

void bimodel_set_si(bimodel *out, slong value) {
    bimodel_open(out, 0, 0);
    arb_set_si(out->coefficients, value);
    bimodel_close(out);
}

void bimodel_set_unknown(bimodel *out) {
    bimodel_set_si(out, 0);
    mag_inf(out->remainder);
}

/* Adds a, or takes it away, where `out` is open and has room for it. */
static void accumulate(bimodel *out, const bimodel *a, bool subtracts) {
    for (slong i = 0; i <= a->degrees[SIDE_X]; i++) {
        for (slong j = 0; j <= bimodel_last(a, i); j++) {
            arb_ptr sum = bimodel_at(out, i, j);
            (subtracts ? arb_sub : arb_add)(sum, sum, bimodel_at(a, i, j), BIMODEL_PREC);
        }
    }
    mag_add(out->remainder, out->remainder, a->remainder);
}

/* Copies a, where `out` has just been opened with room for it. */
static void copy_terms(bimodel *out, const bimodel *a) {
    for (slong i = 0; i <= a->degrees[SIDE_X]; i++) {
        _arb_vec_set(bimodel_at(out, i, 0), bimodel_at(a, i, 0), bimodel_last(a, i) + 1);
    }
    mag_set(out->remainder, a->remainder);
}

void bimodel_set(bimodel *out, const bimodel *a) {
    bimodel_open(out, a->degrees[SIDE_X], a->degrees[SIDE_PARAMETER]);
    copy_terms(out, a);
    bimodel_close(out);
}

void bimodel_neg(bimodel *out, const bimodel *a) {
    bimodel_open(out, a->degrees[SIDE_X], a->degrees[SIDE_PARAMETER]);
    accumulate(out, a, true);
    bimodel_close(out);
}

static void combine(bimodel *out, const bimodel *a, const bimodel *b, bool subtracts) {
    bimodel_open(out, FLINT_MAX(a->degrees[SIDE_X], b->degrees[SIDE_X]),
                 FLINT_MAX(a->degrees[SIDE_PARAMETER], b->degrees[SIDE_PARAMETER]));
    copy_terms(out, a);
    accumulate(out, b, subtracts);
    bimodel_close(out);
}

void bimodel_add(bimodel *out, const bimodel *a, const bimodel *b) {
    combine(out, a, b, false);
}

void bimodel_sub(bimodel *out, const bimodel *a, const bimodel *b) {
    combine(out, a, b, true);
}

void bimodel_mul(bimodel *out, const bimodel *a, const bimodel *b) {
    if (!bimodel_is_known(a) || !bimodel_is_known(b)) {
        bimodel_set_unknown(out);
        return;
    }
    mag_t a_norm, b_most;
    mag_init(a_norm);
    mag_init(b_most);
    bimodel_norm(a_norm, a, 0);
    bimodel_norm(b_most, b, 0);
    const slong has_terms = !mag_is_zero(a_norm) && !mag_is_zero(b_most);
    mag_add(b_most, b_most, b->remainder);
    bimodel_open(out, has_terms * (a->degrees[SIDE_X] + b->degrees[SIDE_X]),
                 has_terms * (a->degrees[SIDE_PARAMETER] + b->degrees[SIDE_PARAMETER]));
    for (slong i = 0; i <= out->degrees[SIDE_X]; i++) {
        for (slong j = 0; j <= bimodel_last(out, i); j++) {
            bimodel_convolve(bimodel_at(out, i, j), a, b, i, j);
        }
    }
    bimodel_overflow(out->remainder, a, b);
    mag_addmul(out->remainder, a_norm, b->remainder);
    mag_addmul(out->remainder, a->remainder, b_most);
    bimodel_close(out);
    mag_clear(a_norm);
    mag_clear(b_most);
}

void bimodel_widen(bimodel *a, const bimodel *by) {
    mag_t most;
    mag_init(most);
    bimodel_most(most, by);
    mag_add(a->remainder, a->remainder, most);
    mag_clear(most);
}

int bimodel_sign(const bimodel *a) {
    mag_t spread, least;
    mag_init(spread);
    mag_init(least);
    bimodel_spread(spread, a);
    arb_get_mag_lower(least, a->coefficients);
    const int sign = mag_cmp(spread, least) < 0 ? arf_sgn(arb_midref(a->coefficients)) : 0;
    mag_clear(spread);
    mag_clear(least);
    return sign;
}
