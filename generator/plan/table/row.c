/* The columns of a table: how the kernel reads them, and how a piece fills them. */
#include "plan/table/row.h"

#include "plan/settle.h"
#include "plan/steps.h"
#include "program/run.h"

/* A scaled row's polynomial is about 2^SCALED_SIZE, well clear of underflow. */
enum { SCALED_SIZE = 12, MOST_BOXES = 1200 };

slong shape_least_degree(scheme order) {
    return FLINT_MAX(order.paired, order.split_slope ? 2 : 1);
}

/* How many columns the coefficients before the nth take. */
static slong columns_before(scheme order, slong n) {
    slong column = 0;
    for (slong k = 0; k < n; k++) {
        column += scheme_holding(order, k) == HELD_SINGLE ? 1 : 2;
    }
    return column;
}

static bool holds_centre(row_shape form) {
    return bound_is_zero(form.grid_shift);
}

/* The first column of a component; past the last one, of the scales. */
static slong column_of(row_shape form, slong component) {
    return holds_centre(form) + component * columns_before(form.order, form.degree + 1);
}

slong shape_columns(row_shape form) {
    return column_of(form, form.components) + (form.scales == SCALES_BOTH) +
           (form.scales != SCALES_NOTHING);
}

static const char *letter_of(row_shape form, slong component) {
    return form.components == 1 ? "c" : component == 0 ? "re" : "im";
}

typedef struct {
    scheme order;
    slong first_column;
} stored_polynomial;

static coefficient_steps load_coefficient(program *code, const void *context, slong n,
                                          holding held) {
    const stored_polynomial *stored = context;
    const slong column = stored->first_column + columns_before(stored->order, n);
    const step_id hi = program_load(code, column, held == HELD_PAIR);
    return (coefficient_steps){hi, held == HELD_HALVES ? program_load(code, column + 1, false)
                                                       : STEP_NONE};
}

static step_id named_load(program *code, slong column, const char *name) {
    return program_name(code, program_load(code, column, false), "%s", name);
}

static step_id centre_of(program *code, row_shape form) {
    if (holds_centre(form)) {
        return named_load(code, 0, "centre");
    }
    const step_id shift = program_name(code, program_float(code, form.grid_shift), "shift");
    return program_name(code, program_binary(code, OP_NEAREST, STEP_INPUT, shift), "centre");
}

/* "An exact line" in docs/proof/approximation.md. `t` has the high half of z and then the low. */
static step_id sum_with_exact_line(program *code, scheme order, const polynomial *p, variable *z,
                                   const step_id t[2]) {
    step_id hi[2];
    step_id lo[2];
    for (slong n = 0; n < 2; n++) {
        const coefficient_steps c = p->fetch(code, p->context, n, HELD_HALVES);
        hi[n] = program_name(code, c.hi, "%s%ld", p->letter, n);
        lo[n] = program_name(code, c.lo, "%s%ld_lo", p->letter, n);
    }
    const step_id product = program_binary(code, OP_MUL, hi[1], t[0]);
    const step_id line = program_name(code, program_binary(code, OP_EXACT_SUM, hi[0], product),
                                      "%s_line", p->letter);
    step_id rest = program_ternary(code, OP_MULADD, lo[1], z->squarings[0], lo[0]);
    rest = program_ternary(code, OP_MULADD, hi[1], t[1], rest);
    rest = program_binary(code, OP_ADD, rest, program_unary(code, OP_REST, line));
    program_name(code, rest, "%s_line_rest", p->letter);
    rest =
        program_name(code, scheme_add_higher_terms(code, order, p, z, rest), "%s_rest", p->letter);
    return program_binary(code, OP_ADD, program_unary(code, OP_LEAD, line), rest);
}

program *shape_kernel(pool *memory, const format *type, row_shape form) {
    program *code = program_new(memory, type);
    step_id t = program_binary(code, OP_SUB, STEP_INPUT, centre_of(code, form));
    code->anchor = t;
    if (form.scales == SCALES_BOTH) {
        t = program_binary(code, OP_MUL, t, named_load(code, shape_columns(form) - 2, "t_scale"));
    }
    variable z = variable_new(program_name(code, t, "t"), t);
    step_id halves[2] = {0};
    if (form.has_exact_line) {
        halves[0] = program_name(code, program_unary(code, OP_HIGH_HALF, t), "t_hi");
        halves[1] = program_name(code, program_binary(code, OP_LOW_HALF, t, halves[0]), "t_lo");
    }
    step_id results[MOST_COMPONENTS] = {0};
    for (slong k = 0; k < form.components; k++) {
        const stored_polynomial stored = {form.order, column_of(form, k)};
        const polynomial p = {letter_of(form, k), form.degree + 1, load_coefficient, &stored};
        results[k] = form.has_exact_line
                         ? sum_with_exact_line(code, form.order, &p, &z, halves)
                         : program_single(code, scheme_evaluate(code, form.order, &p, &z));
    }
    if (form.scales != SCALES_NOTHING) {
        const step_id y_scale = named_load(code, shape_columns(form) - 1, "y_scale");
        for (slong k = 0; k < form.components; k++) {
            program_name(code, results[k], "sum%s", component_suffix(k, form.components));
            results[k] = program_binary(code, OP_MUL, results[k], y_scale);
        }
    }
    program_finish(code, program_join(code, results, form.components));
    return code;
}

const char *shape_formula(pool *memory, const format *type, row_shape form) {
    const char *terms = polynomial_text(memory, letter_of(form, 0), form.degree + 1, "t");
    if (form.components > 1) {
        terms = pool_format(memory, "%s + i*(%s)", terms,
                            polynomial_text(memory, letter_of(form, 1), form.degree + 1, "t"));
    }
    if (form.scales != SCALES_NOTHING) {
        terms = pool_format(memory, "y_scale * (%s)", terms);
    }
    const char *t = form.scales == SCALES_BOTH ? "t_scale * (x - centre)" : "x - centre";
    const char *centre =
        holds_centre(form) ? ""
                           : pool_format(memory, ", and centre is x rounded to a multiple of 2^%ld",
                                         bound_ulp_exponent(type, form.grid_shift));
    return pool_format(memory, "%s\nwhere t = %s%s", terms, t, centre);
}

static constant exact_constant(pool *memory, const format *type, bound value) {
    arb_ptr ball = pool_arb(memory, 1);
    arb_set_arf(ball, AS_ARF(value));
    return constant_new(memory, type, ball, false);
}

/* As constant_split, but the first is so short that its product with a high half is exact. */
static void split_short(constant halves[2], pool *memory, const format *type, const arb_t ideal) {
    const bound short_part =
        bound_shorten(bound_of(arb_midref(ideal), ARF_RND_NEAR), type->precision / 2, ARF_RND_NEAR);
    halves[0] = exact_constant(memory, type, bound_round(type, short_part, ARF_RND_NEAR));
    arb_ptr rest = pool_arb(memory, 1);
    arb_sub(rest, ideal, halves[0].ideal, arb_bits(ideal) + 1);
    halves[1] = constant_new(memory, type, rest, false);
}

/* `c` has the coefficients of each component in turn, and is scaled in place. */
static const constant *fill_row(pool *memory, const format *type, row_shape form, bound centre,
                                arb_ptr c, slong t_scale, slong y_scale) {
    constant *row = POOL_NEW(memory, constant, shape_columns(form));
    constant *next = row;
    if (holds_centre(form)) {
        *next++ = exact_constant(memory, type, centre);
    }
    for (slong i = 0; i < form.components * (form.degree + 1); i++) {
        const slong n = i % (form.degree + 1);
        arb_mul_2exp_si(c + i, c + i, -y_scale - n * t_scale);
        if (scheme_holding(form.order, n) == HELD_SINGLE) {
            *next++ = constant_new(memory, type, c + i, false);
        } else {
            (n == 1 && form.has_exact_line ? split_short : constant_split)(next, memory, type,
                                                                           c + i);
            next += 2;
        }
    }
    if (form.scales == SCALES_BOTH) {
        *next++ = exact_constant(memory, type, bound_2exp(t_scale));
    }
    if (form.scales != SCALES_NOTHING) {
        *next = exact_constant(memory, type, bound_2exp(y_scale));
    }
    return row;
}

static slong normal_exponent(const format *type, slong exponent) {
    return FLINT_MAX(FLINT_MIN(exponent, type->max_exponent - 1), type->min_exponent);
}

static const constant *row_of_fit(pool *memory, const format *type, row_shape form,
                                  const piece *part, slong which) {
    const fit *about = &part->fits[which];
    arb_ptr c = pool_arb(memory, form.components * (form.degree + 1));
    fit_coefficients(c, part, about, form.degree);
    if (form.components > 1) {
        fit_coefficients(c + form.degree + 1, part, &part->imaginary_fits[which], form.degree);
    }
    slong t_scale = 0;
    slong y_scale = 0;
    if (form.scales == SCALES_BOTH) {
        /* About 0, x - centre may be subnormal, and must not be scaled down. */
        t_scale = normal_exponent(type, -bound_exponent(part->width));
        t_scale = bound_is_zero(about->centre) ? FLINT_MAX(t_scale, 0) : t_scale;
    }
    if (form.scales != SCALES_NOTHING) {
        y_scale = normal_exponent(type, part->size - SCALED_SIZE);
    }
    return fill_row(memory, type, form, about->centre, c, t_scale, y_scale);
}

/* The polynomial is the constant 4, and 4 times the largest power of two is infinite. */
static const constant *overflowing_row(pool *memory, const format *type, row_shape form,
                                       const piece *part) {
    arb_ptr c = pool_arb(memory, MOST_COMPONENTS * (form.degree + 1));
    const slong y_scale = type->max_exponent - 1;
    arf_set_si_2exp_si(arb_midref(c), part->overflow, y_scale + 2);
    arf_set_si_2exp_si(arb_midref(c + form.degree + 1), part->imaginary_overflow, y_scale + 2);
    return fill_row(memory, type, form, part->middle, c,
                    normal_exponent(type, -bound_exponent(part->width)), y_scale);
}

/* Whether the kernel subtracts this centre at every input of the piece. One that it computes never
 * falls as x rises. */
static bool subtracts(const program *code, row_shape form, const piece *part, bound centre) {
    if (holds_centre(form)) {
        return true;
    }
    const step_id id = code->steps[code->anchor].operands[1];
    const datum low = run_step(code, id, datum_of(code->type, part->inputs.low), NULL);
    const datum high = run_step(code, id, datum_of(code->type, part->inputs.high), NULL);
    return bound_equal(bound_of_double(low.hi), centre) &&
           bound_equal(bound_of_double(high.hi), centre);
}

const constant *row_prove(pool *memory, proof *state, const program *code, row_shape form,
                          const piece *part) {
    if (part->overflow != 0) {
        return form.scales == SCALES_BOTH ? overflowing_row(memory, code->type, form, part) : NULL;
    }
    for (slong i = 0; i < part->fit_count; i++) {
        const fit *about = &part->fits[i];
        if (form.degree < about->least_degree || !subtracts(code, form, part, about->centre)) {
            continue;
        }
        const constant *row = row_of_fit(memory, code->type, form, part, i);
        const kernel_claim stated = {code,          row, part->inputs.low, part->inputs.high,
                                     about->centre, NULL};
        proof trial = *state;
        trial.boxes_left = MOST_BOXES;
        if (prove(&trial, &stated)) {
            *state = trial;
            return row;
        }
    }
    return NULL;
}
