/* Turns the conditions into exact rows, and decides which stations are matched in balls. */
#include "boundary/system.h"

#include "base/text.h"

enum { LEVEL_BITS = 32 }; /* a smaller change in the Wronskian does not decide a direction */

static location import_location(field *K, const field *from, location at) {
    return (location){at.point != NULL ? number_import(K, from, at.point) : NULL, at.sign};
}

static const observable *import_observable(field *K, const field *from, const observable *own) {
    if (own == NULL) {
        return NULL;
    }
    const expr **factors = POOL_NEW(field_pool(K), const expr *, own->count);
    for (slong k = 0; k < own->count; k++) {
        factors[k] = expr_import(K, from, own->factors[k]);
    }
    observable *copy = POOL_NEW(field_pool(K), observable, 1);
    *copy = (observable){factors, own->count, expr_import(K, from, own->rest)};
    return copy;
}

static condition import_condition(field *K, const field *from, condition own) {
    condition_term *terms = POOL_NEW(field_pool(K), condition_term, own.count);
    for (slong i = 0; i < own.count; i++) {
        terms[i] = own.terms[i];
        terms[i].factor = number_import(K, from, terms[i].factor);
        terms[i].at = import_location(K, from, terms[i].at);
        terms[i].written_as = import_observable(K, from, terms[i].written_as);
    }
    own.terms = terms;
    own.value = own.value != NULL ? number_import(K, from, own.value) : NULL;
    return own;
}

const boundary_problem *boundary_import(field *K, const boundary_problem *problem) {
    const field *from = problem->ode->K;
    condition *list = POOL_NEW(field_pool(K), condition, problem->count);
    boundary_problem *copy = POOL_NEW(field_pool(K), boundary_problem, 1);
    *copy = *problem;
    copy->ode = equation_import(K, problem->ode);
    copy->other = problem->other != NULL ? equation_import(K, problem->other) : NULL;
    copy->other_written_as = import_observable(K, from, problem->other_written_as);
    copy->conditions = list;
    for (slong i = 0; i < problem->count; i++) {
        list[i] = import_condition(K, from, problem->conditions[i]);
    }
    for (int end = 0; end < 2; end++) {
        copy->ends[end] = import_location(K, from, (location){problem->ends[end], 0}).point;
    }
    return copy;
}

/* A condition on weights is not the user's: it stands for the equation's right-hand side. */
static bool is_listed(const boundary_problem *problem, const bool *chosen, slong i) {
    const condition *own = &problem->conditions[i];
    return (chosen == NULL || chosen[i]) && !(own->count > 0 && own->terms[0].is_weight);
}

const char *system_list(const boundary_system *system, const bool *chosen) {
    const boundary_problem *problem = system->problem;
    slong left = 0;
    for (slong i = 0; i < problem->count; i++) {
        left += is_listed(problem, chosen, i);
    }
    text list = text_new(field_pool(system->K));
    for (slong i = 0; i < problem->count; i++) {
        if (is_listed(problem, chosen, i)) {
            left--;
            text_format(&list, "\"%s\"%s", problem->conditions[i].text,
                        left > 1    ? ", "
                        : left == 1 ? " and "
                                    : "");
        }
    }
    return list.data;
}

void system_add_row(boundary_system *system, exact_row row) {
    if (!field_ok(system->K)) {
        return;
    }
    const bool agrees = rows_add(&system->rows, row);
    /* A row that the caller vouches for can be left out: that only leaves more weights free. */
    if (system->problem->is_consistent && !field_recover(system->K, true)) {
        return;
    }
    if (!agrees) {
        diag *log = field_log(system->K);
        diag_fail(log, STATUS_BAD_INPUT, "no solution of the equation meets %s",
                  system_list(system, row.sources));
        diag_remedy(log, EIGENVALUE_REMEDY);
    }
}

/* Terms in the equation's own unknown come first, since their rows may settle what the others'
 * cannot. */
static void add_condition(boundary_system *system, slong index) {
    const condition *own = &system->problem->conditions[index];
    const exact_row sum = rows_blank(&system->rows, index);
    for (int is_rewritten = 0; is_rewritten < 2; is_rewritten++) {
        for (slong i = 0; i < own->count && field_ok(system->K); i++) {
            if ((own->terms[i].written_as != NULL) == is_rewritten) {
                limits_add_term(system, sum, index, &own->terms[i]);
            }
        }
    }
    if (own->value != NULL) {
        const slong last = system->rows.width;
        sum.c[last] = number_sub(system->K, sum.c[last], own->value);
        system_add_row(system, sum);
    }
}

static void note_known_weights(boundary_system *system) {
    for (station *own = system->stations; own < system->stations + system->station_count; own++) {
        own->known = number_vector(system->K, system->order);
        for (slong i = 0; i < system->order; i++) {
            own->known[i] = rows_value(&system->rows, own->first + i);
        }
    }
}

static slong known_count(const boundary_system *system, const station *own) {
    slong count = 0;
    for (slong i = 0; i < system->order; i++) {
        count += own->known[i] != NULL;
    }
    return count;
}

/* Whether to follow the solutions from a to b, rather than from b to a. */
static bool is_source(const boundary_system *system, const station *a, const station *b) {
    if (!a->is_smooth) {
        return !formal_is_asymptotic(&a->formal);
    }
    if (!b->is_smooth) {
        return formal_is_asymptotic(&b->formal);
    }
    return FLINT_ABS(a->level - b->level) >= LEVEL_BITS
               ? a->level > b->level
               : known_count(system, a) >= known_count(system, b);
}

static void plan_matches(boundary_system *system) {
    system->matches = POOL_NEW(field_pool(system->K), match, system->match_count);
    for (slong i = 0; i < system->match_count; i++) {
        const station *left = &system->stations[i], *right = left + 1;
        const bool rises = is_source(system, left, right);
        const station *source = rises ? left : right, *target = rises ? right : left;
        const bool is_inside =
            source > system->stations && source < system->stations + system->station_count - 1;
        system->matches[i] =
            (match){source, target,
                    transfer_open(&source->formal.blocks->basis, source->known,
                                  source->is_smooth || is_inside, &target->formal)};
    }
}

boundary_system *system_open_rows(const boundary_problem *problem, bool has_spare) {
    field *K = problem->ode->K;
    boundary_system *system = POOL_NEW(field_pool(K), boundary_system, 1);
    *system = (boundary_system){.problem = problem, .K = K, .order = problem->ode->order};
    if (stations_open(system, has_spare) != STATUS_OK) {
        return NULL;
    }
    system->rows = rows_new(K, system->station_count * system->order, problem->count);
    for (slong i = 0; i < problem->count && field_ok(K); i++) {
        add_condition(system, i);
    }
    note_known_weights(system);
    if (!field_ok(K) || stations_check_way(system) != STATUS_OK) {
        return NULL;
    }
    if (system->station_count > 1 && ending_match(system)) {
        note_known_weights(system);
    } else {
        system->match_count = system->station_count - 1;
    }
    return field_ok(K) ? system : NULL;
}

boundary_system *system_open(const boundary_problem *problem, bool has_spare) {
    field *K = problem->ode->K;
    boundary_system *system = system_open_rows(problem, has_spare);
    if (system != NULL) {
        plan_matches(system);
        field_start_serving(K);
    }
    return field_ok(K) ? system : NULL;
}

slong system_free_count(const boundary_system *system) {
    slong count = 0;
    for (slong u = 0; u < system->rows.width; u++) {
        count += system->rows.solved[u].c == NULL;
    }
    return count;
}
