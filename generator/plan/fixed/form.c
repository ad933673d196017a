/* Horner's rule in integers. Each partial sum has the scale of its coefficient, which is the finest
 * that cannot overflow. Terms that are small enough get 16 bits and a 32-bit product, which a
 * Cortex-M0 has an instruction for. */
#include "plan/fixed/form.h"

#include "plan/settle.h"
#include "program/build.h"

enum {
    NARROW_T = 16,        /* the fraction bits of the t that narrow sums are multiplied by */
    MOST_EXTRA_BITS = 14, /* bits of the last sum below a step of the output */
    HEADROOM_BITS = 8,    /* a sum's error is below 2^-8 of its largest size */
    REGION_BYTES = 40,
    CONSTANT_BYTES = 8 /* for a region of one input, which needs no table */
};

fixed_needs fixed_needs_of(const job *work, const fixed_piece *pieces, slong count, slong degree) {
    fixed_needs needs = {.degree = degree, .budget = bound_infinity()};
    arb_ptr c = _arb_vec_init(degree + 1);
    for (slong i = 0; i < count; i++) {
        fixed_piece_coefficients(c, work, &pieces[i], degree);
        bound size = bound_si(0);
        for (slong k = degree; k >= 0; k--) {
            size = up_add(size, ball_most(c + k));
            needs.sizes[k] = bound_max(needs.sizes[k], size);
        }
        needs.budget = bound_min(needs.budget, pieces[i].budget);
    }
    _arb_vec_clear(c, degree + 1);
    return needs;
}

static slong output_fraction(const job *work) {
    return -format_step_exponent(work->wanted->output);
}

static slong finest_fraction(slong bits, bound size) {
    return bits - 1 - bound_exponent(up_add(size, bound_scale(size, -HEADROOM_BITS)));
}

bool fixed_form_choose(fixed_form *out, const job *work, const fixed_needs *needs, last_sum last,
                       bool may_be_narrow) {
    const slong output = output_fraction(work);
    *out = (fixed_form){.degree = needs->degree, .last = last, .held = {{FIXED_BITS, output}}};
    if (last != LAST_SUM_PLAIN) {
        const bound size =
            up_add(needs->sizes[last == LAST_SUM_SPLIT ? 1 : 0], bound_2exp(1 - output));
        out->held[0].fraction =
            FLINT_MIN(finest_fraction(FIXED_BITS, size), output + MOST_EXTRA_BITS);
    }
    for (slong k = 1; k <= needs->degree; k++) {
        const slong narrow = finest_fraction(NARROW_BITS, needs->sizes[k]);
        const bool is_narrow = may_be_narrow && narrow >= 4 - bound_exponent(needs->budget) &&
                               narrow + NARROW_T >= out->held[k - 1].fraction;
        const slong bits = is_narrow ? NARROW_BITS : FIXED_BITS;
        /* The second limit keeps the shift of the product below its width. */
        out->held[k] = (scaling){bits, FLINT_MIN(finest_fraction(bits, needs->sizes[k]),
                                                 out->held[k - 1].fraction + NARROW_BITS - 1)};
    }
    return last == LAST_SUM_PLAIN || (needs->degree > 0 && out->held[0].fraction > output);
}

slong fixed_form_columns(const fixed_form *shape) {
    return shape->degree + 1 + (shape->last == LAST_SUM_SPLIT);
}

/* The wide columns come first in a row, which is padded to their alignment. */
slong fixed_form_row_bytes(const fixed_form *shape) {
    slong bits = shape->last == LAST_SUM_SPLIT ? NARROW_BITS : 0;
    for (slong k = 0; k <= shape->degree; k++) {
        bits += shape->held[k].bits;
    }
    return (bits + FIXED_BITS - 1) / FIXED_BITS * (FIXED_BITS / 8);
}

/* For speed, a wide product costs as much as a kilobyte of table, times the region's share of the
 * domain. */
slong fixed_form_cost(const job *work, const fixed_layout *cut, const fixed_form *shape) {
    if (cut->index.inputs.low == cut->index.inputs.high) {
        return CONSTANT_BYTES;
    }
    slong products = 0;
    for (slong k = 1; k <= shape->degree; k++) {
        products += shape->held[k].bits == NARROW_BITS ? 1 : 2;
    }
    slong cost = REGION_BYTES + cut->index.row_count * fixed_form_row_bytes(shape) + 8 * products;
    if (work->wanted->optimize == OPTIMIZE_SPEED) {
        const slong all = format_rank(work->type, work->wanted->rounded_ends[1]) -
                          format_rank(work->type, work->wanted->rounded_ends[0]);
        cost +=
            products * FLINT_MAX(512 * (cut->index.inputs.high - cut->index.inputs.low) / all, 32);
    }
    return cost;
}

slong fixed_form_estimate(const job *work, const fixed_layout *cut, const fixed_needs *needs) {
    const slong output = output_fraction(work);
    const bool is_tight = bound_less(needs->budget, bound_2exp(1 - output));
    /* The last two sums each round by about one unit in the last place of the largest c1. */
    const slong finest = finest_fraction(FIXED_BITS, needs->sizes[1]);
    if (finest < FLINT_MAX(output, 3 - bound_exponent(needs->budget))) {
        return WORD_MAX;
    }
    fixed_form shape;
    if (!is_tight || !fixed_form_choose(&shape, work, needs, LAST_SUM_FINE, true)) {
        fixed_form_choose(&shape, work, needs, is_tight ? LAST_SUM_SPLIT : LAST_SUM_PLAIN, true);
    }
    return fixed_form_cost(work, cut, &shape);
}

static step_id plus(program *code, step_id a, step_id b) {
    const scaling held = {FIXED_BITS, code->steps[a].held.fraction};
    return program_hold(code, program_binary(code, OP_FIXED_ADD, a, b), held);
}

static step_id load(program *code, slong column, scaling held, const char *name) {
    return program_name(code, program_hold(code, program_load(code, column, false), held), "%s",
                        name);
}

program *fixed_form_kernel(pool *memory, const job *work, const fixed_form *shape) {
    program *code = program_new_fixed(memory, work->wanted->output);
    const step_id short_t =
        program_name(code, program_rescale(code, STEP_INPUT, NARROW_T), "short_t");
    const slong output = output_fraction(work);
    step_id sum = STEP_NONE;
    for (slong k = shape->degree; k >= 0; k--) {
        const scaling held = shape->held[k];
        const step_id c =
            k == 0 && shape->last == LAST_SUM_SPLIT
                ? load(code, shape->degree + 1, (scaling){NARROW_BITS, held.fraction}, "c0_lo")
                : load(code, k, held, pool_format(memory, "c%ld", k));
        if (sum == STEP_NONE) {
            sum = c;
            continue;
        }
        const step_id product =
            shape->held[k + 1].bits == NARROW_BITS
                ? program_scaled_product(code, sum, short_t, FIXED_BITS, held.fraction)
                : program_scaled_product(code, sum, STEP_INPUT, 2 * (slong)FIXED_BITS,
                                         held.fraction);
        sum = plus(code, c, product);
        program_name(code, sum, "c%ld_%ld", k, shape->degree);
    }
    sum = shape->last != LAST_SUM_PLAIN ? program_rescale(code, sum, output) : sum;
    if (shape->last == LAST_SUM_SPLIT) {
        sum = plus(code, load(code, 0, (scaling){FIXED_BITS, output}, "c0"), sum);
    }
    program_finish(code, sum);
    return code;
}
