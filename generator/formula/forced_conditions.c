/* Conditions at infinity are solved for the raised equation, with as many more as M's order. Those
 * say that L(y) has certain weights of r, and they are first shown to leave M no solution but r. */
#include "formula/forced.h"
#include "formula/weights.h"

enum { POINTS_TRIED = 8 }; /* in search of an ordinary one */

/* The added conditions, as they read for a solution of M and for one of the raised equation. */
typedef struct {
    const raised_equation *both;
    condition *on_right;
    condition *on_y;
    slong count;
    slong wanted;
} forcing_conditions;

static condition weight_condition(field *K, location at, const number *const *row, slong width,
                                  const number *value) {
    condition_term *terms = POOL_NEW(field_pool(K), condition_term, width);
    for (slong i = 0; i < width; i++) {
        terms[i] = (condition_term){.factor = row[i], .at = at, .order = i, .is_weight = true};
    }
    return (condition){"the equation", terms, width, number_sub(K, value, row[width])};
}

static void add_condition(forcing_conditions *list, const weight_map *map, location at, slong j,
                          const number *weight) {
    field *K = list->both->raised->K;
    const number **unit = number_vector(K, list->wanted + 1);
    unit[j] = number_si(K, 1);
    list->on_right[list->count] = weight_condition(K, at, unit, list->wanted, weight);
    list->on_y[list->count++] =
        weight_condition(K, at, map->rows[j], list->both->raised->order, weight);
}

/* A condition at infinity excludes all that grows exponentially. So the weights that do not decay
 * exponentially are well defined there, and they are the ones that it may ask for once more. */
static void add_at_infinity(forcing_conditions *list, int sign) {
    field *K = list->both->raised->K;
    const known_weights *known = known_find(K, list->both->right->known, NULL, sign);
    const weight_map *map = known != NULL ? forced_map(list->both, NULL, sign) : NULL;
    for (slong j = list->wanted - 1; map != NULL && j >= 0 && list->count < list->wanted; j--) {
        const exponential_part part =
            operator_exponential(&formal_block_holding(&map->of_right, j)->basis.op);
        const int growth = exponential_compare(K, part, exponential_zero());
        if (growth >= 0 && known->weights[j] != NULL && formal_conjugate(&map->of_right, j) == j) {
            add_condition(list, map, (location){NULL, sign}, j, known->weights[j]);
        } else if (growth != 0) {
            return;
        }
    }
}

static bool are_smooth_at(const raised_equation *both, const number *x) {
    local_operator op;
    return operator_at(&op, both->raised, x, 1) == STATUS_OK && operator_is_smooth(&op) &&
           operator_at(&op, both->right->basis.op.ode, x, 1) == STATUS_OK &&
           operator_is_smooth(&op);
}

/* The rest are the first Taylor coefficients of r, at an ordinary point past `from`. */
static void add_at_point(forcing_conditions *list, const number *from, int sign) {
    const raised_equation *both = list->both;
    field *K = both->raised->K;
    const number *x = number_add_si(K, from, sign);
    for (slong i = 0; i < POINTS_TRIED && !are_smooth_at(both, x); i++) {
        x = number_add(K, x, number_ratio(K, sign, 2));
    }
    const weight_map *map = are_smooth_at(both, x) ? forced_map(both, x, 1) : NULL;
    const number *const *weights =
        map != NULL ? formula_weights(&map->of_right, both->original->right, x) : NULL;
    for (slong j = 0; field_ok(K) && weights != NULL && list->count < list->wanted &&
                      j < list->wanted && weights[j] != NULL;
         j++) {
        add_condition(list, map, (location){x, 0}, j, weights[j]);
    }
}

bool forced_names_infinity(const boundary_problem *problem, int sign) {
    for (const condition *own = problem->conditions; own < problem->conditions + problem->count;
         own++) {
        for (slong i = 0; i < own->count; i++) {
            if (own->terms[i].at.point == NULL && own->terms[i].at.sign == sign) {
                return true;
            }
        }
    }
    return false;
}

status forced_solve(conditions *pin, const raised_equation *both, const boundary_problem *problem) {
    field *K = both->raised->K;
    const equation *of_right = both->right->basis.op.ode;
    condition *all = POOL_NEW(field_pool(K), condition, of_right->order + problem->count);
    forcing_conditions list = {both, POOL_NEW(field_pool(K), condition, of_right->order), all, 0,
                               of_right->order};
    const int last = forced_names_infinity(problem, 1) ? 1 : -1;
    for (int sign = -1; sign <= 1; sign += 2) {
        if (forced_names_infinity(problem, sign)) {
            add_at_infinity(&list, sign);
        }
    }
    if (list.count < list.wanted && field_ok(K)) {
        add_at_point(&list, both->right->basis.op.point, last);
    }
    boundary_problem own = {.ode = of_right,
                            .conditions = list.on_right,
                            .count = list.count,
                            .ends = {problem->ends[0], problem->ends[1]},
                            .is_complex = problem->is_complex};
    field_attempt trial;
    attempt_begin(&trial, K);
    boundary_solve(&(conditions){0}, &own);
    if (!attempt_end(&trial, K) || !field_ok(K)) {
        return diag_fail(field_log(K), STATUS_CANNOT,
                         "too little is known of the right-hand side at infinity to meet a "
                         "condition there");
    }
    for (slong i = 0; i < problem->count; i++) {
        all[list.count + i] = problem->conditions[i];
    }
    own = *problem;
    own.ode = both->raised;
    own.conditions = all;
    own.count += list.count;
    if (boundary_solve(pin, &own) == STATUS_OK) {
        forced_add_known(pin, both);
    }
    return field_status(K);
}
