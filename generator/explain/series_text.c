/* The answer of `frobgen series` as a worked solution. */
#include <string.h>

#include "explain/block_text.h"
#include "ode/singular.h"

enum { TITLE_FORMULA_BYTES = 60 }; /* a heading is not broken over lines */

/* The name of t. */
static const char *local_name(const document *page, const working *w) {
    return print_name(page->K, notation_letters(&w->formal.op).local, page->style);
}

static void write_point(document *page, const working *w) {
    const local_operator *op = &w->formal.op;
    pool *memory = field_pool(page->K);
    const char *substitution = "";
    if (strcmp(notation_letters(op).local, op->ode->written.variable) != 0) {
        const char *t = wording_expr(op->ode, wording_local_variable(op), page->style);
        substitution = pool_format(memory, " Let %s.",
                                   document_inline(page, "%s = %s", local_name(page, w), t));
    }
    const char *kind =
        op->kind == POINT_ORDINARY ? "an ordinary point" : "a regular singular point";
    if (singular_is_made(op)) {
        kind = "an ordinary point of the system, so every solution is a power series. The leading "
               "coefficient that elimination has left only changes the powers at which they start";
    } else if (op->kind == POINT_IRREGULAR) {
        kind =
            pool_format(memory, "an irregular singular point: %s", wording_fault(op, page->style));
    }
    document_paragraph(page, "%s is %s.%s",
                       document_inline(page, "%s", wording_place(op, page->style)), kind,
                       substitution);
}

static const char *solutions_text(const document *page, slong count) {
    return pool_format(field_pool(page->K), "%ld solution%s", (long)count, count == 1 ? "" : "s");
}

static void write_edge(document *page, const local_operator *op, const newton_edge *edge) {
    field *K = page->K;
    const number *slope = number_ratio(K, edge->rise, edge->run), *power = number_neg(K, slope);
    const char *q = wording_fresh_name(op, "qp");
    const expr *first =
        expr_mul(K, expr_number(K, number_parameter(K, q)), wording_local_power(op, power));
    document_paragraph(
        page, "The edge of slope %s gives %s, whose exponential part starts with %s, where",
        document_number(page, slope), solutions_text(page, edge->run),
        document_inline(page, "%s", wording_expr(op->ode, first, page->style)));
    const poly in_q = poly_compose(K, edge->polynomial, poly_monomial(K, power, 1));
    document_formula(page, "%s = 0", notation_polynomial(K, poly_monic(K, in_q), q, page->style));
}

static void write_polygon(document *page, const working *w) {
    const newton_polygon polygon = formal_polygon(&w->formal);
    document_heading(page, "Newton polygon");
    document_paragraph(page,
                       "Each solution is a series times the exponential of a sum of powers of %s, "
                       "its exponential part. The highest power is a slope of the Newton polygon.",
                       document_inline(page, "1/%s", local_name(page, w)));
    if (polygon.level_length > 0) {
        document_paragraph(page, "The edge of slope %s gives %s with no exponential part.",
                           document_inline(page, "0"), solutions_text(page, polygon.level_length));
    }
    for (slong i = 0; i < polygon.edge_count; i++) {
        write_edge(page, &w->formal.op, &polygon.edges[i]);
    }
    bool has_later_terms = false;
    for (slong i = 0; i < w->formal.block_count; i++) {
        const local_basis *basis = w->blocks[i].basis;
        const poly Q = basis->op.exponential;
        has_later_terms =
            has_later_terms || (basis->count > 0 && poly_valuation(page->K, Q) < poly_degree(Q));
    }
    if (has_later_terms) {
        document_paragraph(page, "Once that term is taken out of the unknown, the polygon of the "
                                 "new equation gives the next.");
    }
}

static void write_blocks(document *page, const working *w) {
    if (w->formal.op.kind == POINT_IRREGULAR) {
        write_polygon(page, w);
    }
    for (slong i = 0; i < w->formal.block_count; i++) {
        const local_operator *op = &w->blocks[i].basis->op;
        const char *Q = document_inline(
            page, "%s", wording_expr(op->ode, notation_exponential(op), page->style));
        const char *title =
            op->exponential.length > 0 ? "An exponential part" : "No exponential part";
        if (op->exponential.length > 0 && strlen(Q) <= TITLE_FORMULA_BYTES) {
            title = pool_format(field_pool(page->K), "The exponential part %s", Q);
        }
        document_heading(page, title);
        block_write(page, w, &w->blocks[i]);
    }
}

static void write_asymptotic_validity(document *page, const working *w) {
    document_paragraph(
        page,
        "These are formal solutions, and a series that does not end may diverge. Each is "
        "asymptotic to a true solution as %s falls to 0 through positive values: the error "
        "of a partial sum is then of the order of the first term left out.%s",
        document_inline(page, "%s", local_name(page, w)),
        w->particular_count > 1 ? " A particular solution is the sum of its shares." : "");
}

static void write_radius(document *page, const working *w) {
    const char *t = local_name(page, w);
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
    if (w->is_asymptotic) {
        write_blocks(&page, w);
    } else {
        block_write(&page, w, &w->blocks[0]);
    }
    document_heading(&page, "Validity");
    (w->is_asymptotic ? write_asymptotic_validity : write_radius)(&page, w);
    write_exceptions(&page, w);
    return document_finish(out, &page);
}
