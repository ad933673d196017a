/* Finds, exactly, which local solutions the conditions admit at a station, and their limits. */
#include "boundary/eigen/station.h"

#include "boundary/limits.h"
#include "number/ratfun.h"

const char *station_text(const problem *eq, location at) {
    return pool_format(field_pool(eq->K), "%s = %s%s", eq->ode->written.variable,
                       at.point == NULL && at.sign < 0 ? "-" : "",
                       spot_text(eq->K, spot_of(at.point)));
}

bool station_is_ordinary(problem *eq, location at) {
    return at.point != NULL && frame_is_plain_at(eq, spot_of(at.point));
}

static status refuse(const problem *eq, const shot_station *at, const char *cause) {
    diag *log = field_log(eq->K);
    diag_fail(log, STATUS_CANNOT, "no eigenvalue can be sought with a condition at %s: %s",
              station_text(eq, at->at), cause);
    return diag_remedy(log, "put that condition at an ordinary point");
}

static bool is_positive(field *K, const number *a) {
    acb_t ball;
    acb_init(ball);
    number_enclose(ball, K, a, 64);
    const bool positive = acb_is_finite(ball) && arb_is_positive(acb_realref(ball));
    acb_clear(ball);
    return positive;
}

bool station_keeps_margins(const shot_station *at, field *K) {
    bool keeps = true;
    for (slong i = 0; i < at->margin_count && keeps; i++) {
        keeps = is_positive(K, at->margins[i]);
    }
    return keeps;
}

/* Whether this derivative of the monomial, whose exponent is real, has a limit. */
static bool has_limit(field *K, const monomial *m, slong order, bool at_infinity) {
    slong whole = 0;
    const number *degree = at_infinity ? number_neg(K, m->exponent) : m->exponent;
    const bool is_killed = number_get_si(&whole, degree) && whole >= 0 && whole < order;
    const slong logs = m->log_power - is_killed;
    const int sign = number_sign(K, number_add_si(K, m->exponent, at_infinity ? order : -order));
    return logs < 0 || sign > 0 || (sign == 0 && logs == 0);
}

static bool is_admitted(const shot_station *at, const boundary_problem *given, const monomial *m) {
    field *K = given->ode->K;
    bool admitted = true;
    for (slong i = 0; i < given->count; i++) {
        for (slong j = 0; j < given->conditions[i].count && admitted; j++) {
            const condition_term *term = &given->conditions[i].terms[j];
            admitted = term->written_as != NULL || !location_same(K, term->at, at->at) ||
                       has_limit(K, m, term->order, at->at.point == NULL);
        }
    }
    return admitted;
}

/* An exponent that moves with the eigenvalue has to keep every limit 0, or every one infinite. */
static bool is_admitted_here(shot_station *at, const problem *eq, const number *exponent) {
    field *K = eq->K;
    const bool is_finite = at->at.point != NULL;
    const number *above = number_add_si(K, exponent, is_finite ? -at->orders[1] : 0);
    const number *below = number_neg(K, number_add_si(K, exponent, is_finite ? 0 : at->orders[0]));
    const bool admitted = is_positive(K, above);
    if (!admitted && !is_positive(K, below)) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "where the search starts, the solution with the exponent %s at %s is not shown "
                  "to vanish there, or to blow up",
                  number_text(K, exponent), station_text(eq, at->at));
        diag_remedy(field_log(K), "start the search where that exponent is real and far from 0");
    }
    *POOL_APPEND(field_pool(K), at->margins, at->margin_count) = admitted ? above : below;
    return admitted;
}

/* What the terms at a station are of. */
typedef struct {
    bool has_other; /* another unknown of the equation's system */
    bool has_rest;  /* one that is not linear in the former */
} mentions;

static mentions mentions_at(const shot_station *at, const boundary_problem *given) {
    mentions found = {0};
    for (slong i = 0; i < given->count; i++) {
        for (slong j = 0; j < given->conditions[i].count; j++) {
            const condition_term *term = &given->conditions[i].terms[j];
            if (term->written_as != NULL && location_same(given->ode->K, term->at, at->at)) {
                found.has_other = true;
                found.has_rest = found.has_rest || !expr_is_plainly_zero(term->written_as->rest);
            }
        }
    }
    return found;
}

/* For an equation of order 2, and w = f[0]*y + f[1]*y': whether y is a combination of w and w' for
 * every eigenvalue, since their determinant has a coefficient that is never 0. */
static bool determines_unknown(const equation *ode, const ratfun f[2]) {
    field *K = ode->K;
    ratfun slope[2];
    for (int k = 0; k < 2; k++) {
        const ratfun ratio = ratfun_new(K, ode->polynomials[k], ode->polynomials[2]);
        slope[k] = ratfun_sub(K, ratfun_derivative(K, f[k]), ratfun_mul(K, f[1], ratio));
    }
    const ratfun first = ratfun_mul(K, f[0], ratfun_add(K, slope[1], f[0]));
    const poly top = ratfun_sub(K, first, ratfun_mul(K, f[1], slope[0])).top;
    bool does = false;
    for (slong k = 0; k < top.length && !does; k++) {
        does = !number_has_parameters(K, number_numerator(K, top.c[k])) &&
               number_test_zero(K, top.c[k]) == TRUTH_NO;
    }
    return does;
}

/* At an irregular station: whether every term decays with y, and one grows with it. */
static bool terms_follow_unknown(const shot_station *at, const boundary_problem *given) {
    field *K = given->ode->K;
    bool decay_all = true, grows_one = false;
    for (slong i = 0; i < given->count; i++) {
        for (slong j = 0; j < given->conditions[i].count; j++) {
            const condition_term *term = &given->conditions[i].terms[j];
            const observable *other = term->written_as;
            if (!location_same(K, term->at, at->at)) {
                continue;
            }
            ratfun f[2] = {ratfun_si(K, 0), ratfun_si(K, 0)};
            for (slong k = 0; other != NULL && k < other->count && decay_all; k++) {
                decay_all = expr_get_rational(&f[k].top, &f[k].bottom, K, other->factors[k]);
            }
            grows_one = grows_one || other == NULL || determines_unknown(given->ode, f);
        }
    }
    return decay_all && grows_one;
}

static status open_regular(shot_station *out, problem *eq, const boundary_problem *given,
                           const local_basis *basis) {
    field *K = eq->K;
    pool *memory = field_pool(K);
    frame_column *columns = POOL_NEW(memory, frame_column, basis->count + 1);
    recipe *recipes = POOL_NEW(memory, recipe, basis->count);
    for (slong j = 0; j < basis->count && field_ok(K); j++) {
        const monomial *m = &basis->monomials[j];
        const bool moves = number_has_parameters(K, m->exponent);
        if (!moves && !number_is_real(K, m->exponent)) {
            return refuse(eq, out, "the solutions oscillate without end there");
        }
        if (moves && mentions_at(out, given).has_other) {
            return refuse(eq, out,
                          "an exponent there depends on the eigenvalue, and the condition is on "
                          "another unknown");
        }
        if (moves ? is_admitted_here(out, eq, m->exponent) : is_admitted(out, given, m)) {
            recipes[j] = basis_recipe(basis, j);
            exact_start *start = POOL_NEW(memory, exact_start, 1);
            *start = frame_start_of(&recipes[j], out->orders[1] + 1, 0);
            columns[out->count++] = (frame_column){start, 1};
        }
    }
    out->local.count = out->count;
    out->local.columns = columns;
    out->local.monomials = basis->monomials;
    return out->count > 0 ? field_status(K) : refuse(eq, out, "every solution blows up there");
}

status station_open(shot_station *out, problem *eq, const boundary_problem *given, int direction) {
    field *K = eq->K;
    if (station_is_ordinary(eq, out->at)) {
        out->kind = STATION_ORDINARY;
        out->count = FLINT_MAX(out->orders[1] + 1, eq->order);
        return field_status(K);
    }
    if (eq->forced || mentions_at(out, given).has_rest) {
        return refuse(eq, out, "it is singular, and the equation has a right-hand side");
    }
    const bool at_infinity = out->at.point == NULL;
    local_basis *basis = POOL_NEW(field_pool(K), local_basis, 1);
    local_operator *op = POOL_NEW(field_pool(K), local_operator, 1);
    if (operator_at(op, eq->ode, out->at.point, at_infinity ? out->at.sign : direction) !=
        STATUS_OK) {
        return field_status(K);
    }
    out->local = (frame){
        .centre = spot_of(out->at.point), .variable = {op->direction, at_infinity}, .op = op};
    if (op->kind == POINT_ORDINARY || op->kind == POINT_REGULAR) {
        out->kind = STATION_REGULAR;
        return basis_of(basis, op) == STATUS_OK ? open_regular(out, eq, given, basis)
                                                : field_status(K);
    }
    if (eq->order != 2 || eq->ode->polynomials == NULL) {
        return refuse(eq, out,
                      "it is no regular point, so the equation must have order 2 and rational "
                      "coefficients");
    }
    if (!terms_follow_unknown(out, given)) {
        return refuse(eq, out, "it is no regular point, and the condition is on another unknown");
    }
    out->kind = STATION_IRREGULAR;
    out->count = 1;
    out->tail = decay_open(eq, op);
    return out->tail != NULL ? field_status(K)
                             : refuse(eq, out,
                                      "one solution must decay exponentially there, and the "
                                      "others grow exponentially");
}

static poly ordinary_value(const shot_station *at, field *K, const condition_term *term) {
    const observable *other = term->written_as;
    if (other == NULL) {
        return poly_monomial(K, number_si(K, 1), at->first + term->order);
    }
    poly row = poly_constant(K, expr_evaluate(K, other->rest, at->at.point));
    for (slong i = 0; i < other->count; i++) {
        const number *factor = expr_evaluate(K, other->factors[i], at->at.point);
        row = poly_add(K, row, poly_monomial(K, factor, at->first + i));
    }
    return row;
}

/* As station_limit. A column whose exponent moves is admitted only where all its limits are 0. */
static poly regular_limit(row_list *needs, const shot_station *at, field *K, const condition *whole,
                          const condition_term *term) {
    local_series seen = {0}; /* monomial i has row first + i of `needs` */
    const slong first = needs->count;
    poly limit = {0};
    for (slong j = 0; j < at->count; j++) {
        const recipe *how = at->local.columns[j].starts->how;
        const local_series own = number_has_parameters(K, how->exponent)
                                     ? (local_series){0}
                                     : limits_expand(how, term, whole);
        for (slong n = 0; n < own.count; n++) {
            const local_monomial m = own.terms[n];
            const poly part = poly_monomial(K, m.coefficient, at->first + j);
            if (m.log_power == 0 && number_is_zero(K, m.exponent)) {
                limit = poly_add(K, limit, part);
                continue;
            }
            slong i = 0;
            while (i < seen.count && (seen.terms[i].log_power != m.log_power ||
                                      !number_equal(K, seen.terms[i].exponent, m.exponent))) {
                i++;
            }
            if (i == seen.count) {
                *POOL_APPEND(field_pool(K), seen.terms, seen.count) = m;
                (void)POOL_APPEND(field_pool(K), needs->rows, needs->count);
            }
            needs->rows[first + i] = poly_add(K, needs->rows[first + i], part);
        }
    }
    return limit;
}

poly station_limit(row_list *needs, const shot_station *at, field *K, const condition *whole,
                   const condition_term *term) {
    if (at->kind == STATION_REGULAR) {
        return regular_limit(needs, at, K, whole, term);
    }
    return at->kind == STATION_ORDINARY ? ordinary_value(at, K, term) : (poly){0};
}
