/* The answer of `frobgen series` as JSON. */
#include "explain/formula.h"
#include "explain/working.h"
#include "ode/singular.h"

static const char *gap_case(const worked_block *b) {
    bool decided = true;
    for (slong i = 0; i < b->gap_count; i++) {
        const number *obstruction = b->gaps[i].obstruction;
        if (obstruction != NULL && !number_is_zero(b->basis->op.ode->K, obstruction)) {
            return "integer gap with log";
        }
        decided = decided && obstruction != NULL;
    }
    return decided ? "integer gap without log" : "integer gap";
}

static const char *case_name(const worked_block *b) {
    if (b->basis->op.kind == POINT_ORDINARY) {
        return "ordinary";
    }
    if (b->gap_count == 0) {
        return b->has_repeated_exponent ? "repeated" : "distinct";
    }
    return pool_format(field_pool(b->basis->op.ode->K), "%s%s",
                       b->has_repeated_exponent ? "repeated, " : "", gap_case(b));
}

static json *exceptions_json(const working *w) {
    field *K = w->posed->ode.K;
    json *list = json_array(field_pool(K));
    for (slong i = 0; i < w->exception_count; i++) {
        json *entry = json_object(field_pool(K));
        json_set(entry, "value", number_json(K, w->exceptions[i].value));
        json_set_string(entry, "is",
                        w->exceptions[i].kind == EXCEPTION_DEGENERATE ? "zero" : "integer");
        json_push(list, entry);
    }
    return list;
}

static json *general_json(const worked_block *b, const worked_series *s) {
    field *K = b->basis->op.ode->K;
    json *general = json_object(field_pool(K));
    json_set_string(general, "index", b->term_index);
    if (s->general == GENERAL_EXPONENTIAL) {
        json_set_integer(general, "step", 1);
        json_set_integer(general, "from", s->exponential.start);
        json_set_string(general, "coefficient",
                        formula_exponential_sum(K, &s->exponential, s->terms.exponent,
                                                b->term_index, SYMBOLS_GAMMA, NOTATION_PLAIN));
        return general;
    }
    const hypergeometric *h = &s->hypergeometric;
    json_set_integer(general, "step", h->step);
    json_set_integer(general, "from", 0);
    json_set_string(
        general, "coefficient",
        formula_hypergeometric_term(K, h, b->term_index, SYMBOLS_GAMMA, NOTATION_PLAIN));
    json *named = json_object(field_pool(K));
    json_set(named, "upper", numbers_json(K, h->upper, h->upper_count));
    json_set(named, "lower", numbers_json(K, h->lower, h->lower_count));
    json_set_string(named, "scale", number_text(K, h->ratio));
    json_set(general, "hypergeometric", named);
    return general;
}

static json *endings_json(const worked_block *b, const worked_series *s) {
    pool *memory = field_pool(b->basis->op.ode->K);
    json *endings = json_object(memory), *conditions = json_array(memory);
    for (slong i = 0; i < s->ending_count; i++) {
        json_push(conditions,
                  json_string(memory, working_ending_text(b->basis->op.ode->K, &s->endings[i],
                                                          NOTATION_PLAIN)));
    }
    json_set_string(endings, "index", b->count_name);
    json_set(endings, "any_of", conditions);
    return endings;
}

static void set_exponential(json *entry, const local_operator *op) {
    json_set_string(entry, "exponential",
                    wording_expr(op->ode, notation_exponential(op), NOTATION_PLAIN));
    json_set_integer(entry, "ramification", op->root);
}

/* A block's series is in s = t^(1/root), but JSON has powers and logs of t. */
static json *rows_json(const local_operator *op, const log_series *series) {
    field *K = op->ode->K;
    json *rows = json_array(field_pool(K));
    const number **row = number_vector(K, series->length);
    for (slong k = 0; k < series->log_count; k++) {
        const number *scale = number_pow_si(K, number_si(K, op->root), -k);
        for (slong n = 0; n < series->length; n++) {
            row[n] = op->root == 1 ? series->c[k][n] : number_mul(K, series->c[k][n], scale);
        }
        json_push(rows, numbers_json(K, row, series->length));
    }
    return rows;
}

static json *one_series_json(const worked_block *b, const worked_series *s) {
    const local_operator *op = &b->basis->op;
    field *K = op->ode->K;
    json *entry = json_object(field_pool(K));
    if (b->is_asymptotic) {
        set_exponential(entry, op);
    }
    json_set(entry, "exponent", number_json(K, number_div_si(K, s->terms.exponent, op->root)));
    json_set(entry, "coefficients", rows_json(op, &s->terms));
    if (s->finite_length > 0) {
        json_set_integer(entry, "length", s->finite_length);
        json_set_boolean(entry, "polynomial", s->is_polynomial);
    }
    if (s->general != GENERAL_UNKNOWN) {
        json_set(entry, "general", general_json(b, s));
    }
    if (s->ending_count > 0) {
        json_set(entry, "ends_when", endings_json(b, s));
    }
    return entry;
}

static json *series_list_json(const working *w, bool is_particular) {
    json *array = json_array(field_pool(w->posed->ode.K));
    for (const worked_block *b = w->blocks; b < w->blocks + w->formal.block_count; b++) {
        for (slong i = 0; i < (is_particular ? b->particular_count : b->basis->count); i++) {
            json_push(array,
                      one_series_json(b, is_particular ? &b->particular[i] : &b->solutions[i]));
        }
    }
    return array;
}

static void set_recurrence(json *entry, const worked_block *b) {
    if (b->basis->count > 0) {
        json_set_string(entry, "indicial", notation_indicial(b->basis, NOTATION_PLAIN));
        json_set_string(entry, "case", case_name(b));
    }
    json_set_string(entry, "recurrence",
                    notation_recurrence(&b->basis->op, NULL, NOTATION_PLAIN).recurrence);
}

static json *edge_json(field *K, slong rise, slong run) {
    json *entry = json_object(field_pool(K));
    json_set(entry, "slope", number_json(K, number_ratio(K, rise, run)));
    json_set_integer(entry, "length", run);
    return entry;
}

static void set_formal(json *answer, const working *w) {
    field *K = w->posed->ode.K;
    json *edges = json_array(field_pool(K)), *blocks = json_array(field_pool(K));
    const newton_polygon polygon = formal_polygon(&w->formal);
    if (polygon.level_length > 0) {
        json_push(edges, edge_json(K, 0, polygon.level_length));
    }
    for (slong i = 0; i < polygon.edge_count; i++) {
        json_push(edges, edge_json(K, polygon.edges[i].rise, polygon.edges[i].run));
    }
    for (slong i = 0; i < w->formal.block_count; i++) {
        json *entry = json_object(field_pool(K));
        set_exponential(entry, &w->blocks[i].basis->op);
        set_recurrence(entry, &w->blocks[i]);
        json_push(blocks, entry);
    }
    json_set_boolean(answer, "asymptotic", true);
    json_set_string(answer, "radius", "0");
    json_set(answer, "newton_polygon", edges);
    json_set(answer, "exponential_parts", blocks);
}

const json *explain_series_json(pool *memory, diag *log, const question *asked) {
    const working *w = working_out(memory, log, asked);
    if (w == NULL) {
        return NULL;
    }
    const local_operator *op = &w->formal.op;
    json *answer = question_json(w->posed);
    json_set_string(answer, "point", wording_point(op, NOTATION_PLAIN));
    json_set_string(answer, "kind", wording_kind(singular_is_made(op) ? POINT_ORDINARY : op->kind));
    if (w->is_asymptotic) {
        set_formal(answer, w);
    } else {
        json_set_string(answer, "radius",
                        w->radius.known ? working_radius_text(w, NOTATION_PLAIN) : "unknown");
        set_recurrence(answer, &w->blocks[0]);
    }
    json_set(answer, "fails_when", exceptions_json(w));
    json_set(answer, "solutions", series_list_json(w, false));
    if (!equation_is_homogeneous(op->ode)) {
        json_set(answer, "particular", series_list_json(w, true));
    }
    return log->status == STATUS_OK ? answer : NULL;
}
