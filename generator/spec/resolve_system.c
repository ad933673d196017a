/* An `equation` that is a system. The conditions are solved for an unknown, or a sum of unknowns,
 * that determines all those which they name; boundary/ carries the result over to the one wanted.
 */
#include <string.h>

#include "base/text.h"
#include "enclose/named.h"
#include "formula/formula.h"
#include "ode/wording.h"
#include "spec/eigenvalue.h"
#include "spec/resolver.h"

enum { WAY_SAMPLES = 32 };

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
        r->out->derived_text = wording_equation(r->K, &r->ode->written, NOTATION_PLAIN);
    }
}

/* NULL when that is just a derivative of the equation's own unknown. */
static const observable *observe(const linear_system *system, const elimination *from,
                                 eliminator *E, slong unknown, slong order) {
    combination found = {0};
    if (strcmp(from->ode.written.unknown, system->written.unknowns[unknown]) == 0) {
        return NULL;
    }
    if (!eliminate_express(&found, E, system->unknowns[unknown], order)) {
        diag_fail(field_log(system->K), STATUS_CANNOT, "%s is not shown to determine %s",
                  from->ode.written.unknown, system->written.unknowns[unknown]);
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
    pool scratch;
    pool_init(&scratch);
    eliminator *E = eliminate_open(&scratch, r->K, &system->reduced, cover);
    condition *list = POOL_NEW(r->memory, condition, problem->count);
    for (slong i = 0; i < problem->count; i++) {
        list[i] = problem->conditions[i];
        condition_term *terms = POOL_NEW(r->memory, condition_term, list[i].count);
        for (slong j = 0; j < list[i].count; j++) {
            terms[j] = list[i].terms[j];
            terms[j].written_as = observe(system, cover, E, terms[j].unknown, terms[j].order);
        }
        list[i].terms = terms;
    }
    problem->conditions = list;
    problem->ode = &cover->ode;
    problem->other_written_as = observe(system, cover, E, own, 0);
    problem->other = problem->other_written_as != NULL ? &wanted->ode : NULL;
    pool_clear(&scratch);
}

/* A point of the way from the first location of the conditions to the last, for a share from 0
 * to 1.
 */
static const number *point_on_way(field *K, const location way[2], const number *share) {
    const number *rest = number_sub(K, number_si(K, 1), share);
    const number *odds = number_pow_si(K, number_div(K, share, rest), 2);
    if (way[0].point != NULL && way[1].point != NULL) {
        return number_add(K, number_mul(K, rest, way[0].point), number_mul(K, share, way[1].point));
    }
    const number *above = way[0].point != NULL ? way[0].point : number_neg(K, number_inv(K, odds));
    return way[1].point != NULL ? number_sub(K, way[1].point, odds) : number_add(K, above, odds);
}

/* Whether the leading coefficient is seen to change its sign between the conditions. A search is
 * slow where an apparent singular point lies on its way. */
static bool has_sign_change(const boundary_problem *problem, const char *name,
                            const number *value) {
    field *K = problem->ode->K;
    location way[2] = {problem->conditions->terms->at, problem->conditions->terms->at};
    for (const condition *c = problem->conditions; c < problem->conditions + problem->count; c++) {
        for (const condition_term *term = c->terms; term < c->terms + c->count; term++) {
            way[0] = location_compare(K, term->at, way[0]) < 0 ? term->at : way[0];
            way[1] = location_compare(K, term->at, way[1]) > 0 ? term->at : way[1];
        }
    }
    bool is_seen[3] = {false};
    for (slong i = 1; i < WAY_SAMPLES; i++) {
        const size_t mark = field_mark(K);
        field_attempt trial;
        attempt_begin(&trial, K);
        const number *x = point_on_way(K, way, number_ratio(K, i, WAY_SAMPLES));
        const number *lead = expr_evaluate(K, problem->ode->coefficients[problem->ode->order], x);
        const int order = number_order(K, number_substitute(K, lead, name, value), number_si(K, 0));
        is_seen[attempt_end(&trial, K) ? 1 + (order > 0) - (order < 0) : 1] = true;
        field_release(K, mark, NULL, 0);
    }
    return is_seen[0] && is_seen[2];
}

/* Whether a condition is on an unknown that holds a part of the right-hand side. */
static bool has_rest(const boundary_problem *problem) {
    bool has = false;
    for (const condition *c = problem->conditions; c < problem->conditions + problem->count; c++) {
        for (const condition_term *term = c->terms; term < c->terms + c->count; term++) {
            has =
                has || (term->written_as != NULL && !expr_is_plainly_zero(term->written_as->rest));
        }
    }
    return has;
}

const char *system_pose_search(resolver *r, const char *name, const number *start) {
    const linear_system *system = r->system;
    const char *searched = r->ode->written.unknown;
    const bool is_scaled = r->given->eigenvalue->square_integral != NULL;
    if (is_scaled && (r->boundary.other != NULL || has_rest(&r->boundary))) {
        diag_fail(r->log, STATUS_CANNOT,
                  "`square_integral` needs the unknowns in the conditions to scale with %s, and "
                  "they are not shown to",
                  searched);
        diag_remedy(r->log, "leave it out, and fix the scale in `conditions`");
    }
    bool is_crossed = !is_scaled && has_sign_change(&r->boundary, name, start);
    for (slong j = 0; j < system->written.count && is_crossed && field_ok(r->K); j++) {
        const elimination *wanted =
            linear_system_fixes(system, j) ? NULL : linear_system_eliminate(system, j);
        boundary_problem posed = r->boundary;
        if (wanted != NULL) {
            system_pose(&posed, r, wanted);
            is_crossed = has_sign_change(&posed, name, start);
        }
        if (!is_crossed) {
            searched = system->written.unknowns[j];
            r->boundary = posed;
        }
    }
    return searched;
}

slong system_posed_order(const resolver *r, const char *unknown) {
    const elimination *again = linear_system_eliminate(r->system, index_of(r->system, unknown));
    boundary_problem posed = r->boundary;
    if (again != NULL) {
        system_pose(&posed, r, again);
    }
    return field_ok(r->K) ? posed.ode->order : 0;
}

void system_check_branches(resolver *r) {
    field *K = r->K;
    for (slong i = 0; r->system != NULL && i < r->system->branches.count && field_ok(K); i++) {
        const expr *node = r->system->branches.nodes[i];
        const expr *tree = node->kind == EXPR_POW ? expr_call(K, FUNCTION_LOG, node->left) : node;
        const number *range[2];
        resolver_span(range, r);
        resolver_go_to(r, KEY_DOMAIN);
        field_attempt trial;
        attempt_begin(&trial, K);
        formula_check(K, &tree, r->system->written.variable, range, NULL);
        if (!attempt_end(&trial, K)) {
            diag_fail(r->log, STATUS_CANNOT,
                      "%s, in the system, is not shown to be real and free of branch points "
                      "between %s and %s",
                      wording_expr(r->ode, node, NOTATION_PLAIN),
                      range[0] != NULL ? number_text(K, range[0]) : "-infinity",
                      range[1] != NULL ? number_text(K, range[1]) : "infinity");
            diag_remedy(r->log, "keep the domain and the conditions to a stretch where it is");
        }
    }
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
