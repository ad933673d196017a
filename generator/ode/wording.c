/* Phrases about an equation and its points. */
#include "ode/wording.h"

#include <string.h>

const char *wording_inline(field *K, const char *formula, notation style) {
    return style == NOTATION_LATEX ? pool_format(field_pool(K), "$%s$", formula) : formula;
}

void wording_add_term(text *out, const char *factor, const char *rest, notation style) {
    const bool negative = factor[0] == '-';
    if (out->length > 0) {
        text_add(out, negative ? " - " : " + ");
    } else if (negative) {
        text_add(out, "-");
    }
    factor += negative;
    if (rest[0] == '\0') {
        text_add(out, factor);
    } else if (strcmp(factor, "1") == 0) {
        text_add(out, rest);
    } else {
        text_format(out, "%s%s%s", factor, style == NOTATION_LATEX ? "\\," : "*", rest);
    }
}

const char *wording_expr(const equation *ode, const expr *e, notation style) {
    return print_expr(ode->K, e, ode->written.variable, ode->written.unknown, style,
                      POSITION_ALONE);
}

const char *wording_equation(field *K, const parsed_equation *written, notation style) {
    const char *sides[2];
    for (int i = 0; i < 2; i++) {
        sides[i] = print_expr(K, i == 0 ? written->left : written->right, written->variable,
                              written->unknown, style, POSITION_ALONE);
    }
    return pool_format(field_pool(K), "%s = %s", sides[0], sides[1]);
}

const char *wording_point(const local_operator *op, notation style) {
    if (op->point == NULL) {
        return pool_format(field_pool(op->ode->K), "%s%s", op->direction < 0 ? "-" : "",
                           style == NOTATION_LATEX ? "\\infty" : "infinity");
    }
    return print_number(op->ode->K, op->point, style, POSITION_ALONE);
}

const char *wording_place(const local_operator *op, notation style) {
    field *K = op->ode->K;
    return pool_format(field_pool(K), "%s = %s", print_name(K, op->ode->written.variable, style),
                       wording_point(op, style));
}

const expr *wording_local_variable(const local_operator *op) {
    field *K = op->ode->K;
    const expr *x = expr_variable(K);
    if (op->point == NULL) {
        return expr_div(K, expr_si(K, op->direction), x);
    }
    const expr *point = expr_number(K, op->point);
    return op->direction > 0 ? expr_sub(K, x, point) : expr_sub(K, point, x);
}

const expr *wording_local_power(const local_operator *op, const number *exponent) {
    field *K = op->ode->K;
    if (op->point != NULL) {
        return expr_pow(K, wording_local_variable(op), expr_number(K, exponent));
    }
    const expr *size = op->direction > 0 ? expr_variable(K) : expr_neg(K, expr_variable(K));
    return expr_pow(K, size, expr_number(K, number_neg(K, exponent)));
}

const expr *wording_part(const local_operator *op, exponential_part part) {
    field *K = op->ode->K;
    const expr *sum = expr_si(K, 0);
    for (slong k = poly_degree(part.Q); k > 0; k--) {
        /* An even power is the same on both sides: x^2, and not (-x)^2. */
        local_operator side = *op;
        side.direction = k % (2 * part.ramification) == 0 ? 1 : op->direction;
        const expr *c = expr_number(K, part.Q.c[k]);
        const number *degree = number_ratio(K, k, part.ramification);
        sum = expr_add(K, sum,
                       op->point == NULL
                           ? expr_mul(K, c, wording_local_power(&side, number_neg(K, degree)))
                           : expr_div(K, c, wording_local_power(&side, degree)));
    }
    return sum;
}

static bool is_taken(const local_operator *op, const char *name) {
    const equation *ode = op->ode;
    const char *const *parameters = NULL;
    for (slong i = equation_parameters(&parameters, ode) - 1; i >= 0; i--) {
        if (strcmp(name, parameters[i]) == 0) {
            return true;
        }
    }
    return strcmp(name, ode->written.variable) == 0 || strcmp(name, ode->written.unknown) == 0 ||
           (op->point != NULL && number_has_parameter(ode->K, op->point, name));
}

const char *wording_fresh_name(const local_operator *op, const char *choices) {
    pool *memory = field_pool(op->ode->K);
    const size_t count = strlen(choices);
    for (size_t i = 0;; i++) {
        const char *name = i < count ? pool_string(memory, choices + i, 1)
                                     : pool_format(memory, "%c%zu", choices[0], i - count + 1);
        if (!is_taken(op, name)) {
            return name;
        }
    }
}

const char *wording_kind(point_kind kind) {
    static const char *const NAMES[] = {[POINT_ORDINARY] = "ordinary",
                                        [POINT_REGULAR] = "regular",
                                        [POINT_IRREGULAR] = "irregular",
                                        [POINT_UNDECIDED] = "undecided"};
    return NAMES[kind];
}

static const char *inline_expr(const equation *ode, const expr *e, notation style) {
    return wording_inline(ode->K, wording_expr(ode, e, style), style);
}

const char *wording_fault(const local_operator *op, notation style) {
    const equation *ode = op->ode;
    field *K = ode->K;
    pool *memory = field_pool(K);
    const irregularity *fault = &op->fault;
    if (fault->derivative == ode->order) {
        return "the coefficients cannot be expanded exactly there";
    }
    const char *subject = pool_format(memory, "the coefficient of %s, over that of %s,",
                                      inline_expr(ode, expr_unknown(K, fault->derivative), style),
                                      inline_expr(ode, expr_unknown(K, ode->order), style));
    if (!fault->meromorphic) {
        return pool_format(memory, "%s %s", subject,
                           op->kind == POINT_IRREGULAR
                               ? "is neither analytic there nor has a pole"
                               : "is not written in a form that can be expanded there");
    }
    if (op->point != NULL) {
        return pool_format(memory,
                           "%s has a pole of order %ld, and a regular singular point allows at "
                           "most %ld",
                           subject, (long)-fault->valuation, (long)-fault->least);
    }
    return pool_format(
        memory, "%s behaves as %s, and at a regular singular point it falls at least as fast as %s",
        subject, inline_expr(ode, expr_pow_si(K, expr_variable(K), -fault->valuation), style),
        inline_expr(ode, expr_pow_si(K, expr_variable(K), -fault->least), style));
}
