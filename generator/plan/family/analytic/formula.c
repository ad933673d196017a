/* Builds a formula's programs from direct.h. */
#include "plan/family/analytic/formula.h"

enum { RANGE_PARTS = 16, RANGE_BITS = 12 };

static const expr *derivative_of(const request *wanted, slong d) {
    const expr *tree = expr_lower(wanted->K, wanted->formula);
    for (slong k = 0; k < d; k++) {
        tree = expr_lower(wanted->K, expr_derivative(wanted->K, tree));
    }
    return tree;
}

static slong order_in(const expr *e) {
    if (e == NULL || e->kind == EXPR_UNKNOWN || e->kind == EXPR_NAMED) {
        return e != NULL ? e->order : 0;
    }
    const slong left = order_in(e->left);
    const slong right = order_in(e->right);
    return FLINT_MAX(left, right);
}

slong family_formula_order(const request *wanted) {
    const slong own = order_in(wanted->formula);
    const slong last = order_in(derivative_of(wanted, wanted->derivatives));
    return FLINT_MAX(own, last);
}

static void add_calls(direct_call **calls, slong *count, field *K, const expr *e) {
    if (e == NULL || !(e->has_named || e->has_unknown)) {
        return;
    }
    if (e->kind != EXPR_NAMED && e->kind != EXPR_UNKNOWN) {
        add_calls(calls, count, K, e->left);
        add_calls(calls, count, K, e->right);
        return;
    }
    const expr *argument = direct_argument(K, e);
    for (slong i = 0; i < *count; i++) {
        if (expr_same(K, (*calls)[i].argument, argument)) {
            return;
        }
    }
    *POOL_APPEND(field_pool(K), *calls, *count) = (direct_call){argument, NULL};
}

direct_call *family_formula_calls(slong *count, const request *wanted) {
    direct_call *calls = NULL;
    *count = 0;
    add_calls(&calls, count, wanted->K, derivative_of(wanted, 0));
    return calls;
}

static step_id lower_reporting(algebra *code, direct_request formula, const char *subject) {
    const request *wanted = code->wanted;
    diag *log = field_log(wanted->K);
    flaw found = {0};
    log->where = wanted->formula_place;
    formula.tail = bound_2exp(-wanted->type->precision);
    const step_id id = direct_lower(code, formula, &found);
    if (found.hit.found && field_ok(wanted->K)) {
        box_report_limit(wanted, found.hit, found.reason);
        diag_fail(log, STATUS_CANNOT, "%s is not shown to be real and finite at %s, where %s",
                  subject, found.hit.where, found.reason);
        diag_remedy(log, "keep the domain and the ranges away from there");
    }
    return id;
}

static bool has_complex_number(field *K, const expr *e) {
    return e != NULL && ((e->kind == EXPR_NUMBER && number_test_real(K, e->value) == TRUTH_NO) ||
                         has_complex_number(K, e->left) || has_complex_number(K, e->right));
}

static void check_fields(const request *wanted) {
    diag *log = field_log(wanted->K);
    if (has_complex_number(wanted->K, wanted->formula)) {
        log->where = wanted->formula_place;
        diag_fail(log, STATUS_CANNOT, "with run-time parameters, a formula's numbers must be real");
        diag_remedy(log, "write it without I");
    } else if (wanted->ends[0] == NULL || wanted->ends[1] == NULL) {
        log->where = wanted->domain_place;
        diag_fail(log, STATUS_CANNOT,
                  "with run-time parameters, this formula needs a finite domain");
        diag_remedy(log, "give finite ends");
    } else if (wanted->inner == NULL && wanted->method == METHOD_PIECEWISE) {
        log->where = wanted->method_place;
        diag_fail(log, STATUS_CANNOT,
                  "with run-time parameters, an elementary formula is computed in one piece");
        diag_remedy(log, "leave `method` out");
    }
}

const request *family_formula_by_parts(const request *wanted) {
    request *copy = POOL_NEW(field_pool(wanted->K), request, 1);
    *copy = *wanted;
    copy->solution = NULL;
    copy->derived_text = NULL;
    copy->open_conditions = NULL;
    copy->pinned_far = NULL;
    if (wanted->inner != NULL && wanted->inner->pinned_far != NULL) {
        request far = *copy;
        far.inner = wanted->inner->pinned_far;
        copy->pinned_far = family_formula_by_parts(&far);
    }
    return copy;
}

/* Over the box of `wanted`, which may have been narrowed since it was resolved. */
static const request *inner_of(const request *wanted) {
    field *K = wanted->K;
    request *inner = POOL_NEW(field_pool(K), request, 1);
    *inner = *wanted->inner;
    inner->parameters = wanted->parameters;
    const interval range = wanted->argument != NULL ? family_formula_range(wanted)
                                                    : interval_between(wanted->rounded_ends);
    for (int side = 0; side < 2 && field_ok(K); side++) {
        const bound end = side == 0 ? range.low : range.high;
        if (arf_cmp(AS_ARF(end), inner->rounded_ends[side]) * (1 - 2 * side) > 0) {
            inner->rounded_ends[side] = bound_keep(field_pool(K), end);
            inner->ends[side] = number_arf(K, AS_ARF(end));
        }
    }
    return inner;
}

status family_formula_step(symbolic_solution *out, const request *wanted) {
    *out = (symbolic_solution){.wanted = wanted};
    return wanted->inner != NULL ? symbolic_at_centre(out, inner_of(wanted)) : STATUS_OK;
}

static void check_derivative(const request *wanted, slong d) {
    pool *memory = field_pool(wanted->K);
    const slong width = family_formula_order(wanted) + 1;
    slong count = 0;
    direct_call *calls = family_formula_calls(&count, wanted);
    algebra *code = algebra_new(memory, wanted, count * width);
    step_id *values = POOL_NEW(memory, step_id, count * width);
    for (slong i = 0; i < count * width; i++) {
        values[i] = algebra_state_input(code, i);
        calls[i / width].values = values + i / width * width;
    }
    lower_reporting(code, (direct_request){derivative_of(wanted, d), calls, .call_count = count},
                    d == 0 ? "the formula"
                           : pool_format(memory, "derivative %ld of the formula", (long)d));
}

status family_formula_start(symbolic_solution *out, const request *wanted) {
    *out = (symbolic_solution){.wanted = wanted, .is_formula = true};
    check_fields(wanted);
    for (slong d = 0; d <= wanted->derivatives && field_ok(wanted->K); d++) {
        check_derivative(wanted, d);
    }
    return wanted->inner != NULL && field_ok(wanted->K) ? symbolic_at_point(out, inner_of(wanted))
                                                        : field_status(wanted->K);
}

static bound rounded_outward(const format *type, bound end, arf_rnd_t mode) {
    return bound_round(type, bound_shorten(end, RANGE_BITS, mode), mode);
}

static interval range_of(const request *wanted, const expr *tree) {
    algebra *code = algebra_new(field_pool(wanted->K), wanted, 0);
    const step_id id =
        lower_reporting(code, (direct_request){.tree = tree}, "the function's argument");
    interval **cells = NULL;
    const slong count = box_cells(&cells, code, box_declared(code));
    interval range = {bound_infinity(), bound_neg(bound_infinity())};
    for (slong i = 0; i < count * RANGE_PARTS; i++) {
        interval *box = cells[i / RANGE_PARTS];
        box[INPUT_X] =
            box_part(interval_between(wanted->rounded_ends), i % RANGE_PARTS, RANGE_PARTS);
        range = interval_hull(range, box_range(code, id, box));
    }
    return range;
}

interval family_formula_range(const request *wanted) {
    diag *log = field_log(wanted->K);
    slong count = 0;
    const direct_call *calls = family_formula_calls(&count, wanted);
    interval range = range_of(wanted, calls->argument);
    for (slong i = 1; i < count; i++) {
        range = interval_hull(range, range_of(wanted, calls[i].argument));
    }
    if (interval_is_finite(range)) {
        range.low = rounded_outward(wanted->type, range.low, ARF_RND_FLOOR);
        range.high = rounded_outward(wanted->type, range.high, ARF_RND_CEIL);
    }
    if (!interval_is_finite(range) && field_ok(wanted->K)) {
        diag_fail(log, STATUS_CANNOT, "no bound is found on the function's argument");
        diag_remedy(log, "narrow the domain or the ranges, to keep it away from any pole");
    }
    return range;
}

step_list family_formula_lower(algebra *code, const direct_call *calls, slong count, bound tail) {
    step_list results = {0};
    for (slong d = 0; d <= code->wanted->derivatives; d++) {
        const direct_request formula = {derivative_of(code->wanted, d), calls, count, tail};
        step_list_add(code->memory, &results, direct_lower(code, formula, NULL));
    }
    return results;
}

bool family_formula_build(family *out, pool *memory, const path_request *way) {
    const request *wanted = way->start->wanted;
    algebra *code = algebra_new(memory, wanted, 0);
    series_results results = {.nested = STEP_NONE, .careful = way->careful};
    code->in_pairs = way->in_pairs;
    results.derivatives = family_formula_lower(code, NULL, 0, way->most.tail);
    results.state = (step_list){results.derivatives.ids, 1};
    *out = (family){.wanted = wanted,
                    .in_pairs = way->in_pairs,
                    .served = interval_between(wanted->rounded_ends)};
    out->start =
        (family_series){.code = code,
                        .shape = {.terms = 1, .in_pairs = way->in_pairs, .careful = way->careful},
                        .state_size = 1,
                        .functions = series_functions_of(code, results)};
    return field_ok(wanted->K);
}
