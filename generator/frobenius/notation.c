/* Writes the recurrence with factored polynomials and no fractions. */
#include "frobenius/notation.h"

#include <string.h>

#include "frobenius/series.h"

enum { SHOWN_REACH = 4 }; /* of a recurrence that has no end */

letters notation_letters(const local_operator *op) {
    const bool at_origin =
        op->point != NULL && number_is_plainly_zero(op->point) && op->direction > 0;
    const bool has_exponential = op->exponential.length > 0;
    const char *exponent = wording_fresh_name(op, "rs");
    const char *local = at_origin ? op->ode->written.variable : wording_fresh_name(op, "tuw");
    if (has_exponential && op->root > 1) {
        local = wording_fresh_name(op, strcmp(exponent, "s") == 0 ? "zS" : "szS");
    }
    const char *unknown = wording_fresh_name(op, strcmp(local, "w") == 0 ? "vW" : "wvW");
    return (letters){.unknown = has_exponential ? unknown : op->ode->written.unknown,
                     .local = local,
                     .coefficient = wording_fresh_name(op, "cabdA"),
                     .index = wording_fresh_name(op, "nmj"),
                     .exponent = exponent,
                     .source = wording_fresh_name(op, "fgh")};
}

/* "c[n - 2]" */
static const char *subscripted(field *K, const char *name, const char *index, slong shift,
                               notation style) {
    pool *memory = field_pool(K);
    const char *place_in_row = print_name(K, index, style);
    if (shift != 0) {
        place_in_row = pool_format(memory, "%s %c %ld", place_in_row, shift > 0 ? '+' : '-',
                                   (long)FLINT_ABS(shift));
    }
    return pool_format(memory, style == NOTATION_LATEX ? "{%s}_{%s}" : "%s[%s]",
                       print_name(K, name, style), place_in_row);
}

const expr *notation_monomial(field *K, const expr *t, const number *exponent, slong log_power) {
    const expr *power =
        number_is_plainly_zero(exponent) ? expr_si(K, 1) : expr_pow(K, t, expr_number(K, exponent));
    if (log_power == 0) {
        return power;
    }
    return expr_mul(K, power, expr_pow_si(K, expr_call(K, FUNCTION_LOG, t), log_power));
}

const expr *notation_exponential(const local_operator *op) {
    return wording_part(op, operator_exponential(op));
}

const expr *notation_behaviour(const local_operator *op, const monomial *first) {
    field *K = op->ode->K;
    const expr *distance = wording_local_power(op, number_si(K, op->point == NULL ? -1 : 1));
    const expr *size =
        expr_mul(K, wording_local_power(op, number_div_si(K, first->exponent, op->root)),
                 notation_monomial(K, distance, number_si(K, 0), first->log_power));
    return expr_mul(K, size, expr_call(K, FUNCTION_EXP, notation_exponential(op)));
}

const char *notation_exponents(const local_basis *basis, notation style) {
    field *K = basis->op.ode->K;
    text list = text_new(field_pool(K));
    for (slong i = 0; i < basis->count; i++) {
        const char *value = print_number(K, basis->monomials[i].exponent, style, POSITION_ALONE);
        text_format(&list, "%s%s", i > 0 ? ", " : "", wording_inline(K, value, style));
    }
    return list.data;
}

/* The number that clears the fractions and the whole common factor of these polynomials, and makes
 * the first one's leading coefficient positive. */
static const number *tidy_scale(field *K, const poly *P, slong count) {
    const number *scale = number_si(K, 1);
    for (slong j = 0; j < count; j++) {
        for (slong i = 0; i < P[j].length; i++) {
            scale = number_mul(K, scale, number_denominator(K, number_mul(K, scale, P[j].c[i])));
        }
    }
    fmpq *content = pool_fmpq(field_pool(K), 2), *unit = content + 1;
    int sign = 1;
    for (slong j = count - 1; j >= 0; j--) {
        for (slong i = 0; i < P[j].length; i++) {
            if (!number_is_plainly_zero(P[j].c[i])) {
                number_get_fmpq(unit, number_factor(K, number_mul(K, scale, P[j].c[i])).unit);
                fmpq_gcd(content, content, unit);
                sign = fmpq_sgn(unit);
            }
        }
    }
    return number_div(K, number_mul_si(K, scale, sign), number_fmpq(K, content));
}

const char *notation_polynomial(field *K, poly p, const char *variable, notation style) {
    return print_poly_factored(K, poly_scale(K, p, tidy_scale(K, &p, 1)), variable, style,
                               POSITION_ALONE);
}

const char *notation_indicial(const local_basis *basis, notation style) {
    return notation_polynomial(basis->op.ode->K, basis->indicial,
                               notation_letters(&basis->op).exponent, style);
}

static void cancel_common_factor(field *K, poly *P, slong count) {
    poly common = P[0];
    for (slong j = 1; j < count; j++) {
        common = poly_gcd(K, common, P[j]);
    }
    for (slong j = 0; count > 1 && j < count; j++) {
        P[j] = poly_divrem(NULL, K, P[j], common);
    }
}

const char *notation_power(field *K, const char *local, poly power, const char *index,
                           notation style) {
    const bool latex = style == NOTATION_LATEX;
    return pool_format(field_pool(K), latex ? "{%s}^{%s}" : "%s^%s", print_name(K, local, style),
                       print_poly(K, power, index, style, latex ? POSITION_ALONE : POSITION_ATOM));
}

/* The right-hand side in t, times scale/t^shift. */
static const char *source_text(const local_operator *op, const letters *names, const number *scale,
                               slong shift, notation style) {
    field *K = op->ode->K;
    const expr *sum = expr_si(K, 0);
    for (slong i = 0; i < op->right_count; i++) {
        const forcing_term *f = &op->right[i];
        const expr *power = notation_monomial(K, expr_variable(K),
                                              number_add_si(K, f->exponent, -shift), f->log_power);
        const expr *factor = f->factor.is_polynomial
                                 ? expr_from_poly(K, poly_scale(K, f->factor.polynomial, scale))
                                 : expr_mul(K, expr_number(K, scale), f->factor.tree);
        sum = expr_add(K, sum, expr_mul(K, factor, power));
    }
    return print_expr(K, sum, names->local, NULL, style, POSITION_ALONE);
}

/* `p` in a variable that may be a sum, whose brackets are dropped in the likes of ((n + r) - 1). */
static const char *factored_text(field *K, poly p, const char *variable, notation style) {
    const char *rest = print_poly_factored(K, p, variable, style, POSITION_FACTOR);
    if (strchr(variable, '+') == NULL) {
        return rest;
    }
    const char *opening = pool_format(field_pool(K), "(%s ", print_name(K, variable, style));
    text out = text_new(field_pool(K));
    for (const char *at = strstr(rest, opening); at != NULL; at = strstr(rest, opening)) {
        const char *after = at + strlen(opening);
        const bool in_sum = *after == '+' || *after == '-';
        text_append(&out, rest, (size_t)((in_sum ? at : after) - rest));
        if (in_sum) {
            text_format(&out, "(%s ", variable);
        }
        rest = after;
    }
    text_add(&out, rest);
    return out.data;
}

/* P[0]*c[n + shift] = f[n] - the sum of P[j]*c[n + shift - j], with the P[j] in `variable`. */
static const char *equality_text(const local_operator *op, const letters *names, const poly *P,
                                 slong count, const char *variable, slong shift, notation style) {
    field *K = op->ode->K;
    text sides[2] = {text_new(field_pool(K)), text_new(field_pool(K))};
    if (op->right_count > 0) {
        text_add(&sides[1], subscripted(K, names->source, names->index, 0, style));
    }
    for (slong j = 0; j < count; j++) {
        if (P[j].length > 0) {
            const poly factor = j == 0 ? P[j] : poly_neg(K, P[j]);
            wording_add_term(&sides[j > 0], factored_text(K, factor, variable, style),
                             subscripted(K, names->coefficient, names->index, shift - j, style),
                             style);
        }
    }
    if (op->reach < 0) {
        wording_add_term(&sides[1], style == NOTATION_LATEX ? "\\cdots" : "...", "", style);
    }
    return pool_format(field_pool(K), "%s = %s", sides[0].data,
                       sides[1].length > 0 ? sides[1].data : "0");
}

written_recurrence notation_recurrence(const local_operator *op, const number *exponent,
                                       notation style) {
    field *K = op->ode->K;
    pool *memory = field_pool(K);
    const letters names = notation_letters(op);
    const bool smooth = operator_is_smooth(op);
    written_recurrence out = {.has_exponent = !smooth && exponent == NULL};
    exponent = smooth || out.has_exponent ? number_si(K, 0) : exponent;
    const char *variable = out.has_exponent
                               ? pool_format(memory, "%s + %s", names.index, names.exponent)
                               : names.index;

    /* At an ordinary point the highest index is n + order, and P[0] has no root at any n >= 0. */
    const slong shift = smooth ? op->ode->order : 0;
    const slong count = (op->reach >= 0 ? op->reach : shift + SHOWN_REACH) + 1;
    const poly *Q = operator_recurrence(op, count);
    poly *P = POOL_NEW(memory, poly, count);
    for (slong j = 0; j < count; j++) {
        P[j] = poly_shift(K, Q[j], number_add_si(K, exponent, shift - j));
    }
    if (smooth && op->reach >= 0 && op->right_count == 0) {
        cancel_common_factor(K, P, count);
    }
    const number *scale = tidy_scale(K, P, op->reach >= 0 ? count : 1);
    for (slong j = 0; j < count; j++) {
        P[j] = poly_scale(K, P[j], scale);
    }
    const number *start = out.has_exponent ? number_parameter(K, names.exponent) : exponent;
    const char *power =
        notation_power(K, names.local, poly_linear(K, start, number_si(K, 1)), names.index, style);
    out.recurrence = equality_text(op, &names, P, count, variable, shift, style);
    out.ansatz =
        pool_format(memory, style == NOTATION_LATEX ? "%s = \\sum %s\\,%s" : "%s = sum of %s*%s",
                    print_name(K, names.unknown, style),
                    subscripted(K, names.coefficient, names.index, 0, style), power);
    if (op->right_count > 0) {
        out.source = pool_format(
            memory, "%s is the coefficient of %s in %s",
            wording_inline(K, subscripted(K, names.source, names.index, 0, style), style),
            wording_inline(K, power, style),
            wording_inline(K, source_text(op, &names, scale, shift, style), style));
    }
    return out;
}

const expr *notation_size(const local_operator *op, exponential_part part, const number *exponent) {
    field *K = op->ode->K;
    if (op->kind != POINT_IRREGULAR && part.Q.length == 0) {
        return notation_monomial(K, wording_local_variable(op), exponent, 0);
    }
    const expr *growth = expr_call(K, FUNCTION_EXP, wording_part(op, part));
    return expr_mul(K, growth, wording_local_power(op, exponent));
}

const char *notation_monomial_text(const local_operator *op, const number *exponent,
                                   slong log_power) {
    field *K = op->ode->K;
    const expr *size =
        notation_size(op, operator_exponential(op), number_div_si(K, exponent, op->root));
    const expr *own = op->root > 1 ? wording_local_power(op, number_ratio(K, 1, op->root))
                                   : wording_local_variable(op);
    const expr *logs = notation_monomial(K, own, number_si(K, 0), log_power);
    return wording_expr(op->ode, expr_mul(K, size, logs), NOTATION_PLAIN);
}

const char *notation_monomial_list(const formal_basis *formal, const bool *chosen) {
    const equation *ode = formal->op.ode;
    slong left = 0;
    for (slong i = 0; i < ode->order; i++) {
        left += chosen == NULL || chosen[i];
    }
    text list = text_new(field_pool(ode->K));
    for (slong i = 0; i < ode->order; i++) {
        const monomial *m = formal_monomial(formal, i);
        if (chosen == NULL || chosen[i]) {
            left--;
            text_add(&list, list.length == 0 ? "" : left > 0 ? ", " : " and ");
            text_add(&list, notation_monomial_text(&formal_block_holding(formal, i)->basis.op,
                                                   m->exponent, m->log_power));
        }
    }
    return list.data;
}

/* ", and a particular solution with 1/x", or nothing if that is not known. */
static const char *particular_start(const formal_basis *formal) {
    field *K = formal->op.ode->K;
    const recipe *parts = NULL;
    const slong count = formal->right_expands ? formal_recipes(&parts, formal, NULL, true) : 0;
    if (count == 0) {
        return "";
    }
    const recipe *largest = &parts[count - 1];
    for (const recipe *part = parts; part < parts + count; part++) {
        const bool is_larger =
            part->op == largest->op && number_order(K, part->exponent, largest->exponent) < 0;
        largest = is_larger ? part : largest;
    }
    const slong log_power = series_terms(largest, 1).log_count - 1;
    return pool_format(field_pool(K), ", and a particular solution with %s",
                       notation_monomial_text(largest->op, largest->exponent, log_power));
}

const char *notation_choices(const formal_basis *formal) {
    pool *memory = field_pool(formal->op.ode->K);
    const char *at = wording_place(&formal->op, NOTATION_PLAIN);
    if (!formal_is_asymptotic(formal)) {
        return pool_format(memory, "the exponents at %s are %s", at,
                           notation_exponents(&formal->blocks->basis, NOTATION_PLAIN));
    }
    const char *list = notation_monomial_list(formal, NULL);
    return pool_format(memory, "at %s, solutions%s start with %s%s", at,
                       equation_is_homogeneous(formal->op.ode) ? ""
                                                               : " of the homogeneous equation",
                       list, particular_start(formal));
}
