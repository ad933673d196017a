/* The answer of `frobgen series` as JSON. */
#include "explain/formula.h"
#include "explain/working.h"

static const char *gap_case(const working *w) {
    bool decided = true;
    for (slong i = 0; i < w->gap_count; i++) {
        const number *obstruction = w->gaps[i].obstruction;
        if (obstruction != NULL && !number_is_zero(w->posed->ode.K, obstruction)) {
            return "integer gap with log";
        }
        decided = decided && obstruction != NULL;
    }
    return decided ? "integer gap without log" : "integer gap";
}

static const char *case_name(const working *w) {
    if (w->basis.op.kind == POINT_ORDINARY) {
        return "ordinary";
    }
    if (w->gap_count == 0) {
        return w->has_repeated_exponent ? "repeated" : "distinct";
    }
    return pool_format(field_pool(w->posed->ode.K), "%s%s",
                       w->has_repeated_exponent ? "repeated, " : "", gap_case(w));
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

static json *general_json(const working *w, const worked_series *s) {
    field *K = w->posed->ode.K;
    json *general = json_object(field_pool(K));
    json_set_string(general, "index", w->term_index);
    if (s->general == GENERAL_EXPONENTIAL) {
        json_set_integer(general, "step", 1);
        json_set_integer(general, "from", s->exponential.start);
        json_set_string(general, "coefficient",
                        formula_exponential_sum(K, &s->exponential, s->terms.exponent,
                                                w->term_index, SYMBOLS_GAMMA, NOTATION_PLAIN));
        return general;
    }
    const hypergeometric *h = &s->hypergeometric;
    json_set_integer(general, "step", h->step);
    json_set_integer(general, "from", 0);
    json_set_string(
        general, "coefficient",
        formula_hypergeometric_term(K, h, w->term_index, SYMBOLS_GAMMA, NOTATION_PLAIN));
    json *named = json_object(field_pool(K));
    json_set(named, "upper", numbers_json(K, h->upper, h->upper_count));
    json_set(named, "lower", numbers_json(K, h->lower, h->lower_count));
    json_set_string(named, "scale", number_text(K, h->ratio));
    json_set(general, "hypergeometric", named);
    return general;
}

static json *endings_json(const working *w, const worked_series *s) {
    pool *memory = field_pool(w->posed->ode.K);
    json *endings = json_object(memory), *conditions = json_array(memory);
    for (slong i = 0; i < s->ending_count; i++) {
        json_push(conditions,
                  json_string(memory, working_ending_text(w, &s->endings[i], NOTATION_PLAIN)));
    }
    json_set_string(endings, "index", w->count_name);
    json_set(endings, "any_of", conditions);
    return endings;
}

static json *one_series_json(const working *w, const worked_series *s) {
    field *K = w->posed->ode.K;
    json *entry = json_object(field_pool(K)), *rows = json_array(field_pool(K));
    json_set(entry, "exponent", number_json(K, s->terms.exponent));
    for (slong k = 0; k < s->terms.log_count; k++) {
        json_push(rows, numbers_json(K, s->terms.c[k], s->terms.length));
    }
    json_set(entry, "coefficients", rows);
    if (s->finite_length > 0) {
        json_set_integer(entry, "length", s->finite_length);
        json_set_boolean(entry, "polynomial", s->is_polynomial);
    }
    if (s->general != GENERAL_UNKNOWN) {
        json_set(entry, "general", general_json(w, s));
    }
    if (s->ending_count > 0) {
        json_set(entry, "ends_when", endings_json(w, s));
    }
    return entry;
}

static json *series_list_json(const working *w, const worked_series *list, slong count) {
    json *array = json_array(field_pool(w->posed->ode.K));
    for (slong i = 0; i < count; i++) {
        json_push(array, one_series_json(w, &list[i]));
    }
    return array;
}

const json *explain_series_json(pool *memory, diag *log, const question *asked) {
    const working *w = working_out(memory, log, asked);
    if (w == NULL) {
        return NULL;
    }
    const local_operator *op = &w->basis.op;
    json *answer = question_json(w->posed);
    json_set_string(answer, "point", wording_point(op, NOTATION_PLAIN));
    json_set_string(answer, "kind", wording_kind(op->kind));
    json_set_string(answer, "radius",
                    w->radius.known ? working_radius_text(w, NOTATION_PLAIN) : "unknown");
    json_set_string(answer, "indicial", notation_indicial(&w->basis, NOTATION_PLAIN));
    json_set_string(answer, "case", case_name(w));
    json_set_string(answer, "recurrence", notation_recurrence(op, NULL, NOTATION_PLAIN).recurrence);
    json_set(answer, "fails_when", exceptions_json(w));
    json_set(answer, "solutions", series_list_json(w, w->solutions, op->ode->order));
    if (!equation_is_homogeneous(op->ode)) {
        json_set(answer, "particular", series_list_json(w, w->particular, w->particular_count));
    }
    return log->status == STATUS_OK ? answer : NULL;
}
