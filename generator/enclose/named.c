/* Makes named functions, and opens them on ranges of their argument. */
#include "enclose/function.h"
#include "enclose/named_state.h"
#include "frobenius/import.h"
#include "ode/singular.h"
#include "syntax/print.h"

field *named_private_field(pool *memory) {
    return field_new(memory, diag_new(memory), &PLAIN_PRINTER);
}

static void import_ends(const number *out[2], field *K, const field *from,
                        const number *const ends[2]) {
    for (int end = 0; end < 2; end++) {
        out[end] = ends[end] != NULL ? number_import(K, from, ends[end]) : NULL;
    }
}

/* In the function's own field; NULL, with nothing logged, if it cannot be pinned down so. */
static const local_solution *pin_at_home(const named_state *f, const field *from,
                                         const number *const ends[2]) {
    if (f->has_domain) {
        return f->first;
    }
    const number *own_ends[2];
    import_ends(own_ends, f->home, from, ends);
    const local_solution *y = f->source.pin(f->home, f->source.context, own_ends);
    diag_forgive(field_log(f->home));
    return y;
}

stretch *stretch_open(named_state *f, const field *from, const number *const ends[2]) {
    pool *memory = field_pool(f->home);
    stretch *own = POOL_NEW(memory, stretch, 1);
    own->K = named_private_field(memory);
    import_ends(own->ends, own->K, from, ends);
    const local_solution *y = pin_at_home(f, from, ends);
    own->y = y != NULL ? solution_import(own->K, y) : NULL;
    if (own->y != NULL) {
        own->balls = enclosure_open(own->K, own->y, own->ends);
        if (enclosure_check_domain(own->checked, own->balls, NULL) != STATUS_OK) {
            own->y = NULL;
            own->balls = NULL;
        }
    }
    diag_forgive(field_log(own->K));
    return own;
}

static bool move_failure(diag *log, diag *from) {
    const bool is_fine = from->status == STATUS_OK;
    if (!is_fine) {
        diag_fail(log, from->status, "%s", from->failure.cause);
        diag_forgive(from);
    }
    return is_fine;
}

bool stretch_report(const stretch *own, diag *log) {
    return move_failure(log, field_log(own->K));
}

const equation *named_equation(field *K, const named_function *f) {
    return equation_import(K, named_state_of(f)->first->basis.op.ode);
}

const local_solution *named_solution(field *K, const named_function *f,
                                     const number *const ends[2]) {
    const named_state *own = named_state_of(f);
    const local_solution *y = pin_at_home(own, K, ends);
    if (y == NULL) {
        diag_fail(field_log(K), STATUS_BAD_INPUT,
                  "%s is not real and analytic at every argument from %s to %s", f->name,
                  ends[0] != NULL ? number_text(K, ends[0]) : "-infinity",
                  ends[1] != NULL ? number_text(K, ends[1]) : "infinity");
        named_suggest_domain(field_log(K), own);
        return NULL;
    }
    return solution_import(K, y);
}

void named_suggest_domain(diag *log, const named_state *f) {
    if (f->source.domain != NULL) {
        diag_remedy(log, "keep the last argument of %s within its domain: %s", f->base.name,
                    f->source.domain);
    }
}

static slong singular_points_of(const number ***points, field *K, const named_function *f) {
    singular_list list = {0};
    const equation *ode = named_equation(K, f);
    if (ode->polynomials == NULL || !equation_is_homogeneous(ode) ||
        singular_points(&list, ode) != STATUS_OK) {
        return -1;
    }
    slong count = 0;
    *points = number_vector(K, list.count);
    for (slong i = 0; i < list.count; i++) {
        if (list.points[i].point != NULL) {
            (*points)[count++] = list.points[i].point;
        }
    }
    return count;
}

static bool is_written_entire(field *K, const expr *e) {
    return function_is_entire(&(analytic){.tree = expr_lower(K, e)});
}

/* A polynomial is entire, and so is a solution that is analytic at the only singular point. */
static bool is_entire(const local_solution *y) {
    const equation *ode = y->basis.op.ode;
    field *K = ode->K;
    const number *point = y->basis.op.point;
    poly lead = {0}, below = {0};
    if (!y->analytic || point == NULL || y->ends) {
        return y->analytic && point != NULL;
    }
    bool holds = is_written_entire(K, ode->right) &&
                 expr_get_rational(&lead, &below, K, ode->coefficients[ode->order]) &&
                 poly_valuation(K, poly_shift(K, lead, point)) == poly_degree(lead);
    for (slong i = 0; i < ode->order; i++) {
        holds = holds && is_written_entire(K, ode->coefficients[i]);
    }
    return holds;
}

static named_state *state_new(field *K, const named_source *source) {
    static const named_methods METHODS = {named_value, named_is_analytic, named_taylor,
                                          named_beside, singular_points_of};
    named_state *f = POOL_NEW(field_pool(K), named_state, 1);
    f->source = *source;
    f->home = named_private_field(field_pool(K));
    f->base = (named_function){
        .methods = &METHODS, .state = f, .name = source->name, .arguments = source->arguments};
    return f;
}

static const named_function *state_finish(named_state *f, field *K) {
    if (f->first != NULL) {
        f->base.symmetry = f->first->symmetry;
        f->base.is_entire = !f->has_domain && is_entire(f->first);
    }
    return move_failure(field_log(K), field_log(f->home)) ? &f->base : NULL;
}

const named_function *named_new(field *K, const named_source *source) {
    named_state *f = state_new(K, source);
    const number *zero = number_si(f->home, 0);
    f->first = source->pin(f->home, source->context, (const number *[]){zero, zero});
    return state_finish(f, K);
}

const named_function *named_of_solution(field *K, const char *name, const local_solution *y,
                                        const number *const ends[2]) {
    named_state *f = state_new(K, &(named_source){.name = name});
    f->has_domain = true;
    import_ends(f->domain, f->home, K, ends);
    f->first = solution_import(f->home, y);
    return state_finish(f, K);
}
