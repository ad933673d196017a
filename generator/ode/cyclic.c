/* Which unknowns of a system the solution of a derived equation determines, and the search for a
 * combination that determines several: a cyclic vector. */
#include "ode/linear_system.h"

#include "syntax/print.h"

static const elimination *eliminate_to(const linear_system *system, combination wanted,
                                       const char *name) {
    elimination *found = POOL_NEW(field_pool(system->K), elimination, 1);
    eliminate(found, system->K, &system->reduced, wanted, name);
    if (!field_ok(system->K)) {
        return NULL;
    }
    derivation *origin = POOL_NEW(field_pool(system->K), derivation, 1);
    *origin = *found->ode.derivation;
    origin->branches = system->branches;
    found->ode.derivation = origin;
    found->ode.system = system;
    return found;
}

bool linear_system_fixes(const linear_system *system, slong unknown) {
    bool is_fixed = true;
    for (slong i = 0; i < system->reduced.size; i++) {
        is_fixed = is_fixed && expr_is_plainly_zero(system->unknowns[unknown].u[i]);
    }
    return is_fixed;
}

status linear_system_require_free(const linear_system *system, slong unknown) {
    field *K = system->K;
    if (field_ok(K) && linear_system_fixes(system, unknown)) {
        const char *value = print_expr(K, system->unknowns[unknown].v, system->written.variable,
                                       NULL, NOTATION_PLAIN, POSITION_ALONE);
        diag_fail(field_log(K), STATUS_BAD_INPUT,
                  "the system leaves nothing free in %s, which is %s",
                  system->written.unknowns[unknown], value);
        diag_remedy(field_log(K),
                    "choose another unknown; in a spec, write formula = \"%s\" for this one",
                    value);
    }
    return field_status(K);
}

const elimination *linear_system_eliminate(const linear_system *system, slong unknown) {
    return eliminate_to(system, system->unknowns[unknown], system->written.unknowns[unknown]);
}

/* Whether it determines each of the unknowns from `first` to just before `end` that `is_needed`. */
static bool determines(const linear_system *system, const elimination *from, const bool *is_needed,
                       slong first, slong end) {
    pool scratch;
    pool_init(&scratch);
    const bool is_cyclic = from->ode.order == system->reduced.size;
    eliminator *E = is_cyclic ? NULL : eliminate_open(&scratch, system->K, &system->reduced, from);
    bool does = true;
    for (slong j = first; does && E != NULL && j < end; j++) {
        does = !is_needed[j] || eliminate_express(NULL, E, system->unknowns[j], 0);
    }
    pool_clear(&scratch);
    return does;
}

/* The equation of y + factor*(an unknown), where y is the solution of `from`. */
static const elimination *with_added(const linear_system *system, const elimination *from,
                                     const expr *factor, slong unknown) {
    field *K = system->K;
    const slong size = system->reduced.size;
    const combination y = from->derivatives[0], other = system->unknowns[unknown];
    const expr **u = POOL_NEW(field_pool(K), const expr *, size + 1);
    for (slong i = 0; i <= size; i++) {
        u[i] = expr_add(K, i < size ? y.u[i] : y.v,
                        expr_mul(K, factor, i < size ? other.u[i] : other.v));
    }
    return eliminate_to(system, (combination){u, u[size]}, "(a sum of unknowns)");
}

/* Takes in one more unknown. Some multiple of it by a polynomial of at most the system's size will
 * do, by the cyclic vector theorem, and nearly any does. Low powers keep the equation short. */
static const elimination *extended(const linear_system *system, const elimination *from,
                                   const bool *is_taken, slong unknown) {
    field *K = system->K;
    const slong size = system->reduced.size;
    for (slong trial = 0; trial <= 2 * size + 1 && field_ok(K); trial++) {
        const expr *base = expr_add_si(K, expr_variable(K), trial % 2);
        const expr *factor =
            expr_mul(K, expr_si(K, 1 + trial % 2), expr_pow_si(K, base, trial / 2));
        const elimination *next = with_added(system, from, factor, unknown);
        if (next != NULL && next->ode.order >= from->ode.order &&
            determines(system, next, is_taken, 0, system->written.count)) {
            return next;
        }
    }
    diag_fail(field_log(K), STATUS_CANNOT, "no combination of the unknowns determines them all");
    return NULL;
}

const elimination *linear_system_cover(const linear_system *system, const elimination *start,
                                       const bool *is_needed) {
    field *K = system->K;
    const slong count = system->written.count;
    if (determines(system, start, is_needed, 0, count)) {
        return start;
    }
    const elimination *best = NULL;
    bool *is_taken = POOL_NEW(field_pool(K), bool, count);
    slong first = 0;
    for (slong j = 0; j < count && field_ok(K); j++) {
        const elimination *own = is_needed[j] && !linear_system_fixes(system, j)
                                     ? linear_system_eliminate(system, j)
                                     : NULL;
        if (own != NULL && (best == NULL || own->ode.order > best->ode.order)) {
            best = own;
            first = j;
        }
    }
    is_taken[first] = true;
    for (slong j = 0; j < count && best != NULL && field_ok(K); j++) {
        is_taken[j] = is_taken[j] || is_needed[j];
        if (is_needed[j] && !determines(system, best, is_needed, j, j + 1)) {
            best = extended(system, best, is_taken, j);
        }
    }
    return field_ok(K) ? best : NULL;
}
