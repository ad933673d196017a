/* Local data at all the roots of a polynomial p at once, by arithmetic modulo powers of p. */
#include "closed/kovacic/poles.h"

#include "number/echelon.h"

/* r*base^order modulo `modulus` */
static poly scaled_at(field *K, ratfun r, const pole *at, poly modulus) {
    const poly others = poly_quotient(K, r.bottom, poly_pow(K, at->base, at->order));
    return poly_div_mod(K, r.top, others, modulus);
}

/* hint*base^power modulo base; zero if that has a pole. */
static poly hint_at(field *K, ratfun hint, poly base, slong power) {
    const ratfun scaled = ratfun_mul(K, hint, ratfun_poly(K, poly_pow(K, base, power)));
    return poly_gcd(K, scaled.bottom, base).length == 1
               ? poly_div_mod(K, scaled.top, scaled.bottom, base)
               : (poly){0};
}

const number *poles_difference(field *K, const number *b, ratfun hint, poly base) {
    const number *square = number_add_si(K, number_mul_si(K, b, 4), 1);
    if (base.length > 0 && !number_get_fmpq(NULL, b)) {
        const poly exponent =
            poly_div_mod(K, hint_at(K, hint, base, 1), poly_derivative(K, base), base);
        const number *guess =
            number_add_si(K, number_mul_si(K, poly_coefficient(K, exponent, 0), 2), -1);
        if (number_equal(K, number_mul(K, guess, guess), square)) {
            return scalar_looks_negative(K, guess) ? number_neg(K, guess) : guess;
        }
    }
    return scalar_sqrt(K, square);
}

static const number *difference_at(field *K, const pole_list *list, const pole *at) {
    const ratfun r = list->r;
    const bool finite = at->base.length > 0;
    if (at->order != 2) {
        return (at->order < 2) == finite ? number_si(K, 1) : NULL;
    }
    poly b = poly_constant(K, poly_lead(K, r.top));
    if (finite) {
        const poly slope = poly_derivative(K, at->base);
        b = poly_div_mod(K, scaled_at(K, r, at, at->base), poly_mul(K, slope, slope), at->base);
    }
    return b.length == 1 ? poles_difference(K, b.c[0], list->hint, at->base) : NULL;
}

/* Whether p lies over the rational functions of pi and the parameters, where factoring is complete.
 */
static bool is_over_base_field(const field *K, poly p) {
    bool plain = true;
    for (slong k = 0; k < p.length; k++) {
        plain = plain && number_is_unrestricted(K, p.c[k]);
    }
    return plain;
}

pole_list poles_of(field *K, ratfun r, ratfun hint) {
    pole_list list = {.r = r, .hint = hint};
    pole *poles = POOL_NEW(field_pool(K), pole, r.bottom.length);
    const bool together = ratfun_has_parameters(K, r) ||
                          (is_over_base_field(K, r.top) && is_over_base_field(K, r.bottom));
    poly_power *factors = NULL;
    const slong count = poly_factor(&factors, K, r.bottom);
    for (slong i = 0; i < count; i++) {
        const poly p = factors[i].base;
        const number **roots = together ? NULL : scalar_roots(K, p);
        for (slong k = 0; k < (together ? 1 : poly_degree(p)); k++) {
            const poly base =
                together ? p : poly_linear(K, number_neg(K, roots[k]), number_si(K, 1));
            poles[list.count++] = (pole){.base = base, .order = factors[i].power};
            list.has_conjugates = list.has_conjugates || base.length > 2;
        }
    }
    poles[list.count++].order = ratfun_is_zero(r) ? 4 : r.bottom.length - r.top.length;
    for (slong i = 0; i < list.count && field_ok(K); i++) {
        poles[i].difference = difference_at(K, &list, &poles[i]);
    }
    list.items = poles;
    return list;
}

/* u + v*z, with z^2 = a, modulo p */
typedef struct {
    poly u, v;
} surd;

/* s*(z + t*x) */
static surd surd_step(field *K, surd s, poly a, poly p, slong t) {
    const poly shift = poly_monomial(K, number_si(K, t), 1);
    return (surd){poly_remainder(K, poly_add(K, poly_mul(K, s.u, shift), poly_mul(K, s.v, a)), p),
                  poly_remainder(K, poly_add(K, poly_mul(K, s.v, shift), s.u), p)};
}

/* The product of a's values at the roots of a monic p. */
static const number *norm_of(field *K, poly a, poly p) {
    const number *lead = number_pow_si(K, poly_lead(K, a), poly_degree(p));
    if (a.length <= 1 || !field_ok(K)) {
        return lead;
    }
    const poly monic = poly_monic(K, a);
    const number *swapped = norm_of(K, poly_remainder(K, p, monic), monic);
    return number_mul_si(K, number_mul(K, lead, swapped),
                         poly_degree(a) * poly_degree(p) % 2 == 0 ? 1 : -1);
}

static bool has_square_norm(field *K, poly a, poly p) {
    const poly square = poly_monomial(K, number_si(K, 1), 2);
    poly_power *factors = NULL;
    return poly_factor(&factors, K, poly_sub(K, square, poly_constant(K, norm_of(K, a, p)))) == 2;
}

/* Over the base field. The surds form a field unless a is a square. For all but finitely many t,
 * z + t*x generates them; then a proper factor of its polynomial gives a divisor of zero, u + v*z,
 * and u/v is a root of a. */
static bool search_square_root(poly *root, field *K, poly a, poly p) {
    const slong degree = poly_degree(p);
    if (!has_square_norm(K, a, p)) {
        return false;
    }
    if (degree > POLE_DEGREE_LIMIT) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "r has poles of algebraic degree %ld, and the limit for this search is %d",
                  (long)degree, POLE_DEGREE_LIMIT);
        diag_remedy(field_log(K), "change the variable so that the poles are simpler");
    }
    const poly one = poly_constant(K, number_si(K, 1));
    poly minimal = {0};
    slong t = 0;
    while (poly_degree(minimal) < 2 * degree && field_ok(K)) {
        echelon powers = {.K = K};
        t++;
        minimal = (poly){0};
        for (surd s = {.u = one}; minimal.length == 0 && field_ok(K);
             s = surd_step(K, s, a, p, t)) {
            minimal = echelon_add(&powers, poly_add(K, s.u, poly_mul_power(K, s.v, degree)));
        }
    }
    poly_power *factors = NULL;
    if (!field_ok(K) || poly_factor(&factors, K, minimal) < 2) {
        return false;
    }
    surd value = {.u = {0}};
    for (slong k = poly_degree(factors[0].base); k >= 0; k--) {
        value = surd_step(K, value, a, p, t);
        value.u = poly_add(K, value.u, poly_constant(K, factors[0].base.c[k]));
    }
    *root = poly_div_mod(K, value.u, value.v, p);
    return true;
}

static bool square_root_mod(poly *root, field *K, poly a, poly p) {
    const poly slope = poly_derivative(K, p);
    const poly scaled = poly_div_mod(K, a, poly_mul(K, slope, slope), p);
    const bool plain = is_over_base_field(K, a) && is_over_base_field(K, p);
    if (scaled.length <= 1) {
        const number *c = scalar_sqrt(K, poly_coefficient(K, scaled, 0));
        *root = poly_scale(K, slope, c);
        if (p.length == 2 || !plain || number_is_unrestricted(K, c) ||
            number_has_parameters(K, c)) {
            return true;
        }
    }
    return plain && search_square_root(root, K, poly_remainder(K, a, p), p);
}

static pole_choices room_for(field *K, slong count) {
    return (pole_choices){POOL_NEW(field_pool(K), pole_choice, count), 0};
}

static pole_choice power_choice(field *K, const pole *at, const number *exponent) {
    const ratfun part = at->base.length > 0 ? ratfun_new(K, poly_derivative(K, at->base), at->base)
                                            : ratfun_si(K, 0);
    return (pole_choice){ratfun_scale(K, part, exponent), exponent};
}

/* At a pole of order 2*nu, w = A/p^nu solves w' + w^2 = r as far as its poles matter when
 * (A - h)^2 = r*p^(2*nu) + h^2 modulo p^nu, where h = nu*p'*p^(nu - 1)/2. */
static pole_choices choices_at_pole(field *K, ratfun r, ratfun hint, const pole *at) {
    const poly p = at->base;
    const slong nu = at->order / 2;
    const poly modulus = poly_pow(K, p, nu);
    const poly h = poly_scale(K, poly_derivative(K, modulus), number_ratio(K, 1, 2));
    const poly square = poly_add(K, scaled_at(K, r, at, modulus), poly_mul(K, h, h));
    pole_choices list = room_for(K, 2);
    poly root = poly_remainder(K, poly_sub(K, hint_at(K, hint, p, nu), h), p);
    const bool hinted =
        (p.length == 2 || is_over_base_field(K, root)) &&
        poly_remainder(K, poly_sub(K, poly_mul(K, root, root), square), p).length == 0;
    if (!hinted && !square_root_mod(&root, K, square, p)) {
        return list;
    }
    for (slong known = 1; known < nu; known *= 2) {
        root = poly_add(K, root, poly_div_mod(K, square, root, modulus));
        root = poly_scale(K, root, number_ratio(K, 1, 2));
    }
    for (slong sign = 1; sign >= (root.length > 0 ? -1 : 1); sign -= 2) {
        const poly top = poly_add(K, h, poly_scale(K, root, number_si(K, sign)));
        const number *residues = poly_coefficient(K, top, poly_degree(modulus) - 1);
        list.items[list.count++] =
            (pole_choice){ratfun_new(K, top, modulus), number_div_si(K, residues, poly_degree(p))};
    }
    return list;
}

/* With r of degree 2*nu, w = sqrt(r) - nu/(2*x) + O(1/x^2). */
static pole_choices choices_at_irregular_infinity(field *K, ratfun r, slong nu) {
    const poly series = poly_div_series(K, poly_reverse(K, r.top, r.top.length),
                                        poly_reverse(K, r.bottom, r.bottom.length), nu + 2);
    const number **root = number_vector(K, nu + 2);
    root[0] = scalar_sqrt(K, poly_coefficient(K, series, 0));
    for (slong k = 1; k < nu + 2 && field_ok(K); k++) {
        const size_t mark = field_mark(K);
        const number *rest = poly_coefficient(K, series, k);
        for (slong j = 1; j < k; j++) {
            rest = number_sub(K, rest, number_mul(K, root[j], root[k - j]));
        }
        root[k] = number_div(K, rest, number_mul_si(K, root[0], 2));
        field_release(K, mark, &root[k], 1);
    }
    const ratfun whole = ratfun_poly(K, poly_reverse(K, poly_new(K, root, nu + 1), nu + 1));
    pole_choices list = room_for(K, 2);
    for (slong sign = 1; sign >= -1; sign -= 2) {
        list.items[list.count++] = (pole_choice){
            ratfun_times(K, whole, sign, 1),
            number_sub(K, number_mul_si(K, root[nu + 1], sign), number_ratio(K, nu, 2))};
    }
    return list;
}

pole_choices poles_solution_choices(field *K, const pole_list *all, const pole *at) {
    const bool finite = at->base.length > 0;
    if (finite && at->order > 1) {
        return choices_at_pole(K, all->r, all->hint, at);
    }
    if (at->difference == NULL) {
        return choices_at_irregular_infinity(K, all->r, -at->order / 2);
    }
    /* At a simple pole, the solution with exponent 0 has a logarithm. */
    pole_choices list = room_for(K, 2);
    for (slong sign = 1; sign >= (finite || number_is_zero(K, at->difference) ? 1 : -1);
         sign -= 2) {
        const number *twice = number_add_si(K, number_mul_si(K, at->difference, sign), 1);
        list.items[list.count++] = power_choice(K, at, number_div_si(K, twice, 2));
    }
    return list;
}

pole_choices poles_product_choices(field *K, const pole *at, slong n, slong index) {
    const bool finite = at->base.length > 0;
    pole_choices list = room_for(K, n + 1);
    if (at->difference == NULL || (finite && at->order == 1)) {
        const slong twice = at->order == 2 ? n : at->difference == NULL ? at->order : 2 * n;
        if (twice * index % 2 == 0) {
            list.items[list.count++] = power_choice(K, at, number_ratio(K, twice, 2));
        }
        return list;
    }
    /* The exponents are n/2 + k*difference: rising at a pole, falling at infinity. */
    fmpz *whole = pool_fmpz(field_pool(K), 1);
    for (slong k = -n / 2; k <= n / 2; k++) {
        const number *offset = number_mul_si(K, at->difference, finite ? k : -k);
        if (!number_is_integer(whole, K, number_mul_si(K, offset, index))) {
            continue;
        }
        const number *exponent =
            number_add_si(K, number_div_si(K, number_fmpz(K, whole), index), n / 2);
        bool is_new = true;
        for (slong i = 0; i < list.count; i++) {
            is_new = is_new &&
                     !number_is_integer(NULL, K, number_sub(K, exponent, list.items[i].exponent));
        }
        if (is_new) {
            list.items[list.count++] = power_choice(K, at, exponent);
        }
    }
    return list;
}
