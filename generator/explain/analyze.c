/* The singular points of an equation, with their kinds, and how the solutions behave there. */
#include "explain/document.h"
#include "explain/question.h"
#include "frobenius/formal.h"
#include "frobenius/notation.h"
#include "frobenius/series.h"
#include "ode/singular.h"

/* How a formal solution starts, as texts. */
typedef struct {
    const char *size;
    const char *exponential;
    const char *exponent;
    slong ramification;
    slong log_power;
} behaviour;

typedef struct {
    const behaviour *behaviours; /* at an irregular point: as many as the order, or NULL */
    local_basis basis;           /* without monomials unless the exponents were found */
    bool apparent;
} point_facts;

typedef struct {
    const parsed_question *posed;
    point_facts *points;
    slong count;
    bool complete;
    singular_list of_right_side;
} analysis;

/* Exponents that radicals cannot express, or that lie too far apart, do not stop the analysis. */
static void examine(point_facts *facts, const local_operator *op) {
    diag *log = field_log(op->ode->K);
    facts->basis.op = *op;
    if (op->kind == POINT_REGULAR) {
        facts->apparent = basis_of(&facts->basis, op) == STATUS_OK &&
                          basis_is_analytic(&facts->basis) && log->status == STATUS_OK;
        diag_forgive(log);
    }
}

static behaviour behaviour_of(const local_operator *op, const monomial *first, notation style) {
    field *K = op->ode->K;
    return (behaviour){.size = wording_expr(op->ode, notation_behaviour(op, first), style),
                       .exponential = wording_expr(op->ode, notation_exponential(op), style),
                       .exponent = number_text(K, number_div_si(K, first->exponent, op->root)),
                       .ramification = op->root,
                       .log_power = first->log_power};
}

/* NULL when they cannot be found. The question is read again, into a field of its own, so that
 * passing a limit there does not stop the analysis. */
static const behaviour *find_behaviours(pool *memory, question asked, const local_operator *at,
                                        notation style) {
    diag *log = POOL_NEW(memory, diag, 1);
    diag_init(log);
    asked.point = wording_point(at, NOTATION_PLAIN);
    const parsed_question *posed = question_read(memory, log, &asked);
    behaviour *list = POOL_NEW(memory, behaviour, at->ode->order);
    equation unforced = {0};
    formal_basis formal = {0};
    if (posed != NULL) {
        unforced = posed->ode;
        unforced.right = expr_si(unforced.K, 0);
        formal_at(&formal, &unforced, posed->point, 1);
    }
    for (slong i = 0; i < at->ode->order && log->status == STATUS_OK; i++) {
        const formal_block *block = formal_block_holding(&formal, i);
        list[i] = behaviour_of(&block->basis.op, &block->basis.monomials[i - block->first], style);
    }
    const bool found = log->status == STATUS_OK;
    diag_clear(log);
    return found ? list : NULL;
}

/* Finite points are often conjugates, at which the same limit would be passed again. */
static void add_behaviours(analysis *out, pool *memory, const question *asked, notation style) {
    bool has_failed = false;
    for (point_facts *facts = out->points; facts < out->points + out->count; facts++) {
        const local_operator *op = &facts->basis.op;
        if (op->kind == POINT_IRREGULAR && (!has_failed || op->point == NULL)) {
            facts->behaviours = find_behaviours(memory, *asked, op, style);
            has_failed = facts->behaviours == NULL;
        }
    }
}

static status analyze(analysis *out, pool *memory, diag *log, const question *asked,
                      notation style) {
    *out = (analysis){.posed = question_read(memory, log, asked)};
    singular_list found;
    if (out->posed == NULL || singular_points(&found, &out->posed->ode) != STATUS_OK ||
        singular_points_of_right_side(&out->of_right_side, &out->posed->ode) != STATUS_OK) {
        return log->status;
    }
    out->points = POOL_NEW(memory, point_facts, found.count);
    out->count = found.count;
    out->complete = found.complete;
    for (slong i = 0; i < found.count; i++) {
        examine(&out->points[i], &found.points[i]);
    }
    if (out->posed->ode.polynomials != NULL && out->count > 0 && log->status == STATUS_OK) {
        add_behaviours(out, memory, asked, style);
    }
    return log->status;
}

static json *behaviours_json(pool *memory, const behaviour *list, slong count) {
    json *array = json_array(memory);
    for (const behaviour *own = list; own < list + count; own++) {
        json *entry = json_object(memory);
        json_set_string(entry, "behaviour", own->size);
        json_set_string(entry, "exponential", own->exponential);
        json_set_integer(entry, "ramification", own->ramification);
        json_set_string(entry, "exponent", own->exponent);
        json_set_integer(entry, "log_power", own->log_power);
        json_push(array, entry);
    }
    return array;
}

static json *point_json(const point_facts *facts) {
    const local_operator *op = &facts->basis.op;
    field *K = op->ode->K;
    json *entry = json_object(field_pool(K));
    json_set_string(entry, "point", wording_point(op, NOTATION_PLAIN));
    json_set_string(entry, "kind", wording_kind(op->kind));
    if (op->kind != POINT_REGULAR) {
        json_set_string(entry, "reason", wording_fault(op, NOTATION_PLAIN));
        if (facts->behaviours != NULL) {
            json_set(entry, "solutions",
                     behaviours_json(field_pool(K), facts->behaviours, op->ode->order));
        }
        return entry;
    }
    if (facts->basis.monomials != NULL) {
        json *exponents = json_array(field_pool(K));
        for (slong i = 0; i < op->ode->order; i++) {
            json_push(exponents, number_json(K, facts->basis.monomials[i].exponent));
        }
        json_set(entry, "exponents", exponents);
    }
    json_set_string(entry, "indicial", notation_indicial(&facts->basis, NOTATION_PLAIN));
    json_set_boolean(entry, "apparent", facts->apparent);
    return entry;
}

const json *explain_analyze_json(pool *memory, diag *log, const question *asked) {
    analysis found;
    if (analyze(&found, memory, log, asked, NOTATION_PLAIN) != STATUS_OK || found.posed == NULL) {
        return NULL;
    }
    json *answer = question_json(found.posed), *points = json_array(memory);
    json_set_boolean(answer, "complete", found.complete);
    for (slong i = 0; i < found.count; i++) {
        json_push(points, point_json(&found.points[i]));
    }
    json_set(answer, "singular_points", points);
    if (!equation_is_homogeneous(&found.posed->ode)) {
        json *others = json_array(memory);
        for (slong i = 0; i < found.of_right_side.count; i++) {
            json_push(others, number_json(found.posed->ode.K, found.of_right_side.points[i].point));
        }
        json_set(answer, "right_side_singular_points", others);
    }
    return log->status == STATUS_OK ? answer : NULL;
}

static void write_behaviours(document *page, const point_facts *facts) {
    const equation *ode = facts->basis.op.ode;
    document_paragraph(page, "%s%s there as",
                       equation_is_homogeneous(ode) ? "The " : "Without the right-hand side, the ",
                       ode->order > 1 ? "solutions behave" : "solution behaves");
    for (slong i = 0; i < ode->order; i++) {
        document_formula(page, "%s", facts->behaviours[i].size);
    }
}

static void write_point(document *page, const point_facts *facts) {
    const local_operator *op = &facts->basis.op;
    const char *at = document_inline(page, "%s", wording_place(op, page->style));
    if (op->kind != POINT_REGULAR) {
        document_paragraph(page,
                           op->kind == POINT_IRREGULAR ? "%s is irregular: %s."
                                                       : "%s is of undecided kind: %s.",
                           at, wording_fault(op, page->style));
        if (facts->behaviours != NULL) {
            write_behaviours(page, facts);
        }
        return;
    }
    if (facts->basis.monomials == NULL) {
        const char *indicial =
            document_inline(page, "%s = 0", notation_indicial(&facts->basis, page->style));
        document_paragraph(page, "%s is regular. Its exponents are the roots of %s.", at, indicial);
        return;
    }
    document_paragraph(page, "%s is regular, with exponent%s %s.%s", at,
                       op->ode->order > 1 ? "s" : "",
                       notation_exponents(&facts->basis, page->style),
                       facts->apparent ? " It is apparent: every solution is analytic there." : "");
}

static void write_remarks(document *page, const analysis *found) {
    const equation *ode = &found->posed->ode;
    const local_operator infinity = {.ode = ode};
    if (found->count == 0 || found->points[found->count - 1].basis.op.point != NULL) {
        document_paragraph(page, "%s is an ordinary point.",
                           document_inline(page, "%s", wording_place(&infinity, page->style)));
    }
    if (!found->complete) {
        document_paragraph(page, ode->polynomials != NULL
                                     ? "The list is not complete: the leading coefficient has "
                                       "other roots, which cannot be written down."
                                     : "The list may not be complete: it has the points that could "
                                       "be solved for, and the first few of each periodic row.");
    }
    text others = text_new(field_pool(page->K));
    for (slong i = 0; i < found->of_right_side.count; i++) {
        text_format(&others, "%s%s", i > 0 ? ", " : "",
                    document_number(page, found->of_right_side.points[i].point));
    }
    if (others.length > 0) {
        document_paragraph(page, "The right-hand side is also singular at %s%s.", others.data,
                           found->of_right_side.complete ? "" : ", and perhaps elsewhere");
    }
    if (found->posed->parameter_count > 0) {
        document_paragraph(page, "This is for generic values of the parameters. At special ones, "
                                 "points may merge or become ordinary.");
    }
}

status explain_analyze_text(text *out, diag *log, const question *asked, notation style) {
    analysis found;
    if (analyze(&found, out->memory, log, asked, style) != STATUS_OK || found.posed == NULL) {
        return log->status;
    }
    document page = document_new(&found.posed->ode, style);
    document_paragraph(&page, "The equation is linear, of order %ld. %s %ld singular point%s.",
                       (long)found.posed->ode.order, found.complete ? "It has" : "The search finds",
                       (long)found.count, found.count == 1 ? "" : "s");
    for (slong i = 0; i < found.count; i++) {
        write_point(&page, &found.points[i]);
    }
    write_remarks(&page, &found);
    return document_finish(out, &page);
}
