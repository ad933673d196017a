/* Evaluates a finite sum in the arithmetic of Taylor models, or exactly. */
#include "enclose/closed.h"

#include "base/flint_poly.h"
#include "enclose/function.h"

enum {
    EXACT_ROOT_LIMIT = 4,     /* the denominator of an exponent that is evaluated exactly */
    EXACT_POWER_LIMIT = 4096, /* and its numerator */
    SHORT_LENGTH = 48         /* a polynomial with more terms is expanded through cells */
};

/* At infinity t = 1/u, so the terms turn round and log(t) changes its sign. */
static series_head series_in_u(field *K, log_series terms, bool at_infinity) {
    const slong last = terms.length - 1;
    const number **c = number_vector(K, terms.log_count * terms.length);
    for (slong k = 0; k < terms.log_count; k++) {
        for (slong n = 0; n <= last; n++) {
            const number *term = terms.c[k][at_infinity ? last - n : n];
            c[k * terms.length + n] = at_infinity && k % 2 != 0 ? number_neg(K, term) : term;
        }
    }
    const number *exponent =
        at_infinity ? number_neg(K, number_add_si(K, terms.exponent, last)) : terms.exponent;
    return (series_head){exponent, c, terms.log_count, terms.length};
}

/* A sum that solves the equation near the point need not solve it past a branch point, where
 * sqrt((x - 3)^2), for one, changes its form. */
static bool holds_everywhere(const problem *eq, const local_solution *y) {
    bool branchless =
        function_is_single_valued(&eq->right[0]) && function_is_single_valued(&eq->right[1]);
    for (slong i = 0; i <= eq->order; i++) {
        branchless = branchless && function_is_single_valued(&eq->a[i]);
    }
    bool polynomial = y->basis.op.point != NULL || operator_is_single_valued(&y->basis.op);
    for (slong i = 0; i < y->part_count; i++) {
        polynomial = polynomial && series_has_polynomial_data(&y->parts[i]);
    }
    return branchless || polynomial;
}

static void add_derivative(closed_form *y, const series_head *series) {
    pool *memory = field_pool(y->eq->K);
    cell_tree ***rows = POOL_NEW(memory, cell_tree **, y->count);
    for (slong i = 0; i < y->count; i++) {
        const series_head *s = &series[i];
        rows[i] = POOL_NEW(memory, cell_tree *, s->logs);
        for (slong k = 0; k < s->logs && s->length > SHORT_LENGTH; k++) {
            rows[i][k] = cell_tree_new(y->eq, s->c + k * s->length, s->length);
        }
    }
    *POOL_APPEND(memory, y->derivatives, y->derivative_count) = (closed_sum){series, rows};
}

closed_form *closed_form_of(problem *eq, const local_solution *y) {
    const local_operator *op = &y->basis.op;
    const bool at_infinity = op->point == NULL;
    if (!y->ends || !holds_everywhere(eq, y)) {
        return NULL;
    }
    field *K = eq->K;
    series_head *series = POOL_NEW(field_pool(K), series_head, y->part_count);
    for (slong i = 0; i < y->part_count; i++) {
        series[i] = series_in_u(K, series_terms(&y->parts[i], y->finite_lengths[i]), at_infinity);
    }
    slong lowest = 0;
    const bool whole = y->part_count == 1 && series->logs == 1 &&
                       number_get_si(&lowest, series->exponent) && lowest >= 0;
    closed_form *out = POOL_NEW(field_pool(K), closed_form, 1);
    *out = (closed_form){.eq = eq,
                         .origin = {at_infinity ? number_si(K, 0) : op->point, NULL},
                         .direction = op->direction,
                         .polynomial = whole && (at_infinity || y->analytic),
                         .count = y->part_count};
    add_derivative(out, series);
    return out;
}

/* Drops the term 0/u that a derivative makes of a constant, so that polynomials stay such. */
static series_head without_constant_slope(field *K, series_head s) {
    slong exponent = 0;
    if (s.logs == 1 && number_get_si(&exponent, s.exponent) && exponent == -1 &&
        number_is_plainly_zero(s.c[0])) {
        s.exponent = number_si(K, 0);
        s.c += s.length > 1 ? 1 : 0;
        s.length -= s.length > 1 ? 1 : 0;
    }
    return s;
}

static const series_head *derivative_of(closed_form *y, slong derivative) {
    field *K = y->eq->K;
    while (y->derivative_count <= derivative) {
        const series_head *last = y->derivatives[y->derivative_count - 1].series;
        series_head *next = POOL_NEW(field_pool(K), series_head, y->count);
        for (slong i = 0; i < y->count; i++) {
            next[i] = series_head_derivative(K, last[i], (local_variable){y->direction, false});
            next[i] = without_constant_slope(K, next[i]);
        }
        add_derivative(y, next);
    }
    return y->derivatives[derivative].series;
}

germ closed_form_at_origin(pool *memory, closed_form *y, slong derivative, const mag_t radius,
                           slong prec) {
    const series_head *series = derivative_of(y, derivative);
    germ sum = {POOL_NEW(memory, germ_series, y->count), y->count, {y->direction, false}};
    for (slong i = 0; i < y->count; i++) {
        sum.members[i] = germ_series_of(memory, y->eq->K, series[i], radius, prec);
    }
    return sum;
}

/* The series of the rows that have cells, as [series][power of the log]. The space gets enough
 * terms for the longest. */
static series_ball **expand_long_rows(model_space *space, const closed_form *y,
                                      const closed_sum *sum, const arb_t centre,
                                      mag_srcptr least_norm) {
    series_ball **rows = POOL_NEW(space->memory, series_ball *, y->count);
    for (slong i = 0; i < y->count; i++) {
        rows[i] = POOL_NEW(space->memory, series_ball, sum->series[i].logs);
        for (slong k = 0; k < sum->series[i].logs && sum->rows[i][k] != NULL; k++) {
            rows[i][k] = cell_tree_expand(space->memory, sum->rows[i][k], centre, y->direction,
                                          space->radius, space->prec, least_norm);
            space->terms = FLINT_MAX(space->terms, rows[i][k].length);
        }
    }
    return rows;
}

static model model_of_series(model_space *space, series_ball series) {
    const series_ball padded = series_ball_pad(space->memory, series, space->terms);
    return (model){padded.c[0], padded.length, padded.length, padded.tail, padded.real};
}

static model sum_model(model_space *space, closed_form *y, spot x, slong derivative,
                       mag_srcptr least_norm) {
    field *K = y->eq->K;
    const series_head *series = derivative_of(y, derivative);
    arb_ptr centre = pool_arb(space->memory, 1);
    spot_offset(centre, K, x, y->origin, space->prec);
    arb_mul_si(centre, centre, y->direction, space->prec);
    series_ball **long_rows =
        expand_long_rows(space, y, &y->derivatives[derivative], centre, least_norm);
    const number *const line[] = {number_si(K, 0), number_si(K, 1)};
    const model u = function_polynomial(space, K, line, 2, centre, y->direction);
    model sum = model_si(space, 0);
    for (slong i = 0; i < y->count; i++) {
        const series_head *s = &series[i];
        const model logarithm = s->logs > 1 ? model_log(space, u) : u;
        model rows = model_si(space, 0);
        for (slong k = s->logs - 1; k >= 0; k--) {
            const model row = long_rows[i][k].length > 0
                                  ? model_of_series(space, long_rows[i][k])
                                  : function_polynomial(space, K, s->c + k * s->length, s->length,
                                                        centre, y->direction);
            rows = model_add(space, model_mul(space, rows, logarithm), row);
        }
        sum =
            model_add(space, sum, model_mul(space, rows, function_power(space, K, u, s->exponent)));
    }
    return sum;
}

static bool has_enough_terms(model_space *space, model sum, slong bits, mag_srcptr least_norm) {
    mag_ptr norm = pool_mag(space->memory, 1);
    model_norm(norm, sum, space->radius);
    if (least_norm != NULL) {
        mag_max(norm, norm, least_norm);
    }
    mag_mul_2exp_si(norm, norm, -bits);
    return space->trouble == MODEL_FINE && mag_cmp(sum.rest, norm) <= 0;
}

expand_outcome closed_form_expand(germ *out, pool *memory, closed_form *y, spot x, slong derivative,
                                  const mag_t radius, slong bits) {
    mag_srcptr least_norm = y->eq->least_norm;
    field *K = y->eq->K;
    /* Any other factor could magnify an error that is small beside `least_norm`. */
    const bool is_one_row =
        y->polynomial && number_is_plainly_zero(derivative_of(y, derivative)->exponent);
    const slong start = y->eq->work;
    bool done = false;
    for (slong terms = 16 + bits / 4; !done && y->eq->work - start < ENCLOSE_SERIES_WORK_LIMIT &&
                                      terms <= ENCLOSE_TERM_LIMIT && field_status(K) == STATUS_OK;
         terms *= 2) {
        pool scratch;
        pool_init(&scratch);
        model_space space = {&scratch, radius, terms, bits + 32 + terms / 2, MODEL_FINE, 0};
        const model sum = sum_model(&space, y, x, derivative, is_one_row ? least_norm : NULL);
        done = has_enough_terms(&space, sum, bits, least_norm);
        if (done) {
            const slong length = mag_is_zero(sum.rest) ? sum.length : sum.known;
            series_ball series = series_ball_new(memory, pool_acb(&scratch, 1), 1, length, radius);
            _acb_vec_set(series.c[0], sum.c, sum.length);
            mag_set(series.tail, sum.rest);
            *out = germ_of_taylor(memory, K, series);
        }
        problem_charge(y->eq, space.products, space.prec);
        pool_clear(&scratch);
    }
    if (field_status(K) != STATUS_OK) {
        return EXPAND_FAILED;
    }
    return done ? EXPAND_DONE : problem_refuse_length(y->eq, x);
}

void closed_form_far_reach(mag_t out, const closed_form *y) {
    arb_t origin;
    arb_init(origin);
    if (!y->polynomial) {
        spot_enclose(origin, y->eq->K, y->origin, 64);
    }
    arb_get_mag(out, origin);
    mag_is_zero(out) ? mag_inf(out) : mag_inv_lower(out, out);
    mag_mul_2exp_si(out, out, -1);
    arb_clear(origin);
}

/* With u = side*w/t and w = 1 - direction*origin*t, the sum over t^-(exponent + length - 1), as one
 * model for each power of log(t). */
static const model *rows_at_infinity(model_space *space, const closed_form *y, const series_head *s,
                                     int direction) {
    field *K = y->eq->K;
    const int side = direction * y->direction;
    const analytic line = analytic_of_poly(
        K, poly_linear(K, number_si(K, 1), number_mul_si(K, y->origin.exact, -direction)));
    arb_ptr centre = pool_arb(space->memory, 1);
    const model w = function_model(space, K, &line, centre);
    const model logarithm = s->logs > 1 ? model_log(space, w) : w;
    model power = function_power(space, K, w, s->exponent);
    slong whole = 0;
    if (side < 0 && number_get_si(&whole, s->exponent) && whole % 2 != 0) {
        power = model_neg(space, power);
    }
    spot_enclose(centre, K, y->origin, space->prec);
    arb_mul_si(centre, centre, -y->direction, space->prec);
    model *rows = POOL_NEW(space->memory, model, s->logs);
    acb_ptr reversed = pool_acb(space->memory, s->length);
    for (slong k = s->logs - 1, made = 0; k >= 0; k--, made++) {
        const model row =
            function_polynomial(space, K, s->c + k * s->length, s->length, centre, side);
        _acb_poly_reverse(reversed, row.c, row.length, s->length);
        const model added = model_mul(space, model_polynomial(space, reversed, s->length), power);
        for (slong j = made; j >= 0; j--) { /* Horner's rule, in log(w) - log(t) */
            const model kept = j < made ? model_mul(space, rows[j], logarithm) : model_si(space, 0);
            rows[j] = model_add(space, kept, j > 0 ? model_neg(space, rows[j - 1]) : added);
        }
    }
    return rows;
}

/* False if the space has too few terms. */
static bool try_at_infinity(germ_series *out, pool *memory, model_space *space, closed_form *y,
                            const series_head *s, int direction, slong bits) {
    field *K = y->eq->K;
    const model *rows = rows_at_infinity(space, y, s, direction);
    const number *exponent = number_neg(K, number_add_si(K, s->exponent, s->length - 1));
    acb_ptr lambda = pool_acb(space->memory, 1);
    ball_of_number(lambda, K, exponent, space->prec);
    *out = (germ_series){series_ball_new(memory, lambda, s->logs, space->terms, space->radius),
                         {.exponent = exponent}};
    bool enough = true;
    for (slong k = 0; k < s->logs; k++) {
        _acb_vec_set(out->balls.c[k], rows[k].c, rows[k].length);
        mag_add(out->balls.tail, out->balls.tail, rows[k].rest);
        enough = enough && has_enough_terms(space, rows[k], bits, NULL);
    }
    return enough && (!y->polynomial || mag_is_zero(out->balls.tail));
}

germ closed_form_at_infinity(pool *memory, closed_form *y, int direction, slong derivative,
                             const mag_t radius, slong bits) {
    const series_head *series = derivative_of(y, derivative);
    germ sum = {POOL_NEW(memory, germ_series, y->count), 0, {direction, true}};
    for (slong terms = 16; sum.count < y->count && field_ok(y->eq->K);) {
        const series_head *s = &series[sum.count];
        pool scratch;
        pool_init(&scratch);
        model_space space = {&scratch, radius, s->length + terms, bits + 32 + terms, MODEL_FINE, 0};
        if (terms > ENCLOSE_TERM_LIMIT / 8) {
            problem_refuse_length(y->eq, spot_of(NULL));
        } else if (try_at_infinity(&sum.members[sum.count], memory, &space, y, s, direction,
                                   bits)) {
            sum.count++;
        } else {
            terms *= 2;
        }
        problem_charge(y->eq, space.products, space.prec);
        pool_clear(&scratch);
    }
    return sum;
}

static bool is_simple_power(const number *exponent) {
    fmpq_t value;
    fmpq_init(value);
    const bool simple = number_get_fmpq(value, exponent) &&
                        fmpz_cmp_si(fmpq_denref(value), EXACT_ROOT_LIMIT) <= 0 &&
                        fmpz_cmp_si(fmpq_numref(value), EXACT_POWER_LIMIT) <= 0 &&
                        fmpz_cmp_si(fmpq_numref(value), -EXACT_POWER_LIMIT) >= 0;
    fmpq_clear(value);
    return simple;
}

const number *closed_form_value(closed_form *y, const number *x, slong derivative) {
    field *K = y->eq->K;
    const series_head *series = derivative_of(y, derivative);
    const number *u = number_mul_si(K, number_sub(K, x, y->origin.exact), y->direction);
    const bool at_one = number_same(K, u, number_si(K, 1));
    const number *sum = number_si(K, 0);
    for (slong i = 0; i < y->count; i++) {
        const series_head *s = &series[i];
        if (!at_one && (s->logs > 1 || !is_simple_power(s->exponent))) {
            return NULL;
        }
        const number *value = poly_evaluate(K, poly_new(K, s->c, s->length), u);
        if (!at_one && !number_is_plainly_zero(s->exponent)) {
            value = number_mul(K, value, number_pow(K, u, s->exponent));
        }
        sum = number_add(K, sum, value);
    }
    return sum;
}
