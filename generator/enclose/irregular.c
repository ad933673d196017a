/* Compares the blocks exactly, runs their recurrences in balls, and bounds residuals. */
#include "enclose/irregular.h"

#include "enclose/function.h"
#include "enclose/system.h"

enum {
    ENDING_TERM_LIMIT = 128, /* a longer series that ends is treated as any other */
    ROUGH_BITS = 128,
    FADING_BITS = 24, /* a term with fewer is fading; no recurrence loses so many a term */

    MARGIN_RATE = 9 /* above 1/log(9/8) */
};

static level_gap gap_between(field *K, poly own, poly other) {
    const poly difference = poly_sub(K, other, own);
    level_gap gap = {.degree = FLINT_MAX(poly_degree(difference), 0)};
    while (gap.degree > 0 && (gap.sign = -number_sign(K, difference.c[gap.degree])) == 0) {
        gap.degree--;
    }
    arb_ptr c = pool_arb(field_pool(K), gap.degree + 1);
    for (slong d = 1; d <= gap.degree; d++) {
        number_enclose_real(c + d, K, difference.c[d], WORD(2) * ROUGH_BITS);
        arb_mul_si(c + d, c + d, -d, WORD(2) * ROUGH_BITS);
    }
    gap.c = c;
    return gap;
}

static void open_blocks(irregular_point *at, const formal_basis *formal) {
    field *K = at->eq->K;
    at->blocks = POOL_NEW(field_pool(K), irregular_block, at->block_count);
    for (slong b = 0; b < at->block_count; b++) {
        const local_basis *basis = &formal->blocks[b].basis;
        const poly Q = exponential_in_root(K, operator_exponential(&basis->op), at->root);
        at->blocks[b] = (irregular_block){
            .basis = basis,
            .Q = Q,
            .stride = at->root / basis->op.root,
            .degree = FLINT_MAX(poly_degree(Q), 0),
            .valuation = poly_valuation(K, basis->op.p[at->eq->order].polynomial)};
        at->degree = FLINT_MAX(at->degree, basis->count > 0 ? at->blocks[b].degree : 0);
    }
    for (irregular_block *own = at->blocks; own < at->blocks + at->block_count; own++) {
        level_gap *gaps = POOL_NEW(field_pool(K), level_gap, at->block_count);
        own->gaps = gaps;
        for (const irregular_block *other = at->blocks; other < at->blocks + at->block_count;
             other++) {
            gaps[other - at->blocks] = gap_between(K, own->Q, other->Q);
            if (other < own) {
                at->separation += own->basis->count * other->basis->count *
                                  poly_degree(poly_sub(K, own->Q, other->Q));
            }
        }
    }
}

/* `offset` is the exponent less the lowest of its class. */
static void add_series(irregular_point *at, const recipe *how, slong offset, bool may_end) {
    field *K = at->eq->K;
    const irregular_block *block = at->blocks;
    while (block + 1 < at->blocks + at->block_count && how->op != &block->basis->op) {
        block++;
    }
    const bool is_column = at->count >= at->first_column;
    const slong length = may_end && is_column ? series_finite_length(how) : 0;
    arb_ptr lowest = pool_arb(field_pool(K), 1);
    number_enclose_real(lowest, K, number_add_si(K, how->exponent, -offset), ROUGH_BITS);
    irregular_series *f = POOL_APPEND(field_pool(K), at->series, at->count);
    *f = (irregular_series){.exact =
                                frame_start_of(how, 1, length <= ENDING_TERM_LIMIT ? length : 0),
                            .block = block,
                            .whole = ball_whole_part(lowest) + offset,
                            .memory = pool_child(field_pool(K))};
    at->ends = at->ends && (f->exact.ends || !is_column);
}

status irregular_open(irregular_point *out, problem *eq, const formal_basis *formal,
                      const local_solution *pinned, bool may_end) {
    field *K = eq->K;
    *out = (irregular_point){.eq = eq,
                             .root = formal->ramification,
                             .block_count = formal->block_count,
                             .first_column = pinned != NULL ? eq->order : 0,
                             .ends = true};
    open_blocks(out, formal);
    for (slong b = 0; b < out->block_count; b++) {
        const local_basis *basis = out->blocks[b].basis;
        recipe *own = POOL_NEW(field_pool(K), recipe, basis->count);
        for (slong i = 0; i < basis->count && field_ok(K); i++) {
            own[i] = basis_recipe(basis, i);
            add_series(out, &own[i], basis->monomials[i].offset, may_end);
        }
    }
    const recipe *parts = pinned != NULL ? pinned->parts : NULL;
    const slong count =
        pinned != NULL ? pinned->part_count : formal_recipes(&parts, formal, NULL, true);
    for (slong i = 0; i < count && field_ok(K); i++) {
        add_series(out, &parts[i], 0, may_end);
    }
    return field_status(K);
}

/* Runs the recurrence from `start` up to `length` terms. False if the system has trouble. */
static bool run_recurrence(series_ball *out, mag_t residual, pool *memory, local_system *system,
                           problem *eq, const irregular_series *f, series_ball start,
                           slong length) {
    const local_operator *op = &f->block->basis->op;
    const frame at = {.centre = spot_of(op->point), .op = op};
    model_space *space = &system->space;
    series_start from;
    space->terms = FLINT_MAX(length, op->reach + 1) + 1;
    system_expand(system, eq, &at);
    bool fine = system_start(&from, system, &f->exact, start) && space->trouble == MODEL_FINE;
    for (slong k = 0; fine && k < from.forcing_count; k++) {
        fine = from.forcing[k].known >= length || mag_is_zero(from.forcing[k].rest);
    }
    if (fine) {
        *out = recurrence_terms(residual, &space->products, memory, &system->left, &from, length,
                                space->prec);
    }
    return problem_charge(eq, space->products, space->prec) == STATUS_OK && fine;
}

/* A coefficient that cancels leaves only rounding errors in its midpoint, so it counts as 0. */
static void measure_terms(irregular_series *f) {
    mag_ptr part = pool_mag(f->memory, 2);
    f->sizes = pool_mag(f->memory, f->terms.length);
    for (slong k = 0; k < f->terms.logs; k++) {
        for (slong n = 0; n < f->terms.length; n++) {
            if (acb_contains_zero(f->terms.c[k] + n)) {
                continue;
            }
            arf_get_mag(part, arb_midref(acb_realref(f->terms.c[k] + n)));
            arf_get_mag(part + 1, arb_midref(acb_imagref(f->terms.c[k] + n)));
            mag_hypot(part, part, part + 1);
            mag_add(f->sizes + n, f->sizes + n, part);
        }
    }
}

/* Whether rounding errors are about to swamp the terms, which would then pass for zeros. They grow
 * as the recurrence's fastest solution does, and this series may be a slower one. */
static bool is_fading(const irregular_series *f) {
    bool fades = false;
    for (slong k = 0; k < f->terms.logs; k++) {
        for (acb_srcptr c = f->terms.c[k]; c < f->terms.c[k] + f->terms.length; c++) {
            fades = fades || (!acb_contains_zero(c) && acb_rel_accuracy_bits(c) < FADING_BITS);
        }
    }
    return fades;
}

bool irregular_extend(irregular_point *at, irregular_series *f, slong length, slong prec) {
    if (length <= f->terms.length && prec <= f->prec) {
        return true;
    }
    length = FLINT_MAX(FLINT_MAX(length + length / 8, f->terms.length), f->exact.start.length);
    prec = FLINT_MAX(prec + 32, f->prec);
    const slong width = (f->block->basis->op.reach / 2 + 4) * (at->eq->order + 1);
    if (length > ENCLOSE_TERM_LIMIT || prec > ENCLOSE_PRECISION_LIMIT ||
        length * width > ENCLOSE_SERIES_WORK_LIMIT / problem_product_cost(prec, prec)) {
        return false;
    }
    pool scratch;
    pool_init(&scratch);
    pool_clear(f->memory);
    mag_ptr radius = pool_mag(&scratch, 2);
    mag_set_ui_2exp_si(radius, 1, -MODEL_FORMAL_BITS);
    local_system system = {.space = {&scratch, radius, 0, prec, MODEL_FINE, 0}};
    const series_ball start =
        germ_series_of(&scratch, at->eq->K, f->exact.start, radius, prec).balls;
    bool fine = true;
    if (f->exact.ends) {
        f->terms = series_ball_pad(f->memory, start, length);
    } else {
        fine = run_recurrence(&f->terms, radius + 1, f->memory, &system, at->eq, f, start, length);
    }
    f->terms = fine ? f->terms : (series_ball){0};
    f->prec = fine ? prec : 0;
    measure_terms(f);
    pool_clear(&scratch);
    if (fine && prec < FADING_BITS * length && is_fading(f)) {
        irregular_extend(at, f, 1, 2 * prec);
    }
    return f->prec > 0;
}

factored_series irregular_spread(pool *memory, field *K, const irregular_series *f, slong length,
                                 const mag_t radius, slong prec) {
    const slong stride = f->block->stride;
    acb_ptr lambda = pool_acb(memory, 2);
    acb_ptr scale = lambda + 1; /* of the logs */
    acb_mul_si(lambda, f->terms.lambda, stride, prec);
    series_ball balls = series_ball_new(memory, lambda, f->terms.logs, length * stride, radius);
    acb_one(scale);
    for (slong k = 0; k < balls.logs; k++) {
        for (slong n = 0; n < length; n++) {
            acb_mul(balls.c[k] + n * stride, f->terms.c[k] + n, scale, prec);
        }
        acb_mul_si(scale, scale, stride, prec);
    }
    return (factored_series){.Q = f->block->Q,
                             .exponent = number_mul_si(K, f->exact.start.exponent, stride),
                             .balls = balls,
                             .known = balls.length};
}

/* The norm of p over the lowest power of its variable, times `factor`, as a size at the radius. */
static void ratio_size(mag_t out, model_space *space, const irregular_block *block, slong k,
                       model p, const mag_t radius) {
    const local_operator *op = &block->basis->op;
    const slong valuation = poly_valuation(op->ode->K, op->p[k].polynomial);
    mag_ptr power = pool_mag(space->memory, 1);
    if (valuation >= 0) {
        model_norm(out, model_shift(space, p, -valuation), space->radius);
        ball_power(power, radius, block->stride * (valuation - block->valuation));
        mag_mul(out, out, power);
    }
}

/* (u/radius)*|log(u)|^k is at most max(1, |log(radius)|, k)^k, for 0 < u <= radius. */
static void allow_for_logs(mag_t size, pool *scratch, const mag_t radius, slong k) {
    mag_ptr most = pool_mag(scratch, 2);
    mag_set_ui(most, (ulong)k);
    mag_log(most + 1, radius);
    mag_max(most, most, most + 1);
    mag_neg_log(most + 1, radius);
    mag_max(most, most, most + 1);
    mag_pow_ui(most, most, (ulong)k);
    mag_mul(size, size, most);
    mag_mul(size, size, radius);
}

/* Turns norms on the system's disc into the bounds of a residual_bound. */
static void scale_residual(residual_bound *out, local_system *system,
                           const residual_request *wanted) {
    model_space *space = &system->space;
    const irregular_block *block = wanted->f->block;
    const slong order = system->left.order;
    const slong logs = wanted->f->terms.logs;
    mag_ptr inverse = pool_mag(space->memory, 2);
    mag_ptr power = inverse + 1;
    const model unit = model_shift(space, system->left.p[order], -block->valuation);
    model_space rough = *space;
    rough.terms = REACH_TERMS / 2;
    model_norm(inverse, model_inverse(&rough, model_fit(&rough, unit)), space->radius);
    model_complain(space, rough.trouble);
    for (slong k = order - 1; k >= 0; k--) {
        mag_mul_ui(inverse, inverse, (ulong)block->stride);
        ratio_size(out->ratios + k, space, block, k, system->left.p[k], wanted->radius);
        mag_mul(out->ratios + k, out->ratios + k, inverse);
    }
    out->order = block->stride * (wanted->length - block->valuation);
    if (wanted->has_logs && logs > 1) {
        allow_for_logs(out->size, space->memory, space->radius, logs - 1);
        out->order -= block->stride;
    }
    ball_power(power, space->radius, -wanted->length);
    mag_mul(out->size, out->size, power);
    ball_power(power, wanted->radius, out->order);
    mag_mul(out->size, out->size, power);
    mag_mul(out->size, out->size, inverse);
    const slong reach = FLINT_MAX(MARGIN_RATE * wanted->depth, block->basis->op.reach);
    out->ratio_rate = block->stride * reach;
    acb_get_mag(out->rate, wanted->f->terms.lambda);
    mag_add_ui(out->rate, out->rate, (ulong)(logs + FLINT_MAX(wanted->length, reach)));
    mag_mul_ui(out->rate, out->rate, (ulong)block->stride);
}

/* The disc, in the block's own variable, on which its residuals are measured. */
static mag_srcptr wider_disc(pool *memory, const irregular_block *block, const mag_t radius) {
    mag_ptr disc = pool_mag(memory, 1);
    mag_pow_ui(disc, radius, (ulong)block->stride);
    mag_mul_ui(disc, disc, 9);
    mag_mul_2exp_si(disc, disc, -3);
    return disc;
}

bool irregular_right_side_reaches(irregular_point *at, const irregular_block *block,
                                  const mag_t radius) {
    const local_operator *op = &block->basis->op;
    pool scratch;
    pool_init(&scratch);
    mag_srcptr disc = wider_disc(&scratch, block, radius);
    model_space space = {&scratch, disc, REACH_TERMS, WORD(4) * ROUGH_BITS, MODEL_FINE, 0};
    for (slong i = 0; i < op->right_count; i++) {
        function_model(&space, at->eq->K, &op->right[i].factor, pool_arb(&scratch, 1));
    }
    problem_charge(at->eq, space.products, space.prec);
    pool_clear(&scratch);
    return space.trouble != MODEL_UNBOUNDED;
}

bool irregular_residual(residual_bound *out, pool *memory, irregular_point *at,
                        const residual_request *wanted) {
    const irregular_series *f = wanted->f;
    pool scratch;
    pool_init(&scratch);
    mag_ptr bounds = pool_mag(memory, at->eq->order + 2);
    *out = (residual_bound){.size = bounds, .rate = bounds + 1, .ratios = bounds + 2};
    mag_srcptr disc = wider_disc(&scratch, f->block, wanted->radius);
    const slong prec = series_has_polynomial_data(f->exact.how) ? WORD(2) * ROUGH_BITS : f->prec;
    local_system system = {.space = {&scratch, disc, 0, prec, MODEL_FINE, 0}};
    series_ball kept = f->terms;
    kept.length = wanted->length;
    bool fine = run_recurrence(&kept, out->size, &scratch, &system, at->eq, f, kept, kept.length);
    if (fine) {
        scale_residual(out, &system, wanted);
        fine = system.space.trouble == MODEL_FINE;
    }
    pool_clear(&scratch);
    return fine;
}
