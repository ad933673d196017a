/* Roots of polynomials. Quadratics give square roots. Above that, each root of a polynomial
 * without parameters becomes a generator of its own, so that a number that involves one root has
 * the polynomial's degree, not that of its splitting field. With parameters an enclosure cannot
 * identify a root, so only roots in radicals are found. */
#include "number/field.h"
#include "number/poly_flint.h"
#include "number/work.h"

enum { ROOT_DEGREE_LIMIT = 64, ISOLATION_BITS = 128 };

static slong count_overlaps(const acb_t value, acb_srcptr balls, slong count) {
    slong overlaps = 0;
    for (slong i = 0; i < count; i++) {
        overlaps += acb_overlaps(value, balls + i) ? 1 : 0;
    }
    return overlaps;
}

/* The balls must be tight enough for Newton's iteration and for ordering. The roots of a real
 * polynomial come in conjugate pairs, so a root is real if the conjugate of its ball meets no other
 * ball. */
static bool isolate_at(acb_ptr balls, field *K, poly p, bool real, slong prec) {
    const slong count = poly_degree(p);
    acb_poly_t enclosed, slope;
    acb_t value;
    acb_poly_init(enclosed);
    acb_poly_init(slope);
    acb_init(value);
    poly_enclose(enclosed, K, p, prec);
    acb_poly_derivative(slope, enclosed, prec);
    bool good = acb_poly_find_roots(balls, enclosed, NULL, prec, prec) == count;
    for (slong i = 0; good && i < count; i++) {
        acb_poly_evaluate(value, slope, balls + i, prec);
        good = acb_rel_accuracy_bits(value) >= ISOLATION_BITS &&
               acb_rel_accuracy_bits(balls + i) >= ISOLATION_BITS;
        acb_conj(value, balls + i);
        if (good && real && arb_contains_zero(acb_imagref(value))) {
            good = count_overlaps(value, balls, count) == 1;
            arb_zero(acb_imagref(balls + i));
        }
    }
    acb_poly_clear(enclosed);
    acb_poly_clear(slope);
    acb_clear(value);
    return good;
}

static void isolate(acb_ptr balls, field *K, poly p) {
    bool real = true;
    for (slong k = 0; k < p.length; k++) {
        real = real && number_test_real(K, p.c[k]) == TRUTH_YES;
    }
    for (slong prec = 2 * (slong)ISOLATION_BITS; !isolate_at(balls, K, p, real, prec); prec *= 2) {
        if (prec >= PRECISION_LIMIT / 2) {
            field_over_limit(K, "the precision that tells two roots apart", PRECISION_LIMIT / 2);
        }
        if (!field_ok(K) || !work_allows(K, work_of_isolation(poly_degree(p), 2 * prec))) {
            return;
        }
    }
    for (slong i = 1; i < poly_degree(p); i++) {
        for (slong j = i; j > 0 && ball_order(balls + j - 1, balls + j) < 0; j--) {
            acb_swap(balls + j - 1, balls + j);
        }
    }
}

const number **poly_adjoin_roots(field *K, poly p) {
    const slong count = poly_degree(p);
    const number **roots = number_vector(K, count);
    generator root = {.kind = GENERATOR_ROOT, .minimal = p};
    if (field_find(K, &root) != NULL) {
        for (; root.index < count; root.index++) {
            roots[root.index] = field_find(K, &root);
        }
        return roots;
    }
    if (count > ROOT_DEGREE_LIMIT) {
        field_over_limit(K, "the degree of an algebraic number", ROOT_DEGREE_LIMIT);
        return roots;
    }
    acb_ptr balls = _acb_vec_init(count);
    isolate(balls, K, p);
    if (K->generator_count + count > GENERATOR_LIMIT) {
        field_over_limit(K, "the number of distinct parameters and constants", GENERATOR_LIMIT);
    }
    for (; root.index < count && field_ok(K); root.index++) {
        root.is_real = acb_is_real(balls + root.index);
        roots[root.index] = field_adjoin(K, &root);
        acb_swap(&K->generators[K->generator_count - 1].balls[0], balls + root.index);
    }
    _acb_vec_clear(balls, count);
    return roots;
}

/* All over the ranges of its parameters, if the field has any. */
static bool stays_negative(field *K, const number *a) {
    if (K->sign == NULL || !number_has_parameters(K, a)) {
        return false;
    }
    field_attempt trial;
    attempt_begin(&trial, K);
    const bool is = number_test_real(K, a) == TRUTH_YES && number_sign(K, a) < 0;
    return attempt_end(&trial, K) && is;
}

/* One of the n-th roots of `a`, whichever is simplest: a for sqrt(a^2). */
static const number *some_root(field *K, const number *a, slong n) {
    const number *outside = K->one;
    if (number_has_parameters(K, a)) {
        const number_factors found = number_factor(K, a);
        a = found.unit;
        for (slong i = 0; i < found.count; i++) {
            const number_power factor = found.factors[i];
            const slong left = (factor.power % n + n) % n;
            a = number_mul(K, a, number_pow_si(K, factor.base, left));
            outside =
                number_mul(K, outside, number_pow_si(K, factor.base, (factor.power - left) / n));
        }
    }
    if (n == 2 && stays_negative(K, a)) {
        outside = number_mul(K, outside, number_i(K));
        a = number_neg(K, a);
    }
    return number_mul(K, outside, number_pow(K, a, number_ratio(K, 1, n)));
}

/* exp(2*pi*I*k/n) */
static const number *root_of_unity(field *K, slong k, slong n) {
    return number_cis(K, number_ratio(K, 2 * k, n), number_pi(K));
}

/* Cardano's formula for z^3 + c1*z + c0 with c1 not zero: z = u - c1/(3*u). */
static void solve_cubic(const number **roots, field *K, const number *c0, const number *c1) {
    const number *third = number_div_si(K, c1, 3);
    const number *half = number_div_si(K, c0, 2);
    const number *square = number_add(K, number_mul(K, half, half), number_pow_si(K, third, 3));
    const number *u = some_root(K, number_sub(K, some_root(K, square, 2), half), 3);
    const number *v = number_div(K, third, u);
    for (slong k = 0; k < 3; k++) {
        roots[k] = number_sub(K, number_mul(K, u, root_of_unity(K, k, 3)),
                              number_mul(K, v, root_of_unity(K, -k, 3)));
    }
}

static bool solve(const number **roots, field *K, poly p);

/* For p(z) = q(z^stride), with no term next to the leading one. */
static bool solve_depressed(const number **roots, field *K, poly p) {
    const slong degree = poly_degree(p);
    const slong stride = poly_deflation(K, p);
    if (stride == 1) {
        if (degree == 3) {
            solve_cubic(roots, K, p.c[0], p.c[1]);
        }
        return degree == 3;
    }
    const slong count = degree / stride;
    const number **powers = number_vector(K, count);
    const bool solved = solve(powers, K, poly_deflate(K, p, stride));
    for (slong i = 0; solved && i < count; i++) {
        const number *first = some_root(K, powers[i], stride);
        for (slong k = 0; k < stride; k++) {
            roots[i * stride + k] = number_mul(K, first, root_of_unity(K, k, stride));
        }
    }
    return solved;
}

/* p is monic and square-free. */
static bool solve(const number **roots, field *K, poly p) {
    const slong degree = poly_degree(p);
    const number *mean = number_div_si(K, p.c[degree - 1], -degree);
    if (degree == 1) {
        roots[0] = mean;
    } else if (degree == 2) {
        const number *offset = some_root(K, number_sub(K, number_mul(K, mean, mean), p.c[0]), 2);
        roots[0] = number_add(K, mean, offset);
        roots[1] = number_sub(K, mean, offset);
    } else if (!poly_has_parameters(K, p)) {
        const number **adjoined = poly_adjoin_roots(K, p);
        for (slong i = 0; i < degree; i++) {
            roots[i] = adjoined[i];
        }
    } else {
        const poly depressed = poly_shift(K, p, mean);
        if (!field_ok(K) || !solve_depressed(roots, K, depressed)) {
            return false;
        }
        for (slong i = 0; i < degree; i++) {
            roots[i] = number_add(K, roots[i], mean);
        }
    }
    return true;
}

slong poly_roots(poly_root **roots, field *K, poly p) {
    poly_power *factors = NULL;
    const slong factor_count = poly_factor(&factors, K, p);
    poly_root *found = POOL_NEW(K->memory, poly_root, p.length);
    const number **values = number_vector(K, p.length);
    slong count = 0;
    for (slong i = 0; i < factor_count && field_ok(K); i++) {
        if (!solve(values, K, factors[i].base)) {
            diag_fail(K->log, STATUS_CANNOT, "cannot write down the roots of %s for all parameters",
                      K->print->of_poly(K, &factors[i].base, "z"));
            diag_remedy(K->log, "give the parameters values");
        }
        for (slong k = 0; k < poly_degree(factors[i].base) && field_ok(K); k++) {
            slong j = count++;
            for (; j > 0 && number_order(K, found[j - 1].value, values[k]) < 0; j--) {
                found[j] = found[j - 1];
            }
            found[j] = (poly_root){values[k], factors[i].power};
        }
    }
    *roots = found;
    return field_ok(K) ? count : 0;
}

/* The root that is nearer than all others by a tenth of its distance, or -1. The margin is no
 * fraction of a power of two, so that exact input does not tie with it. */
static slong clearly_nearest(field *K, const poly_root *roots, slong count, const number *near) {
    const slong prec = number_precision_limit(near) / 8;
    arb_ptr distances = _arb_vec_init(count);
    acb_t ball;
    acb_init(ball);
    slong best = 0;
    for (slong i = 0; i < count; i++) {
        number_enclose(ball, K, number_sub(K, roots[i].value, near), prec);
        acb_abs(distances + i, ball, prec);
        best = arb_lt(distances + i, distances + best) ? i : best;
    }
    arb_mul_ui(distances + best, distances + best, 11, prec);
    arb_div_ui(distances + best, distances + best, 10, prec);
    bool clear = true;
    for (slong i = 0; i < count; i++) {
        clear = clear && (i == best || arb_lt(distances + best, distances + i));
    }
    _arb_vec_clear(distances, count);
    acb_clear(ball);
    return clear ? best : -1;
}

const number *poly_root_near(field *K, poly p, const number *near) {
    if (p.length < 2 || poly_has_parameters(K, p) || number_has_parameters(K, near)) {
        diag_fail(K->log, STATUS_BAD_INPUT,
                  "rootof needs a polynomial in z and a number, both without parameters");
        diag_remedy(K->log, "write it like rootof(z^3 - z - 1, 1.32)");
        return K->one;
    }
    poly_root *roots = NULL;
    const slong count = poly_roots(&roots, K, p);
    const slong best = count > 0 ? clearly_nearest(K, roots, count, near) : -1;
    if (best < 0) {
        diag_fail(K->log, STATUS_BAD_INPUT, "no one root is clearly the nearest to %s",
                  number_text(K, near));
        diag_remedy(K->log, "give more digits of the root");
        return K->one;
    }
    return roots[best].value;
}
