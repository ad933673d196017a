/* The sections "The bound" and "Derivatives" of docs/proof/asymptotic.md. A *jet* is a list of
 * bounds on a function and on its first derivatives by theta, as sizes at the radius. */
#include "enclose/remainder.h"

#include "base/flint_poly.h"

enum { COEFFICIENT_GUARD_BITS = 64, ITERATIONS = 24 };

/* nu: the least size of h = theta Re(Q' - Q) + constant, if that has one sign for s up to the
 * radius; else 0. */
static void least_rate(mag_t out, pool *scratch, const level_gap *gap, const arb_t constant,
                       const mag_t radius) {
    const slong prec = 192;
    arb_ptr h = pool_arb(scratch, gap->degree + 2);
    arb_ptr start = h + gap->degree + 1;
    _arb_vec_set(h, gap->c, gap->degree + 1);
    arb_set(h, constant);
    arf_set_mag(arb_midref(start), radius);
    arb_inv(start, start, prec);
    _arb_poly_taylor_shift(h, start, gap->degree + 1, prec);
    bool steady = true;
    for (slong d = 0; d <= gap->degree; d++) {
        steady = steady && (gap->sign > 0 ? arb_is_nonnegative(h + d) : arb_is_nonpositive(h + d));
    }
    steady ? arb_get_mag_lower(out, h) : mag_zero(out);
}

/* Finds b with (response + coupling*b)/nu <= b. */
static bool find_majorant(mag_ptr b, pool *scratch, const gauge_transformation *transformation,
                          mag_srcptr nu, slong order) {
    mag_ptr image = pool_mag(scratch, order);
    for (slong round = 0; round < order + ITERATIONS; round++) {
        bool holds = true;
        for (slong i = 0; i < order; i++) {
            mag_set(image + i, transformation->response + i);
            for (slong j = 0; j < order; j++) {
                mag_addmul(image + i, transformation->coupling + i * order + j, b + j);
            }
            mag_div(image + i, image + i, nu + i);
            holds = holds && mag_is_finite(image + i) && mag_cmp(image + i, b + i) <= 0;
        }
        if (holds) {
            return true;
        }
        for (slong i = 0; i < order; i++) {
            mag_mul_ui(b + i, image + i, 17);
            mag_mul_2exp_si(b + i, b + i, -4);
        }
    }
    return false;
}

/* The jet of the error e, up to the order less one, for a residual of size 1. */
static bool bound_error(mag_ptr jet, pool *scratch, const remainder_setting *setting,
                        const irregular_series *f, slong known) {
    const irregular_point *at = setting->at;
    const slong order = at->eq->order;
    mag_ptr nu = pool_mag(scratch, 2 * order);
    mag_ptr b = nu + order;
    arb_ptr constant = pool_arb(scratch, 1);
    for (slong i = 0; i < order; i++) {
        const irregular_series *other = &at->series[i];
        arb_mul_si(constant, acb_realref(other->terms.lambda), other->block->stride, 128);
        arb_submul_si(constant, acb_realref(f->terms.lambda), f->block->stride, 128);
        arb_sub_si(constant, constant, known, 128);
        least_rate(nu + i, scratch, &f->block->gaps[other->block - at->blocks], constant,
                   setting->radius);
        if (mag_is_zero(nu + i)) {
            return false;
        }
    }
    if (!find_majorant(b, scratch, setting->transformation, nu, order)) {
        return false;
    }
    for (slong k = 0; k < order; k++) {
        for (slong j = 0; j < order; j++) {
            mag_addmul(jet + k, setting->transformation->entries + k * order + j, b + j);
        }
    }
    return true;
}

/* Adds entry j of the jet of a*f, where |theta^i a| <= size*rate^i, by Leibniz's rule. */
static void add_product(mag_t sum, const mag_t size, slong rate, mag_srcptr jet, slong j) {
    mag_t factor;
    mag_init_set(factor, size);
    for (slong i = 0; i <= j; i++) {
        mag_addmul(sum, factor, jet + j - i);
        mag_mul_ui(factor, factor, (ulong)(rate * (j - i)));
        mag_div_ui(factor, factor, (ulong)i + 1);
    }
    mag_clear(factor);
}

/* The jet of (theta + constant +- theta Q) f, which is one entry shorter. */
static mag_ptr apply_step(pool *scratch, mag_srcptr jet, slong length, const mag_t slope,
                          slong degree, slong constant) {
    mag_ptr next = pool_mag(scratch, length);
    for (slong j = 0; j + 1 < length; j++) {
        mag_mul_ui(next + j, jet + j, (ulong)constant);
        mag_add(next + j, next + j, jet + j + 1);
        add_product(next + j, slope, degree, jet, j);
    }
    return next;
}

/* From the jet of e for a unit residual, the jet of exp(-Q)*e up to `length` entries. */
static mag_ptr jet_without_factor(pool *scratch, mag_srcptr error, const residual_bound *left,
                                  const mag_t slope, slong degree, slong order, slong length) {
    mag_ptr jet = pool_mag(scratch, FLINT_MAX(length, order));
    for (slong k = 0; k < order; k++) {
        mag_mul(jet + k, error, left->size);
        error = apply_step(scratch, error, order - k, slope, degree, 0);
    }
    for (slong j = 0; order + j < length; j++) {
        mag_ptr entry = jet + order + j;
        mag_pow_ui(entry, left->rate, (ulong)j);
        mag_mul(entry, entry, left->size);
        for (slong k = 0; k < order; k++) {
            add_product(entry, left->ratios + k, left->ratio_rate, jet + k, j);
        }
    }
    return jet;
}

/* Sets the tails of the derivatives. Each d/dx is theta/root times a power of s. */
static void set_tails(factored_series *out, pool *scratch, const remainder_setting *setting,
                      const irregular_block *block, mag_srcptr error, const residual_bound *left) {
    const irregular_point *at = setting->at;
    mag_ptr slope = pool_mag(scratch, 3);
    mag_ptr scale = slope + 1;
    mag_ptr factor = slope + 2;
    mag_inv(factor, setting->radius);
    factored_growth(slope, at->eq->K, block->Q, factor);
    mag_mul_ui(slope, slope, (ulong)block->degree);
    mag_ptr jet = jet_without_factor(scratch, error, left, slope, block->degree, at->eq->order,
                                     setting->depth + 1);
    mag_one(scale);
    ball_power(factor, setting->radius, block->degree);
    mag_div_ui(factor, factor, (ulong)at->root);
    for (slong m = 0; m <= setting->depth; m++) {
        mag_mul(out[m].balls.tail, jet, scale);
        out[m].known = out[0].known - m * FLINT_MAX(at->degree - block->degree, 0);
        jet = apply_step(scratch, jet, setting->depth + 1 - m, slope, block->degree, m * at->root);
        mag_mul(scale, scale, factor);
    }
}

/* d/dx is direction/(root*t) * theta, or -direction*t/root * theta at infinity. */
static factored_series differentiate(pool *memory, const ray *along, factored_series f,
                                     slong prec) {
    const slong sign = along->centre == NULL ? -1 : 1;
    f = factored_theta(memory, along->K, f, prec);
    f.exponent = number_add_si(along->K, f.exponent, -sign * along->root);
    ball_add_si(f.balls.lambda, f.balls.lambda, -sign * along->root, prec);
    for (slong k = 0; k < f.balls.logs; k++) {
        for (acb_ptr c = f.balls.c[k]; c < f.balls.c[k] + f.balls.length; c++) {
            acb_div_si(c, c, sign * along->direction * along->root, prec);
        }
    }
    f.known = f.balls.length;
    return f;
}

/* The terms, with a precision that keeps their radii below 2^-bits of the first. */
static bool enclose_terms(factored_series *out, pool *memory, const remainder_setting *setting,
                          irregular_series *f, slong length) {
    mag_ptr norm = pool_mag(memory, 2);
    mag_ptr spread = norm + 1;
    for (slong prec = setting->bits + COEFFICIENT_GUARD_BITS;; prec += prec / 2) {
        if (!irregular_extend(setting->at, f, length, prec)) {
            return false;
        }
        *out = irregular_spread(memory, setting->along->K, f, length, setting->radius, prec);
        series_ball_measure(norm, spread, out->balls);
        if (ball_bits_below(spread, f->sizes) >= setting->bits + COEFFICIENT_GUARD_BITS / 4) {
            for (slong m = 1; m <= setting->depth; m++) {
                out[m] = differentiate(memory, setting->along, out[m - 1], prec);
            }
            return true;
        }
    }
}

bool remainder_enclose(factored_series *out, pool *memory, const remainder_setting *setting,
                       irregular_series *f, slong known) {
    if (f->exact.ends) { /* with more bits, so that a much smaller solution shows beside it */
        remainder_setting finer = *setting;
        finer.bits *= 2;
        return enclose_terms(out, memory, &finer, f, f->exact.start.length);
    }
    const irregular_block *block = f->block;
    const slong order = setting->at->eq->order;
    const slong lost = block->stride * (block->valuation + (f->terms.logs > 1 ? 1 : 0)) -
                       setting->transformation->response_order;
    const slong length =
        known + irregular_window(block) + (FLINT_MAX(lost, 0) + block->stride - 1) / block->stride;
    const residual_request wanted = {f, length, setting->radius,
                                     FLINT_MAX(setting->depth - order, 0), true};
    pool scratch;
    pool_init(&scratch);
    mag_ptr error = pool_mag(&scratch, order);
    residual_bound left;
    known *= block->stride;
    const bool fine = enclose_terms(out, memory, setting, f, length) &&
                      irregular_residual(&left, &scratch, setting->at, &wanted) &&
                      left.order + setting->transformation->response_order >= known &&
                      bound_error(error, &scratch, setting, f, known);
    if (fine) {
        out->known = known;
        set_tails(out, &scratch, setting, block, error, &left);
    }
    pool_clear(&scratch);
    return fine;
}
