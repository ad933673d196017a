/* Integrates a rational function times a root, where the root's curve has genus zero. */
#include "closed/integrate/radical.h"

#include "closed/integrate/hermite.h"

enum { ROOT_INDEX_LIMIT = 12 };

static bool get_base(poly *out, field *K, const form_atom *atom) {
    ratfun base;
    if (atom->kind != ATOM_BASE || !form_get_ratfun(&base, K, atom->inner)) {
        return false;
    }
    *out = base.top;
    return base.bottom.length == 1;
}

/* The term is factor*A^(k/n)*B^(m - k/n), for A and B of degree at most 1; B is 1 if there is one
 * atom. It is rational in u = A^(1/n)/B^(1/n), since A = u^n*B can be solved for x. */
static bool by_linear_root(form *out, field *K, const form_term *term, poly A, poly B) {
    const number *power = term->atoms[0].power;
    const number *total = term->atom_count == 2 ? number_add(K, power, term->atoms[1].power) : NULL;
    slong n = 0, k = 0, m = 0;
    if (!number_get_fmpq(NULL, power) || !number_get_si(&n, number_denominator(K, power)) ||
        !number_get_si(&k, number_numerator(K, power)) || n > ROOT_INDEX_LIMIT ||
        (total != NULL && !number_get_si(&m, total))) {
        return false;
    }
    const poly above = poly_sub(K, poly_monomial(K, B.c[0], n), poly_constant(K, A.c[0]));
    const poly below =
        poly_sub(K, poly_constant(K, A.c[1]), poly_monomial(K, poly_coefficient(K, B, 1), n));
    const ratfun x = ratfun_new(K, above, below);
    ratfun f =
        ratfun_compose(K, ratfun_mul(K, term->factor, ratfun_pow(K, ratfun_poly(K, B), m)), x);
    f = ratfun_mul(K, ratfun_mul(K, f, ratfun_derivative(K, x)),
                   ratfun_pow(K, ratfun_variable(K), k));
    const antiderivative found = integrate_rational(K, f);
    const expr *index = expr_number(K, number_ratio(K, 1, n));
    const expr *u = expr_div(K, expr_pow(K, expr_from_poly(K, A), index),
                             expr_pow(K, expr_from_poly(K, B), index));
    *out = form_read(K, expr_substitute(K, form_write(K, found.done), u));
    return found.rest.count == 0;
}

static form polynomial(field *K, poly p) {
    return form_ratfun(K, ratfun_poly(K, p));
}

static form call_over(field *K, function f, form argument, const number *divisor) {
    return form_scale(K, form_call(K, f, argument), number_inv(K, divisor));
}

/* The integral of 1/root, where root^2 = q = a*x^2 + b*x + c. */
static form plain_part(field *K, poly q, form root) {
    const poly slope = poly_derivative(K, q);
    const number *discriminant = number_sub(K, number_mul(K, q.c[1], q.c[1]),
                                            number_mul_si(K, number_mul(K, q.c[0], q.c[2]), 4));
    const bool bounded = scalar_looks_negative(K, q.c[2]);
    const number *size = scalar_sqrt(K, bounded ? number_neg(K, q.c[2]) : q.c[2]);
    const form twice = form_scale(K, root, number_mul_si(K, size, 2));
    const bool has_zeros = !scalar_looks_negative(K, discriminant);
    if (bounded == has_zeros && !poly_has_parameters(K, q) &&
        number_test_real(K, discriminant) == TRUTH_YES) {
        const number *width = scalar_sqrt(K, number_mul_si(K, discriminant, has_zeros ? 1 : -1));
        const form sine = polynomial(K, poly_scale(K, slope, number_inv(K, width)));
        return bounded ? call_over(K, FUNCTION_ASIN, form_sub(K, (form){0}, sine), size)
                       : call_over(K, FUNCTION_ASINH, sine, size);
    }
    if (bounded) {
        return call_over(K, FUNCTION_ATAN, form_div(K, polynomial(K, slope), twice),
                         number_neg(K, size));
    }
    const form sum = form_add(K, polynomial(K, slope), twice);
    return call_over(K, FUNCTION_LOG, form_scale(K, sum, number_inv(K, form_content(K, sum))),
                     size);
}

/* weight times the integral of 1/((x - at)*root), where q(at) is not zero. With `paired`, the
 * conjugate of that is added. */
static bool add_pole_part(form *sum, field *K, poly q, form root, const number *at,
                          const number *weight, bool paired) {
    const number *value = poly_evaluate(K, q, at);
    const poly offset = poly_linear(K, number_neg(K, at), number_si(K, 1));
    const poly polar = poly_scale(K, offset, poly_evaluate(K, poly_derivative(K, q), at));
    const form line =
        polynomial(K, poly_add(K, polar, poly_constant(K, number_mul_si(K, value, 2))));
    const bool oscillates = !paired && scalar_looks_negative(K, value);
    const number *size = scalar_sqrt(K, oscillates ? number_neg(K, value) : value);
    const form twice = form_scale(K, root, number_mul_si(K, size, 2));
    const number *c = number_div(K, weight, size);
    if (oscillates) {
        const form angle = form_call(K, FUNCTION_ATAN, form_div(K, line, twice));
        *sum = form_add(K, *sum, form_scale(K, angle, c));
        return true;
    }
    form argument = form_div(K, form_add(K, line, twice), polynomial(K, offset)), u, v;
    if (!paired) {
        const number *content = form_content(K, argument);
        content = scalar_looks_negative(K, content) ? number_neg(K, content) : content;
        argument = form_scale(K, argument, number_inv(K, content));
        *sum = form_sub(K, *sum, form_scale(K, form_call(K, FUNCTION_LOG, argument), c));
        return true;
    }
    const number *re = NULL, *im = NULL;
    if (!scalar_parts(&re, &im, K, c) || !form_parts(&u, &v, K, argument)) {
        return false;
    }
    const form norm = form_add(K, form_mul(K, u, u), form_mul(K, v, v));
    const form angle = form_call(K, FUNCTION_ATAN, form_div(K, v, u));
    *sum = form_sub(K, *sum, form_scale(K, form_call(K, FUNCTION_LOG, norm), re));
    *sum = form_add(K, *sum, form_scale(K, angle, number_mul_si(K, im, 2)));
    return true;
}

/* The term is f/sqrt(q), and f is a constant plus simple fractions. */
static bool by_quadratic_root(form *out, field *K, const form_term *term, poly q) {
    slong whole = 0;
    if (!number_get_si(&whole, number_add(K, term->atoms[0].power, number_ratio(K, 1, 2)))) {
        return false;
    }
    const ratfun f = ratfun_mul(K, term->factor, ratfun_pow(K, ratfun_poly(K, q), whole));
    const poly slope = poly_derivative(K, f.bottom), constant = poly_quotient(K, f.top, f.bottom);
    if (constant.length > 1 || poly_gcd(K, f.bottom, poly_mul(K, q, slope)).length > 1 ||
        poly_gcd(K, q, poly_derivative(K, q)).length > 1) {
        return false;
    }
    const form root = form_call(K, FUNCTION_SQRT, polynomial(K, q));
    *out = form_scale(K, plain_part(K, q, root), poly_coefficient(K, constant, 0));
    poly re, im;
    const bool real = scalar_parts_of_poly(&re, &im, K, poly_mul(K, q, poly_monic(K, f.top))) &&
                      im.length == 0 && scalar_parts_of_poly(&re, &im, K, f.bottom) &&
                      im.length == 0;
    const number *lead = poly_lead(K, f.top);
    poly_power *factors = NULL;
    form poles = {0};
    bool done = true;
    for (slong i = poly_factor(&factors, K, f.bottom) - 1; done && i >= 0; i--) {
        const poly p = factors[i].base;
        done = poly_degree(p) <= 2;
        const number **roots = done ? scalar_roots(K, p) : NULL;
        const bool paired = done && real && number_test_real(K, roots[0]) == TRUTH_NO;
        for (slong k = 0; done && k < (paired ? 1 : poly_degree(p)); k++) {
            const number *weight =
                number_div(K, poly_evaluate(K, f.top, roots[k]),
                           number_mul(K, lead, poly_evaluate(K, slope, roots[k])));
            done = add_pole_part(&poles, K, q, root, roots[k], weight, paired);
        }
    }
    *out = form_add(K, *out, form_scale(K, poles, lead));
    return done;
}

/* The term is f(x^k)/x times a root of a + b*x^k, which is linear in u = x^k. */
static bool by_binomial_root(form *out, field *K, const form_term *term, poly base) {
    const slong k = poly_degree(base);
    const ratfun x = ratfun_variable(K);
    ratfun f = ratfun_mul(K, term->factor, x);
    if (k < 1 || poly_deflation(K, base) != k || poly_deflation(K, f.top) % k != 0 ||
        poly_deflation(K, f.bottom) % k != 0) {
        return false;
    }
    f = (ratfun){poly_deflate(K, f.top, k), poly_deflate(K, f.bottom, k)};
    form_term in_u = *term; /* by_linear_root reads only its factor and powers */
    in_u.factor = ratfun_times(K, ratfun_div(K, f, x), 1, k);
    if (!by_linear_root(out, K, &in_u, poly_deflate(K, base, k),
                        poly_constant(K, number_si(K, 1)))) {
        return false;
    }
    *out =
        form_read(K, expr_substitute(K, form_write(K, *out), expr_pow_si(K, expr_variable(K), k)));
    return true;
}

bool integrate_radical(form *out, field *K, const form_term *term) {
    poly A, B = poly_constant(K, number_si(K, 1));
    if (term->exponent.count > 0 || term->atom_count == 0 || term->atom_count > 2 ||
        !get_base(&A, K, &term->atoms[0]) ||
        (term->atom_count == 2 && !get_base(&B, K, &term->atoms[1]))) {
        return false;
    }
    if (poly_degree(A) == 1 && poly_degree(B) <= 1) {
        return by_linear_root(out, K, term, A, B);
    }
    return term->atom_count == 1 && ((poly_degree(A) == 2 && by_quadratic_root(out, K, term, A)) ||
                                     by_binomial_root(out, K, term, A));
}
