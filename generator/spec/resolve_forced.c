/* A right-hand side that holds catalog functions, where infinity is an end or has a condition. */
#include "formula/forced.h"
#include "ode/wording.h"
#include "spec/resolver.h"

/* Widens the range so that it holds the place. */
static void take_in(const number *range[2], field *K, location at) {
    for (int end = 0; end < 2; end++) {
        const int outward = 2 * end - 1;
        if (at.point == NULL
                ? at.sign == outward
                : range[end] != NULL && number_compare(K, at.point, range[end]) == outward) {
            range[end] = at.point;
        }
    }
}

void resolver_span(const number *range[2], const resolver *r) {
    const boundary_problem *problem = &r->boundary;
    range[0] = r->out->ends[0];
    range[1] = r->out->ends[1];
    if (r->given->conditions == NULL) {
        take_in(range, r->K,
                (location){r->conditions.point, r->conditions.at_minus_infinity ? -1 : 1});
    }
    for (slong i = 0; i < problem->count; i++) {
        for (slong j = 0; j < problem->conditions[i].count; j++) {
            take_in(range, r->K, problem->conditions[i].terms[j].at);
        }
    }
}

bool solve_forced_conditions(resolver *r) {
    const boundary_problem *problem = &r->boundary;
    if (!problem->ode->right->has_named ||
        !(forced_names_infinity(problem, -1) || forced_names_infinity(problem, 1))) {
        return false;
    }
    const number *range[2];
    resolver_span(range, r);
    const raised_equation *both = forced_raise(problem->ode, range);
    if (both != NULL && forced_solve(&r->conditions, both, problem) == STATUS_OK) {
        r->ode = POOL_NEW(r->memory, equation, 1);
        *r->ode = *both->raised;
        r->is_raised = true;
    }
    return both != NULL;
}

static void raise_solution(resolver *r) {
    const local_solution *y = r->out->solution;
    const number *range[2] = {r->out->ends[0], r->out->ends[1]};
    if ((range[0] != NULL && range[1] != NULL) || y->formal != NULL || y->basis.op.point == NULL ||
        r->conditions.keeps_parameters) {
        return;
    }
    take_in(range, r->K, (location){y->basis.op.point, 0});
    const raised_equation *both = forced_raise(y->basis.op.ode, range);
    if (both != NULL) {
        r->out->solution = forced_solution(both, y, r->out->ends);
        r->is_raised = r->out->solution != NULL;
    }
}

void raise_for_infinity(resolver *r) {
    raise_solution(r);
    if (r->is_raised) {
        const equation *ode = r->out->solution->basis.op.ode;
        const char *left = wording_expr(ode, ode->written.left, NOTATION_PLAIN);
        r->out->conditions_text = pool_format(
            r->memory, "%s; it is served as a solution of %s = %s", r->out->conditions_text, left,
            wording_expr(ode, ode->written.right, NOTATION_PLAIN));
    }
}
