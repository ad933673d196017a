/* Builds a formula's programs from direct.h. */
#include "plan/family/analytic/formula.h"

#include "frobenius/solution.h"
#include "plan/family/analytic/direct.h"
#include "plan/family/end/end.h"
#include "program/specialise.h"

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

static const step_id *state_inputs(const algebra *code, slong count) {
    step_id *ids = POOL_NEW(code->memory, step_id, count);
    for (slong k = 0; k < count; k++) {
        ids[k] = algebra_state_input(code, k);
    }
    return ids;
}

static step_id lower_reporting(algebra *code, const expr *tree, const char *subject) {
    const request *wanted = code->wanted;
    diag *log = field_log(wanted->K);
    const step_id *unknowns =
        state_inputs(code, code->form.input_count - algebra_state_input(code, 0));
    flaw found = {0};
    log->where = wanted->formula_place;
    const step_id id = direct_lower(
        code, (direct_request){tree, unknowns, bound_2exp(-wanted->type->precision)}, &found);
    if (found.hit.found && field_ok(wanted->K)) {
        box_report_limit(wanted, found.hit, found.reason);
        diag_fail(log, STATUS_CANNOT, "%s is not shown to be real and finite at %s, where %s",
                  subject, found.hit.where, found.reason);
        diag_remedy(log, "keep the domain and the ranges away from there");
    }
    return id;
}

static void check_fields(const request *wanted) {
    diag *log = field_log(wanted->K);
    if (wanted->ends[0] == NULL || wanted->ends[1] == NULL) {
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
    const interval range = wanted->argument != NULL ? family_formula_range(wanted, wanted->argument)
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

status family_formula_start(symbolic_solution *out, const request *wanted) {
    pool *memory = field_pool(wanted->K);
    *out = (symbolic_solution){.wanted = wanted, .is_formula = true};
    check_fields(wanted);
    const slong size = family_formula_order(wanted) + 1;
    for (slong d = 0; d <= wanted->derivatives && field_ok(wanted->K); d++) {
        lower_reporting(algebra_new(memory, wanted, size), derivative_of(wanted, d),
                        d == 0 ? "the formula"
                               : pool_format(memory, "derivative %ld of the formula", (long)d));
    }
    return wanted->inner != NULL && field_ok(wanted->K) ? symbolic_at_point(out, inner_of(wanted))
                                                        : field_status(wanted->K);
}

static bound rounded_outward(const format *type, bound end, arf_rnd_t mode) {
    return bound_round(type, bound_shorten(end, RANGE_BITS, mode), mode);
}

interval family_formula_range(const request *wanted, const expr *tree) {
    diag *log = field_log(wanted->K);
    algebra *code = algebra_new(field_pool(wanted->K), wanted, 0);
    const step_id id =
        lower_reporting(code, expr_lower(wanted->K, tree), "the function's argument");
    interval **cells = NULL;
    const slong count = box_cells(&cells, code, box_declared(code));
    interval range = {bound_infinity(), bound_neg(bound_infinity())};
    for (slong i = 0; i < count * RANGE_PARTS; i++) {
        interval *box = cells[i / RANGE_PARTS];
        box[INPUT_X] =
            box_part(interval_between(wanted->rounded_ends), i % RANGE_PARTS, RANGE_PARTS);
        range = interval_hull(range, box_range(code, id, box));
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

static step_list lower_all(algebra *code, const step_id *unknowns, bound tail) {
    step_list results = {0};
    for (slong d = 0; d <= code->wanted->derivatives; d++) {
        const direct_request formula = {derivative_of(code->wanted, d), unknowns, tail};
        step_list_add(code->memory, &results, direct_lower(code, formula, NULL));
    }
    return results;
}

bool family_formula_build(family *out, pool *memory, const path_request *way) {
    const request *wanted = way->start->wanted;
    algebra *code = algebra_new(memory, wanted, 0);
    series_results results = {.nested = STEP_NONE, .careful = way->careful};
    code->in_pairs = way->in_pairs;
    results.derivatives = lower_all(code, NULL, way->most.tail);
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

static step_id minus(algebra *code, step_id a, step_id b) {
    return algebra_add(code, a, algebra_neg(code, b));
}

/* y^(order) = the sum of slopes[j]*y^(j), plus slopes[order]. */
static const expr **solved_equation(const equation *ode) {
    field *K = ode->K;
    const expr **slopes = POOL_NEW(field_pool(K), const expr *, ode->order + 1);
    for (slong j = 0; j <= ode->order; j++) {
        const expr *above = j < ode->order ? expr_neg(K, ode->coefficients[j]) : ode->right;
        slopes[j] = expr_lower(K, expr_div(K, above, ode->coefficients[ode->order]));
    }
    return slopes;
}

/* Balls that hold the state anywhere within |delta| of the centre, which the ball `around` holds.
 */
static void widen_state(step_id *state, algebra *code, const equation *ode, step_id around,
                        step_id delta) {
    const expr **slopes = solved_equation(ode);
    const slong m = ode->order;
    step_id rate = code->zero;
    for (slong j = 0; j < m; j++) {
        const step_id g = elementary_value(code, slopes[j], around, NULL);
        const step_id root = algebra_constant(code, number_ratio(ode->K, 1, 2 * (m - j)));
        const step_id square = algebra_muladd(code, g, g, code->one);
        rate = algebra_add(code, rate, algebra_term(code, code->one, square, root, 0));
    }
    step_id norm = code->zero;
    for (slong j = 0; j <= m; j++) {
        const step_id entry = j < m ? state[j] : elementary_value(code, slopes[m], around, NULL);
        norm = algebra_widen(code, norm, algebra_div(code, entry, algebra_power(code, rate, j)));
    }
    const step_id speed = algebra_mul(code, algebra_integer(code, m), rate);
    const step_id h = algebra_mul(code, speed, algebra_abs(code, delta));
    const step_id gain = elementary_positive_inverse(code, minus(code, code->one, h));
    const step_id change = algebra_mul(code, norm, algebra_mul(code, h, gain));
    for (slong j = 0; j < m; j++) {
        state[j] =
            algebra_widen(code, state[j], algebra_mul(code, change, algebra_power(code, rate, j)));
    }
}

/* The inner solution and its derivatives at the argument, by the mean value theorem from those at
 * the centre. */
static const step_id *moved_to(algebra *code, const request *inner, const step_id *given,
                               step_id argument) {
    field *K = inner->K;
    const equation *ode = inner->solution->basis.op.ode;
    const slong count = inner->derivatives + 1;
    algebra_role(code, "at_argument");
    const step_id delta = minus(code, argument, INPUT_CENTRE);
    const step_id around = algebra_widen(code, INPUT_CENTRE, delta);
    step_id *between = POOL_NEW(code->memory, step_id, count + 1);
    const expr **slopes = solved_equation(ode);
    const expr *next = slopes[ode->order];
    for (slong j = 0; j < ode->order; j++) {
        between[j] = given[j];
        next = expr_add(K, next, expr_mul(K, slopes[j], expr_unknown(K, j)));
    }
    widen_state(between, code, ode, around, delta);
    for (slong j = ode->order; j <= count; j++) {
        between[j] = elementary_value(code, next, around, between);
        next = expr_lower(K, expr_derivative(K, next));
    }
    /* At a singular point the slopes are not finite, and the centre is the argument itself. */
    const step_id is_apart = algebra_neg(code, algebra_abs(code, delta));
    step_id *moved = POOL_NEW(code->memory, step_id, count);
    for (slong j = 0; j < count; j++) {
        const step_id corrected = algebra_muladd(code, delta, between[j + 1], given[j]);
        moved[j] = algebra_choose(code, is_apart, corrected, given[j]);
    }
    return moved;
}

static const program *clamped_argument(algebra *code, const request *inner, step_id u) {
    const step_id low = algebra_constant(code, number_arf(inner->K, inner->rounded_ends[0]));
    const step_id high = algebra_constant(code, number_arf(inner->K, inner->rounded_ends[1]));
    /* Each test fails for NaN, which so gives an end. */
    const step_id capped = algebra_choose(code, minus(code, u, high), u, high);
    step_list results = {0};
    step_list_add(code->memory, &results, algebra_choose(code, minus(code, low, u), capped, low));
    return program_specialise(&code->form, (specialisation){.arithmetic = KIND_SINGLE,
                                                            .results = results,
                                                            .result_kind = KIND_SINGLE});
}

void family_formula_finish(family *route, pool *memory, const request *outer,
                           const path_request *way) {
    if (outer->solution != NULL || outer->inner == NULL) {
        return;
    }
    const request *inner = route->wanted;
    const bound tail = way->most.tail;
    const slong count = inner->derivatives + 1;
    last_program *own = POOL_NEW(memory, last_program, 1);
    algebra *code = algebra_new(memory, outer, count);
    const step_id *unknowns = state_inputs(code, count);
    for (slong k = 0; k < count; k++) {
        code->form.steps[unknowns[k]].kind = KIND_BALL;
    }
    unknowns = end_finite_results(code, way, unknowns, count);
    if (outer->argument != NULL) {
        const direct_request argument = {expr_lower(outer->K, outer->argument), NULL, tail};
        const step_id u = direct_lower(code, argument, NULL);
        own->argument = clamped_argument(code, inner, u);
        unknowns = moved_to(code, inner, unknowns, u);
    }
    const value_kind kind = route->start.shape.careful;
    const step_list results = lower_all(code, unknowns, tail);
    own->finish = program_specialise(
        &code->form, (specialisation){.arithmetic = kind, .results = results, .result_kind = kind});
    route->wanted = outer;
    route->last = own;
}
