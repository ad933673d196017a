/* Rounds each row's coefficients to a form's scales, and proves the row. */
#include "plan/fixed/table.h"

#include "plan/scheme.h"

enum { MOST_BOXES = 4000 };

/* The multiple of 2^-fraction that is nearest to ideal + bias, with ties going down. */
static constant stored(pool *memory, const arb_t ideal, slong fraction, bound bias) {
    arb_ptr copy = pool_arb(memory, 1);
    arf_ptr value = pool_arf(memory, 1);
    arb_set(copy, ideal);
    bias = up_sub(bias, bound_2exp(-fraction - 1));
    arf_add(value, arb_midref(ideal), AS_ARF(bias), ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_mul_2exp_si(value, value, fraction);
    arf_ceil(value, value);
    arf_mul_2exp_si(value, value, -fraction);
    return (constant){.hi = value, .ideal = copy};
}

/* A shift rounds down, so the coefficient that follows one is raised by half of what it drops. */
static constant *fill_row(pool *memory, const job *work, const fixed_form *shape,
                          const fixed_piece *part) {
    constant *row = POOL_NEW(memory, constant, fixed_form_columns(shape));
    arb_ptr c = pool_arb(memory, shape->degree + 2);
    fixed_piece_coefficients(c, work, part, shape->degree);
    const slong output = -format_step_exponent(work->wanted->output);
    for (slong k = shape->degree; k >= 0; k--) {
        const slong fraction = shape->held[k].fraction;
        const bool is_shifted = k < FLINT_MIN(shape->degree, part->polynomial.count - 1) ||
                                (k == 0 && shape->last != LAST_SUM_PLAIN);
        const bound bias = is_shifted ? bound_2exp(-1 - (k == 0 ? output : fraction)) : bound_si(0);
        slong column = k;
        if (k == 0 && shape->last == LAST_SUM_SPLIT) {
            arb_ptr whole = c + shape->degree + 1;
            const bound steps = bound_of(stored(memory, c, output, bound_si(0)).hi, ARF_RND_NEAR);
            const interval limits = interval_of_format(work->wanted->output);
            arb_set_arf(whole, AS_ARF(interval_clamp(interval_point(steps), limits).low));
            row[0] = (constant){.hi = arb_midref(whole), .ideal = whole};
            arf_sub(arb_midref(c), arb_midref(c), row[0].hi, ARF_PREC_EXACT, ARF_RND_DOWN);
            column = shape->degree + 1;
        }
        row[column] = stored(memory, c + k, fraction, bias);
    }
    return row;
}

/* Every t between those of the row's ends that has the kernel's zero bits is covered, whether or
 * not an input has it. */
static bool prove_row(proof *state, const program *code, const constant *row, fixed_row where) {
    const slong last_t = where.first_t + where.slope * (where.inputs.high - where.inputs.low);
    const bound low = bound_scale(bound_si(FLINT_MIN(where.first_t, last_t)), 1 - FIXED_BITS);
    const bound high = bound_scale(bound_si(FLINT_MAX(where.first_t, last_t)), 1 - FIXED_BITS);
    const kernel_claim about = {code, row, low, high, bound_si(0), NULL};
    const slong unit = WORD(1) << code->zero_bits;
    state->boxes_left = MOST_BOXES;
    return where.first_t % unit == 0 && where.slope % unit == 0 && prove(state, &about);
}

/* Starts at the row that failed last, which is the likeliest to fail again. */
static bool prove_form(fixed_table *out, slong *worst, pool *memory, const job *work,
                       const fixed_layout *cut, const fixed_piece *pieces,
                       const fixed_form *shape) {
    const program *code = fixed_form_kernel(memory, work, shape);
    table_row *rows = POOL_NEW(memory, table_row, cut->index.row_count);
    proof state = job_proof(work, PROOF_TIGHTEN, 0);
    for (slong done = 0; done < cut->index.row_count; done++) {
        const slong i = (*worst + done) % cut->index.row_count;
        const fixed_row where = pieces[i].row;
        rows[i] =
            (table_row){bound_keep(memory, bound_unrank(work->type, where.inputs.low)),
                        bound_keep(memory, bound_unrank(work->type, where.inputs.high)),
                        fill_row(memory, work, shape, &pieces[i]), where.first_t, where.slope};
        if (!prove_row(&state, code, rows[i].entries, where)) {
            *worst = i;
            return false;
        }
    }
    fixed_index *index = POOL_NEW(memory, fixed_index, 1);
    table *whole = POOL_NEW(memory, table, 1);
    *index = cut->index;
    *whole = (table){.rows = rows,
                     .row_count = cut->index.row_count,
                     .column_count = fixed_form_columns(shape),
                     .row_bytes = fixed_form_row_bytes(shape)};
    const region made = {.low = bound_keep(memory, bound_unrank(work->type, cut->index.inputs.low)),
                         .high =
                             bound_keep(memory, bound_unrank(work->type, cut->index.inputs.high)),
                         .kernel = code,
                         .table = whole,
                         .formula = polynomial_text(memory, "c", shape->degree + 1, "t"),
                         .degree = shape->degree,
                         .index = index};
    *out = (fixed_table){made, state.proved, fixed_form_cost(work, cut, shape)};
    return true;
}

bool fixed_table_prove(fixed_table *out, slong *worst, pool *memory, const job *work,
                       const fixed_layout *cut, const fixed_piece *pieces, slong degree) {
    const fixed_needs needs = fixed_needs_of(work, pieces, cut->index.row_count, degree);
    const int styles = (fixed_is_narrow(work) ? 1 : 2) * LAST_SUM_COUNT;
    for (int style = 0; style < styles; style++) {
        fixed_form shape;
        if (fixed_form_choose(&shape, work, &needs, (last_sum)(style % LAST_SUM_COUNT),
                              style < LAST_SUM_COUNT)) {
            pool *trial = pool_child(memory);
            if (prove_form(out, worst, trial, work, cut, pieces, &shape)) {
                return true;
            }
            pool_clear(trial);
        }
    }
    return false;
}
