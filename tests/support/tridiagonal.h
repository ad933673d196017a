/* Mathieu's and the spheroidal eigenvalues from their tridiagonal matrices, cut off far out, and
 * Mathieu's functions from their Fourier series. It shares no method with the generator. The balls
 * are estimates: their radius is far above the errors of cutting off and of rounding. */
#ifndef FROBGEN_TESTS_TRIDIAGONAL_H
#define FROBGEN_TESTS_TRIDIAGONAL_H

#include <stdbool.h>

#include "base/pool.h"

enum { TRIDIAGONAL_SIZE = 80, TRIDIAGONAL_PREC = 512, TRIDIAGONAL_BITS = 200 };

/* Symmetric; beside[k] is between rows k and k + 1. */
typedef struct {
    arb_ptr diagonal;
    arb_ptr beside;
} tridiagonal;

static inline tridiagonal tridiagonal_new(pool *memory) {
    return (tridiagonal){pool_arb(memory, TRIDIAGONAL_SIZE), pool_arb(memory, TRIDIAGONAL_SIZE)};
}

/* By the signs of the pivots. */
static inline slong tridiagonal_count_below(pool *memory, tridiagonal T, const arb_t x) {
    arb_ptr pivot = pool_arb(memory, 2);
    arb_ptr term = pivot + 1;
    slong count = 0;
    for (slong k = 0; k < TRIDIAGONAL_SIZE; k++) {
        if (k > 0) {
            arb_sqr(term, T.beside + k - 1, TRIDIAGONAL_PREC);
            arb_div(term, term, pivot, TRIDIAGONAL_PREC);
        }
        arb_sub(pivot, T.diagonal + k, x, TRIDIAGONAL_PREC);
        arb_sub(pivot, pivot, term, TRIDIAGONAL_PREC);
        mag_zero(arb_radref(pivot));
        count += arb_is_negative(pivot);
    }
    return count;
}

/* The eigenvalue with `index` below it, which is under 2^20 in size. */
static inline void tridiagonal_eigenvalue(arb_t out, pool *memory, tridiagonal T, slong index) {
    arb_ptr stride = pool_arb(memory, 1);
    arb_const_log2(out, 64); /* so that no pivot is ever 0 */
    mag_zero(arb_radref(out));
    for (slong bits = 20; bits > -TRIDIAGONAL_BITS - 100; bits--) {
        arb_set_si(stride, tridiagonal_count_below(memory, T, out) > index ? -1 : 1);
        arb_mul_2exp_si(stride, stride, bits);
        arb_add(out, out, stride, TRIDIAGONAL_PREC);
    }
    arb_add_error_2exp_si(out, -TRIDIAGONAL_BITS);
}

/* The sum of c[k]*cos((first + 2*k)*x), or the same of sines. */
typedef struct {
    bool is_sine;
    slong first;
    arb_ptr eigenvalue;
    arb_ptr c;
} mathieu_series;

static inline tridiagonal mathieu_matrix(pool *memory, const mathieu_series *f, const arb_t q) {
    const tridiagonal T = tridiagonal_new(memory);
    for (slong k = 0; k < TRIDIAGONAL_SIZE; k++) {
        arb_set_si(T.diagonal + k, (f->first + 2 * k) * (f->first + 2 * k));
        arb_set(T.beside + k, q);
    }
    if (f->first == 0) {
        arb_sqrt_ui(T.beside, 2, TRIDIAGONAL_PREC);
        arb_mul(T.beside, T.beside, q, TRIDIAGONAL_PREC);
    } else if (f->first == 1) {
        (f->is_sine ? arb_sub : arb_add)(T.diagonal, T.diagonal, q, TRIDIAGONAL_PREC);
    }
    return T;
}

/* Scales the eigenvector to length 1, with a positive value or slope at 0. */
static inline void mathieu_normalise(pool *memory, const mathieu_series *f) {
    arb_ptr length = pool_arb(memory, 3);
    arb_ptr start = length + 1;
    arb_ptr root = length + 2;
    arb_dot(length, NULL, 0, f->c, 1, f->c, 1, TRIDIAGONAL_SIZE, TRIDIAGONAL_PREC);
    arb_sqrt(length, length, TRIDIAGONAL_PREC);
    arb_sqrt_ui(root, f->first == 0 ? 2 : 1, TRIDIAGONAL_PREC);
    arb_div(f->c, f->c, root, TRIDIAGONAL_PREC);
    for (slong k = 0; k < TRIDIAGONAL_SIZE; k++) {
        arb_addmul_si(start, f->c + k, f->is_sine ? f->first + 2 * k : 1, TRIDIAGONAL_PREC);
    }
    arb_mul_si(length, length, arb_sgn_nonzero(start), TRIDIAGONAL_PREC);
    _arb_vec_scalar_div(f->c, f->c, TRIDIAGONAL_SIZE, length, TRIDIAGONAL_PREC);
}

/* ce or se of order n, for a q that is not 0. */
static inline mathieu_series mathieu_series_of(pool *memory, bool is_sine, slong n, const arb_t q) {
    const mathieu_series f = {is_sine, n % 2 == 0 && is_sine ? 2 : n % 2, pool_arb(memory, 1),
                              pool_arb(memory, TRIDIAGONAL_SIZE + 1)};
    const tridiagonal T = mathieu_matrix(memory, &f, q);
    tridiagonal_eigenvalue(f.eigenvalue, memory, T, (n - f.first) / 2);
    arb_one(f.c + TRIDIAGONAL_SIZE - 1);
    for (slong k = TRIDIAGONAL_SIZE - 1; k > 0; k--) {
        arb_ptr next = f.c + k - 1;
        arb_sub(next, f.eigenvalue, T.diagonal + k, TRIDIAGONAL_PREC);
        arb_mul(next, next, f.c + k, TRIDIAGONAL_PREC);
        arb_submul(next, T.beside + k, f.c + k + 1, TRIDIAGONAL_PREC);
        arb_div(next, next, T.beside + k - 1, TRIDIAGONAL_PREC);
        mag_zero(arb_radref(next));
    }
    mathieu_normalise(memory, &f);
    return f;
}

static inline void mathieu_value(arb_t out, const mathieu_series *f, const arb_t x, slong prec) {
    arb_t term;
    arb_init(term);
    arb_zero(out);
    for (slong k = 0; k < TRIDIAGONAL_SIZE; k++) {
        if (arf_cmpabs_2exp_si(arb_midref(f->c + k), -TRIDIAGONAL_BITS - 8) > 0) {
            arb_mul_si(term, x, f->first + 2 * k, prec);
            (f->is_sine ? arb_sin : arb_cos)(term, term, prec);
            arb_addmul(out, f->c + k, term, prec);
        }
    }
    arb_add_error_2exp_si(out, -TRIDIAGONAL_BITS);
    arb_clear(term);
}

/* In the normalised Ferrers functions of order m whose degrees have the parity of n. `square` is
 * c^2. */
static inline void prolate_eigenvalue(arb_t out, pool *memory, slong m, slong n,
                                      const arb_t square) {
    const tridiagonal T = tridiagonal_new(memory);
    for (slong i = 0; i < TRIDIAGONAL_SIZE; i++) {
        const slong k = m + (n - m) % 2 + 2 * i;
        arb_ptr own = T.diagonal + i;
        arb_mul_si(own, square, 2 * k * (k + 1) - 2 * m * m - 1, TRIDIAGONAL_PREC);
        arb_div_si(own, own, (2 * k - 1) * (2 * k + 3), TRIDIAGONAL_PREC);
        arb_add_si(own, own, k * (k + 1), TRIDIAGONAL_PREC);
        own = T.beside + i;
        arb_set_si(own, (k + 2 + m) * (k + 1 + m) * (k + 2 - m) * (k + 1 - m));
        arb_div_si(own, own, (2 * k + 3) * (2 * k + 3) * (2 * k + 1) * (2 * k + 5),
                   TRIDIAGONAL_PREC);
        arb_sqrt(own, own, TRIDIAGONAL_PREC);
        arb_mul(own, own, square, TRIDIAGONAL_PREC);
    }
    tridiagonal_eigenvalue(out, memory, T, (n - m) / 2);
}

#endif
