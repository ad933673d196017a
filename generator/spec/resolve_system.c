/* An `equation` that is a system. The conditions are solved for an unknown, or a sum of unknowns,
 * that determines all those which they name; boundary/ carries the result over to the one wanted.
 */
#include <string.h>

#include "base/text.h"
#include "enclose/named.h"
#include "ode/wording.h"
#include "spec/resolver.h"

static slong index_of(const linear_system *system, const char *name) {
    slong i = 0;
    while (i + 1 < system->written.count && strcmp(system->written.unknowns[i], name) != 0) {
        i++;
    }
    return i;
}

/* The index of the first unknown in the tree that the conditions have a say in, or -1. */
static slong first_free_unknown(const linear_system *system, const expr *e) {
    if (e == NULL || !e->has_unknown) {
        return -1;
    }
    if (e->kind == EXPR_UNKNOWN) {
        const slong i = index_of(system, e->unknown);
        return linear_system_fixes(system, i) ? -1 : i;
    }
    const slong left = first_free_unknown(system, e->left);
    return left >= 0 ? left : first_free_unknown(system, e->right);
}

static slong choose_unknown(const resolver *r) {
    const parsed_system *written = &r->system->written;
    if (r->given->unknown != NULL) {
        resolver_go_to(r, KEY_UNKNOWN);
        return written->chosen;
    }
    if (r->given->value != NULL) {
        resolver_go_to(r, KEY_VALUE);
        const slong found = first_free_unknown(r->system, parse_value(r->names, r->given->value));
        return FLINT_MAX(found, 0);
    }
    text list = text_new(r->memory);
    for (slong i = 0; i < written->count; i++) {
        text_format(&list, "%s%s", i > 0 ? ", " : "", written->unknowns[i]);
    }
    diag_fail(r->log, STATUS_BAD_INPUT, "`unknown` is missing, and the system has several: %s",
              list.data);
    diag_remedy(r->log, "name the one to emit, as in unknown = \"%s\"", written->unknowns[0]);
    return 0;
}

void resolve_system(resolver *r) {
    const spec_solution *given = r->given;
    linear_system *system = POOL_NEW(r->memory, linear_system, 1);
    r->system = system;
    if (linear_system_read(system, r->K, r->names, given->equation, given->unknown,
                           given->variable) != STATUS_OK) {
        return;
    }
    const slong chosen = choose_unknown(r);
    if (field_ok(r->K) && given->initial != NULL) {
        resolver_go_to(r, KEY_INITIAL);
        diag_fail(r->log, STATUS_BAD_INPUT, "`initial` does not say whose values these are");
        diag_remedy(r->log,
                    "give a system `conditions`, as in conditions = { \"%s(%s) = %s\", ... }",
                    system->written.unknowns[0], given->point, given->initial[0]);
    }
    if (linear_system_require_free(system, chosen) != STATUS_OK) {
        return;
    }
    resolver_go_to(r, KEY_EQUATION);
    const elimination *found = r->emitted = linear_system_eliminate(system, chosen);
    if (found != NULL) {
        *r->ode = found->ode;
        const char *left = wording_expr(r->ode, r->ode->written.left, NOTATION_PLAIN);
        r->out->derived_text =
            pool_format(r->memory, "%s = %s", left,
                        wording_expr(r->ode, r->ode->written.right, NOTATION_PLAIN));
    }
}

/* NULL when that is just a derivative of the equation's own unknown. */
static const observable *observe(const linear_system *system, const elimination *from,
                                 slong unknown, slong order) {
    combination found = {0};
    if (strcmp(from->ode.written.unknown, system->written.unknowns[unknown]) == 0 ||
        !linear_system_express(&found, system, from, unknown, order)) {
        return NULL;
    }
    observable *own = POOL_NEW(field_pool(system->K), observable, 1);
    *own = (observable){found.u, from->ode.order, found.v};
    while (own->count > 0 && expr_is_plainly_zero(own->factors[own->count - 1])) {
        own->count--;
    }
    return own;
}

void system_pose(boundary_problem *problem, const resolver *r, const elimination *wanted) {
    const linear_system *system = r->system;
    const slong own = index_of(system, wanted->ode.written.unknown);
    bool *is_needed = POOL_NEW(r->memory, bool, system->written.count);
    is_needed[own] = true;
    for (slong i = 0; i < problem->count; i++) {
        for (slong j = 0; j < problem->conditions[i].count; j++) {
            is_needed[problem->conditions[i].terms[j].unknown] = true;
        }
    }
    const elimination *cover = linear_system_cover(system, wanted, is_needed);
    if (cover == NULL) {
        return;
    }
    condition *list = POOL_NEW(r->memory, condition, problem->count);
    for (slong i = 0; i < problem->count; i++) {
        list[i] = problem->conditions[i];
        condition_term *terms = POOL_NEW(r->memory, condition_term, list[i].count);
        for (slong j = 0; j < list[i].count; j++) {
            terms[j] = list[i].terms[j];
            terms[j].written_as = observe(system, cover, terms[j].unknown, terms[j].order);
        }
        list[i].terms = terms;
    }
    problem->conditions = list;
    problem->ode = &cover->ode;
    problem->other_written_as = observe(system, cover, own, 0);
    problem->other = problem->other_written_as != NULL ? &wanted->ode : NULL;
}

static bool is_zero_solution(const equation *ode, const conditions *pin) {
    bool is_zero = equation_is_homogeneous(ode);
    for (slong i = 0; i < ode->order && is_zero; i++) {
        is_zero = number_test_zero(ode->K, pin->weights[i]) == TRUTH_YES;
    }
    return is_zero;
}

const expr *system_unknown(const resolver *r, const char *name) {
    const slong index = index_of(r->system, name);
    const expr *zero = expr_si(r->K, 0);
    if (linear_system_fixes(r->system, index)) {
        return r->system->unknowns[index].v;
    }
    if (r->given->conditions == NULL) {
        diag_fail(r->log, STATUS_BAD_INPUT, "`leading` says nothing of the unknown %s", name);
        diag_remedy(r->log, "give `conditions` in its place");
        return zero;
    }
    const elimination *wanted = linear_system_eliminate(r->system, index);
    boundary_problem *problem = POOL_NEW(r->memory, boundary_problem, 1);
    conditions pin = r->conditions;
    *problem = r->boundary;
    if (wanted != NULL) {
        system_pose(problem, r, wanted);
    }
    if (wanted == NULL || !field_ok(r->K) || boundary_solve(&pin, problem) != STATUS_OK ||
        is_zero_solution(&wanted->ode, &pin)) {
        return zero;
    }
    pin.ends[0] = r->out->ends[0];
    pin.ends[1] = r->out->ends[1];
    const local_solution *y = solution_pin(&wanted->ode, &pin);
    const named_function *f = y != NULL ? named_of_solution(r->K, name, y, r->out->ends) : NULL;
    return f != NULL ? expr_named(r->K, f, 0, expr_variable(r->K)) : zero;
}
