/* The characteristic polynomial, its roots in conjugate pairs, and what follows from them. */
#include "closed/constant.h"

/* The characteristic polynomial about `centre`, or zero. (x - centre)^i*(d/dx)^i is the falling
 * factorial of d/dt. */
static poly characteristic_of(const equation *ode, const number *centre) {
    field *K = ode->K;
    const number *one = number_si(K, 1);
    const poly offset =
        centre == NULL ? poly_constant(K, one) : poly_linear(K, number_neg(K, centre), one);
    poly sum = {0}, falling = poly_constant(K, one);
    for (slong i = 0; i <= ode->order; i++) {
        const poly top = poly_mul(K, ode->polynomials[i], poly_pow(K, offset, ode->order - i));
        const number *c = ratfun_constant(K, ratfun_new(K, top, ode->polynomials[ode->order]));
        if (c == NULL) {
            return (poly){0};
        }
        sum = poly_add(K, sum, poly_scale(K, falling, c));
        falling = poly_mul(K, falling, poly_linear(K, number_si(K, centre == NULL ? 0 : -i), one));
    }
    return sum;
}

static void add_root(constant_equation *found, field *K, characteristic_root root) {
    *POOL_APPEND(field_pool(K), found->roots, found->root_count) = root;
}

/* With parameters, which of the two forms is real depends on their values. Both are solutions. */
static bool add_quadratic_pair(constant_equation *found, field *K, poly_power factor) {
    const poly p = factor.base;
    const number *mean = number_div_si(K, p.c[1], -2);
    const number *square = number_sub(K, p.c[0], number_mul(K, mean, mean));
    const bool oscillates =
        number_test_real(K, square) == TRUTH_YES && !scalar_looks_negative(K, square);
    if (oscillates) {
        add_root(found, K, (characteristic_root){mean, scalar_sqrt(K, square), factor.power});
    }
    return oscillates;
}

static void add_roots(constant_equation *found, field *K, poly_power factor) {
    const slong degree = poly_degree(factor.base);
    if (degree == 2 && add_quadratic_pair(found, K, factor)) {
        return;
    }
    const number **roots = scalar_roots(K, factor.base);
    const number **re = number_vector(K, degree), **im = number_vector(K, degree);
    poly x, y;
    bool paired = scalar_parts_of_poly(&x, &y, K, factor.base) && y.length == 0;
    for (slong i = 0; paired && i < degree; i++) {
        paired = scalar_parts(&re[i], &im[i], K, roots[i]);
    }
    for (slong i = 0; i < degree && field_ok(K); i++) {
        if (!paired || number_is_zero(K, im[i])) {
            add_root(found, K, (characteristic_root){roots[i], NULL, factor.power});
        } else if (!scalar_looks_negative(K, im[i])) {
            add_root(found, K, (characteristic_root){re[i], im[i], factor.power});
        }
    }
}

bool constant_recognise(constant_equation *out, const equation *ode) {
    field *K = ode->K;
    *out = (constant_equation){.centre = NULL};
    if (ode->polynomials == NULL) {
        return false;
    }
    const poly lead = poly_monic(K, ode->polynomials[ode->order]);
    const slong degree = poly_degree(lead);
    if (degree > 0) {
        out->centre = number_div_si(K, lead.c[degree - 1], -degree);
    }
    out->characteristic = characteristic_of(ode, out->centre);
    if (out->characteristic.length == 0) {
        return false;
    }
    poly_power *factors = NULL;
    const slong count = poly_factor(&factors, K, out->characteristic);
    for (slong i = 0; i < count && field_ok(K); i++) {
        add_roots(out, K, factors[i]);
    }
    return true;
}

const number *constant_root(field *K, const characteristic_root *root, slong sign) {
    return root->im == NULL
               ? root->re
               : number_add(K, root->re,
                            number_mul(K, number_i(K), number_mul_si(K, root->im, sign)));
}

static form offset_of(field *K, const constant_equation *found) {
    return form_sub(K, form_variable(K), form_number(K, found->centre));
}

static form variable_t(field *K, const constant_equation *found) {
    if (found->centre == NULL) {
        return form_variable(K);
    }
    const poly offset = poly_linear(K, number_neg(K, found->centre), number_si(K, 1));
    return form_call(K, FUNCTION_LOG, form_ratfun(K, ratfun_poly(K, scalar_primitive(K, offset))));
}

static form call_at(field *K, function f, const number *rate, form t) {
    return form_call(K, f, form_scale(K, t, rate));
}

const form *constant_basis(field *K, const constant_equation *found) {
    form *basis = POOL_NEW(field_pool(K), form, found->characteristic.length), *next = basis;
    const form t = variable_t(K, found);
    for (slong i = 0; i < found->root_count; i++) {
        const characteristic_root *root = &found->roots[i];
        form size = call_at(K, FUNCTION_EXP, root->re, t);
        for (slong m = 0; m < root->multiplicity; m++) {
            if (root->im == NULL) {
                *next++ = size;
            } else {
                *next++ = form_mul(K, size, call_at(K, FUNCTION_COS, root->im, t));
                *next++ = form_mul(K, size, call_at(K, FUNCTION_SIN, root->im, t));
            }
            size = form_mul(K, size, t);
        }
    }
    return basis;
}

/* Each c/(s - root)^(k+1) in the partial fractions of 1/characteristic adds
 * c*(t - s)^k/k!*exp(root*(t - s)) to Green's function. Gives the polynomial in s that multiplies
 * t^m there, at s = t. */
static form green_polynomial(field *K, const constant_equation *found, const number *root,
                             slong multiplicity, slong m) {
    const poly others =
        poly_mul_power(K, poly_shift(K, found->characteristic, root), -multiplicity);
    const poly series = poly_div_series(K, poly_constant(K, number_si(K, 1)), others, multiplicity);
    form sum = {0}, power = form_number(K, number_si(K, 1));
    for (slong k = 2; k <= m; k++) {
        power = form_scale(K, power, number_ratio(K, 1, k));
    }
    for (slong k = m; k < multiplicity; k++) {
        sum = form_add(K, sum,
                       form_scale(K, power, poly_coefficient(K, series, multiplicity - 1 - k)));
        power =
            form_scale(K, form_mul(K, power, variable_t(K, found)), number_ratio(K, -1, k - m + 1));
    }
    return sum;
}

const form *constant_weights(field *K, const constant_equation *found) {
    const slong order = poly_degree(found->characteristic);
    form *weights = POOL_NEW(field_pool(K), form, order), *next = weights;
    const form t = variable_t(K, found);
    const form scale = found->centre == NULL
                           ? form_number(K, number_si(K, 1))
                           : form_pow(K, offset_of(K, found), number_si(K, order - 1));
    for (slong i = 0; i < found->root_count; i++) {
        const characteristic_root *root = &found->roots[i];
        const form size = form_mul(K, scale, call_at(K, FUNCTION_EXP, number_neg(K, root->re), t));
        for (slong m = 0; m < root->multiplicity; m++) {
            const form up =
                green_polynomial(K, found, constant_root(K, root, 1), root->multiplicity, m);
            if (root->im == NULL) {
                *next++ = form_mul(K, size, up);
                continue;
            }
            const form down =
                green_polynomial(K, found, constant_root(K, root, -1), root->multiplicity, m);
            const form even = form_add(K, up, down);
            const form odd = form_scale(K, form_sub(K, up, down), number_i(K));
            const form c = form_mul(K, size, call_at(K, FUNCTION_COS, root->im, t));
            const form s = form_mul(K, size, call_at(K, FUNCTION_SIN, root->im, t));
            *next++ = form_sub(K, form_mul(K, even, c), form_mul(K, odd, s));
            *next++ = form_add(K, form_mul(K, odd, c), form_mul(K, even, s));
        }
    }
    return weights;
}
