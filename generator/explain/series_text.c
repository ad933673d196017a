/* The answer of `frobgen series` as a worked solution. */
#include <string.h>

#include "explain/document.h"
#include "explain/formula.h"
#include "explain/working.h"

static const char *name_of(const document *page, const char *name) {
    return print_name(page->K, name, page->style);
}

static const char *power_of(const document *page, const working *w, const number *exponent,
                            slong log_power) {
    const expr *e = notation_monomial(page->K, expr_variable(page->K), exponent, log_power);
    return document_inline(
        page, "%s", print_expr(page->K, e, w->names.local, NULL, page->style, POSITION_ALONE));
}

static void write_point(document *page, const working *w) {
    const local_operator *op = &w->basis.op;
    const char *substitution = "";
    if (strcmp(w->names.local, op->ode->written.variable) != 0) {
        const char *t = wording_expr(op->ode, wording_local_variable(op), page->style);
        substitution =
            pool_format(field_pool(page->K), " Let %s.",
                        document_inline(page, "%s = %s", name_of(page, w->names.local), t));
    }
    document_paragraph(
        page, "%s is %s point.%s", document_inline(page, "%s", wording_place(op, page->style)),
        op->kind == POINT_ORDINARY ? "an ordinary" : "a regular singular", substitution);
}

static void write_recurrence(document *page, const working *w) {
    const local_operator *op = &w->basis.op;
    const written_recurrence written = notation_recurrence(op, NULL, page->style);
    document_heading(page, "Recurrence");
    document_paragraph(page, "Putting %s into the equation gives",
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

static void write_gap(document *page, const working *w, const integer_gap *gap) {
    const char *opening = pool_format(
        field_pool(page->K), "The exponents %s and %s differ by the integer %ld",
        document_number(page, gap->upper), document_number(page, gap->lower), (long)gap->gap);
    const char *at =
        document_inline(page, "%s = %ld", name_of(page, w->names.index), (long)gap->gap);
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
                           opening, at, power_of(page, w, gap->upper, gap->log_power),
                           document_number(page, gap->obstruction));
    }
}

static void write_exponents(document *page, const working *w) {
    const slong order = w->posed->ode.order;
    document_heading(page, "Exponents");
    document_paragraph(page, "At %s, the left side gives the indicial equation",
                       document_inline(page, "%s = 0", name_of(page, w->names.index)));
    document_formula(page, "%s = 0", notation_indicial(&w->basis, page->style));
    document_paragraph(page, "Its root%s %s.%s", order > 1 ? "s are" : " is",
                       notation_exponents(&w->basis, page->style),
                       order > 1 && w->gap_count == 0 && !w->has_repeated_exponent
                           ? " They are distinct and no two differ by an integer, so each gives a "
                             "series with no logarithm."
                           : "");
    for (slong i = 0; i < order; i += w->basis.monomials[i].multiplicity) {
        const monomial *m = &w->basis.monomials[i];
        if (m->multiplicity > 1) {
            document_paragraph(page,
                               "The root %s is repeated, so it gives %ld solutions: the series and "
                               "its derivatives in %s, which bring logarithms.",
                               document_number(page, m->exponent), (long)m->multiplicity,
                               document_inline(page, "%s", name_of(page, w->names.exponent)));
        }
    }
    for (slong i = 0; i < w->gap_count; i++) {
        write_gap(page, w, &w->gaps[i]);
    }
}

static void write_hypergeometric(document *page, const working *w, const worked_series *s,
                                 const char *label) {
    field *K = page->K;
    const hypergeometric *h = &s->hypergeometric;
    const char *k = w->term_index;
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
        document_inline(page, "%s", notation_power(K, w->names.local, power, k, page->style)),
        range);
    if (strchr(textbook, '_') != NULL) {
        document_formula(page, "%s\n = %s", textbook,
                         formula_hypergeometric_term(K, h, k, SYMBOLS_GAMMA, page->style));
    } else {
        document_formula(page, "%s", textbook);
    }
    document_paragraph(page, "so %s.",
                       document_inline(page, "%s = %s", label,
                                       formula_hypergeometric(K, h, s->terms.exponent,
                                                              w->names.local, page->style)));
}

static void write_exponential_sum(document *page, const working *w, const worked_series *s) {
    field *K = page->K;
    const char *n = w->names.index;
    const poly power = poly_linear(K, s->terms.exponent, number_si(K, 1));
    document_paragraph(
        page,
        "The recurrence reduces to one with constant coefficients. From %s on, the coefficient of "
        "%s is",
        document_inline(page, "%s = %ld", name_of(page, n), (long)s->exponential.start),
        document_inline(page, "%s", notation_power(K, w->names.local, power, n, page->style)));
    document_formula(page, "%s",
                     formula_exponential_sum(K, &s->exponential, s->terms.exponent, n,
                                             SYMBOLS_TEXTBOOK, page->style));
}

static void write_endings(document *page, const working *w, const worked_series *s) {
    field *K = page->K;
    text list = text_new(field_pool(K));
    for (slong i = 0; i < s->ending_count; i++) {
        text_format(
            &list, "%s%s", i > 0 ? " or " : "",
            document_inline(page, "%s", working_ending_text(w, &s->endings[i], page->style)));
    }
    slong lowest = 0;
    const bool polynomial =
        w->basis.op.point != NULL && number_get_si(&lowest, s->terms.exponent) && lowest >= 0;
    const poly last = poly_linear(K, s->terms.exponent, number_si(K, s->hypergeometric.step));
    const char *end = polynomial
                          ? print_poly(K, last, w->count_name, page->style, POSITION_ALONE)
                          : notation_power(K, w->names.local, last, w->count_name, page->style);
    document_paragraph(page, "It %s %s when %s, for a whole number %s.",
                       polynomial ? "is a polynomial of degree" : "ends at",
                       document_inline(page, "%s", end), list.data,
                       document_inline(page, "%s %s 0", name_of(page, w->count_name),
                                       page->style == NOTATION_LATEX ? "\\geq" : ">="));
}

static void write_length(document *page, const working *w, const worked_series *s) {
    field *K = page->K;
    const number *last = number_add_si(K, s->terms.exponent, s->finite_length - 1);
    if (s->is_polynomial) {
        const bool finite = w->basis.op.point != NULL;
        document_paragraph(page, "The series ends: it is a polynomial of degree %s.",
                           document_number(page, finite ? last : number_neg(K, s->terms.exponent)));
    } else {
        document_paragraph(page, "The series ends at %s.", power_of(page, w, last, 0));
    }
}

static void write_series(document *page, const working *w, const worked_series *s,
                         const char *subscript) {
    field *K = page->K;
    const char *label =
        pool_format(field_pool(K), page->style == NOTATION_LATEX ? "{%s}_{%s}" : "%s_%s",
                    name_of(page, w->posed->ode.written.unknown), subscript);
    const bool whole = s->finite_length > 0 && s->finite_length <= s->terms.length;
    document_formula(page, "%s = %s", label,
                     formula_series(K, &s->terms, w->names.local, whole, page->style));
    if (s->finite_length > 0) {
        write_length(page, w, s);
    }
    if (s->general == GENERAL_HYPERGEOMETRIC) {
        write_hypergeometric(page, w, s, label);
    } else if (s->general == GENERAL_EXPONENTIAL) {
        write_exponential_sum(page, w, s);
    }
    if (s->ending_count > 0) {
        write_endings(page, w, s);
    }
}

static void write_solutions(document *page, const working *w) {
    pool *memory = field_pool(page->K);
    const slong order = w->posed->ode.order;
    const char *title = order > 1 ? "Basis of solutions" : "Solution";
    document_heading(page, w->particular_count > 0 ? "Without the right-hand side" : title);
    for (slong i = 0; i < order; i++) {
        write_series(page, w, &w->solutions[i], pool_format(memory, "%ld", (long)i + 1));
    }
    if (w->particular_count > 0) {
        document_heading(page, "Particular solution");
    }
    if (w->particular_count > 1) {
        document_paragraph(page, "It is the sum of these series.");
    }
    for (slong i = 0; i < w->particular_count; i++) {
        write_series(page, w, &w->particular[i],
                     w->particular_count > 1 ? pool_format(memory, "p%ld", (long)i + 1) : "p");
    }
}

static void write_radius(document *page, const working *w) {
    const char *t = name_of(page, w->names.local);
    if (!w->radius.known) {
        document_paragraph(page,
                           "The series converge at least as far as the nearest other singular "
                           "point, which could not be located.");
    } else if (w->radius.count == 0) {
        document_paragraph(page,
                           "No other singular point is at a finite distance in %s, so the "
                           "radius of convergence is infinite.",
                           document_inline(page, "%s", t));
    } else {
        text points = text_new(field_pool(page->K));
        for (slong i = 0; i < w->radius.count; i++) {
            const local_operator there = {.ode = &w->posed->ode,
                                          .point = w->radius.obstacles[i].point};
            text_format(&points, "%s%s", i > 0 ? " or " : "",
                        document_inline(page, "%s", wording_place(&there, page->style)));
        }
        document_paragraph(
            page,
            "The series converge at least for %s: no other singular point is "
            "nearer than %s.",
            document_inline(page, "|%s| < %s", t, working_radius_text(w, page->style)),
            points.data);
    }
}

static void write_exceptions(document *page, const working *w) {
    static const char *const PREDICATES[] = {
        [EXCEPTION_EXPONENTS] = "is an integer, which is a gap between two exponents",
        [EXCEPTION_RESONANCE] = "is an integer, at which the right-hand side may resonate",
        [EXCEPTION_DEGENERATE] = "is 0, which changes the form of the equation here"};
    text list = text_new(field_pool(page->K));
    for (slong i = 0; i < w->exception_count; i++) {
        text_format(&list, "%s%s %s", i > 0 ? "; or when " : "",
                    document_number(page, w->exceptions[i].value),
                    PREDICATES[w->exceptions[i].kind]);
    }
    if (list.length > 0) {
        document_paragraph(page,
                           "This answer is for generic parameters, and can fail when %s. Fix such "
                           "a value with -D to get its case.",
                           list.data);
    }
}

status explain_series_text(text *out, diag *log, const question *asked, notation style) {
    const working *w = working_out(out->memory, log, asked);
    if (w == NULL) {
        return log->status;
    }
    document page = document_new(&w->posed->ode, style);
    write_point(&page, w);
    write_recurrence(&page, w);
    if (w->basis.op.kind == POINT_REGULAR) {
        write_exponents(&page, w);
    }
    write_solutions(&page, w);
    document_heading(&page, "Validity");
    write_radius(&page, w);
    write_exceptions(&page, w);
    return document_finish(out, &page);
}
