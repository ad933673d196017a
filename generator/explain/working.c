/* Gathers the facts about the series at one point. */
#include "explain/working.h"

/* A fact that cannot be computed within the limits is left out; the series are still reported. */
static bool has_no_log(const recipe *how) {
    field *K = how->op->ode->K;
    const bool none = series_log_count(how) == 1 && field_status(K) == STATUS_OK;
    diag_forgive(field_log(K));
    return none;
}

static void work_series(worked_series *out, const working *w, const recipe *how, slong terms) {
    field *K = how->op->ode->K;
    out->terms = series_terms(how, terms);
    if (field_status(K) != STATUS_OK) {
        return;
    }
    out->finite_length = series_finite_length(how);
    slong lowest = 0;
    if (out->finite_length > 0 && number_get_si(&lowest, how->exponent) && has_no_log(how)) {
        out->is_polynomial =
            how->op->point != NULL ? lowest >= 0 : lowest + out->finite_length <= 1;
    }
    if (out->finite_length == 1) {
        return;
    }
    if (closed_hypergeometric(&out->hypergeometric, how)) {
        out->general = GENERAL_HYPERGEOMETRIC;
        if (out->finite_length == 0) {
            out->ending_count = cases_endings(&out->endings, how, w->count_name);
        }
    } else if (out->finite_length == 0 && closed_exponential_sum(&out->exponential, how)) {
        out->general = GENERAL_EXPONENTIAL;
    }
}

static void work_all_series(working *w, slong terms) {
    field *K = w->posed->ode.K;
    const slong order = w->posed->ode.order;
    const recipe *parts = NULL;
    w->particular_count = basis_recipes(&parts, &w->basis, NULL, true);
    w->particular = POOL_NEW(field_pool(K), worked_series, w->particular_count);
    w->solutions = POOL_NEW(field_pool(K), worked_series, order);
    for (slong i = 0; i < order && field_status(K) == STATUS_OK; i++) {
        const recipe how = basis_recipe(&w->basis, i);
        work_series(&w->solutions[i], w, &how, terms);
        w->has_repeated_exponent = w->has_repeated_exponent || w->basis.monomials[i].log_power > 0;
    }
    for (slong i = 0; i < w->particular_count && field_status(K) == STATUS_OK; i++) {
        work_series(&w->particular[i], w, &parts[i], terms);
    }
}

const working *working_out(pool *memory, diag *log, const question *asked) {
    working *w = POOL_NEW(memory, working, 1);
    w->posed = question_read(memory, log, asked);
    if (w->posed == NULL || basis_at(&w->basis, &w->posed->ode, w->posed->point, 1) != STATUS_OK) {
        return NULL;
    }
    const local_operator *op = &w->basis.op;
    w->names = notation_letters(op);
    w->term_index = wording_fresh_name(op, "kli");
    w->count_name = wording_fresh_name(op, "NM");
    work_all_series(w, asked->terms > 0 ? asked->terms : EXPLAIN_DEFAULT_TERMS);
    if (log->status != STATUS_OK) {
        return NULL;
    }
    w->gap_count = op->kind == POINT_REGULAR ? cases_integer_gaps(&w->gaps, &w->basis) : 0;
    w->exception_count = cases_exceptions(&w->exceptions, &w->basis);
    w->radius = radius_of(op);
    return log->status == STATUS_OK ? w : NULL;
}

const char *working_radius_text(const working *w, notation style) {
    field *K = w->posed->ode.K;
    const bool latex = style == NOTATION_LATEX;
    if (w->radius.count == 0) {
        return latex ? "\\infty" : "infinity";
    }
    text list = text_new(field_pool(K));
    for (slong i = 0; i < w->radius.count; i++) {
        const number *distance = w->radius.obstacles[i].distance;
        const char *absolute = latex ? "\\left|%s\\right|" : "abs(%s)";
        text_add(&list, i > 0 ? ", " : "");
        text_format(&list, number_has_parameters(K, distance) ? absolute : "%s",
                    print_number(K, distance, style, POSITION_ALONE));
    }
    if (w->radius.count == 1) {
        return list.data;
    }
    return pool_format(field_pool(K), latex ? "\\min\\left(%s\\right)" : "min(%s)", list.data);
}

const char *working_ending_text(const working *w, const parameter_value *ending, notation style) {
    field *K = w->posed->ode.K;
    const char *value = print_number(K, ending->value, style, POSITION_ALONE);
    if (ending->parameter == NULL) {
        return pool_format(field_pool(K), "%s = 0", value);
    }
    return pool_format(field_pool(K), "%s = %s", print_name(K, ending->parameter, style), value);
}
