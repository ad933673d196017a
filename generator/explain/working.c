/* Gathers the facts about the series at one point. */
#include "explain/working.h"

/* A fact that cannot be computed within the limits is left out; the series are still reported. */
static bool has_no_log(const recipe *how) {
    field *K = how->op->ode->K;
    const bool none = series_log_count(how) == 1 && field_status(K) == STATUS_OK;
    diag_forgive(field_log(K));
    return none;
}

static void work_series(worked_series *out, const worked_block *b, const recipe *how, slong terms) {
    field *K = how->op->ode->K;
    out->terms = series_terms(how, terms);
    if (field_status(K) != STATUS_OK) {
        return;
    }
    out->finite_length = series_finite_length(how);
    slong lowest = 0;
    if (out->finite_length > 0 && how->op->exponential.length == 0 &&
        number_get_si(&lowest, how->exponent) && has_no_log(how)) {
        out->is_polynomial =
            how->op->point != NULL ? lowest >= 0 : lowest + out->finite_length <= 1;
    }
    if (out->finite_length == 1) {
        return;
    }
    if (closed_hypergeometric(&out->hypergeometric, how)) {
        out->general = GENERAL_HYPERGEOMETRIC;
        if (out->finite_length == 0) {
            out->ending_count = cases_endings(&out->endings, how, b->count_name);
        }
    } else if (out->finite_length == 0 && closed_exponential_sum(&out->exponential, how)) {
        out->general = GENERAL_EXPONENTIAL;
    }
}

static void work_block(worked_block *b, slong terms) {
    const local_basis *basis = b->basis;
    const local_operator *op = &basis->op;
    field *K = op->ode->K;
    b->names = notation_letters(op);
    b->term_index = wording_fresh_name(op, "kli");
    b->count_name = wording_fresh_name(op, "NM");
    terms = terms > 0 ? terms : EXPLAIN_DEFAULT_TERMS * op->root;
    const recipe *parts = NULL;
    b->particular_count = basis_recipes(&parts, basis, NULL, true);
    b->particular = POOL_NEW(field_pool(K), worked_series, b->particular_count);
    b->solutions = POOL_NEW(field_pool(K), worked_series, basis->count);
    for (slong i = 0; i < basis->count && field_ok(K); i++) {
        const recipe how = basis_recipe(basis, i);
        work_series(&b->solutions[i], b, &how, terms);
        b->has_repeated_exponent = b->has_repeated_exponent || basis->monomials[i].log_power > 0;
    }
    for (slong i = 0; i < b->particular_count && field_ok(K); i++) {
        work_series(&b->particular[i], b, &parts[i], terms);
    }
    if (op->kind != POINT_ORDINARY && field_ok(K)) {
        b->gap_count = cases_integer_gaps(&b->gaps, basis);
    }
}

const working *working_out(pool *memory, diag *log, const question *asked) {
    working *w = POOL_NEW(memory, working, 1);
    const parsed_question *posed = w->posed = question_read(memory, log, asked);
    if (posed == NULL ||
        formal_at(&w->formal, &posed->ode, posed->point, posed->direction) != STATUS_OK) {
        return NULL;
    }
    if (!w->formal.right_expands) {
        basis_refuse_right_side(&w->formal.op);
    }
    w->is_asymptotic = formal_is_asymptotic(&w->formal);
    w->blocks = POOL_NEW(memory, worked_block, w->formal.block_count);
    for (slong i = 0; i < w->formal.block_count && log->status == STATUS_OK; i++) {
        w->blocks[i] = (worked_block){.basis = &w->formal.blocks[i].basis,
                                      .first = w->formal.blocks[i].first,
                                      .first_particular = w->particular_count,
                                      .is_asymptotic = w->is_asymptotic};
        work_block(&w->blocks[i], asked->terms);
        w->particular_count += w->blocks[i].particular_count;
    }
    if (log->status != STATUS_OK) {
        return NULL;
    }
    w->exception_count = cases_exceptions(&w->exceptions, &w->formal);
    if (!w->is_asymptotic) {
        w->radius = radius_of(&w->formal.op);
    }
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

const char *working_ending_text(field *K, const parameter_value *ending, notation style) {
    const char *value = print_number(K, ending->value, style, POSITION_ALONE);
    if (ending->parameter == NULL) {
        return pool_format(field_pool(K), "%s = 0", value);
    }
    return pool_format(field_pool(K), "%s = %s", print_name(K, ending->parameter, style), value);
}
