/* The columns of a table: how the kernel reads them, and how a piece fills them. */
#include "plan/table/row.h"

#include "plan/settle.h"
#include "plan/steps.h"

/* A scaled row's polynomial is about 2^SCALED_SIZE, well clear of underflow. */
enum { CENTRE_COLUMN = 0, SCALED_SIZE = 12, MOST_BOXES = 1200 };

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

/* The first column of a component; past the last one, of the scales. */
static slong column_of(row_shape form, slong component) {
    return CENTRE_COLUMN + 1 + component * columns_before(form.order, form.degree + 1);
}

slong shape_columns(row_shape form) {
    return column_of(form, form.components) + (form.is_scaled ? 2 : 0);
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

program *shape_kernel(pool *memory, const format *type, row_shape form) {
    program *code = program_new(memory, type);
    const slong scales = column_of(form, form.components);
    step_id t = program_binary(code, OP_SUB, STEP_INPUT, named_load(code, CENTRE_COLUMN, "centre"));
    code->anchor = t;
    if (form.is_scaled) {
        t = program_binary(code, OP_MUL, t, named_load(code, scales, "t_scale"));
    }
    variable z = variable_new(program_name(code, t, "t"), t);
    step_id results[MOST_COMPONENTS] = {0};
    for (slong k = 0; k < form.components; k++) {
        const stored_polynomial stored = {form.order, column_of(form, k)};
        const polynomial p = {letter_of(form, k), form.degree + 1, load_coefficient, &stored};
        results[k] = program_single(code, scheme_evaluate(code, form.order, &p, &z));
    }
    if (form.is_scaled) {
        const step_id y_scale = named_load(code, scales + 1, "y_scale");
        for (slong k = 0; k < form.components; k++) {
            program_name(code, results[k], "sum%s", component_suffix(k, form.components));
            results[k] = program_binary(code, OP_MUL, results[k], y_scale);
        }
    }
    program_finish(code, program_join(code, results, form.components));
    return code;
}

const char *shape_formula(pool *memory, row_shape form) {
    const char *terms = polynomial_text(memory, letter_of(form, 0), form.degree + 1, "t");
    if (form.components > 1) {
        terms = pool_format(memory, "%s + i*(%s)", terms,
                            polynomial_text(memory, letter_of(form, 1), form.degree + 1, "t"));
    }
    return form.is_scaled
               ? pool_format(memory, "y_scale * (%s)\nwhere t = t_scale * (x - centre)", terms)
               : pool_format(memory, "%s\nwhere t = x - centre", terms);
}

static constant exact_constant(pool *memory, const format *type, bound value) {
    arb_ptr ball = pool_arb(memory, 1);
    arb_set_arf(ball, AS_ARF(value));
    return constant_new(memory, type, ball, false);
}

/* `c` has the coefficients of each component in turn, and is scaled in place. */
static const constant *fill_row(pool *memory, const format *type, row_shape form, bound centre,
                                arb_ptr c, slong t_scale, slong y_scale) {
    constant *row = POOL_NEW(memory, constant, shape_columns(form));
    constant *next = row;
    *next++ = exact_constant(memory, type, centre);
    for (slong i = 0; i < form.components * (form.degree + 1); i++) {
        const slong n = i % (form.degree + 1);
        arb_mul_2exp_si(c + i, c + i, -y_scale - n * t_scale);
        if (scheme_holding(form.order, n) == HELD_SINGLE) {
            *next++ = constant_new(memory, type, c + i, false);
        } else {
            constant_split(next, memory, type, c + i);
            next += 2;
        }
    }
    if (form.is_scaled) {
        *next++ = exact_constant(memory, type, bound_2exp(t_scale));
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
    if (form.is_scaled) {
        /* About 0, x - centre may be subnormal, and must not be scaled down. */
        t_scale = normal_exponent(type, -bound_exponent(part->width));
        t_scale = bound_is_zero(about->centre) ? FLINT_MAX(t_scale, 0) : t_scale;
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

const constant *row_prove(pool *memory, proof *state, const program *code, row_shape form,
                          const piece *part) {
    if (part->overflow != 0) {
        return form.is_scaled ? overflowing_row(memory, code->type, form, part) : NULL;
    }
    for (slong i = 0; i < part->fit_count; i++) {
        const fit *about = &part->fits[i];
        if (form.degree < about->least_degree) {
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
