/* The singular points go to 0, 1 and infinity by a map of degree one, and the indices are read from
 * the exponents there. Of the ways to do that, the one with the simplest factor is kept. */
#include "closed/named.h"

#include "closed/integrate/integrate.h"
#include "closed/kovacic/poles.h"

typedef struct {
    field *K;
    ratfun p, q, r;
    const number *points[3]; /* the singular ones; NULL is infinity */
    slong point_count;
    bool all_conjugate; /* so no order of the three is simpler than another */
} named_equation;

typedef struct {
    named_solution solution;
    ratfun log_derivative; /* factor'/factor */
    slong cost;            /* 0 for no candidate */
} named_candidate;

static slong written_size(field *K, form f) {
    return form_write(K, f)->size;
}

/* Finds the factor for which the terms in u' cancel. */
static named_candidate with_cost(const named_equation *ode, named_candidate way) {
    field *K = ode->K;
    const form slope = form_derivative(K, way.solution.argument);
    const form residual = form_sub(K, form_mul(K, way.solution.P, slope),
                                   form_div(K, form_derivative(K, slope), slope));
    if (form_get_ratfun(&way.log_derivative, K, residual)) {
        way.log_derivative = ratfun_times(K, ratfun_sub(K, way.log_derivative, ode->p), 1, 2);
        way.cost = 16 * (way.log_derivative.top.length + way.log_derivative.bottom.length) +
                   written_size(K, way.solution.argument);
    }
    return way;
}

static void keep_cheaper(named_candidate *best, named_candidate way) {
    if (way.cost > 0 && (best->cost == 0 || way.cost < best->cost)) {
        *best = way;
    }
}

/* Whether the terms in u cancel too. */
static bool confirm(named_solution *out, const named_equation *ode, const named_candidate *way) {
    field *K = ode->K;
    if (way->cost == 0) {
        return false;
    }
    const ratfun g = way->log_derivative;
    const ratfun own = ratfun_add(K, ratfun_add(K, ratfun_derivative(K, g), ode->q),
                                  ratfun_mul(K, g, ratfun_add(K, g, ode->p)));
    const form slope = form_derivative(K, way->solution.argument);
    *out = way->solution;
    out->factor = integrate_exp(K, form_ratfun(K, g));
    const form residual =
        form_sub(K, form_derivative(K, out->factor), form_times(K, out->factor, g));
    return form_is_zero(K, residual) &&
           form_same(K, form_ratfun(K, own),
                     form_mul(K, way->solution.Q, form_mul(K, slope, slope)));
}

/* Both solutions come from one candidate, and their functions are neighbours in the list. */
static named_basis basis_from(const named_equation *ode, named_family family,
                              const named_candidate *way) {
    named_basis basis = {.family = NAMED_NONE};
    if (confirm(&basis.solutions[0], ode, way)) {
        basis.family = family;
        basis.solutions[1] = basis.solutions[0];
        basis.solutions[1].function++;
    }
    return basis;
}

static ratfun vanishing_at(field *K, const number *point) {
    return point == NULL ? ratfun_si(K, 1)
                         : ratfun_poly(K, poly_linear(K, number_neg(K, point), number_si(K, 1)));
}

static ratfun moebius_map(field *K, const number *to_zero, const number *to_infinity) {
    return ratfun_div(K, vanishing_at(K, to_zero), vanishing_at(K, to_infinity));
}

/* The r of the normal form in t = (a*x + b)/(c*x + d). */
static ratfun transformed_r(const named_equation *ode, ratfun t) {
    field *K = ode->K;
    const number *a = poly_coefficient(K, t.top, 1), *b = poly_coefficient(K, t.top, 0);
    const number *c = poly_coefficient(K, t.bottom, 1), *d = poly_coefficient(K, t.bottom, 0);
    const ratfun x =
        ratfun_new(K, poly_linear(K, number_neg(K, b), d), poly_linear(K, a, number_neg(K, c)));
    return ratfun_mul(K, ratfun_compose(K, ode->r, x), ratfun_pow(K, ratfun_derivative(K, x), 2));
}

static const number *difference_from(field *K, const number *b) {
    return scalar_sqrt(K, number_add_si(K, number_mul_si(K, b, 4), 1));
}

static bool is_natural(field *K, const number *a) {
    fmpz *whole = pool_fmpz(field_pool(K), 1);
    return number_is_integer(whole, K, a) && fmpz_sgn(whole) >= 0;
}

/* t^2*r = A + B*t^m */
static named_basis as_bessel(const named_equation *ode, ratfun t, const number *A, const number *B,
                             slong m) {
    field *K = ode->K;
    const number *nu = number_div_si(K, difference_from(K, A), m);
    const slong sign = scalar_looks_negative(K, B) ? -1 : 1;
    const number *size = number_mul_si(K, B, sign);
    named_candidate way = {.cost = 0};
    if (m % 3 == 0 && number_equal(K, nu, number_ratio(K, 1, 3))) {
        const number *scale =
            number_pow(K, number_mul(K, size, number_ratio(K, 9, m * m)), number_ratio(K, 1, 3));
        const form argument =
            form_ratfun(K, ratfun_scale(K, ratfun_pow(K, t, m / 3), number_mul_si(K, scale, sign)));
        way.solution = (named_solution){.function = SPECIAL_AIRY_AI, .argument = argument};
        way.solution.Q = form_scale(K, argument, number_si(K, -1));
        way = with_cost(ode, way);
        return basis_from(ode, NAMED_AIRY, &way);
    }
    const form argument = form_scale(K, form_pow(K, form_ratfun(K, t), number_ratio(K, m, 2)),
                                     number_mul(K, scalar_sqrt(K, size), number_ratio(K, 2, m)));
    way.solution = (named_solution){.function = sign < 0 ? SPECIAL_BESSEL_J : SPECIAL_BESSEL_I,
                                    .indices = {nu},
                                    .index_count = 1,
                                    .argument = argument};
    way.solution.P = form_pow(K, argument, number_si(K, -1));
    way.solution.Q =
        form_sub(K, form_number(K, number_si(K, -sign)),
                 form_scale(K, form_mul(K, way.solution.P, way.solution.P), number_mul(K, nu, nu)));
    way = with_cost(ode, way);
    return basis_from(ode, NAMED_BESSEL, &way);
}

/* M(a, b, scale*s), where a = b/2 + middle/scale. */
static named_candidate kummer_candidate(const named_equation *ode, ratfun s, const number *scale,
                                        const number *b, const number *middle) {
    field *K = ode->K;
    if (is_natural(K, number_neg(K, b))) {
        return (named_candidate){.cost = 0};
    }
    const number *a = number_add(K, number_div_si(K, b, 2), number_div(K, middle, scale));
    const ratfun argument = ratfun_scale(K, s, scale), inverse = ratfun_pow(K, argument, -1);
    const named_solution solution = {
        .function = SPECIAL_KUMMER_M,
        .indices = {a, b},
        .index_count = 2,
        .argument = form_ratfun(K, argument),
        .P = form_ratfun(K, ratfun_sub(K, ratfun_scale(K, inverse, b), ratfun_si(K, 1))),
        .Q = form_ratfun(K, ratfun_scale(K, inverse, number_neg(K, a)))};
    return with_cost(ode, (named_candidate){.solution = solution});
}

/* t^2*r is the quadratic given, in s = t^m. For m > 1 the second solution is M with the other
 * exponent at 0, if there is one: U(a, 1/2, t^2) has a kink where Weber's equation has none. */
static named_basis as_kummer(const named_equation *ode, ratfun t, poly quadratic, slong m) {
    field *K = ode->K;
    const number *difference = number_div_si(K, difference_from(K, quadratic.c[0]), m);
    const number *root = number_div_si(K, scalar_sqrt(K, quadratic.c[2]), m);
    const number *middle = number_div_si(K, quadratic.c[1], m * m);
    const ratfun s = ratfun_pow(K, t, m);
    named_candidate best = {.cost = 0}, other = best;
    for (slong i = 0; i < 4; i++) {
        const number *scale = number_mul_si(K, root, i % 2 == 0 ? 2 : -2);
        const number *b = number_add_si(K, number_mul_si(K, difference, i < 2 ? 1 : -1), 1);
        const slong cost = best.cost;
        keep_cheaper(&best, kummer_candidate(ode, s, scale, b, middle));
        if (best.cost != cost && m > 1 && !number_is_integer(NULL, K, difference)) {
            other = kummer_candidate(ode, s, scale, number_sub(K, number_si(K, 2), b), middle);
        }
    }
    named_basis basis = basis_from(ode, NAMED_KUMMER, &best);
    if (other.cost > 0 && !confirm(&basis.solutions[1], ode, &other)) {
        basis.family = NAMED_NONE;
    }
    return basis;
}

/* The multiple of t by 1 or -1 that is positive just right of 0, as the factor's bases are. */
static ratfun positive_near_zero(field *K, ratfun t) {
    const number *first = number_div(K, poly_coefficient(K, t.top, poly_valuation(K, t.top)),
                                     poly_coefficient(K, t.bottom, poly_valuation(K, t.bottom)));
    const bool negative = scalar_is_negative(K, first);
    return negative ? ratfun_times(K, t, -1, 1) : t;
}

/* With t = 0 regular or ordinary, and no other singular point but t = infinity. */
static named_basis as_confluent(const named_equation *ode, ratfun t) {
    field *K = ode->K;
    t = positive_near_zero(K, t);
    const ratfun scaled =
        ratfun_mul(K, transformed_r(ode, t), ratfun_pow(K, ratfun_variable(K), 2));
    const poly p = scaled.top;
    if (scaled.bottom.length > 1 || p.length < 2) {
        return (named_basis){.family = NAMED_NONE};
    }
    if (poly_valuation(K, poly_mul_power(K, p, -1)) == p.length - 2) {
        return as_bessel(ode, t, p.c[0], poly_lead(K, p), poly_degree(p));
    }
    const slong m = poly_deflation(K, p);
    return poly_degree(p) == 2 * m ? as_kummer(ode, t, poly_deflate(K, p, m), m)
                                   : (named_basis){.family = NAMED_NONE};
}

static named_basis with_one_point(const named_equation *ode) {
    field *K = ode->K;
    const ratfun t =
        ode->points[0] == NULL ? ratfun_variable(K) : moebius_map(K, NULL, ode->points[0]);
    const poly r = transformed_r(ode, t).top;
    const slong degree = poly_degree(r);
    if (degree < 1) {
        return (named_basis){.family = NAMED_NONE};
    }
    const number *offset = number_div(K, r.c[degree - 1], number_mul_si(K, r.c[degree], degree));
    return as_confluent(ode, ratfun_add(K, t, ratfun_number(K, offset)));
}

/* NULL at an irregular point. */
static const number *difference_at(const named_equation *ode, const number *point) {
    field *K = ode->K;
    const ratfun t = point == NULL ? ratfun_pow(K, ratfun_variable(K), -1) : vanishing_at(K, point);
    const ratfun scaled =
        ratfun_mul(K, transformed_r(ode, t), ratfun_pow(K, ratfun_variable(K), 2));
    if (poly_valuation(K, scaled.bottom) > 0) {
        return NULL;
    }
    const number *b = number_div(K, poly_coefficient(K, scaled.top, 0), scaled.bottom.c[0]);
    return poles_difference(K, b, ratfun_times(K, ode->p, 1, 2), point != NULL ? t.top : (poly){0});
}

/* The points numbered `zero` and `one` go to 0 and 1. Bit 0 of `flips` swaps the exponents at the
 * first, and bit 1 those at the second. */
static named_candidate gauss_candidate(const named_equation *ode, const number *const *differences,
                                       slong zero, slong one, slong flips) {
    field *K = ode->K;
    const slong far = 3 - zero - one;
    const number *c =
        number_add_si(K, number_mul_si(K, differences[zero], flips % 2 == 0 ? 1 : -1), 1);
    const number *other =
        number_add_si(K, number_mul_si(K, differences[one], flips < 2 ? 1 : -1), 1);
    if (is_natural(K, number_neg(K, c))) {
        return (named_candidate){.cost = 0};
    }
    const number *sum = number_add_si(K, number_add(K, c, other), -1);
    const number *a = number_div_si(K, number_add(K, sum, differences[far]), 2);
    const number *b = number_sub(K, sum, a);
    ratfun t = moebius_map(K, ode->points[zero], ode->points[far]);
    if (ode->points[one] != NULL) {
        t = ratfun_div(K, t, ratfun_compose(K, t, ratfun_number(K, ode->points[one])));
    }
    const ratfun at_zero = ratfun_pow(K, t, -1);
    const ratfun at_one = ratfun_pow(K, ratfun_sub(K, t, ratfun_si(K, 1)), -1);
    const named_candidate way = {
        .solution = {.function = SPECIAL_GAUSS_F,
                     .indices = {a, b, c},
                     .index_count = 3,
                     .argument = form_ratfun(K, t),
                     .P = form_ratfun(K, ratfun_add(K, ratfun_scale(K, at_zero, c),
                                                    ratfun_scale(K, at_one, other))),
                     .Q = form_ratfun(
                         K, ratfun_scale(K, ratfun_mul(K, at_zero, at_one), number_mul(K, a, b)))}};
    return with_cost(ode, way);
}

/* The second solution has the other exponent at 0; where those are an integer apart, it is one
 * at 1.
 */
static named_basis as_gauss(const named_equation *ode) {
    named_basis basis = {.family = NAMED_NONE};
    const number *differences[3];
    for (slong i = 0; i < 3; i++) {
        differences[i] = difference_at(ode, ode->points[i]);
        if (differences[i] == NULL) {
            return basis;
        }
    }
    named_candidate first = {.cost = 0}, second = first;
    slong near = 0, beside = 1, flips = 0;
    for (slong i = 0; i < (ode->all_conjugate ? 4 : 24) && field_ok(ode->K); i++) {
        const slong own = i / 8, next = (own + 1 + i / 4 % 2) % 3, cost = first.cost;
        keep_cheaper(&first, gauss_candidate(ode, differences, own, next, i % 4));
        if (first.cost != cost) {
            near = own;
            beside = next;
            flips = i % 4;
        }
    }
    if (!number_is_integer(NULL, ode->K, differences[near])) {
        second = gauss_candidate(ode, differences, near, beside, flips + 1 - 2 * (flips % 2));
    } else {
        for (slong i = 0; i < 4; i++) {
            keep_cheaper(&second, gauss_candidate(ode, differences, beside, near, i));
        }
    }
    if (confirm(&basis.solutions[0], ode, &first) && confirm(&basis.solutions[1], ode, &second)) {
        basis.family = NAMED_GAUSS;
    }
    return basis;
}

static named_basis recognise(named_equation *ode) {
    field *K = ode->K;
    const poly poles = ode->r.bottom;
    const slong finite = poles.length - poly_gcd(K, poles, poly_derivative(K, poles)).length;
    ode->point_count = finite + (poles.length - ode->r.top.length < 4 ? 1 : 0);
    if (ode->point_count == 0 || ode->point_count > 3) {
        return (named_basis){.family = NAMED_NONE};
    }
    poly_power *factors = NULL;
    const slong count = poly_factor(&factors, K, poles);
    for (slong i = 0, next = 0; i < count; i++) {
        if (factors[i].base.length > 3 && !poly_is_rational(factors[i].base)) {
            return (named_basis){.family = NAMED_NONE};
        }
        const number **roots = scalar_roots(K, factors[i].base);
        for (slong k = 0; k < poly_degree(factors[i].base) && next < finite; k++) {
            ode->points[next++] = roots[k];
        }
        ode->all_conjugate = poly_degree(factors[i].base) == 3;
    }
    if (ode->point_count != 2) {
        return ode->point_count == 1 ? with_one_point(ode) : as_gauss(ode);
    }
    const named_basis found = as_confluent(ode, moebius_map(K, ode->points[0], ode->points[1]));
    return found.family != NAMED_NONE
               ? found
               : as_confluent(ode, moebius_map(K, ode->points[1], ode->points[0]));
}

named_basis named_recognise(field *K, ratfun p, ratfun q, ratfun r) {
    const bool was_ok = field_ok(K);
    const named_basis found = recognise(&(named_equation){.K = K, .p = p, .q = q, .r = r});
    return field_recover(K, was_ok) ? found : (named_basis){.family = NAMED_NONE};
}
