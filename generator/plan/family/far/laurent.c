/* Exact arithmetic goes through poly.h, and enclosures through programs on intervals. */
#include "plan/family/far/laurent.h"

laurent laurent_of(field *K, poly p, slong shift) {
    const slong zeros = poly_valuation(K, p);
    return zeros < 0 ? (laurent){0} : (laurent){poly_mul_power(K, p, -zeros), shift + zeros};
}

laurent laurent_monomial(field *K, const number *c, slong power) {
    return laurent_of(K, poly_constant(K, c), power);
}

laurent laurent_of_inverse(field *K, poly p, const number *c, slong power) {
    const laurent inverse = laurent_monomial(K, c, -power);
    laurent sum = {0};
    for (slong k = poly_degree(p); k >= 0; k--) {
        sum = laurent_add(K, laurent_mul(K, sum, inverse), laurent_monomial(K, p.c[k], 0));
    }
    return sum;
}

laurent laurent_add(field *K, laurent a, laurent b) {
    if (a.p.length == 0 || b.p.length == 0) {
        return a.p.length == 0 ? b : a;
    }
    const slong order = FLINT_MIN(a.order, b.order);
    const poly first = poly_mul_power(K, a.p, a.order - order);
    return laurent_of(K, poly_add(K, first, poly_mul_power(K, b.p, b.order - order)), order);
}

laurent laurent_sub(field *K, laurent a, laurent b) {
    return laurent_add(K, a, (laurent){poly_neg(K, b.p), b.order});
}

laurent laurent_mul(field *K, laurent a, laurent b) {
    return laurent_of(K, poly_mul(K, a.p, b.p), a.order + b.order);
}

laurent laurent_quotient(field *K, laurent a, laurent b) {
    return laurent_of(K, poly_quotient(K, a.p, b.p), a.order - b.order);
}

laurent laurent_relative(field *K, laurent a, laurent b) {
    return (laurent){poly_scale(K, a.p, number_inv(K, poly_coefficient(K, b.p, 0))), a.order};
}

laurent laurent_theta(field *K, laurent a) {
    const number **c = number_vector(K, a.p.length);
    for (slong k = 0; k < a.p.length; k++) {
        c[k] = number_mul_si(K, a.p.c[k], a.order + k);
    }
    return laurent_of(K, poly_new(K, c, a.p.length), a.order);
}

static laurent mapped(field *K, laurent a, const number *(*part)(field *, const number *)) {
    const number **c = number_vector(K, a.p.length);
    for (slong k = 0; k < a.p.length; k++) {
        c[k] = part(K, a.p.c[k]);
    }
    return laurent_of(K, poly_new(K, c, a.p.length), a.order);
}

laurent laurent_re(field *K, laurent a) {
    return mapped(K, a, number_re);
}

laurent laurent_im(field *K, laurent a) {
    return mapped(K, a, number_im);
}

cell_list cells_of(const request *wanted) {
    const algebra *code = algebra_new(field_pool(wanted->K), wanted, 0);
    cell_list cells = {.wanted = wanted};
    cells.count = box_cells(&cells.boxes, code, box_declared(code));
    return cells;
}

const rectangle *cells_enclose(const cell_list *cells, const number *value) {
    field *K = cells->wanted->K;
    rectangle *out = POOL_NEW(field_pool(K), rectangle, cells->count);
    pool scratch;
    pool_init(&scratch);
    algebra *code = algebra_new(&scratch, cells->wanted, 0);
    const step_id re = lower_number(code, number_re(K, value));
    const step_id im = lower_number(code, number_im(K, value));
    for (slong cell = 0; cell < cells->count; cell++) {
        out[cell].re = box_range(code, re, cells->boxes[cell]);
        out[cell].im = box_range(code, im, cells->boxes[cell]);
    }
    pool_clear(&scratch);
    return out;
}

static interval modulus(rectangle a) {
    if (!interval_is_finite(a.re) || !interval_is_finite(a.im)) {
        return (interval){bound_si(0), bound_infinity()};
    }
    const interval re = interval_abs(a.re), im = interval_abs(a.im);
    if (bound_is_zero(re.high) || bound_is_zero(im.high)) {
        return interval_add(re, im);
    }
    return interval_sqrt(interval_add(interval_mul(re, re), interval_mul(im, im)));
}

bound rectangle_most(rectangle a) {
    return modulus(a).high;
}

bound rectangle_least(rectangle a) {
    return modulus(a).low;
}

enclosed_laurent laurent_enclose(const cell_list *cells, laurent a) {
    const rectangle **c = POOL_NEW(field_pool(cells->wanted->K), const rectangle *, a.p.length);
    for (slong k = 0; k < a.p.length; k++) {
        c[k] = cells_enclose(cells, a.p.c[k]);
    }
    return (enclosed_laurent){c, a.p.length, a.order};
}

static bound rounded_power(bound R, slong n, arf_rnd_t mode) {
    bound base = n < 0 ? bound_quotient(bound_si(1), R, mode) : R;
    bound power = bound_si(1);
    for (n = FLINT_ABS(n); n > 0; n /= 2) {
        power = n % 2 == 1 ? bound_product(power, base, mode) : power;
        base = bound_product(base, base, mode);
    }
    return power;
}

bound up_power(bound R, slong n) {
    return rounded_power(R, n, ARF_RND_CEIL);
}

bound down_power(bound R, slong n) {
    return rounded_power(R, n, ARF_RND_FLOOR);
}

/* The sum over k >= 1 of |c[k]|*R^k; or with `only_negative`, of the part of c[k] below 0. */
static bound later_terms(const enclosed_laurent *a, slong cell, bound R, bool only_negative) {
    bound sum = bound_si(0);
    for (slong k = a->length - 1; k >= 1; k--) {
        const rectangle c = a->c[k][cell];
        const bound size = only_negative && interval_is_finite(c.re)
                               ? bound_max(bound_neg(c.re.low), bound_si(0))
                               : rectangle_most(c);
        sum = up_mul(up_add(sum, size), R);
    }
    return sum;
}

bound laurent_most(const enclosed_laurent *a, slong cell, bound R) {
    if (a->length == 0) {
        return bound_si(0);
    }
    const bound sum = up_add(rectangle_most(a->c[0][cell]), later_terms(a, cell, R, false));
    return up_mul(sum, up_power(R, a->order));
}

bound laurent_least(const enclosed_laurent *a, slong cell, bound R) {
    if (a->length == 0) {
        return bound_si(0);
    }
    const bound sum = down_sub(rectangle_least(a->c[0][cell]), later_terms(a, cell, R, false));
    return down_mul(sum, down_power(R, a->order));
}

bound laurent_floor(const enclosed_laurent *a, slong cell, bound R) {
    if (a->length == 0) {
        return bound_si(0);
    }
    const interval first = a->c[0][cell].re;
    const bound rest = later_terms(a, cell, R, true);
    if (!interval_is_finite(first) || bound_less(first.low, rest)) {
        return bound_neg(bound_infinity());
    }
    return down_mul(down_sub(first.low, rest), down_power(R, a->order));
}

bound laurent_most_at(const enclosed_laurent *a, slong cell, slong n) {
    const interval index = interval_point(bound_si(n)), zero = interval_point(bound_si(0));
    rectangle sum = {zero, zero};
    for (slong k = a->length - 1; k >= 0; k--) {
        const rectangle c = a->c[k][cell];
        if (!interval_is_finite(c.re) || !interval_is_finite(c.im)) {
            return bound_infinity();
        }
        sum.re = interval_add(interval_mul(sum.re, index), c.re);
        sum.im = interval_add(interval_mul(sum.im, index), c.im);
    }
    return up_mul(rectangle_most(sum), up_power(bound_si(FLINT_ABS(n)), a->order));
}
