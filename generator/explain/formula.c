/* Series, named functions and sums of powers. explain/pochhammer.c has the hypergeometric term. */
#include "explain/formula.h"

#include <string.h>

#include "frobenius/notation.h"

/* Empty in place of 1. */
static const char *monomial_text(field *K, const char *local, const number *exponent,
                                 slong log_power, notation style) {
    const char *power = "";
    if (number_same(K, exponent, number_si(K, 1))) {
        power = print_name(K, local, style);
    } else if (!number_is_plainly_zero(exponent)) {
        power = notation_power(K, local, poly_constant(K, exponent), local, style);
    }
    if (log_power == 0) {
        return power;
    }
    const expr *logs = notation_monomial(K, expr_variable(K), number_si(K, 0), log_power);
    text both = text_new(field_pool(K));
    wording_add_term(&both, power[0] != '\0' ? power : "1",
                     print_expr(K, logs, local, NULL, style, POSITION_FACTOR), style);
    return both.data;
}

/* factor times a monomial_text; empty in place of 1. */
static const char *with_factor(field *K, const char *factor, const char *power, notation style) {
    text both = text_new(field_pool(K));
    wording_add_term(&both, factor, power, style);
    return strcmp(both.data, "1") != 0 ? both.data : "";
}

static void add_term(text *sum, const char *factor, const char *rest, notation style) {
    text_add(sum, sum->length > 0 ? "\n" : "");
    wording_add_term(sum, factor, rest, style);
}

/* The sum of row[n]*t^(first + n). */
static text row_text(field *K, const number *const *row, slong length, slong first,
                     const char *local, notation style) {
    text sum = text_new(field_pool(K));
    for (slong n = 0; n < length; n++) {
        if (!number_is_plainly_zero(row[n])) {
            add_term(&sum, print_number(K, row[n], style, POSITION_FACTOR),
                     monomial_text(K, local, number_si(K, first + n), 0, style), style);
        }
    }
    return sum;
}

const char *formula_series(field *K, const log_series *series, const char *factor,
                           const char *local, bool ends, notation style) {
    const bool latex = style == NOTATION_LATEX;
    slong first = 0;
    const bool whole = number_get_si(&first, series->exponent);
    const number *in_front = whole ? number_si(K, 0) : series->exponent;
    text sum = text_new(field_pool(K));
    for (slong k = series->log_count - 1; k >= 0; k--) {
        text row = row_text(K, series->c[k], series->length, whole ? first : 0, local, style);
        if (row.length == 0) {
            continue;
        }
        if (!ends) {
            wording_add_term(&row, latex ? "\\cdots" : "...", "", style);
        }
        const char *front =
            with_factor(K, factor, monomial_text(K, local, in_front, k, style), style);
        if (front[0] == '\0' || strcmp(row.data, "1") == 0) {
            add_term(&sum, front[0] == '\0' ? row.data : front, "", style);
        } else {
            add_term(&sum, front,
                     pool_format(field_pool(K), latex ? "\\Bigl(%s\\Bigr)" : "(%s)", row.data),
                     style);
        }
    }
    return sum.data;
}

static const char *list_text(field *K, const number *const *list, slong count, notation style) {
    text out = text_new(field_pool(K));
    for (slong i = 0; i < count; i++) {
        text_format(&out, "%s%s", i > 0 ? ", " : "",
                    print_number(K, list[i], style, POSITION_ALONE));
    }
    return out.data;
}

const char *formula_hypergeometric(field *K, const hypergeometric *h, const char *factor,
                                   const number *exponent, const char *local, notation style) {
    pool *memory = field_pool(K);
    const char *call = pool_format(
        memory,
        style == NOTATION_LATEX ? "{}_{%ld}F_{%ld}\\left(%s; %s; %s\\right)"
                                : "%ldF%ld(%s; %s; %s)",
        (long)h->upper_count, (long)h->lower_count, list_text(K, h->upper, h->upper_count, style),
        list_text(K, h->lower, h->lower_count, style),
        print_poly(K, poly_monomial(K, h->ratio, h->step), local, style, POSITION_ALONE));
    const char *power = with_factor(K, factor, monomial_text(K, local, exponent, 0, style), style);
    text rest = text_new(memory), whole = text_new(memory);
    wording_add_term(&rest, power[0] != '\0' ? power : "1", call, style);
    wording_add_term(&whole, print_number(K, h->first, style, POSITION_FACTOR), rest.data, style);
    return whole.data;
}

const char *formula_exponential_sum(field *K, const exponential_sum *sum, const number *exponent,
                                    const char *index, symbols spelling, notation style) {
    pool *memory = field_pool(K);
    const bool latex = style == NOTATION_LATEX;
    text out = text_new(memory);
    for (slong i = 0; i < sum->count; i++) {
        const exponential *term = &sum->terms[i];
        wording_add_term(&out, print_poly(K, term->amplitude, index, style, POSITION_FACTOR),
                         formula_power(K, term->base, index, style), style);
    }
    if (!sum->over_factorial) {
        return out.data;
    }
    const char *factorial =
        formula_factorial(K, poly_linear(K, exponent, number_si(K, 1)), index, spelling, style);
    return pool_format(memory, latex ? "\\frac{%s}{%s}" : "(%s)/%s", out.data, factorial);
}

const char *formula_power(field *K, const number *base, const char *index, notation style) {
    if (number_same(K, base, number_si(K, 1))) {
        return "";
    }
    const char *atom = print_number(K, base, style, POSITION_ATOM);
    return pool_format(field_pool(K), style == NOTATION_LATEX ? "{%s}^{%s}" : "%s^%s", atom,
                       print_name(K, index, style));
}

/* "k + 2", but "2 - k". */
static const char *line_text(field *K, poly line, const char *index, notation style,
                             position where) {
    if (line.length == 2 && number_sign(K, line.c[1]) < 0) {
        return print_number(K, poly_evaluate(K, line, number_parameter(K, index)), style, where);
    }
    return print_poly(K, line, index, style, where);
}

const char *formula_factorial(field *K, poly argument, const char *index, symbols spelling,
                              notation style) {
    if (spelling == SYMBOLS_TEXTBOOK) {
        return pool_format(field_pool(K), "%s!",
                           line_text(K, argument, index, style, POSITION_ATOM));
    }
    argument = poly_add(K, argument, poly_constant(K, number_si(K, 1)));
    return pool_format(field_pool(K),
                       style == NOTATION_LATEX ? "\\Gamma\\left(%s\\right)" : "gamma(%s)",
                       line_text(K, argument, index, style, POSITION_ALONE));
}
