/* Polynomials over the field: their forms, and what is done coefficient by coefficient. */
#include "number/field.h"
#include "number/poly_flint.h"
#include "number/work.h"

#include <string.h>

poly poly_trimmed(field *K, const number *const *c, slong length) {
    while (length > 0 && number_is_zero(K, c[length - 1])) {
        length--;
    }
    return (poly){c, length};
}

poly poly_new(field *K, const number *const *c, slong length) {
    length = poly_trimmed(K, c, length).length;
    const number **copy = number_vector(K, length);
    for (slong k = 0; k < length; k++) {
        copy[k] = c[k];
    }
    return (poly){copy, length};
}

poly poly_constant(field *K, const number *c) {
    return poly_new(K, &c, 1);
}

poly poly_linear(field *K, const number *c0, const number *c1) {
    return poly_new(K, (const number *[]){c0, c1}, 2);
}

poly poly_monomial(field *K, const number *c, slong degree) {
    return poly_mul_power(K, poly_constant(K, c), degree);
}

poly poly_from_fmpq_poly(field *K, const fmpq_poly_t p) {
    const slong length = fmpq_poly_length(p);
    const number **c = number_vector(K, length);
    for (slong k = 0; k < length; k++) {
        fmpq_t value;
        fmpq_init(value);
        fmpq_poly_get_coeff_fmpq(value, p, k);
        c[k] = number_take_fmpq(K, value);
    }
    return (poly){c, length};
}

bool poly_is_rational(poly p) {
    for (slong k = 0; k < p.length; k++) {
        if (!p.c[k]->is_rational) {
            return false;
        }
    }
    return true;
}

bool poly_get_fmpq_poly(fmpq_poly_t out, poly p) {
    if (!poly_is_rational(p)) {
        return false;
    }
    fmpq_poly_zero(out);
    fmpq_poly_fit_length(out, p.length);
    for (slong k = 0; k < p.length; k++) {
        fmpz_lcm(out->den, out->den, fmpq_denref(&p.c[k]->rational));
    }
    for (slong k = 0; k < p.length; k++) {
        fmpz_divexact(out->coeffs + k, out->den, fmpq_denref(&p.c[k]->rational));
        fmpz_mul(out->coeffs + k, out->coeffs + k, fmpq_numref(&p.c[k]->rational));
    }
    _fmpq_poly_set_length(out, p.length);
    _fmpq_poly_normalise(out);
    return true;
}

slong poly_valuation(field *K, poly p) {
    slong k = 0;
    while (k < p.length - 1 && number_is_zero(K, p.c[k])) {
        k++;
    }
    return p.length == 0 ? -1 : k;
}

const number *poly_coefficient(field *K, poly p, slong k) {
    return k >= 0 && k < p.length ? p.c[k] : K->zero;
}

const number *poly_lead(field *K, poly p) {
    return poly_coefficient(K, p, poly_degree(p));
}

/* By halves: Horner's rule would copy the growing sum at every step. */
const number *poly_as_number(field *K, poly p) {
    if (p.length <= 1) {
        return poly_coefficient(K, p, 0);
    }
    const size_t mark = field_mark(K);
    const slong half = p.length / 2;
    const number *low = poly_as_number(K, (poly){p.c, half});
    const number *high = poly_as_number(K, (poly){p.c + half, p.length - half});
    const number *shift = number_pow_si(K, K->generators[INDETERMINATE].value, half);
    return field_keep(K, mark, number_add(K, low, number_mul(K, high, shift)));
}

poly number_as_poly(field *K, const number *a) {
    const poly written = number_collect(K, a, INDETERMINATE);
    return poly_trimmed(K, written.c, written.length);
}

poly poly_neg(field *K, poly p) {
    return poly_scale(K, p, number_si(K, -1));
}

static poly termwise(field *K, poly p, poly q,
                     const number *(*operation)(field *, const number *, const number *)) {
    const slong length = FLINT_MAX(p.length, q.length);
    const number **c = number_vector(K, length);
    for (slong k = 0; k < length; k++) {
        c[k] = operation(K, poly_coefficient(K, p, k), poly_coefficient(K, q, k));
    }
    return p.length == q.length ? poly_trimmed(K, c, length) : (poly){c, length};
}

poly poly_add(field *K, poly p, poly q) {
    return termwise(K, p, q, number_add);
}

poly poly_sub(field *K, poly p, poly q) {
    return termwise(K, p, q, number_sub);
}

poly poly_scale(field *K, poly p, const number *c) {
    const number **scaled = number_vector(K, p.length);
    for (slong k = 0; k < p.length; k++) {
        scaled[k] = number_mul(K, p.c[k], c);
    }
    return poly_trimmed(K, scaled, p.length);
}

poly poly_monic(field *K, poly p) {
    if (p.length == 0 || p.c[p.length - 1] == K->one) {
        return p;
    }
    const number *inverse = number_inv(K, p.c[p.length - 1]);
    const number **c = number_vector(K, p.length);
    for (slong k = 0; k < p.length - 1; k++) {
        c[k] = number_mul(K, p.c[k], inverse);
    }
    c[p.length - 1] = K->one;
    return (poly){c, p.length};
}

poly poly_mul_power(field *K, poly p, slong n) {
    if (p.length == 0 || n <= -p.length) {
        return (poly){0};
    }
    if (n <= 0) {
        return (poly){p.c - n, p.length + n};
    }
    if (n > POLY_WORK_LIMIT) {
        field_over_limit(K, "the degree", POLY_WORK_LIMIT);
        return p;
    }
    const number **c = number_vector(K, p.length + n);
    memcpy(c + n, p.c, (size_t)p.length * sizeof *c);
    return (poly){c, p.length + n};
}

poly poly_reverse(field *K, poly p, slong length) {
    const number **c = number_vector(K, length);
    for (slong k = 0; k < length; k++) {
        c[k] = poly_coefficient(K, p, length - 1 - k);
    }
    return poly_trimmed(K, c, length);
}

poly poly_truncate(field *K, poly p, slong n) {
    return n >= p.length ? p : poly_trimmed(K, p.c, FLINT_MAX(n, 0));
}

slong poly_deflation(field *K, poly p) {
    ulong stride = 0;
    for (slong k = 1; k < p.length; k++) {
        stride = number_is_zero(K, p.c[k]) ? stride : n_gcd(stride, (ulong)k);
    }
    return (slong)stride;
}

poly poly_deflate(field *K, poly p, slong k) {
    const slong length = (p.length + k - 1) / k;
    const number **c = number_vector(K, length);
    for (slong i = 0; i < length; i++) {
        c[i] = p.c[i * k];
    }
    return (poly){c, length};
}

poly poly_inflate(field *K, poly p, slong k) {
    if (p.length <= 1 || k == 1) {
        return p;
    }
    const number **c = number_vector(K, poly_degree(p) * k + 1);
    for (slong i = 0; i < p.length; i++) {
        c[i * k] = p.c[i];
    }
    return (poly){c, poly_degree(p) * k + 1};
}

poly poly_derivative(field *K, poly p) {
    const slong length = FLINT_MAX(p.length - 1, 0);
    const number **c = number_vector(K, length);
    for (slong k = 0; k < length; k++) {
        c[k] = number_mul_si(K, p.c[k + 1], k + 1);
    }
    return (poly){c, length};
}

const number *poly_evaluate(field *K, poly p, const number *z) {
    const size_t mark = field_mark(K);
    const number *sum = K->zero;
    for (slong k = p.length - 1; k >= 0; k--) {
        sum = field_keep(K, mark, number_add(K, number_mul(K, sum, z), p.c[k]));
    }
    return sum;
}
