/* The recurrence, the exponents and the series of one block, as a part of a worked solution. */
#include "explain/block_text.h"

#include <string.h>

#include "explain/formula.h"

static const char *name_of(const document *page, const char *name) {
    return print_name(page->K, name, page->style);
}

static const char *power_of(const document *page, const worked_block *b, const number *exponent,
                            slong log_power) {
    const expr *e = notation_monomial(page->K, expr_variable(page->K), exponent, log_power);
    return document_inline(
        page, "%s", print_expr(page->K, e, b->names.local, NULL, page->style, POSITION_ALONE));
}

/* An asymptotic answer has one heading for each block, and none within it. */
static void write_heading(document *page, const worked_block *b, const char *title) {
    if (!b->is_asymptotic) {
        document_heading(page, title);
    }
}

/* exp(Q), or "1". */
static const char *exponential_text(const document *page, const worked_block *b) {
    const local_operator *op = &b->basis->op;
    return wording_expr(op->ode, expr_call(page->K, FUNCTION_EXP, notation_exponential(op)),
                        page->style);
}

/* "Let y = exp(x^(1/2))*w, and s = x^(-1/2). ", or nothing. */
static const char *substitution_text(const document *page, const worked_block *b) {
    const local_operator *op = &b->basis->op;
    text words = text_new(field_pool(page->K)), product = text_new(field_pool(page->K));
    if (op->exponential.length == 0) {
        return "";
    }
    wording_add_term(&product, exponential_text(page, b), name_of(page, b->names.unknown),
                     page->style);
    text_format(
        &words, "Let %s",
        document_inline(page, "%s = %s", name_of(page, op->ode->written.unknown), product.data));
    if (op->root > 1) {
        const expr *root = wording_local_power(op, number_ratio(page->K, 1, op->root));
        text_format(&words, " and %s",
                    document_inline(page, "%s = %s", name_of(page, b->names.local),
                                    wording_expr(op->ode, root, page->style)));
    }
    text_add(&words, ". ");
    return words.data;
}

static void write_recurrence(document *page, const worked_block *b) {
    const local_operator *op = &b->basis->op;
    const written_recurrence written = notation_recurrence(op, NULL, page->style);
    write_heading(page, b, "Recurrence");
    document_paragraph(page, "%sPutting %s into the equation gives", substitution_text(page, b),
                       document_inline(page, "%s", written.ansatz));
    document_formula(page, "%s", written.recurrence);
    if (written.source != NULL) {
        document_paragraph(page, "where %s.", written.source);
    }
    if (op->kind == POINT_ORDINARY) {
        document_paragraph(
            page, "It leaves the first %s free, and fixes the others.",
            op->ode->order == 1
                ? "coefficient"
                : pool_format(field_pool(page->K), "%ld coefficients", (long)op->ode->order));
    }
}

static void write_gap(document *page, const worked_block *b, const integer_gap *gap) {
    const char *opening = pool_format(
        field_pool(page->K), "The exponents %s and %s differ by the integer %ld",
        document_number(page, gap->upper), document_number(page, gap->lower), (long)gap->gap);
    const char *at =
        document_inline(page, "%s = %ld", name_of(page, b->names.index), (long)gap->gap);
    if (gap->obstruction == NULL) {
        document_paragraph(page,
                           "%s, so a logarithm may enter at %s. Whether it does could not be "
                           "worked out within the limits.",
                           opening, at);
    } else if (number_is_zero(page->K, gap->obstruction)) {
        document_paragraph(page,
                           "%s. For the lower one, both sides of the recurrence vanish at %s, so "
                           "no logarithm is needed there: that coefficient is free, and is taken "
                           "as 0.",
                           opening, at);
    } else {
        document_paragraph(page,
                           "%s. For the lower one, the left side of the recurrence vanishes at %s "
                           "and the right side does not, so a logarithm enters: %s has the "
                           "coefficient %s.",
                           opening, at, power_of(page, b, gap->upper, gap->log_power),
                           document_number(page, gap->obstruction));
    }
}

static void write_exponents(document *page, const worked_block *b) {
    const slong order = b->basis->count;
    write_heading(page, b, "Exponents");
    document_paragraph(page, "At %s, the left side gives the indicial equation",
                       document_inline(page, "%s = 0", name_of(page, b->names.index)));
    document_formula(page, "%s = 0", notation_indicial(b->basis, page->style));
    document_paragraph(page, "Its root%s %s.%s", order > 1 ? "s are" : " is",
                       notation_exponents(b->basis, page->style),
                       order > 1 && b->gap_count == 0 && !b->has_repeated_exponent
                           ? " They are distinct and no two differ by an integer, so each gives a "
                             "series with no logarithm."
                           : "");
    for (slong i = 0; i < order; i += b->basis->monomials[i].multiplicity) {
        const monomial *m = &b->basis->monomials[i];
        if (m->multiplicity > 1) {
            document_paragraph(page,
                               "The root %s is repeated, so it gives %ld solutions: the series and "
                               "its derivatives in %s, which bring logarithms.",
                               document_number(page, m->exponent), (long)m->multiplicity,
                               document_inline(page, "%s", name_of(page, b->names.exponent)));
        }
    }
    for (slong i = 0; i < b->gap_count; i++) {
        write_gap(page, b, &b->gaps[i]);
    }
}

static void write_hypergeometric(document *page, const worked_block *b, const worked_series *s,
                                 const char *opening) {
    field *K = page->K;
    const hypergeometric *h = &s->hypergeometric;
    const char *k = b->term_index;
    const poly power = poly_linear(K, s->terms.exponent, number_si(K, h->step));
    const char *textbook = formula_hypergeometric_term(K, h, k, SYMBOLS_TEXTBOOK, page->style);
    const char *range = "";
    if (s->finite_length > 0) {
        range = pool_format(field_pool(K), ", up to %s,",
                            document_inline(page, "%s = %ld", name_of(page, k),
                                            (long)((s->finite_length - 1) / h->step)));
    }
    document_paragraph(
        page, "The coefficient of %s%s is",
        document_inline(page, "%s", notation_power(K, b->names.local, power, k, page->style)),
        range);
    if (strchr(textbook, '_') != NULL) {
        document_formula(page, "%s\n = %s", textbook,
                         formula_hypergeometric_term(K, h, k, SYMBOLS_GAMMA, page->style));
    } else {
        document_formula(page, "%s", textbook);
    }
    document_paragraph(
        page, "so %s.",
        document_inline(page, "%s%s", opening,
                        formula_hypergeometric(K, h, exponential_text(page, b), s->terms.exponent,
                                               b->names.local, page->style)));
}

static void write_exponential_sum(document *page, const worked_block *b, const worked_series *s) {
    field *K = page->K;
    const char *n = b->names.index;
    const poly power = poly_linear(K, s->terms.exponent, number_si(K, 1));
    document_paragraph(
        page,
        "The recurrence reduces to one with constant coefficients. From %s on, the coefficient of "
        "%s is",
        document_inline(page, "%s = %ld", name_of(page, n), (long)s->exponential.start),
        document_inline(page, "%s", notation_power(K, b->names.local, power, n, page->style)));
    document_formula(page, "%s",
                     formula_exponential_sum(K, &s->exponential, s->terms.exponent, n,
                                             SYMBOLS_TEXTBOOK, page->style));
}

static void write_endings(document *page, const worked_block *b, const worked_series *s) {
    field *K = page->K;
    text list = text_new(field_pool(K));
    for (slong i = 0; i < s->ending_count; i++) {
        text_format(
            &list, "%s%s", i > 0 ? " or " : "",
            document_inline(page, "%s", working_ending_text(K, &s->endings[i], page->style)));
    }
    slong lowest = 0;
    const bool polynomial = b->basis->op.point != NULL && b->basis->op.exponential.length == 0 &&
                            number_get_si(&lowest, s->terms.exponent) && lowest >= 0;
    const poly last = poly_linear(K, s->terms.exponent, number_si(K, s->hypergeometric.step));
    const char *end = polynomial
                          ? print_poly(K, last, b->count_name, page->style, POSITION_ALONE)
                          : notation_power(K, b->names.local, last, b->count_name, page->style);
    document_paragraph(page, "It %s %s when %s, for a whole number %s.",
                       polynomial ? "is a polynomial of degree" : "ends at",
                       document_inline(page, "%s", end), list.data,
                       document_inline(page, "%s %s 0", name_of(page, b->count_name),
                                       page->style == NOTATION_LATEX ? "\\geq" : ">="));
}

static void write_length(document *page, const worked_block *b, const worked_series *s) {
    field *K = page->K;
    const number *last = number_add_si(K, s->terms.exponent, s->finite_length - 1);
    if (s->is_polynomial) {
        const bool finite = b->basis->op.point != NULL;
        document_paragraph(page, "The series ends: it is a polynomial of degree %s.",
                           document_number(page, finite ? last : number_neg(K, s->terms.exponent)));
    } else {
        document_paragraph(page, "The series ends at %s.", power_of(page, b, last, 0));
    }
}

/* "y_1 = ", or "y_1 ~ " before a series that may diverge. */
static const char *opening_of(const document *page, const worked_block *b, const worked_series *s,
                              const char *subscript) {
    const bool latex = page->style == NOTATION_LATEX;
    const char *tends = latex ? "\\sim" : "~";
    return pool_format(field_pool(page->K), latex ? "{%s}_{%s} %s " : "%s_%s %s ",
                       name_of(page, b->basis->op.ode->written.unknown), subscript,
                       b->is_asymptotic && s->finite_length == 0 ? tends : "=");
}

static void write_series(document *page, const worked_block *b, const worked_series *s,
                         const char *subscript) {
    const char *opening = opening_of(page, b, s, subscript);
    const bool whole = s->finite_length > 0 && s->finite_length <= s->terms.length;
    document_formula(page, "%s%s", opening,
                     formula_series(page->K, &s->terms, exponential_text(page, b), b->names.local,
                                    whole, page->style));
    if (s->finite_length > 0) {
        write_length(page, b, s);
    }
    if (s->general == GENERAL_HYPERGEOMETRIC) {
        write_hypergeometric(page, b, s, opening);
    } else if (s->general == GENERAL_EXPONENTIAL) {
        write_exponential_sum(page, b, s);
    }
    if (s->ending_count > 0) {
        write_endings(page, b, s);
    }
}

static void write_solutions(document *page, const working *w, const worked_block *b) {
    pool *memory = field_pool(page->K);
    const char *title = b->basis->count > 1 ? "Basis of solutions" : "Solution";
    write_heading(page, b, b->particular_count > 0 ? "Without the right-hand side" : title);
    for (slong i = 0; i < b->basis->count; i++) {
        write_series(page, b, &b->solutions[i],
                     pool_format(memory, "%ld", (long)(b->first + i + 1)));
    }
    if (b->particular_count == 0) {
        return;
    }
    const bool is_sum = w->particular_count > 1;
    write_heading(page, b, "Particular solution");
    if (b->is_asymptotic) {
        document_paragraph(page, "The right-hand side gives %s particular solution:",
                           is_sum ? "this share of a" : "the");
    } else if (is_sum) {
        document_paragraph(page, "It is the sum of these series.");
    }
    for (slong i = 0; i < b->particular_count; i++) {
        const long place_in_sum = (long)(b->first_particular + i + 1);
        write_series(page, b, &b->particular[i],
                     is_sum ? pool_format(memory, "p%ld", place_in_sum) : "p");
    }
}

void block_write(document *page, const working *w, const worked_block *b) {
    write_recurrence(page, b);
    if (b->basis->op.kind != POINT_ORDINARY && b->basis->count > 0) {
        write_exponents(page, b);
    }
    write_solutions(page, w, b);
}
