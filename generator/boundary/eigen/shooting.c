/* Writes the conditions as exact rows. */
#include "boundary/eigen/shooting.h"

#include "boundary/eigen/step.h"
#include "number/binding.h"

static void note_term(shot_station **list, slong *count, field *K, const condition_term *term) {
    const slong order =
        term->written_as != NULL ? FLINT_MAX(term->written_as->count - 1, 0) : term->order;
    slong i = 0;
    while (i < *count && location_compare(K, (*list)[i].at, term->at) < 0) {
        i++;
    }
    if (i == *count || location_compare(K, (*list)[i].at, term->at) > 0) {
        (void)POOL_APPEND(field_pool(K), *list, *count);
        for (slong j = *count - 1; j > i; j--) {
            (*list)[j] = (*list)[j - 1];
        }
        (*list)[i] = (shot_station){.at = term->at, .orders = {order, order}};
    }
    slong *orders = (*list)[i].orders;
    orders[0] = FLINT_MIN(orders[0], order);
    orders[1] = FLINT_MAX(orders[1], order);
}

slong shooting_stations(shot_station **out, const boundary_problem *given) {
    slong count = 0;
    *out = NULL;
    for (slong i = 0; i < given->count; i++) {
        for (slong j = 0; j < given->conditions[i].count; j++) {
            note_term(out, &count, given->ode->K, &given->conditions[i].terms[j]);
        }
    }
    return count;
}

bool shooting_row_follows(const echelon *earlier, poly row) {
    field *K = earlier->K;
    poly weights = {0};
    bool follows = echelon_solve(&weights, earlier, row);
    for (slong i = 0; follows && i < weights.length; i++) {
        follows = !number_has_parameters(K, number_denominator(K, weights.c[i]));
    }
    return follows;
}

static void open_stations(shooting *s, const boundary_problem *given) {
    field *K = s->eq.K;
    s->station_count = shooting_stations(&s->stations, given);
    s->quantity_count = 1;
    for (slong i = 0; i < s->station_count && field_ok(K); i++) {
        shot_station *at = &s->stations[i];
        const bool is_inside = i > 0 && i + 1 < s->station_count;
        if (is_inside && !station_is_ordinary(&s->eq, at->at)) {
            diag_fail(field_log(K), STATUS_CANNOT,
                      "no eigenvalue can be sought with conditions on both sides of the singular "
                      "point %s",
                      station_text(&s->eq, at->at));
            diag_remedy(field_log(K), "keep the conditions to one side of it");
            return;
        }
        station_open(at, &s->eq, given, i == 0 ? 1 : -1);
        at->first = s->quantity_count;
        s->quantity_count += at->count;
    }
}

static row_list all_rows(const shooting *s, const boundary_problem *given) {
    field *K = s->eq.K;
    row_list list = {0};
    for (slong i = 0; i < given->count && field_ok(K); i++) {
        const condition *own = &given->conditions[i];
        poly row = own->value != NULL ? poly_constant(K, number_neg(K, own->value)) : (poly){0};
        for (slong j = 0; j < own->count; j++) {
            const shot_station *at = s->stations;
            while (field_ok(K) && !location_same(K, at->at, own->terms[j].at)) {
                at++;
            }
            const poly limit = station_limit(&list, at, K, own, &own->terms[j]);
            row = poly_add(K, row, poly_scale(K, limit, own->terms[j].factor));
        }
        if (own->value != NULL) {
            *POOL_APPEND(field_pool(K), list.rows, list.count) = row;
        }
    }
    return list;
}

/* Rows without the eigenvalue come first, since more follows from them. */
static void choose_rows(shooting *s, row_list all) {
    field *K = s->eq.K;
    echelon earlier = {.K = K};
    for (int moves = 0; moves < 2; moves++) {
        for (slong i = 0; i < all.count && field_ok(K); i++) {
            const poly row = all.rows[i];
            if (poly_has_parameters(K, row) == (moves == 1) &&
                !shooting_row_follows(&earlier, row)) {
                echelon_add(&earlier, row);
                *POOL_APPEND(field_pool(K), s->rows.rows, s->rows.count) = row;
            }
        }
    }
}

/* A lone station is approached from above, and the domain may lie below. */
static bool check_sides(const shooting *s) {
    const shot_station *first = s->stations;
    const bool is_clear =
        first != NULL &&
        (s->station_count > 1 || first->kind == STATION_ORDINARY ||
         (first->kind == STATION_REGULAR && operator_is_single_valued(first->local.op)));
    if (!is_clear) {
        diag_fail(field_log(s->eq.K), STATUS_CANNOT,
                  "no eigenvalue can be sought from conditions at a lone branch point or irregular "
                  "point");
        diag_remedy(field_log(s->eq.K), "add a condition at an ordinary point");
    }
    return is_clear;
}

shooting *shooting_open(const boundary_problem *given, const acb_t value) {
    field *K = given->ode->K;
    shooting *s = POOL_NEW(field_pool(K), shooting, 1);
    step_open_equation(&s->eq, given->ode);
    field_bind(K, value);
    open_stations(s, given);
    field_bind(K, NULL);
    if (field_ok(K)) {
        choose_rows(s, all_rows(s, given));
    }
    if (!field_ok(K) || !check_sides(s)) {
        return NULL;
    }
    const shot_station *first = s->stations;
    const shot_station *last = first + s->station_count - 1;
    const bool is_matched = last != first && last->kind != STATION_ORDINARY;
    s->unknown_count = (first->kind == STATION_ORDINARY ? s->eq.order : first->count) +
                       (is_matched ? last->count : 0);
    s->equation_count = s->rows.count + (is_matched ? s->eq.order : 0);
    return s;
}
