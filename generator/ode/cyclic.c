/* Which unknowns of a system the solution of a derived equation determines, and the search for a
 * combination that determines several: a cyclic vector. */
#include "ode/linear_system.h"

#include <string.h>

#include "ode/rows.h"
#include "syntax/print.h"

static const elimination *eliminate_to(const linear_system *system, combination wanted,
                                       const char *name) {
    elimination *found = POOL_NEW(field_pool(system->K), elimination, 1);
    eliminate(found, system->K, &system->reduced, wanted, name);
    found->ode.system = system;
    return field_ok(system->K) ? found : NULL;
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

static element_row derivative_of_unknown(differential_field *D, const linear_system *system,
                                         slong unknown, slong order, slong width) {
    const slong size = system->reduced.size;
    element_row *slopes = POOL_NEW(field_pool(differential_numbers(D)), element_row, size);
    for (slong i = 0; i < size && order > 0; i++) {
        slopes[i] = row_read(D, system->reduced.slopes[i], size, size + 1);
    }
    element_row row = row_read(D, system->unknowns[unknown], size, size + 1);
    for (slong k = 0; k < order && field_ok(system->K); k++) {
        row = row_derivative(D, row, slopes, size);
    }
    element_row wide = number_vector(differential_numbers(D), width);
    memcpy(wide, row, (size_t)(size + 1) * sizeof *row);
    return wide;
}

/* The columns are Y, 1, and y, y', ...: so u_k*Y + v_k - y^(k) is a row that is 0. Taking such rows
 * from the target leaves the same function. */
bool linear_system_express(combination *out, const linear_system *system, const elimination *from,
                           slong unknown, slong order) {
    const slong size = system->reduced.size, count = from->ode.order;
    pool scratch;
    pool_init(&scratch);
    differential_field *D = differential_new(&scratch, system->K, system->reduced.variable);
    field *F = differential_numbers(D);
    row_space space = {.D = D, .width = size + 1 + count};
    for (slong k = 0; k < count && field_ok(F); k++) {
        element_row row = row_read(D, from->derivatives[k], size, space.width);
        row[size + 1 + k] = number_si(F, -1);
        row_space_reduce(&space, row);
        const slong pivot = row_choose_pivot(D, row, 0, size);
        if (pivot >= 0) {
            row_space_add(&space, row, pivot);
        }
    }
    element_row target = derivative_of_unknown(D, system, unknown, order, space.width);
    row_space_reduce(&space, target);
    const bool is_determined = row_choose_pivot(D, target, 0, size) < 0;
    if (is_determined && out != NULL) {
        const combination written = row_write(D, system->K, target + size, count);
        *out = (combination){written.u + 1, written.u[0]};
    }
    pool_clear(&scratch);
    return is_determined && field_ok(system->K);
}

static bool determines(const linear_system *system, const elimination *from, const bool *is_needed,
                       slong count) {
    bool does = from != NULL;
    for (slong j = 0; does && j < count; j++) {
        does = !is_needed[j] || linear_system_express(NULL, system, from, j, 0);
    }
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
            determines(system, next, is_taken, system->written.count)) {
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
    if (determines(system, start, is_needed, count)) {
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
        if (is_needed[j] && !linear_system_express(NULL, system, best, j, 0)) {
            best = extended(system, best, is_taken, j);
        }
    }
    return field_ok(K) ? best : NULL;
}
