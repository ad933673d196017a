/* Every polynomial here is in w = s/S and has exact coefficients, with one bound on its error for
 * 0 <= w <= 1. */
#include "plan/tail/fit.h"

#include "base/flint_poly.h"
#include "plan/chebyshev.h"
#include "plan/settle.h"

enum {
    DROPPED_BITS = 8, /* a coefficient this far below the form's accuracy counts as error */
    GRID_BITS = 24,
    WORK_BITS = 4 * FIT_BITS,
    ERROR_BITS = 8
};

typedef struct {
    arb_ptr c;
    slong count;
    bound error;
} exact_series;

static bound norm_from(arb_srcptr c, slong first, slong count) {
    bound sum = bound_si(0);
    for (slong n = first; n < count; n++) {
        sum = up_add(sum, ball_most(c + n));
    }
    return bound_shorten(sum, ERROR_BITS, ARF_RND_UP);
}

/* Returns the sum of the radii that it drops. */
static bound make_exact(arb_ptr c, slong count, slong grid) {
    bound error = bound_si(0);
    for (slong n = 0; n < count; n++) {
        settle(c + n, c + n, grid);
        error = up_add(error, bound_of_mag(arb_radref(c + n)));
        mag_zero(arb_radref(c + n));
    }
    return error;
}

static arb_ptr product(pool *memory, arb_srcptr a, slong a_count, arb_srcptr b, slong b_count) {
    arb_ptr out = pool_arb(memory, a_count + b_count - 1);
    _arb_poly_mullow_classical(out, a, a_count, b, b_count, a_count + b_count - 1, WORK_BITS);
    return out;
}

static void set_power(arb_t out, bound base, slong exponent) {
    arb_set_arf(out, AS_ARF(base));
    arb_pow_ui(out, out, (ulong)exponent, ARF_PREC_EXACT);
}

/* Q is fitted in 2*w^stride - 1, which runs from -1 to 1. */
static void fit_rest(tail_series *out, pool *memory, const tail_form *form, exact_series given,
                     slong last, slong grid) {
    const slong count = (last - out->first) / out->stride + 1;
    arb_ptr q = pool_arb(memory, count + 1);
    arb_ptr scratch = q + count;
    set_power(scratch, form->unit, out->first);
    out->reach = ball_most(scratch);
    for (slong n = 0; n < count; n++) {
        arb_div(q + n, given.c + out->first + n * out->stride, scratch, WORK_BITS);
    }
    grid -= bound_exponent(out->reach);
    const bound error = make_exact(q, count, grid);
    for (slong n = 0; n < count; n++) {
        arb_mul_2exp_si(q + n, q + n, -n);
    }
    arb_one(scratch);
    _arb_poly_taylor_shift(q, scratch, count, WORK_BITS);
    out->rest = fit_of_powers(memory, q, count, error, bound_2exp(grid));
}

/* `size` is the exponent that the form's accuracy is counted from. */
static tail_series economised(pool *memory, const tail_form *form, exact_series given, slong size) {
    tail_series out = {.start = pool_arb(memory, 1)};
    slong last = 0;
    for (slong n = 1; n < given.count; n++) {
        const bound term = ball_most(given.c + n);
        if (bound_exponent(term) < size - form->bits - DROPPED_BITS) {
            given.error = up_add(given.error, term);
            arb_zero(given.c + n);
        } else {
            out.first = out.first > 0 ? out.first : n;
            out.stride = (slong)n_gcd((ulong)out.stride, (ulong)(n - out.first));
            last = n;
        }
    }
    arb_set(out.start, given.c);
    ball_widen(out.start, given.error);
    out.least =
        down_sub(interval_least(interval_of_ball(out.start)), norm_from(given.c, 1, given.count));
    if (out.first > 0) {
        out.stride = out.stride > 0 ? out.stride : out.first;
        fit_rest(&out, memory, form, given, last, size - form->bits - GRID_BITS);
    }
    return out;
}

/* |C|^2 for the polynomial C of a wave, and a positive lower bound on it. */
typedef struct {
    arb_ptr c;
    slong count;
    bound least;
    bound least_root;
} squared_modulus;

arb_ptr term_square(pool *memory, const tail_term *term) {
    const slong length = term->length;
    arb_ptr sum = product(memory, term->parts[0], length, term->parts[0], length);
    _arb_vec_add(sum, sum, product(memory, term->parts[1], length, term->parts[1], length),
                 2 * length - 1, WORK_BITS);
    return sum;
}

static bool square_modulus(squared_modulus *out, pool *memory, const tail_term *term) {
    out->count = 2 * term->length - 1;
    out->c = term_square(memory, term);
    const bound first = interval_least(interval_of_ball(out->c));
    const bound rest = norm_from(out->c, 1, out->count);
    out->least = bound_shorten(down_sub(first, rest), ERROR_BITS, ARF_RND_DOWN);
    out->least_root = bound_2exp((bound_exponent(out->least) - 2) / 2);
    return bound_less(bound_scale(rest, 1), first);
}

/* |M - |C|| <= |M^2 - |C|^2| / |C|, where M > 0. */
static exact_series modulus_of(pool *memory, const squared_modulus *square, slong count,
                               slong grid) {
    exact_series out = {pool_arb(memory, count), count, bound_infinity()};
    _arb_poly_sqrt_series(out.c, square->c, square->count, count, WORK_BITS);
    make_exact(out.c, count, grid);
    arb_ptr residual = product(memory, out.c, count, out.c, count);
    _arb_vec_sub(residual, residual, square->c, square->count, WORK_BITS);
    const bound size = norm_from(residual, 0, 2 * count - 1);
    if (bound_less(size, square->least)) {
        out.error = up_div(size, square->least_root);
    }
    return out;
}

/* For C = A + iB, the slope of arg C is (A*B' - B*A')/|C|^2. */
static exact_series argument_of(pool *memory, const tail_term *term, const squared_modulus *square,
                                slong count, slong grid) {
    const slong length = term->length;
    arb_ptr turning = pool_arb(memory, square->count);
    for (slong m = 0; m < length; m++) {
        for (slong n = 0; n < length; n++) {
            if (m != n) {
                arb_ptr part = product(memory, term->parts[0] + m, 1, term->parts[1] + n, 1);
                arb_addmul_si(turning + m + n - 1, part, n - m, WORK_BITS);
            }
        }
    }
    arb_ptr slope = pool_arb(memory, count);
    _arb_poly_div_series(slope, turning, square->count, square->c, square->count, count, WORK_BITS);
    make_exact(slope, count, grid);
    arb_ptr residual = product(memory, slope, count, square->c, square->count);
    _arb_vec_sub(residual, residual, turning, square->count, WORK_BITS);
    const exact_series out = {
        pool_arb(memory, count + 1), count + 1,
        up_div(norm_from(residual, 0, count + square->count - 1), square->least)};
    _arb_poly_integral(out.c, slope, count + 1, WORK_BITS);
    arb_atan2(out.c, term->parts[1], term->parts[0], WORK_BITS);
    return out;
}

/* cos(a) is sin(pi*(a/pi + 1/2)). An error in radians is no smaller than in half turns. */
static void to_half_turns(exact_series *angle, pool *memory, slong grid) {
    arb_ptr scratch = pool_arb(memory, 1);
    arb_const_pi(scratch, WORK_BITS);
    _arb_vec_scalar_div(angle->c, angle->c, angle->count, scratch, WORK_BITS);
    arb_set_d(scratch, 0.5);
    arb_add(angle->c, angle->c, scratch, WORK_BITS);
    angle->error = up_add(angle->error, make_exact(angle->c, angle->count, grid));
}

bool term_fit(fitted_term *out, pool *memory, const tail_form *form, const tail_term *term) {
    const bound first = term_first_size(term);
    const slong size = bound_exponent(first);
    const slong others = term == form->lead ? form->term_count - 1 : 0;
    const bound error =
        up_add(term->error, bound_scale(up_mul(first, bound_si(others)), -form->bits));
    *out = (fitted_term){.term = term};
    if (!term_oscillates(term->source)) {
        for (int k = 0; k <= form->is_complex; k++) {
            arb_ptr copy = pool_arb(memory, term->length);
            _arb_vec_set(copy, term->parts[k], term->length);
            *(k == 0 ? &out->size : &out->imaginary) =
                economised(memory, form, (exact_series){copy, term->length, error}, size);
        }
        return true;
    }
    squared_modulus square;
    if (!square_modulus(&square, memory, term) || !bound_less(error, square.least_root)) {
        return false;
    }
    const slong count = term->length == 1 ? 1 : FLINT_MAX(square.count, form->bits / 2);
    const slong grid = -form->bits - GRID_BITS;
    exact_series modulus = modulus_of(memory, &square, count, size + grid);
    exact_series angle = argument_of(memory, term, &square, count, grid);
    modulus.error = up_add(modulus.error, error);
    angle.error = up_add(angle.error, up_div(bound_scale(error, 1), square.least_root));
    to_half_turns(&angle, memory, grid);
    out->size = economised(memory, form, modulus, size);
    out->phase = economised(memory, form, angle, 0);
    return bound_is_finite(modulus.error);
}

slong tail_degree(const tail_series *series, bound error) {
    slong terms = 0;
    while (series->first > 0 && terms < series->rest.count &&
           bound_less(error, up_mul(series->rest.rests[terms], series->reach))) {
        terms++;
    }
    return terms - 1;
}

arb_ptr tail_coefficients(pool *memory, const tail_form *form, const tail_series *series,
                          slong degree) {
    arb_ptr c = pool_arb(memory, degree + 3);
    arb_ptr at = c + degree + 1;
    arb_ptr half = at + 1;
    arb_set_si(at, -1);
    set_power(half, form->unit, series->stride);
    arb_mul_2exp_si(half, half, -1);
    fit_powers(c, &series->rest, degree, at, arb_midref(half), WORD_MIN);
    return c;
}
