/* The inverse, exp and log come from recurrences, and are bounded by what they leave of an
 * identity. The others put the operand into a Taylor polynomial. "Functions" in
 * docs/proof/patches.md has the bounds. */
#include "plan/family/patch/bimodel_functions.h"

#include "base/flint_poly.h"

enum { GAMMA_CIRCLES = 4 };

void bimodel_abs(bimodel *out, const bimodel *a) {
    const int sign = bimodel_sign(a);
    if (sign != 0) {
        (sign > 0 ? bimodel_set : bimodel_neg)(out, a);
    } else {
        bimodel_set_si(out, 0);
        bimodel_widen(out, a);
    }
}

/* Opens a function of a, which has all powers of the variables that a has. */
static void open_series(bimodel *out, const bimodel *a) {
    bimodel_open(out, a->degrees[SIDE_X] * a->order, a->degrees[SIDE_PARAMETER] * a->order);
}

void bimodel_inverse(bimodel *out, const bimodel *a) {
    pool scratch;
    pool_init(&scratch);
    arb_ptr sum = pool_arb(&scratch, 1);
    mag_ptr miss = pool_mag(&scratch, 3), norm = miss + 1, room = miss + 2;
    open_series(out, a);
    arb_inv(out->coefficients, a->coefficients, BIMODEL_PREC);
    for (slong i = 0; i <= out->degrees[SIDE_X]; i++) {
        for (slong j = i == 0; j <= bimodel_last(out, i); j++) {
            bimodel_convolve(sum, a, out, i, j);
            arb_neg(sum, sum);
            arb_mul(bimodel_at(out, i, j), sum, out->coefficients, BIMODEL_PREC);
        }
    }
    bimodel_close(out);
    bimodel_norm(norm, out, 0);
    bimodel_overflow(miss, a, out);
    mag_addmul(miss, norm, a->remainder);
    mag_one(room);
    mag_sub_lower(room, room, miss);
    if (bimodel_is_known(out) && !mag_is_zero(room)) {
        mag_mul(miss, miss, norm);
        mag_div(out->remainder, miss, room);
    } else {
        bimodel_set_unknown(out);
    }
    pool_clear(&scratch);
}

/* The polynomial with each term times its total degree. */
static const bimodel *euler_derivative(pool *scratch, const bimodel *a) {
    bimodel *out = bimodels_new(scratch, 1, a->order);
    bimodel_open(out, a->degrees[SIDE_X], a->degrees[SIDE_PARAMETER]);
    for (slong i = 0; i <= out->degrees[SIDE_X]; i++) {
        for (slong j = 0; j <= bimodel_last(out, i); j++) {
            arb_mul_si(bimodel_at(out, i, j), bimodel_at(a, i, j), i + j, BIMODEL_PREC);
        }
    }
    bimodel_close(out);
    return out;
}

/* e^g, where g bounds the polynomial less its constant term. */
static void growth_of(mag_t out, const bimodel *exponent) {
    bimodel_norm(out, exponent, 1);
    mag_exp(out, out);
}

void bimodel_exp(bimodel *out, const bimodel *a) {
    if (!bimodel_is_known(a)) {
        bimodel_set_unknown(out);
        return;
    }
    pool scratch;
    pool_init(&scratch);
    arb_ptr sum = pool_arb(&scratch, 1);
    mag_ptr factor = pool_mag(&scratch, 2), most = factor + 1;
    const bimodel *slope = euler_derivative(&scratch, a);
    open_series(out, a);
    arb_exp(out->coefficients, a->coefficients, BIMODEL_PREC);
    for (slong i = 0; i <= out->degrees[SIDE_X]; i++) {
        for (slong j = i == 0; j <= bimodel_last(out, i); j++) {
            bimodel_convolve(sum, slope, out, i, j);
            arb_div_si(bimodel_at(out, i, j), sum, i + j, BIMODEL_PREC);
        }
    }
    bimodel_close(out);
    bimodel_overflow(most, slope, out);
    mag_div_ui(most, most, (ulong)a->order + 1);
    growth_of(factor, a);
    mag_addmul(out->remainder, most, factor);
    bimodel_most(most, out);
    mag_expm1(factor, a->remainder);
    mag_addmul(out->remainder, most, factor);
    pool_clear(&scratch);
}

void bimodel_log(bimodel *out, const bimodel *a) {
    if (!bimodel_is_known(a) || !arb_is_positive(a->coefficients)) {
        bimodel_set_unknown(out);
        return;
    }
    pool scratch;
    pool_init(&scratch);
    arb_ptr sum = pool_arb(&scratch, 2), inverse = sum + 1;
    mag_ptr miss = pool_mag(&scratch, 2), factor = miss + 1;
    bimodel *slope = bimodels_new(&scratch, 1, a->order);
    open_series(slope, a);
    open_series(out, a);
    arb_inv(inverse, a->coefficients, BIMODEL_PREC);
    arb_log(out->coefficients, a->coefficients, BIMODEL_PREC);
    for (slong i = 0; i <= out->degrees[SIDE_X]; i++) {
        for (slong j = i == 0; j <= bimodel_last(out, i); j++) {
            bimodel_convolve(sum, a, slope, i, j);
            if (i <= a->degrees[SIDE_X] && j <= a->degrees[SIDE_PARAMETER]) {
                arb_submul_si(sum, bimodel_at(a, i, j), i + j, BIMODEL_PREC);
            }
            arb_neg(sum, sum);
            arb_mul(bimodel_at(slope, i, j), sum, inverse, BIMODEL_PREC);
            arb_div_si(bimodel_at(out, i, j), bimodel_at(slope, i, j), i + j, BIMODEL_PREC);
        }
    }
    bimodel_close(slope);
    bimodel_close(out);
    bimodel_overflow(miss, a, slope);
    mag_div_ui(miss, miss, (ulong)a->order + 1);
    mag_add(miss, miss, a->remainder);
    growth_of(factor, out);
    mag_mul(miss, miss, factor);
    arb_get_mag(factor, inverse);
    mag_mul(miss, miss, factor);
    if (bimodel_is_known(out) && mag_cmp_2exp_si(miss, -1) < 0) {
        mag_geom_series(out->remainder, miss, 1);
    } else {
        mag_inf(out->remainder);
    }
    pool_clear(&scratch);
}

/* One of Arb's functions of a power series. */
typedef void (*series_function)(arb_ptr out, arb_srcptr a, slong a_length, slong length,
                                slong prec);

/* The function's Taylor polynomial at a's constant term, of a. It leaves out at most `left_out`. */
static void compose(bimodel *out, const bimodel *a, series_function f, const mag_t left_out) {
    if (!bimodel_is_known(a) || !mag_is_finite(left_out)) {
        bimodel_set_unknown(out);
        return;
    }
    pool scratch;
    pool_init(&scratch);
    arb_ptr line = pool_arb(&scratch, 2), c = pool_arb(&scratch, a->order + 1);
    bimodel *offset = bimodels_new(&scratch, 3, a->order), *term = offset + 1,
            *product = offset + 2;
    arb_set(line, a->coefficients);
    arb_one(line + 1);
    f(c, line, 2, a->order + 1, BIMODEL_PREC);
    bimodel_set(offset, a);
    arb_zero(offset->coefficients);
    bimodel_close(offset);
    bimodel_set_si(out, 0);
    for (slong n = a->order; n >= 0; n--) {
        bimodel_mul(product, out, offset);
        bimodel_set_ball(term, c + n);
        bimodel_add(out, product, term);
    }
    mag_add(out->remainder, out->remainder, left_out);
    pool_clear(&scratch);
}

/* For a function whose Taylor coefficient n, at any real point, is at most 1/n! or else 1/n. */
static void compose_bounded(bimodel *out, const bimodel *a, series_function f, bool by_factorial) {
    const ulong n = (ulong)a->order + 1;
    mag_t left_out;
    mag_init(left_out);
    bimodel_spread(left_out, a);
    mag_pow_ui(left_out, left_out, n);
    for (ulong k = by_factorial ? 2 : n; k <= n; k++) {
        mag_div_ui(left_out, left_out, k);
    }
    compose(out, a, f, left_out);
    mag_clear(left_out);
}

void bimodel_sin(bimodel *out, const bimodel *a) {
    compose_bounded(out, a, _arb_poly_sin_series, true);
}

void bimodel_cos(bimodel *out, const bimodel *a) {
    compose_bounded(out, a, _arb_poly_cos_series, true);
}

void bimodel_atan(bimodel *out, const bimodel *a) {
    compose_bounded(out, a, _arb_poly_atan_series, false);
}

/* By Cauchy's estimate on a circle of this radius, which is less than the constant term. */
static void gamma_tail(mag_t out, pool *scratch, const bimodel *a, const arb_t radius) {
    arb_ptr end = pool_arb(scratch, 1);
    mag_ptr most = pool_mag(scratch, 2), size = most + 1;
    for (int side = 0; side < 2; side++) {
        (side == 0 ? arb_sub : arb_add)(end, a->coefficients, radius, BIMODEL_PREC);
        arb_gamma(end, end, BIMODEL_PREC);
        arb_get_mag(size, end);
        mag_max(most, most, size);
    }
    bimodel_spread(out, a);
    arb_get_mag_lower(size, radius);
    mag_div(size, out, size);
    mag_geom_series(out, size, (ulong)a->order + 1);
    mag_mul(out, out, most);
}

void bimodel_gamma(bimodel *out, const bimodel *a) {
    pool scratch;
    pool_init(&scratch);
    arb_ptr radius = pool_arb(&scratch, 1);
    mag_ptr least = pool_mag(&scratch, 2), tail = least + 1;
    mag_inf(least);
    arb_mul_si(radius, a->coefficients, 31, BIMODEL_PREC);
    arb_mul_2exp_si(radius, radius, -5);
    for (slong k = 0; k < GAMMA_CIRCLES && bimodel_sign(a) > 0; k++) {
        gamma_tail(tail, &scratch, a, radius);
        mag_min(least, least, tail);
        arb_mul_2exp_si(radius, radius, -1);
    }
    compose(out, a, _arb_poly_gamma_series, least);
    pool_clear(&scratch);
}
