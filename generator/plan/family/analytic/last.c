/* Moves the solution from each centre to its argument, and then computes the formula. */
#include "plan/family/analytic/last.h"

#include "frobenius/solution.h"
#include "plan/family/analytic/direct.h"
#include "plan/family/analytic/formula.h"
#include "plan/family/end/end.h"
#include "program/specialise.h"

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
    const step_id gain = elementary_positive_inverse(code, algebra_sub(code, code->one, h));
    const step_id change = algebra_mul(code, norm, algebra_mul(code, h, gain));
    for (slong j = 0; j < m; j++) {
        state[j] =
            algebra_widen(code, state[j], algebra_mul(code, change, algebra_power(code, rate, j)));
    }
}

/* The inner solution and its derivatives at the argument, by the mean value theorem from those at
 * the centre. */
static const step_id *moved_to(algebra *code, const request *inner, const step_id *given,
                               step_id centre, step_id argument) {
    field *K = inner->K;
    const equation *ode = inner->solution->basis.op.ode;
    const slong count = inner->derivatives + 1;
    algebra_role(code, "at_argument");
    const step_id delta = algebra_sub(code, argument, centre);
    const step_id around = algebra_widen(code, centre, delta);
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

/* Each test fails for NaN, which so gives an end. */
static step_id clamped(algebra *code, const request *inner, step_id u) {
    const step_id low = algebra_constant(code, number_arf(inner->K, inner->rounded_ends[0]));
    const step_id high = algebra_constant(code, number_arf(inner->K, inner->rounded_ends[1]));
    const step_id capped = algebra_choose(code, algebra_sub(code, u, high), u, high);
    return algebra_choose(code, algebra_sub(code, low, u), capped, low);
}

static const program *specialised(const algebra *code, step_list results, value_kind kind) {
    return program_specialise(
        &code->form, (specialisation){.arithmetic = kind, .results = results, .result_kind = kind});
}

algebra *last_program_open(const step_id **state, pool *memory, const request *outer,
                           const family *route, slong count) {
    const slong balls = count * (route->wanted->derivatives + 1);
    algebra *code = algebra_new(memory, outer, balls + count);
    step_id *ids = POOL_NEW(memory, step_id, balls);
    for (slong k = 0; k < balls; k++) {
        ids[k] = algebra_state_input(code, k);
        code->form.steps[ids[k]].kind = KIND_BALL;
    }
    for (slong k = 0; k < count; k++) {
        step *centre = &code->form.steps[algebra_state_input(code, balls + k)];
        centre->kind = KIND_SINGLE;
        centre->name = pool_format(memory, "all_centres[%ld]", (long)k);
    }
    *state = ids;
    return code;
}

void last_program_close(family *route, const algebra *code, step_list centres, step_list results) {
    last_program *own = POOL_NEW(code->memory, last_program, 1);
    own->argument = specialised(code, centres, KIND_SINGLE);
    own->finish = specialised(code, results, route->start.shape.careful);
    own->width = route->wanted->derivatives + 1;
    route->wanted = code->wanted;
    route->last = own;
}

void last_program_add(family *route, pool *memory, const request *outer, const path_request *way) {
    if (outer->solution != NULL || outer->inner == NULL) {
        return;
    }
    const request *inner = route->wanted;
    const slong width = inner->derivatives + 1;
    slong count = 0;
    direct_call *calls = family_formula_calls(&count, outer);
    const step_id *state = NULL;
    algebra *code = last_program_open(&state, memory, outer, route, count);
    step_list centres = {0};
    for (slong k = 0; k < count; k++) {
        calls[k].values = end_finite_results(code, way, state + k * width, width);
        const direct_request argument = {.tree = calls[k].argument, .tail = way->most.tail};
        const step_id u = direct_lower(code, argument, NULL);
        step_list_add(memory, &centres, u == INPUT_X ? u : clamped(code, inner, u));
        if (u != INPUT_X) {
            const step_id centre = algebra_state_input(code, count * width + k);
            calls[k].values = moved_to(code, inner, calls[k].values, centre, u);
        }
    }
    last_program_close(route, code, centres,
                       family_formula_lower(code, calls, count, way->most.tail));
}
