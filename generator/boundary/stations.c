/* Sorts the locations that the conditions name, adds ordinary points among them, and finds the
 * solutions at each. */
#include "boundary/system.h"

#include "enclose/ball.h"
#include "ode/singular.h"
#include "ode/wording.h"

enum {
    SHARES_TRIED = 16, /* points between two stations, in search of a smooth one */
    LEVEL_SAMPLES = 4
};

const station *stations_find(const boundary_system *system, location at) {
    for (slong i = 0; i < system->station_count; i++) {
        if (location_compare(system->K, system->stations[i].at, at) == 0) {
            return &system->stations[i];
        }
    }
    return NULL;
}

/* From both sides: sqrt(x^2) is analytic on each side of 0, but not as one function. */
static bool is_smooth_at(const equation *ode, const number *x) {
    local_operator op;
    const bool was_ok = field_ok(ode->K);
    const bool is_smooth = x != NULL && operator_at(&op, ode, x, 1) == STATUS_OK &&
                           operator_is_smooth(&op) && operator_is_single_valued(&op);
    return field_recover(ode->K, was_ok) && is_smooth;
}

static void insert(boundary_system *system, location at) {
    if (stations_find(system, at) != NULL) {
        return;
    }
    slong i = system->station_count;
    (void)POOL_APPEND(field_pool(system->K), system->stations, system->station_count);
    for (; i > 0 && location_compare(system->K, system->stations[i - 1].at, at) > 0; i--) {
        system->stations[i] = system->stations[i - 1];
    }
    const boundary_problem *problem = system->problem;
    const bool is_smooth = is_smooth_at(problem->ode, at.point) &&
                           (problem->other == NULL || is_smooth_at(problem->other, at.point));
    system->stations[i] = (station){.at = at, .is_smooth = is_smooth};
}

/* The point at this share of the way from `low` to `high`. A way without end counts as 2 long. */
static const number *point_between(field *K, const number *low, const number *high,
                                   const number *share) {
    low = low != NULL ? low : number_add_si(K, high != NULL ? high : number_si(K, 1), -2);
    high = high != NULL ? high : number_add_si(K, low, 2);
    return number_add(K, low, number_mul(K, share, number_sub(K, high, low)));
}

/* Tries the shares 1/2, 3/7, 5/12, ..., from the one with this index. */
static void insert_between(boundary_system *system, const number *low, const number *high,
                           slong first) {
    field *K = system->K;
    const number *x = NULL;
    for (slong i = first; i < SHARES_TRIED && !is_smooth_at(system->problem->ode, x); i++) {
        x = point_between(K, low, high, number_ratio(K, 2 * i + 1, 5 * i + 2));
    }
    if (!is_smooth_at(system->problem->ode, x)) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "the equation is not shown to be real and analytic at %s, between the conditions",
                  number_text(K, x));
    }
    insert(system, (location){x, 0});
}

/* Whether the ends of the row of stations are each other's mirror image. */
static bool may_be_symmetric(const boundary_system *system) {
    const location low = system->stations[0].at;
    const location high = system->stations[system->station_count - 1].at;
    const location image = {low.point != NULL ? number_neg(system->K, low.point) : NULL, -low.sign};
    return system->station_count > 1 && location_compare(system->K, image, high) == 0 &&
           equation_parity(system->problem->ode) != PARITY_NONE;
}

/* A lone station faces the domain, or the greater part of it. */
static int direction_of(const boundary_system *system, const station *own) {
    field *K = system->K;
    const number *const *ends = system->problem->ends;
    if (own->at.point == NULL || own->is_smooth) {
        return own->is_smooth ? 1 : own->at.sign;
    }
    if (system->station_count > 1) {
        return own == &system->stations[system->station_count - 1] ? -1 : 1;
    }
    if (ends[0] == NULL || ends[1] == NULL) {
        return ends[1] == NULL ? 1 : -1;
    }
    const number *middle = point_between(K, ends[0], ends[1], number_ratio(K, 1, 2));
    return number_order(K, own->at.point, middle) > 0 ? -1 : 1;
}

/* Keeps the cause, and gives the remedy for a condition. */
static void refuse_location(diag *log) {
    const char *cause = log->failure.cause;
    diag_forgive(log);
    diag_fail(log, STATUS_CANNOT, "%s", cause);
    diag_remedy(log, "put the condition at an ordinary point near there, or change the variable so "
                     "that the coefficients are rational");
}

status stations_open_basis(station *own, const equation *ode, int direction) {
    field *K = ode->K;
    local_operator op;
    if (operator_at(&op, ode, own->at.point, direction) != STATUS_OK) {
        return field_status(K);
    }
    const bool expands = op.p != NULL && op.right_expands;
    if (expands || op.point == NULL || !operator_in_root(&op, ode, op.point, direction)) {
        if (formal_at(&own->formal, ode, own->at.point, direction) != STATUS_OK &&
            ode->polynomials == NULL) {
            refuse_location(field_log(K));
        }
        return field_status(K);
    }
    formal_block *block = POOL_NEW(field_pool(K), formal_block, 1);
    own->formal = (formal_basis){.op = op,
                                 .blocks = block,
                                 .block_count = 1,
                                 .ramification = op.root,
                                 .right_expands = true};
    return basis_of(&block->basis, &op);
}

/* By Liouville's formula and the midpoint rule. It only steers the work, so it may be rough. */
static slong level_change(const equation *ode, const number *low, const number *high) {
    field *K = ode->K;
    const expr *below = ode->coefficients[ode->order - 1];
    if (low == NULL || high == NULL || expr_is_plainly_zero(below)) {
        return 0;
    }
    arb_ptr sum = pool_arb(field_pool(K), 2), term = sum + 1;
    const size_t mark = field_mark(K);
    field_attempt trial;
    attempt_begin(&trial, K);
    const number *step = number_div_si(K, number_sub(K, high, low), LEVEL_SAMPLES);
    for (slong i = 0; i < LEVEL_SAMPLES; i++) {
        const number *x =
            point_between(K, low, high, number_ratio(K, 2 * i + 1, WORD(2) * LEVEL_SAMPLES));
        const number *top = number_mul(K, step, expr_evaluate(K, below, x));
        const number *bottom = expr_evaluate(K, ode->coefficients[ode->order], x);
        number_enclose_real(term, K, number_div(K, top, bottom), 64);
        arb_sub(sum, sum, term, 64);
    }
    const bool is_found = attempt_end(&trial, K) && arb_is_finite(sum);
    field_release(K, mark, NULL, 0);
    return is_found ? ball_whole_part(sum) * 3 / 2 : 0;
}

static status open_bases(boundary_system *system) {
    const equation *ode = system->problem->ode;
    for (slong i = 0; i < system->station_count && field_ok(system->K); i++) {
        station *own = &system->stations[i];
        own->first = i * system->order;
        own->level =
            i == 0 ? 0 : own[-1].level + level_change(ode, own[-1].at.point, own->at.point);
        stations_open_basis(own, ode, direction_of(system, own));
    }
    return field_status(system->K);
}

/* No solution can be pinned down where a coefficient branches, so a lone station there gets a
 * neighbour in the domain. */
static status add_neighbour(boundary_system *system) {
    const station lone = system->stations[0];
    if (system->station_count > 1 || lone.formal.op.root == 1) {
        return STATUS_OK;
    }
    const bool is_low = lone.formal.op.direction > 0;
    const number *end = system->problem->ends[is_low];
    insert_between(system, is_low ? lone.at.point : end, is_low ? end : lone.at.point, 0);
    return open_bases(system);
}

status stations_open(boundary_system *system, bool has_spare) {
    field *K = system->K;
    const boundary_problem *problem = system->problem;
    for (slong i = 0; i < problem->count; i++) {
        for (slong j = 0; j < problem->conditions[i].count && field_ok(K); j++) {
            insert(system, problem->conditions[i].terms[j].at);
        }
    }
    if (field_ok(K) && may_be_symmetric(system) && is_smooth_at(problem->ode, number_si(K, 0))) {
        insert(system, (location){number_si(K, 0), 0});
    }
    for (slong i = 1; i < system->station_count && field_ok(K); i++) {
        const station *low = &system->stations[i - 1], *high = low + 1;
        if (!low->is_smooth && !high->is_smooth) {
            insert_between(system, low->at.point, high->at.point, 0);
        }
    }
    if (has_spare && system->station_count > 1) {
        insert_between(system, system->stations[0].at.point, system->stations[1].at.point, 1);
    }
    return open_bases(system) == STATUS_OK ? add_neighbour(system) : field_status(K);
}

/* Any condition at the point has made the solution bounded there already. */
static status refuse_way(const local_operator *op, bool has_condition) {
    diag *log = field_log(op->ode->K);
    diag_fail(log, STATUS_CANNOT,
              "the singular point %s lies between the conditions, and they do not make the "
              "solution analytic there",
              wording_place(op, NOTATION_PLAIN));
    if (has_condition || op->p == NULL || !operator_is_single_valued(op)) {
        return diag_remedy(log,
                           "give each side a solution of its own, with conditions on that side");
    }
    return diag_remedy(log,
                       "add \"bounded at %s\" if that does, or keep the conditions to one side",
                       wording_point(op, NOTATION_PLAIN));
}

status stations_check_way(const boundary_system *system) {
    field *K = system->K;
    const station *last = &system->stations[system->station_count - 1];
    for (const station *own = system->stations + 1; own < last; own++) {
        if (formal_is_asymptotic(&own->formal) ||
            !known_is_analytic(&own->formal.blocks->basis, own->known)) {
            return refuse_way(&own->formal.op, true);
        }
    }
    singular_list list = {0};
    if (system->station_count > 1) {
        singular_points_between(&list, system->problem->ode, system->stations->at.point,
                                last->at.point);
    }
    for (const local_operator *op = list.points; list.count > 0 && op < list.points + list.count;
         op++) {
        local_basis basis;
        if (stations_find(system, (location){op->point, 0}) == NULL &&
            !(op->p != NULL && op->right_expands && operator_is_single_valued(op) &&
              basis_of(&basis, op) == STATUS_OK && basis_is_analytic(&basis))) {
            return refuse_way(op, false);
        }
    }
    return field_status(K);
}
