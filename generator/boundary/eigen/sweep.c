/* Interpolates the determinant at Chebyshev's points, and finds its zeros from the polynomial. */
#include "boundary/eigen/roots.h"

enum { POLISHING_STEPS = 24 }; /* of bisection, which the polynomial makes cheap */

static slong precision_of(const interpolant *P) {
    return 96 + P->bits + 3 * P->length;
}

/* cos(pi*n/(2*length)) */
static void cosine(arb_t out, slong n, slong length, slong prec) {
    fmpq_t angle;
    fmpq_init(angle);
    fmpq_set_si(angle, n, (ulong)(2 * length));
    arb_cos_pi_fmpq(out, angle, prec);
    fmpq_clear(angle);
}

/* Exact stand-ins for the values; returns the most by which one is off in `spread`. */
static bool sample(arb_ptr values, mag_t spread, const interpolant *P, pool *memory) {
    const slong prec = DETERMINANT_BITS_LIMIT + 512;
    arb_ptr x = pool_arb(memory, 1);
    for (slong j = 0; j < P->length; j++) {
        cosine(x, 2 * j + 1, P->length, prec);
        arb_mul_arf(x, x, P->half, prec);
        arb_add_arf(x, x, P->centre, prec);
        if (!determinant_value(values + j, P->D, x, P->error, P->bits + 8)) {
            return false;
        }
        mag_max(spread, spread, arb_radref(values + j));
        mag_zero(arb_radref(values + j));
    }
    return true;
}

/* Adds weight*T_k to the polynomial. */
static void add_chebyshev(interpolant *P, const arb_t weight, slong k) {
    fmpz_poly_t T;
    fmpz_poly_init(T);
    fmpz_poly_chebyshev_t(T, (ulong)k);
    for (slong i = 0; i <= k; i++) {
        arb_addmul_fmpz(P->c + i, weight, T->coeffs + i, precision_of(P));
    }
    fmpz_poly_clear(T);
}

bool interpolant_fit(interpolant *P, pool *memory) {
    const slong N = P->length;
    const slong prec = precision_of(P);
    arb_ptr values = pool_arb(memory, N);
    mag_ptr spread = pool_mag(memory, 1);
    if (!sample(values, spread, P, memory)) {
        return false;
    }
    arb_ptr cosines = pool_arb(memory, 4 * N);
    for (slong n = 0; n < 4 * N; n++) {
        cosine(cosines + n, n, N, prec);
    }
    P->c = pool_arb(memory, N);
    arb_ptr weights = pool_arb(memory, N);
    for (slong k = 0; k < N; k++) {
        for (slong j = 0; j < N; j++) {
            arb_addmul(weights + k, values + j, cosines + k * (2 * j + 1) % (4 * N), prec);
        }
        arb_mul_2exp_si(weights + k, weights + k, k > 0);
        arb_div_si(weights + k, weights + k, N, prec);
        add_chebyshev(P, weights + k, k);
    }
    mag_mul_ui(spread, spread, (ulong)(2 * N));
    mag_add(P->error, P->error, spread);
    return true;
}

/* The sign of the determinant at u, or 0 if it is not shown. */
static int sign_at(const interpolant *P, const arf_t u) {
    arb_t at, value;
    arb_init(at);
    arb_init(value);
    arb_set_arf(at, u);
    _arb_poly_evaluate_horner(value, P->c, P->length, at, precision_of(P));
    arb_add_error_mag(value, P->error);
    const int sign = arb_is_finite(value) ? arb_sgn_nonzero(value) : 0;
    arb_clear(value);
    arb_clear(at);
    return sign;
}

/* Encloses the determinant and two derivatives by u, from u to v. */
static arb_ptr enclose_between(pool *memory, const interpolant *P, const arf_t u, const arf_t v) {
    const slong prec = precision_of(P);
    arb_ptr out = pool_arb(memory, 5);
    arb_ptr middle = out + 3;
    arb_ptr offset = out + 4;
    arb_ptr shifted = pool_arb(memory, P->length);
    mag_ptr error = pool_mag(memory, 1);
    arb_set_interval_arf(middle, u, v, prec);
    mag_swap(arb_radref(offset), arb_radref(middle));
    _arb_vec_set(shifted, P->c, P->length);
    _arb_poly_taylor_shift(shifted, middle, P->length, prec);
    mag_set(error, P->error);
    for (slong k = 0; k < 3; k++) {
        _arb_poly_evaluate_horner(out + k, shifted, P->length - k, offset, 64);
        _arb_poly_derivative(shifted, shifted, P->length - k, 64);
        arb_add_error_mag(out + k, error);
        mag_mul_ui(error, error, (ulong)(P->length * P->length + 1));
    }
    return out;
}

static bool has_one_zero_at_most(const interpolant *P, const arf_t u, const arf_t v) {
    pool scratch;
    pool_init(&scratch);
    arb_srcptr range = enclose_between(&scratch, P, u, v);
    const bool has = arb_is_nonzero(range) || arb_is_nonzero(range + 1);
    pool_clear(&scratch);
    return has;
}

static void locate(arf_t x, const interpolant *P, const arf_t u) {
    arf_mul(x, P->half, u, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_add(x, x, P->centre, ARF_PREC_EXACT, ARF_RND_DOWN);
}

/* Halves an interval of u, with `sign` at its first end and the other at its last. */
static void polish(arf_ptr ends, const interpolant *P, int sign) {
    arf_t inner;
    arf_init(inner);
    int there = sign;
    for (slong i = 0; i < POLISHING_STEPS && there != 0; i++) {
        arf_add(inner, ends, ends + 1, ARF_PREC_EXACT, ARF_RND_DOWN);
        arf_mul_2exp_si(inner, inner, -1);
        there = sign_at(P, inner);
        if (there != 0) {
            arf_swap(ends + (there != sign), inner);
        }
    }
    arf_clear(inner);
}

/* The sign changes from u to v, where the derivative is shown to have no zero. */
static void add_zero(bracket_list *found, const interpolant *P, const arf_t u, const arf_t v,
                     int sign) {
    pool *memory = field_pool(P->D->s->eq.K);
    const bracket zero = {P->D,
                          pool_arf(memory, 2),
                          pool_arb(memory, 1),
                          pool_mag(memory, 1),
                          pool_mag(memory, 1),
                          pool_arb(memory, 2)};
    pool scratch;
    pool_init(&scratch);
    arf_set(zero.ends, u);
    arf_set(zero.ends + 1, v);
    polish(zero.ends, P, sign);
    arb_ptr range = enclose_between(&scratch, P, zero.ends, zero.ends + 1);
    if (!arb_is_nonzero(range + 1)) {
        range = enclose_between(&scratch, P, u, v);
    }
    arb_div_arf(zero.slope, range + 1, P->half, 64);
    arb_div_arf(range + 2, range + 2, P->half, 64);
    arb_div_arf(range + 2, range + 2, P->half, 64);
    arb_get_mag(zero.curvature, range + 2);
    arf_get_mag(zero.scale, P->half);
    arb_indeterminate(zero.latest);
    locate(zero.ends, P, zero.ends);
    locate(zero.ends + 1, P, zero.ends + 1);
    if (arf_sgn(P->half) < 0) {
        arf_swap(zero.ends, zero.ends + 1);
    }
    *POOL_APPEND(memory, found->brackets, found->count) = zero;
    pool_clear(&scratch);
}

bool interpolant_sweep(arf_t reached, bracket_list *found, const interpolant *P) {
    arf_t u, v, stride;
    arf_init(u);
    arf_init(v);
    arf_init(stride);
    arf_set_si(u, -1);
    arf_set_si_2exp_si(stride, 11, -4);
    int sign = sign_at(P, u);
    while (sign != 0 && !arf_is_one(u) && arf_cmp_2exp_si(stride, -P->bits / 2 - 8) > 0) {
        arf_add(v, u, stride, ARF_PREC_EXACT, ARF_RND_DOWN);
        if (arf_cmp_si(v, 1) > 0) {
            arf_one(v);
        }
        const int next = sign_at(P, v);
        if (next == 0 || !has_one_zero_at_most(P, u, v)) {
            arf_mul_2exp_si(stride, stride, -1);
            continue;
        }
        if (next != sign) {
            add_zero(found, P, u, v, sign);
        }
        sign = next;
        arf_swap(u, v);
        arf_mul_si(stride, stride, 3, 8, ARF_RND_DOWN);
        arf_mul_2exp_si(stride, stride, -1);
    }
    locate(reached, P, u);
    const bool is_whole = arf_is_one(u);
    arf_clear(stride);
    arf_clear(v);
    arf_clear(u);
    return is_whole;
}
