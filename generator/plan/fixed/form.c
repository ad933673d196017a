/* Horner's rule in integers. Each partial sum has the scale of its coefficient, which is the finest
 * that cannot overflow. Where a coarser one will do, the sum is multiplied by a shortened t in 32
 * bits, which a Cortex-M0 has an instruction for; and the smallest terms are stored in 16. */
#include "plan/fixed/form.h"

#include "plan/settle.h"
#include "program/build.h"

enum {
    MOST_SHORT_T = 16,    /* fraction bits, which leave 16 for the sum that t multiplies */
    MOST_EXTRA_BITS = 14, /* bits of the last sum below a step of the output */
    HEADROOM_BITS = 8,    /* a sum's error is below 2^-8 of its largest size */
    REGION_BYTES = 40,
    CONSTANT_BYTES = 8, /* for a region of one input, which needs no table */
    /* The bytes of table that are taken rather than one 64-bit product: */
    LONG_PRODUCT_BYTES = 1024, /* for a 16-bit output */
    MOST_TABLE_BYTES = 1 << 20 /* and for a 16-bit input too, where that is any table at all */
};

static slong zero_bits_of(fixed_row row) {
    const ulong bits = (ulong)row.first_t | (ulong)row.slope | UWORD(1) << (FIXED_BITS - 1);
    return __builtin_ctzl(bits);
}

static bound excess_of(const job *work, const arb_t c0) {
    const interval limits = interval_of_format(work->wanted->output);
    const interval value = interval_of_ball(c0);
    return bound_max(up_sub(value.high, limits.high), up_sub(limits.low, value.low));
}

fixed_needs fixed_needs_of(const job *work, const fixed_piece *pieces, slong count, slong degree) {
    fixed_needs needs = {.degree = degree, .budget = bound_infinity(), .zero_bits = FIXED_BITS};
    arb_ptr c = _arb_vec_init(degree + 1);
    for (slong i = 0; i < count; i++) {
        fixed_piece_coefficients(c, work, &pieces[i], degree);
        bound size = bound_si(0);
        for (slong k = degree; k >= 0; k--) {
            size = up_add(size, ball_most(c + k));
            needs.sizes[k] = bound_max(needs.sizes[k], size);
        }
        needs.budget = bound_min(needs.budget, pieces[i].budget);
        needs.zero_bits = FLINT_MIN(needs.zero_bits, zero_bits_of(pieces[i].row));
        if (work->wanted->saturates) {
            needs.excess = bound_max(needs.excess, excess_of(work, c));
        }
    }
    _arb_vec_clear(c, degree + 1);
    return needs;
}

static slong output_fraction(const job *work) {
    return -format_step_exponent(work->wanted->output);
}

static bool has_narrow_output(const job *work) {
    return work->wanted->output->precision == NARROW_BITS;
}

bool fixed_is_narrow(const job *work) {
    return has_narrow_output(work) && work->type->precision == NARROW_BITS;
}

static slong finest_fraction(slong bits, bound size) {
    return bits - 1 - bound_exponent(up_add(size, bound_scale(size, -HEADROOM_BITS)));
}

/* A split c0 keeps its whole steps within the output's format, so the rest takes any excess. */
static void choose_last_sum(fixed_form *out, const job *work, const fixed_needs *needs) {
    const slong output = output_fraction(work);
    const bound two_steps = bound_2exp(1 - output);
    const bound most = up_add(needs->sizes[0], two_steps);
    const bound rest = up_add(needs->excess, two_steps);
    const bound size = out->last == LAST_SUM_SPLIT ? up_add(needs->sizes[1], rest) : most;
    out->held[0] = (scaling){FIXED_BITS, output};
    if (out->last != LAST_SUM_PLAIN) {
        out->held[0].fraction =
            FLINT_MIN(finest_fraction(FIXED_BITS, size), output + MOST_EXTRA_BITS);
    } else if (has_narrow_output(work) &&
               (needs->degree == 0 || bound_exponent(most) < NARROW_BITS - output)) {
        out->held[0].bits = NARROW_BITS;
    }
    if (out->last == LAST_SUM_SPLIT) {
        const bound stored = up_add(needs->excess, bound_scale(bound_si(3), -1 - output));
        const bool is_small = bound_exponent(stored) < NARROW_BITS - out->held[0].fraction;
        out->rest_bits = is_small ? NARROW_BITS : FIXED_BITS;
    }
    const bound reached = up_add(most, allowance_near(&work->allowed, work->wanted->output, most));
    out->clamps = work->wanted->saturates && needs->degree > 0 &&
                  bound_exponent(reached) > work->wanted->output->max_exponent;
}

/* Each sum takes the first of these widths that is precise enough. Only the last needs a long
 * product. */
static void choose_terms(fixed_form *out, const fixed_needs *needs, bool may_be_short) {
    const slong widths[] = {NARROW_BITS, FIXED_BITS - out->short_t, FIXED_BITS};
    for (slong k = 1; k <= needs->degree; k++) {
        const slong before = out->held[k - 1].fraction;
        const slong least = FLINT_MAX(4 - bound_exponent(needs->budget), before - out->short_t);
        size_t i = 0;
        while (i < 2 && !(may_be_short && finest_fraction(widths[i], needs->sizes[k]) >= least)) {
            i++;
        }
        out->is_short[k] = i < 2;
        /* The second limit keeps the shift of the product below its width. */
        out->held[k] = (scaling){
            i == 0 ? NARROW_BITS : FIXED_BITS,
            FLINT_MIN(finest_fraction(widths[i], needs->sizes[k]), before + NARROW_BITS - 1)};
    }
}

static slong long_products(const fixed_form *shape) {
    slong count = 0;
    for (slong k = 1; k <= shape->degree; k++) {
        count += !shape->is_short[k];
    }
    return count;
}

bool fixed_form_choose(fixed_form *out, const job *work, const fixed_needs *needs, last_sum last,
                       bool may_be_short) {
    *out = (fixed_form){.degree = needs->degree,
                        .last = last,
                        .short_t = MOST_SHORT_T,
                        .zero_bits = needs->zero_bits};
    choose_last_sum(out, work, needs);
    choose_terms(out, needs, may_be_short);
    /* In a row of few inputs t has few bits, and a shorter one leaves more for the sums. */
    fixed_form other = *out;
    other.short_t = FLINT_MIN(FIXED_BITS - 1 - needs->zero_bits, MOST_SHORT_T);
    choose_terms(&other, needs, may_be_short);
    if (long_products(&other) < long_products(out) &&
        (has_narrow_output(work) || fixed_form_row_bytes(&other) <= fixed_form_row_bytes(out))) {
        *out = other;
    }
    return last == LAST_SUM_PLAIN ||
           (needs->degree > 0 && out->held[0].fraction > output_fraction(work));
}

slong fixed_form_columns(const fixed_form *shape) {
    return shape->degree + 1 + (shape->last == LAST_SUM_SPLIT);
}

/* The wide columns come first in a row, which is padded to their alignment. */
slong fixed_form_row_bytes(const fixed_form *shape) {
    slong bits = shape->rest_bits;
    slong widest = NARROW_BITS;
    for (slong k = 0; k <= shape->degree; k++) {
        bits += shape->held[k].bits;
        widest = FLINT_MAX(widest, shape->held[k].bits);
    }
    return (bits + widest - 1) / widest * (widest / 8);
}

/* For speed, a wide product costs as much as a kilobyte of table, times the region's share of the
 * domain. */
slong fixed_form_cost(const job *work, const fixed_layout *cut, const fixed_form *shape) {
    if (cut->index.inputs.low == cut->index.inputs.high) {
        return CONSTANT_BYTES;
    }
    const slong products = shape->degree + long_products(shape);
    slong cost = REGION_BYTES + cut->index.row_count * fixed_form_row_bytes(shape) + 8 * products;
    if (has_narrow_output(work)) {
        cost +=
            long_products(shape) * (fixed_is_narrow(work) ? MOST_TABLE_BYTES : LONG_PRODUCT_BYTES);
    }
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
    const bool is_too_large = !has_narrow_output(work) && !bound_is_zero(needs->excess);
    /* The last two sums each round by about one unit in the last place of the largest c1. */
    const slong finest = finest_fraction(FIXED_BITS, needs->sizes[1]);
    if (finest < FLINT_MAX(output, 3 - bound_exponent(needs->budget))) {
        return WORD_MAX;
    }
    fixed_form shape;
    if (needs->degree == 0 || (!is_tight && !is_too_large)) {
        fixed_form_choose(&shape, work, needs, LAST_SUM_PLAIN, true);
    } else if (!fixed_form_choose(&shape, work, needs, LAST_SUM_FINE, true) &&
               !fixed_form_choose(&shape, work, needs, LAST_SUM_SPLIT, true) && is_too_large) {
        return WORD_MAX;
    }
    return fixed_form_cost(work, cut, &shape);
}

static step_id plus(program *code, step_id a, step_id b) {
    const scaling held = {FIXED_BITS, code->steps[a].held.fraction};
    return program_hold(code, program_binary(code, OP_FIXED_ADD, a, b), held);
}

/* A result of 32 bits ends with a sum, which is the only step that can pass its limits. */
static step_id saturated(program *code, step_id result) {
    const step last = code->steps[result];
    const scaling held = {code->output->precision, last.held.fraction};
    if (held.bits == NARROW_BITS) {
        return program_hold(code, program_unary(code, OP_SATURATE, result), held);
    }
    if (last.op != OP_FIXED_ADD) {
        return result;
    }
    return program_hold(
        code, program_binary(code, OP_SATURATED_SUM, last.operands[0], last.operands[1]), held);
}

static step_id load(program *code, slong column, scaling held, const char *name) {
    return program_name(code, program_hold(code, program_load(code, column, false), held), "%s",
                        name);
}

program *fixed_form_kernel(pool *memory, const job *work, const fixed_form *shape) {
    program *code = program_new_fixed(memory, work->wanted->output);
    code->zero_bits = shape->zero_bits;
    code->saturates = work->wanted->saturates;
    const step_id short_t =
        program_name(code, program_rescale(code, STEP_INPUT, shape->short_t), "short_t");
    const slong output = output_fraction(work);
    step_id sum = STEP_NONE;
    for (slong k = shape->degree; k >= 0; k--) {
        const scaling held = shape->held[k];
        const step_id c =
            k == 0 && shape->last == LAST_SUM_SPLIT
                ? load(code, shape->degree + 1, (scaling){shape->rest_bits, held.fraction}, "c0_lo")
                : load(code, k, held, pool_format(memory, "c%ld", k));
        if (sum == STEP_NONE) {
            sum = c;
            continue;
        }
        const step_id product =
            shape->is_short[k + 1]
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
    program_finish(code, shape->clamps ? saturated(code, sum) : sum);
    return code;
}
