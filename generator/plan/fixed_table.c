/* Horner's rule in integers. Each partial sum has the scale of its coefficient, which is the finest
 * that cannot overflow. Terms that are small enough get 16 bits and a 32-bit product, which a
 * Cortex-M0 has an instruction for. */
#include "plan/fixed_table.h"

#include "plan/scheme.h"
#include "plan/settle.h"

enum {
    NARROW_BITS = 16,
    NARROW_T = 16,     /* the fraction bits of the t that narrow sums are multiplied by */
    MOST_GUARD = 14,   /* bits of the last sum below a step of the output */
    HEADROOM_BITS = 8, /* a sum's error is below 2^-8 of its largest size */
    MOST_BOXES = 4000,
    REGION_BYTES = 40
};

/* How the last sum is held. */
typedef enum {
    GUARD_NONE,  /* at the scale of the output */
    GUARD_SPARE, /* at a finer one, where results leave the format's top bits unused */
    GUARD_SPLIT, /* at a finer one, with most of c0 added after the rounding */
    GUARD_COUNT
} guard;

typedef struct {
    slong degree;
    guard last;
    scaling held[FIXED_MOST_TERMS];
} form;

fixed_needs fixed_needs_of(const job *work, const fixed_piece *pieces, slong count, slong degree) {
    fixed_needs needs = {.degree = degree, .room = bound_infinity()};
    arb_ptr c = _arb_vec_init(degree + 1);
    for (slong i = 0; i < count; i++) {
        fixed_piece_coefficients(c, work, &pieces[i], degree);
        bound size = bound_si(0);
        for (slong k = degree; k >= 0; k--) {
            size = up_add(size, ball_most(c + k));
            needs.sizes[k] = bound_max(needs.sizes[k], size);
        }
        needs.room = bound_min(needs.room, pieces[i].room);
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

/* False when the guard would gain no bit. */
static bool choose_form(form *out, const job *work, const fixed_needs *needs, guard last,
                        bool may_be_narrow) {
    const slong output = output_fraction(work);
    *out = (form){.degree = needs->degree, .last = last, .held = {{FIXED_BITS, output}}};
    if (last != GUARD_NONE) {
        const bound size =
            up_add(needs->sizes[last == GUARD_SPLIT ? 1 : 0], bound_2exp(1 - output));
        out->held[0].fraction = FLINT_MIN(finest_fraction(FIXED_BITS, size), output + MOST_GUARD);
    }
    for (slong k = 1; k <= needs->degree; k++) {
        const slong narrow = finest_fraction(NARROW_BITS, needs->sizes[k]);
        const bool is_narrow = may_be_narrow && narrow >= 4 - bound_exponent(needs->room) &&
                               narrow + NARROW_T >= out->held[k - 1].fraction;
        const slong bits = is_narrow ? NARROW_BITS : FIXED_BITS;
        /* No finer than keeps the shift within the product's width. */
        out->held[k] = (scaling){bits, FLINT_MIN(finest_fraction(bits, needs->sizes[k]),
                                                 out->held[k - 1].fraction + NARROW_BITS - 1)};
    }
    return last == GUARD_NONE || (needs->degree > 0 && out->held[0].fraction > output);
}

static slong column_count(const form *shape) {
    return shape->degree + 1 + (shape->last == GUARD_SPLIT);
}

/* The wide columns come first in a row, which is padded to their alignment. */
static slong row_bytes(const form *shape) {
    slong bits = shape->last == GUARD_SPLIT ? NARROW_BITS : 0;
    for (slong k = 0; k <= shape->degree; k++) {
        bits += shape->held[k].bits;
    }
    return (bits + FIXED_BITS - 1) / FIXED_BITS * (FIXED_BITS / 8);
}

/* For speed, a wide product is worth a kilobyte of table, if every input pays for it. */
static slong cost_of(const job *work, const fixed_layout *cut, const form *shape) {
    slong products = 0;
    for (slong k = 1; k <= shape->degree; k++) {
        products += shape->held[k].bits == NARROW_BITS ? 1 : 2;
    }
    slong cost = REGION_BYTES + cut->row_count * row_bytes(shape) + 8 * products;
    if (work->wanted->optimize == OPTIMIZE_SPEED) {
        const slong all = format_rank(work->type, work->wanted->rounded_ends[1]) -
                          format_rank(work->type, work->wanted->rounded_ends[0]);
        cost += products * FLINT_MAX(512 * (cut->inputs.high - cut->inputs.low) / all, 32);
    }
    return cost;
}

slong fixed_table_estimate(const job *work, const fixed_layout *cut, const fixed_needs *needs) {
    const slong output = output_fraction(work);
    const bool is_tight = bound_less(needs->room, bound_2exp(1 - output));
    /* The first two sums each round by about a unit of the largest slope. */
    const slong finest = finest_fraction(FIXED_BITS, needs->sizes[1]);
    if (finest < FLINT_MAX(output, 3 - bound_exponent(needs->room))) {
        return WORD_MAX;
    }
    form shape;
    if (!is_tight || !choose_form(&shape, work, needs, GUARD_SPARE, true)) {
        choose_form(&shape, work, needs, is_tight ? GUARD_SPLIT : GUARD_NONE, true);
    }
    return cost_of(work, cut, &shape);
}

static step_id rescaled(kernel *code, step_id a, slong fraction) {
    return kernel_hold(code, kernel_unary(code, OP_RESCALE, a), (scaling){FIXED_BITS, fraction});
}

static step_id plus(kernel *code, step_id a, step_id b) {
    const scaling held = {FIXED_BITS, code->steps[a].held.fraction};
    return kernel_hold(code, kernel_binary(code, OP_ADD, a, b), held);
}

static step_id times(kernel *code, step_id a, step_id b, slong bits) {
    const scaling held = {bits, code->steps[a].held.fraction + code->steps[b].held.fraction};
    return kernel_hold(code, kernel_binary(code, OP_MUL, a, b), held);
}

static step_id load(kernel *code, slong column, scaling held, const char *name) {
    return kernel_name(code, kernel_hold(code, kernel_load(code, column, false), held), "%s", name);
}

/* Column k is c[k]. A split c0 has the rest of it in the last column. */
static kernel *build_kernel(pool *memory, const job *work, const form *shape) {
    kernel *code = kernel_new_fixed(memory, work->wanted->output);
    const step_id short_t = kernel_name(code, rescaled(code, STEP_INPUT, NARROW_T), "short_t");
    const slong output = output_fraction(work);
    step_id sum = STEP_NONE;
    for (slong k = shape->degree; k >= 0; k--) {
        const scaling held = shape->held[k];
        const step_id c =
            k == 0 && shape->last == GUARD_SPLIT
                ? load(code, shape->degree + 1, (scaling){NARROW_BITS, held.fraction}, "c0_lo")
                : load(code, k, held, pool_format(memory, "c%ld", k));
        if (sum == STEP_NONE) {
            sum = c;
            continue;
        }
        const step_id product = shape->held[k + 1].bits == NARROW_BITS
                                    ? times(code, sum, short_t, FIXED_BITS)
                                    : times(code, sum, STEP_INPUT, 2 * (slong)FIXED_BITS);
        sum = plus(code, c, rescaled(code, product, held.fraction));
        kernel_name(code, sum, "c%ld_%ld", k, shape->degree);
    }
    sum = shape->last != GUARD_NONE ? rescaled(code, sum, output) : sum;
    if (shape->last == GUARD_SPLIT) {
        sum = plus(code, load(code, 0, (scaling){FIXED_BITS, output}, "c0"), sum);
    }
    kernel_finish(code, sum);
    return code;
}

/* The multiple of 2^-fraction that is nearest to ideal + bias, with ties going down. */
static constant stored(pool *memory, const arb_t ideal, slong fraction, bound bias) {
    arb_ptr copy = pool_arb(memory, 1);
    arf_ptr value = pool_arf(memory, 1);
    arb_set(copy, ideal);
    bias = up_sub(bias, bound_2exp(-fraction - 1));
    arf_add(value, arb_midref(ideal), &bias, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_mul_2exp_si(value, value, fraction);
    arf_ceil(value, value);
    arf_mul_2exp_si(value, value, -fraction);
    return (constant){.hi = value, .ideal = copy};
}

/* A shift rounds down, so the coefficient that follows one is raised by half of what it drops. */
static constant *fill_row(pool *memory, const job *work, const form *shape,
                          const fixed_piece *part) {
    constant *row = POOL_NEW(memory, constant, column_count(shape));
    arb_ptr c = pool_arb(memory, shape->degree + 2);
    fixed_piece_coefficients(c, work, part, shape->degree);
    const slong output = output_fraction(work);
    for (slong k = shape->degree; k >= 0; k--) {
        const slong fraction = shape->held[k].fraction;
        const bool is_shifted =
            k < FLINT_MIN(shape->degree, part->count - 1) || (k == 0 && shape->last != GUARD_NONE);
        const bound bias = is_shifted ? bound_2exp(-1 - (k == 0 ? output : fraction)) : bound_si(0);
        slong column = k;
        if (k == 0 && shape->last == GUARD_SPLIT) {
            arb_ptr whole = c + shape->degree + 1;
            row[0] = stored(memory, c, output, bound_si(0));
            arb_set_arf(whole, row[0].hi);
            row[0].ideal = whole;
            arf_sub(arb_midref(c), arb_midref(c), row[0].hi, ARF_PREC_EXACT, ARF_RND_DOWN);
            column = shape->degree + 1;
        }
        row[column] = stored(memory, c + k, fraction, bias);
    }
    return row;
}

/* Every t between those of the row's ends is covered, whether or not an input has it. */
static bool prove_row(proof *state, const kernel *code, const constant *row, fixed_row where) {
    const slong last_t = where.first_t + where.slope * (where.inputs.high - where.inputs.low);
    const bound low = bound_scale(bound_si(FLINT_MIN(where.first_t, last_t)), 1 - FIXED_BITS);
    const bound high = bound_scale(bound_si(FLINT_MAX(where.first_t, last_t)), 1 - FIXED_BITS);
    const claim about = {code, row, low, high, bound_si(0)};
    state->boxes_left = MOST_BOXES;
    return prove(state, &about);
}

/* The row that failed last goes first. */
static bool prove_form(fixed_table *out, slong *worst, pool *memory, const job *work,
                       const fixed_layout *cut, const fixed_piece *pieces, const form *shape) {
    const kernel *code = build_kernel(memory, work, shape);
    table_row *rows = POOL_NEW(memory, table_row, cut->row_count);
    proof state = proof_start(work->allowed, PROOF_TIGHTEN, 0);
    for (slong done = 0; done < cut->row_count; done++) {
        const slong i = (*worst + done) % cut->row_count;
        const fixed_row where = pieces[i].row;
        rows[i] = (table_row){bound_keep(memory, fixed_input(work, where.inputs.low)),
                              bound_keep(memory, fixed_input(work, where.inputs.high)),
                              fill_row(memory, work, shape, &pieces[i])};
        if (!prove_row(&state, code, rows[i].entries, where)) {
            *worst = i;
            return false;
        }
    }
    fixed_index *index = POOL_NEW(memory, fixed_index, 1);
    table *whole = POOL_NEW(memory, table, 1);
    *index = cut->index;
    *whole = (table){.rows = rows,
                     .row_count = cut->row_count,
                     .column_count = column_count(shape),
                     .row_bytes = row_bytes(shape),
                     .fixed = index};
    const region made = {bound_keep(memory, fixed_input(work, cut->inputs.low)),
                         bound_keep(memory, fixed_input(work, cut->inputs.high)),
                         code,
                         whole,
                         polynomial_text(memory, "c", shape->degree + 1, "t"),
                         shape->degree,
                         NULL};
    *out = (fixed_table){made, state.proved, cost_of(work, cut, shape)};
    return true;
}

bool fixed_table_prove(fixed_table *out, slong *worst, pool *memory, const job *work,
                       const fixed_layout *cut, const fixed_piece *pieces, slong degree) {
    const fixed_needs needs = fixed_needs_of(work, pieces, cut->row_count, degree);
    for (int style = 0; style < 2 * GUARD_COUNT; style++) {
        form shape;
        if (choose_form(&shape, work, &needs, (guard)(style % GUARD_COUNT), style < GUARD_COUNT)) {
            pool *trial = pool_child(memory);
            if (prove_form(out, worst, trial, work, cut, pieces, &shape)) {
                return true;
            }
            pool_clear(trial);
        }
    }
    return false;
}
