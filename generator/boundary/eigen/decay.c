/* The solution that decays toward an irregular point, by its Riccati equation. Unlike an asymptotic
 * series, that has one bound for a whole disc of eigenvalues. "An irregular station" in
 * docs/proof/eigenvalue.md derives it, with the same letters. */
#include "boundary/eigen/station.h"

#include "boundary/eigen/step.h"
#include "enclose/ball_matrix.h"
#include "number/poly_flint.h"

enum { SLOPE_BITS = 64, OUTWARD_STEP_LIMIT = 4000 };

/* The equation is a2*theta^2 y + a1*theta y + a0*y = 0, and s^2 = top/(4*bottom^2*t^degree). */
struct decay {
    poly top;
    poly bottom;     /* a2, less its power of t */
    poly drift;      /* a1 */
    slong valuation; /* of a2 */
    slong degree;
    const number *attraction; /* the first coefficient of -a0/a2 */
};

static poly theta_of(field *K, poly p) {
    return poly_mul_power(K, poly_derivative(K, p), 1);
}

const decay *decay_open(problem *eq, const local_operator *op) {
    field *K = eq->K;
    poly a[3];
    slong v[3];
    operator_polynomials(a, op);
    for (int i = 0; i < 3; i++) {
        v[i] = poly_valuation(K, a[i]);
    }
    if (v[0] < 0 || v[0] >= v[2] || (v[1] >= 0 && v[0] >= v[1])) {
        return NULL;
    }
    const poly wronskian =
        poly_sub(K, poly_mul(K, theta_of(K, a[1]), a[2]), poly_mul(K, a[1], theta_of(K, a[2])));
    poly top = poly_add(K, poly_mul(K, a[1], a[1]), poly_scale(K, wronskian, number_si(K, 2)));
    top = poly_sub(K, top, poly_scale(K, poly_mul(K, a[0], a[2]), number_si(K, 4)));
    const slong lowest = poly_valuation(K, top);
    if (lowest < 0 || lowest >= 2 * v[2]) {
        return NULL;
    }
    decay *out = POOL_NEW(field_pool(K), decay, 1);
    *out = (decay){.top = poly_mul_power(K, top, -lowest),
                   .bottom = poly_mul_power(K, a[2], -v[2]),
                   .drift = a[1],
                   .valuation = v[2],
                   .degree = 2 * v[2] - lowest,
                   .attraction = number_neg(K, number_div(K, a[0].c[v[0]], a[2].c[v[2]]))};
    return out;
}

/* p(t), and theta p(t)/p(t) unless `rate` is NULL. */
static void evaluate(acb_t value, acb_ptr rate, field *K, poly p, const acb_t t) {
    acb_poly_t balls;
    acb_t slope;
    acb_poly_init(balls);
    acb_init(slope);
    poly_enclose(balls, K, p, SLOPE_BITS);
    acb_poly_evaluate2_horner(value, slope, balls, t, SLOPE_BITS);
    if (rate != NULL) {
        acb_mul(slope, slope, t, SLOPE_BITS);
        acb_div(rate, slope, value, SLOPE_BITS);
    }
    acb_clear(slope);
    acb_poly_clear(balls);
}

/* g = s^2*t^degree, and s'/s = (degree - theta g/g)/2. */
static void enclose_rates(acb_t g, acb_t change, pool *scratch, const decay *tail, field *K,
                          const acb_t t) {
    acb_ptr bottom = pool_acb(scratch, 2);
    acb_ptr rate = bottom + 1;
    evaluate(g, change, K, tail->top, t);
    evaluate(bottom, rate, K, tail->bottom, t);
    acb_div(g, g, bottom, SLOPE_BITS);
    acb_div(g, g, bottom, SLOPE_BITS);
    acb_mul_2exp_si(g, g, -2);
    acb_neg(change, change);
    acb_addmul_si(change, rate, 2, SLOPE_BITS);
    ball_add_si(change, change, tail->degree, SLOPE_BITS);
    acb_mul_2exp_si(change, change, -1);
}

/* Whether Re g > 0 and |s'/s^2| <= 1/4, for t from 0 to `most`. */
static bool disc_is_invariant(pool *scratch, const decay *tail, field *K, const mag_t most) {
    acb_ptr t = pool_acb(scratch, 4);
    acb_ptr g = t + 1;
    acb_ptr change = t + 2;
    acb_ptr attraction = t + 3;
    mag_ptr size = pool_mag(scratch, 2);
    mag_ptr factor = size + 1;
    arb_set_interval_mag(acb_realref(t), size, most, SLOPE_BITS);
    enclose_rates(g, change, scratch, tail, K, t);
    number_enclose(attraction, K, tail->attraction, SLOPE_BITS);
    if (!acb_is_finite(g) || !acb_is_finite(change) || !acb_is_finite(attraction) ||
        !arb_is_positive(acb_realref(g)) || !arb_is_positive(acb_realref(attraction))) {
        return false;
    }
    acb_get_mag(size, change);
    mag_mul(size, size, size);
    mag_pow_ui(factor, most, (ulong)tail->degree);
    mag_mul(size, size, factor);
    acb_get_mag_lower(factor, g);
    mag_div(size, size, factor);
    return mag_cmp_2exp_si(size, -4) <= 0;
}

/* theta y/y = s*(1 + e) - a1/(2*a2), where |e| <= 1/3. */
static void enclose_slope(acb_t out, pool *scratch, const shot_station *at, field *K,
                          const acb_t t) {
    const decay *tail = at->tail;
    acb_ptr s = pool_acb(scratch, 3);
    acb_ptr part = s + 1;
    acb_ptr divisor = s + 2;
    mag_ptr error = pool_mag(scratch, 1);
    enclose_rates(s, part, scratch, tail, K, t);
    acb_pow_si(part, t, -tail->degree, SLOPE_BITS);
    acb_mul(s, s, part, SLOPE_BITS);
    acb_sqrt(s, s, SLOPE_BITS);
    acb_get_mag(error, s);
    mag_div_ui(error, error, 3);
    series_ball_widen(s, error, acb_is_real(s));

    evaluate(part, NULL, K, tail->drift, t);
    evaluate(divisor, NULL, K, tail->bottom, t);
    acb_div(part, part, divisor, SLOPE_BITS);
    acb_pow_si(divisor, t, -tail->valuation, SLOPE_BITS);
    acb_mul_2exp_si(divisor, divisor, -1);
    acb_submul(s, part, divisor, SLOPE_BITS);

    const local_variable variable = at->local.variable;
    (variable.at_infinity ? acb_mul : acb_div)(out, s, t, SLOPE_BITS);
    acb_mul_si(out, out, variable.at_infinity ? -variable.direction : variable.direction,
               SLOPE_BITS);
}

bool decay_slope(acb_t slope, const shot_station *at, field *K, const spot *x) {
    pool scratch;
    pool_init(&scratch);
    acb_ptr t = pool_acb(&scratch, 1);
    mag_ptr most = pool_mag(&scratch, 1);
    if (x != NULL) {
        frame_locate(acb_realref(t), K, &at->local, *x, SLOPE_BITS);
        acb_get_mag(most, t);
    }
    bool holds = (x == NULL || arb_is_positive(acb_realref(t))) &&
                 disc_is_invariant(&scratch, at->tail, K, most);
    if (holds && x != NULL) {
        enclose_slope(slope, &scratch, at, K, t);
        holds = acb_is_finite(slope);
    }
    pool_clear(&scratch);
    return holds;
}

/* The slope at x of the solution whose slope is `far` after the steps T, in mean-value form.
 * `vagueness` is what the width of `far` adds, or 0 once T's own error hides that. */
static void pull_back(acb_t out, mag_t vagueness, pool *scratch, const acb_mat_t T, const acb_t far,
                      slong prec) {
    acb_ptr middle = pool_acb(scratch, 5);
    acb_ptr divisor = middle + 1;
    acb_ptr wide = middle + 2;
    acb_ptr change = middle + 3;
    acb_ptr offset = middle + 4;
    acb_set(offset, far);
    acb_get_mid(middle, offset);
    acb_set(divisor, acb_mat_entry(T, 1, 1));
    acb_set(wide, divisor);
    acb_submul(divisor, middle, acb_mat_entry(T, 0, 1), prec);
    acb_submul(wide, far, acb_mat_entry(T, 0, 1), prec);
    acb_neg(out, acb_mat_entry(T, 1, 0));
    acb_addmul(out, middle, acb_mat_entry(T, 0, 0), prec);
    acb_mat_det(change, T, prec);
    const bool is_hidden = acb_contains_zero(change);
    acb_submul_si(offset, middle, 1, prec);
    acb_mul(change, change, offset, prec);
    acb_div(change, change, wide, prec);
    acb_add(out, out, change, prec);
    acb_div(out, out, divisor, prec);
    acb_div(change, change, divisor, prec);
    is_hidden ? mag_zero(vagueness) : acb_get_mag(vagueness, change);
}

/* Moves x toward the station, and multiplies T by that step. */
static bool step_outward(acb_mat_t T, spot *x, mag_t length, pool *scratch, const shot_station *at,
                         problem *eq, slong bits) {
    const frame here = frame_ordinary(eq, *x);
    const local_variable variable = at->local.variable;
    mag_ptr most = pool_mag(scratch, 1);
    mag_mul_2exp_si(most, length, 2);
    step_length(length, eq, &here, most, bits / 4);
    if (mag_is_zero(length)) {
        return false;
    }
    *x = step_beside(scratch, eq->K, *x,
                     variable.at_infinity ? variable.direction : -variable.direction, length);
    acb_mat_struct *columns = ball_matrix(scratch, 2, 3);
    acb_mat_struct *square = ball_matrix(scratch, 2, 2);
    const bool stepped = step_matrix(columns, eq, &here, *x, bits);
    for (slong i = 0; i < 4; i++) {
        acb_swap(acb_mat_entry(square, i / 2, i % 2), acb_mat_entry(columns, i / 2, i % 2));
    }
    acb_mat_mul(T, square, T, bits + 32);
    return stepped;
}

bool decay_narrow(acb_t slope, const shot_station *at, problem *eq, spot x, slong bits) {
    pool scratch;
    pool_init(&scratch);
    acb_mat_struct *T = ball_matrix(&scratch, 2, 2);
    acb_ptr far = pool_acb(&scratch, 1);
    mag_ptr goal = pool_mag(&scratch, 3);
    mag_ptr vagueness = goal + 1;
    mag_ptr length = goal + 2;
    acb_mat_one(T);
    mag_set(vagueness, arb_radref(acb_realref(slope)));
    mag_mul_2exp_si(goal, vagueness, -bits);
    mag_inv(length, vagueness);
    bool fine = true;
    for (slong i = 0; fine && mag_cmp(vagueness, goal) > 0; i++) {
        fine = i < OUTWARD_STEP_LIMIT && step_outward(T, &x, length, &scratch, at, eq, bits + 16) &&
               decay_slope(far, at, eq->K, &x);
        pull_back(slope, vagueness, &scratch, T, far, bits + 48);
    }
    pool_clear(&scratch);
    return fine;
}
