/* Bounds the tail of a series from its residual, and decides when it has enough terms. */
#include "enclose/recurrence.h"

#include "enclose/summation.h"

void recurrence_divide(theta_equation *equation, model_space *space) {
    const slong order = equation->order;
    const model inverse = model_inverse(space, model_fit(space, equation->p[order]));
    mag_ptr norm = pool_mag(space->memory, 2);
    model *ratios = POOL_NEW(space->memory, model, order);
    model_norm(norm, inverse, space->radius);
    /* A loose inverse would still be right, but would ask for too many terms. */
    mag_mul_2exp_si(norm + 1, inverse.rest, 6);
    if (mag_cmp(norm + 1, norm) > 0) {
        model_complain(space, MODEL_UNBOUNDED);
    }
    for (slong i = 0; i < order && space->trouble == MODEL_FINE; i++) {
        ratios[i] = model_mul(space, model_fit(space, equation->p[i]), inverse);
    }
    equation->inverse_norm = norm;
    equation->ratios = ratios;
}

/* The norm of what the terms so far leave of the equation, all of it from t^length on. */
static void bound_residual(mag_t out, summation *run, pool *scratch) {
    const theta_equation *equation = run->equation;
    const slong length = run->length;
    mag_ptr power = pool_mag(scratch, 2);
    mag_ptr size = power + 1;
    mag_zero(out);
    if (run->integers != NULL) {
        summation_fill_last_images(run, scratch);
    }
    for (slong k = 0; k < run->from->forcing_count; k++) {
        const model *g = &run->from->forcing[k];
        mag_ptr suffix = pool_mag(scratch, g->length + 1);
        model_suffix_norms(suffix, *g, equation->radius);
        mag_add(out, out, suffix + FLINT_MIN(length, g->length));
    }
    for (slong i = 0; i <= equation->order; i++) {
        const model *p = &equation->p[i];
        const slong first = mag_is_zero(p->rest) ? FLINT_MAX(length - p->length, 0) : 0;
        mag_pow_ui(power, equation->radius, (ulong)first);
        for (slong n = first; n < length; n++) {
            for (slong k = 0; k < run->logs; k++) {
                acb_get_mag(size, summation_image(run, i, k, n));
                mag_mul(size, size, power);
                mag_addmul(out, size, run->suffixes[i] + FLINT_MIN(length - n, p->length));
            }
            mag_mul(power, power, equation->radius);
        }
    }
}

/* A lower bound nu on |lambda + n - root| - (logs - 1), for n >= length. */
static void least_factor(mag_t out, const summation *run, const acb_t root) {
    arb_t least;
    arb_init(least);
    arb_sub(least, acb_realref(run->from->start.lambda), acb_realref(root), run->prec);
    arb_add_si(least, least, run->length - run->logs + 1, 64);
    if (arb_is_positive(least)) {
        arb_get_mag_lower(out, least);
    } else {
        mag_zero(out);
    }
    arb_clear(least);
}

/* The product of the nu[j], less the sum over i of variations[i] times the product over j < i of
 * nu[j] + |roots[j] - root j of B_order|; or 0 if that is not positive. */
static void bound_divisor(mag_t out, const summation *run, pool *scratch) {
    const theta_equation *equation = run->equation;
    mag_ptr nu = pool_mag(scratch, 4);
    mag_ptr factor = nu + 1;
    mag_ptr product = nu + 2;
    mag_ptr sum = nu + 3;
    mag_one(out);
    mag_one(product);
    for (slong j = 0; j < equation->order; j++) {
        mag_addmul(sum, product, run->variations + j);
        least_factor(nu, run, equation->roots + j);
        mag_mul_lower(out, out, nu);
        if (!equation->falling) {
            acb_get_mag(factor, equation->roots + j);
        }
        mag_add(nu, nu, factor);
        mag_mul(product, product, nu);
    }
    mag_sub_lower(out, out, sum);
}

/* The tail is at most |1/p[order]| * |residual| over that divisor. */
static void bound_tail(mag_t tail, summation *run) {
    pool scratch;
    pool_init(&scratch);
    mag_ptr divisor = pool_mag(&scratch, 1);
    bound_divisor(divisor, run, &scratch);
    mag_inf(tail);
    if (!mag_is_zero(divisor)) {
        bound_residual(tail, run, &scratch);
        mag_mul(tail, tail, run->equation->inverse_norm);
        mag_div(tail, tail, divisor);
    }
    pool_clear(&scratch);
}

static bool is_negligible(const mag_t size, const mag_t norm, slong bits) {
    mag_t scaled;
    mag_init(scaled);
    mag_mul_2exp_si(scaled, size, bits);
    const bool negligible = mag_is_finite(size) && mag_cmp(scaled, norm) <= 0;
    mag_clear(scaled);
    return negligible;
}

static sum_outcome sum_terms(mag_t tail, summation *run, const sum_goal *goal) {
    const theta_equation *equation = run->equation;
    slong known = summation_terms_known(WORD_MAX, equation->p, equation->order + 1);
    known = summation_terms_known(known, run->from->forcing, run->from->forcing_count);
    const slong last = FLINT_MIN(known, goal->most_terms);
    slong next_check = FLINT_MAX(goal->least_terms, run->from->start.length);
    while (run->length < last && next_check <= last) {
        if (run->products > goal->most_products) {
            return SUM_TOO_LONG;
        }
        summation_add_term(run);
        if (run->length < next_check) {
            continue;
        }
        if (goal->is_wide && !mag_is_finite(run->norm)) {
            return SUM_TOO_LONG;
        }
        if (!goal->is_wide && !is_negligible(run->spread, run->norm, goal->bits)) {
            return SUM_NEEDS_PRECISION;
        }
        /* Measure against the terms after the first: the derivative of 1 - t^1000 is tiny, but a
         * path may amplify its error. */
        mag_srcptr norm = mag_is_zero(run->change) ? run->norm : run->change;
        if (is_negligible(run->latest, norm, goal->bits) || run->length == last ||
            run->length > 2 * run->latest_index + 4) {
            bound_tail(tail, run);
            if (is_negligible(tail, run->length == last ? run->norm : norm, goal->bits)) {
                return SUM_DONE;
            }
            next_check = FLINT_MIN(run->length + 2 + run->length / 16, last);
        }
    }
    return known < goal->most_terms ? SUM_NEEDS_MODEL : SUM_TOO_LONG;
}

sum_outcome recurrence_sum(series_ball *out, slong *products, pool *memory,
                           const theta_equation *equation, const series_start *from,
                           const sum_goal *goal) {
    summation run;
    summation_start(&run, equation, from, goal->prec);
    mag_ptr tail = pool_mag(&run.scratch, 1);
    const sum_outcome outcome = sum_terms(tail, &run, goal);
    if (outcome == SUM_DONE) {
        *out = summation_take_terms(memory, &run);
        mag_set(out->tail, tail);
    }
    *products += run.products;
    pool_clear(&run.scratch);
    return outcome;
}

series_ball recurrence_terms(mag_t residual, slong *products, pool *memory,
                             const theta_equation *equation, const series_start *from, slong length,
                             slong prec) {
    summation run;
    summation_start(&run, equation, from, prec);
    while (run.length < length) {
        summation_add_term(&run);
    }
    bound_residual(residual, &run, &run.scratch);
    const series_ball out = summation_take_terms(memory, &run);
    *products += run.products;
    pool_clear(&run.scratch);
    return out;
}
