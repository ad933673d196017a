/* Derivatives, values and sums of series. docs/proof/series-tail.md, "Using the tail", derives
 * how each changes the bound. */
#include "enclose/series_ball.h"

#include "base/flint_poly.h"
#include "enclose/ball.h"
#include "number/poly.h"

/* A derivative holds up to 1 - 2^-MARGIN_BITS times the radius, and costs as many bits of tail. */
enum { MARGIN_BITS = 12 };

series_ball series_ball_new(pool *memory, acb_srcptr lambda, slong logs, slong length,
                            mag_srcptr radius) {
    acb_ptr *c = POOL_NEW(memory, acb_ptr, logs);
    for (slong k = 0; k < logs; k++) {
        c[k] = pool_acb(memory, length);
    }
    acb_ptr own_lambda = pool_acb(memory, 1);
    mag_ptr bounds = pool_mag(memory, 2);
    acb_set(own_lambda, lambda);
    mag_set(bounds, radius);
    return (series_ball){own_lambda, c, logs, length, bounds, bounds + 1, false};
}

void series_ball_margin(mag_t out, const mag_t radius, slong count) {
    mag_t factor;
    mag_init(factor);
    mag_set_ui_2exp_si(factor, (UWORD(1) << (MARGIN_BITS - 1)) + 1, 1 - MARGIN_BITS);
    mag_set(out, radius);
    for (slong i = 0; i < count; i++) {
        mag_mul(out, out, factor);
    }
    mag_clear(factor);
}

/* d/dx is direction/t * theta, or -direction*t * theta at infinity. */
static int derivative_sign(local_variable variable) {
    return variable.at_infinity ? -variable.direction : variable.direction;
}

static slong derivative_shift(local_variable variable) {
    return variable.at_infinity ? 1 : -1;
}

/* With q = 1 - 2^-MARGIN_BITS, (|lambda| + n + logs) * q^n <= |lambda| + logs + 2^MARGIN_BITS. */
static void derivative_tail(mag_t tail, mag_t radius, series_ball s) {
    mag_set_ui_lower(radius, (UWORD(1) << MARGIN_BITS) - 1);
    mag_mul_2exp_si(radius, radius, -MARGIN_BITS);
    mag_mul_lower(radius, radius, s.radius);
    acb_get_mag(tail, s.lambda);
    mag_add_ui(tail, tail, (ulong)s.logs + (UWORD(1) << MARGIN_BITS));
    mag_mul(tail, tail, s.tail);
}

series_ball series_ball_derivative(pool *memory, series_ball s, local_variable variable,
                                   slong prec) {
    acb_ptr factor = pool_acb(memory, 1);
    series_ball d = series_ball_new(memory, s.lambda, s.logs, s.length, s.radius);
    ball_add_si(d.lambda, s.lambda, derivative_shift(variable), prec);
    derivative_tail(d.tail, d.radius, s);
    d.real = s.real;
    for (slong n = 0; n < s.length; n++) {
        ball_add_si(factor, s.lambda, n, prec);
        for (slong k = 0; k < s.logs; k++) {
            acb_mul(d.c[k] + n, s.c[k] + n, factor, prec);
            if (k + 1 < s.logs) {
                acb_addmul_si(d.c[k] + n, s.c[k + 1] + n, k + 1, prec);
            }
            if (derivative_sign(variable) < 0) {
                acb_neg(d.c[k] + n, d.c[k] + n);
            }
        }
    }
    return d;
}

series_head series_head_derivative(field *K, series_head s, local_variable variable) {
    const number **c = number_vector(K, s.logs * s.length);
    for (slong n = 0; n < s.length; n++) {
        const number *factor = number_add_si(K, s.exponent, n);
        for (slong k = 0; k < s.logs; k++) {
            const slong at = k * s.length + n;
            c[at] = number_mul(K, factor, s.c[at]);
            if (k + 1 < s.logs) {
                const number *next = number_mul_si(K, s.c[at + s.length], k + 1);
                c[at] = number_add(K, c[at], next);
            }
            if (derivative_sign(variable) < 0) {
                c[at] = number_neg(K, c[at]);
            }
        }
    }
    s.exponent = number_add_si(K, s.exponent, derivative_shift(variable));
    s.c = c;
    return s;
}

void series_ball_tail_within(mag_t out, series_ball s, const mag_t radius) {
    if (mag_is_zero(s.tail)) {
        mag_zero(out);
    } else if (mag_cmp(radius, s.radius) > 0) {
        mag_inf(out);
    } else {
        mag_div(out, radius, s.radius);
        mag_pow_ui(out, out, (ulong)s.length);
        mag_mul(out, out, s.tail);
    }
}

void series_ball_widen(acb_t z, const mag_t error, bool real) {
    arb_add_error_mag(acb_realref(z), error);
    if (!real) {
        arb_add_error_mag(acb_imagref(z), error);
    }
}

void series_ball_add_value(acb_t sum, series_ball s, const arb_t t, slong prec) {
    pool scratch;
    pool_init(&scratch);
    acb_ptr at = pool_acb(&scratch, 4);
    acb_ptr logarithm = at + 1;
    acb_ptr value = at + 2;
    acb_ptr term = at + 3;
    mag_ptr tail = pool_mag(&scratch, 2);
    acb_set_arb(at, t);
    arb_get_mag(tail + 1, t);
    series_ball_tail_within(tail, s, tail + 1);
    if (s.logs > 1) {
        acb_log(logarithm, at, prec);
    }
    for (slong k = s.logs - 1; k >= 0; k--) {
        _acb_poly_evaluate_rectangular(term, s.c[k], s.length, at, prec);
        series_ball_widen(term, tail, s.real);
        acb_mul(value, value, logarithm, prec);
        acb_add(value, value, term, prec);
    }
    acb_pow(term, at, s.lambda, prec);
    acb_addmul(sum, value, term, prec);
    pool_clear(&scratch);
}

static void add_multiple(series_ball sum, series_ball s, const acb_t weight, slong prec) {
    mag_t bound;
    mag_init(bound);
    acb_get_mag(bound, weight);
    mag_mul(bound, bound, s.tail);
    mag_add(sum.tail, sum.tail, bound);
    for (slong k = 0; k < s.logs; k++) {
        _acb_vec_scalar_addmul(sum.c[k], s.c[k], s.length, weight, prec);
    }
    /* Past its length, a coefficient of s is at most tail/radius^n. */
    mag_t power;
    mag_init(power);
    mag_pow_ui_lower(power, s.radius, (ulong)s.length);
    mag_div(bound, bound, power);
    for (slong n = s.length; n < sum.length && !mag_is_zero(s.tail); n++) {
        for (slong k = 0; k < s.logs; k++) {
            series_ball_widen(sum.c[k] + n, bound, sum.real);
        }
        mag_div(bound, bound, s.radius);
    }
    mag_clear(power);
    mag_clear(bound);
}

series_ball series_ball_combine(pool *memory, const series_ball *series, acb_srcptr weights,
                                slong count, slong prec) {
    slong logs = 1;
    slong length = 1;
    bool real = _acb_vec_is_real(weights, count);
    for (slong i = 0; i < count; i++) {
        logs = FLINT_MAX(logs, series[i].logs);
        length = FLINT_MAX(length, series[i].length);
        real = real && series[i].real;
    }
    series_ball sum = series_ball_new(memory, series[0].lambda, logs, length, series[0].radius);
    sum.real = real;
    for (slong i = 0; i < count; i++) {
        add_multiple(sum, series[i], weights + i, prec);
    }
    return sum;
}

series_ball series_ball_rebase(pool *memory, series_ball s, slong drop, slong prec) {
    series_ball moved =
        series_ball_new(memory, s.lambda, s.logs, FLINT_MAX(s.length - drop, 1), s.radius);
    moved.real = s.real;
    ball_add_si(moved.lambda, s.lambda, drop, prec);
    for (slong k = 0; k < s.logs; k++) {
        for (slong n = FLINT_MAX(drop, 0); n < s.length; n++) {
            acb_set(moved.c[k] + n - drop, s.c[k] + n);
        }
    }
    if (drop > 0) {
        mag_pow_ui_lower(moved.tail, s.radius, (ulong)drop);
        mag_div(moved.tail, s.tail, moved.tail);
    } else {
        mag_pow_ui(moved.tail, s.radius, (ulong)-drop);
        mag_mul(moved.tail, s.tail, moved.tail);
    }
    for (slong k = 0; k < s.logs && drop >= s.length; k++) {
        series_ball_widen(moved.c[k], moved.tail, s.real);
    }
    return moved;
}

void series_ball_norm(mag_t out, series_ball s) {
    mag_t size;
    mag_init(size);
    mag_zero(out);
    for (slong n = s.length - 1; n >= 0; n--) {
        mag_mul(out, out, s.radius);
        for (slong k = 0; k < s.logs; k++) {
            acb_get_mag(size, s.c[k] + n);
            mag_add(out, out, size);
        }
    }
    mag_clear(size);
}

void series_ball_measure(mag_t norm, mag_t error, series_ball s) {
    mag_t size;
    mag_init(size);
    mag_zero(norm);
    mag_zero(error);
    for (slong n = s.length - 1; n >= 0; n--) {
        mag_mul_lower(norm, norm, s.radius);
        mag_mul(error, error, s.radius);
        for (slong k = 0; k < s.logs; k++) {
            acb_get_mag_lower(size, s.c[k] + n);
            mag_add_lower(norm, norm, size);
            ball_spread(size, s.c[k] + n);
            mag_add(error, error, size);
        }
    }
    mag_add(error, error, s.tail);
    mag_clear(size);
}

series_ball series_ball_pad(pool *memory, series_ball s, slong length) {
    series_ball padded = series_ball_new(memory, s.lambda, s.logs, length, s.radius);
    acb_ptr one = pool_acb(memory, 1);
    acb_one(one);
    padded.real = s.real;
    add_multiple(padded, s, one, ARF_PREC_EXACT);
    return padded;
}
