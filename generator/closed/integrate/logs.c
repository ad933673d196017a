/* One irreducible factor p of the denominator at a time. The residues at its roots are the values
 * there of one polynomial, and roots that share a residue c stay together, as gcd(p, residue - c).
 */
#include "closed/integrate/logs.h"

#include "number/echelon.h"

static void add_log(logarithms *out, field *K, poly base, const number *power) {
    *POOL_APPEND(field_pool(K), out->items, out->count) =
        (logarithm){.base = base, .power = power, .atan_weight = number_si(K, 0)};
}

/* Zero when its degree is over the limit. */
static poly minimal_polynomial(field *K, poly element, poly modulus) {
    echelon powers = {.K = K};
    poly power = poly_constant(K, number_si(K, 1)), relation = {0};
    while (relation.length == 0 && powers.column_count <= RESIDUE_DEGREE_LIMIT) {
        relation = echelon_add(&powers, power);
        power = poly_remainder(K, poly_mul(K, power, element), modulus);
    }
    return relation;
}

/* Only one factor may bring in numbers of a degree over 2, and only if arithmetic with them is
 * quick. */
static bool split_factor(logarithms *out, field *K, poly p, poly residue, bool *is_first) {
    const poly minimal = minimal_polynomial(K, residue, p);
    const slong degree = poly_degree(minimal);
    const bool apart = minimal.length == p.length;
    const poly solved = apart ? p : minimal;
    if (degree < 1 || (degree > 2 && !(*is_first && poly_is_rational(solved)))) {
        return false;
    }
    const number **roots = degree <= 3 ? scalar_roots(K, solved) : scalar_radical_roots(K, solved);
    if (roots == NULL) {
        return false;
    }
    *is_first = *is_first && degree <= 2;
    for (slong i = 0; i < poly_degree(minimal); i++) {
        if (apart) {
            add_log(out, K, poly_linear(K, number_neg(K, roots[i]), number_si(K, 1)),
                    poly_evaluate(K, residue, roots[i]));
        } else {
            add_log(out, K, poly_gcd(K, p, poly_sub(K, residue, poly_constant(K, roots[i]))),
                    roots[i]);
        }
    }
    return true;
}

/* c*log(u + I*v) + d*log(u - I*v) = (c + d)/2*log(u^2 + v^2) - I*(c - d)*atan(u/v) + constant */
static void join_conjugates(logarithms *list, field *K, slong i) {
    logarithm *own = &list->items[i];
    poly u, v;
    if (!scalar_parts_of_poly(&u, &v, K, own->base) || v.length == 0) {
        return;
    }
    const poly conjugate = poly_sub(K, u, poly_scale(K, v, number_i(K)));
    for (slong j = i + 1; j < list->count; j++) {
        const logarithm other = list->items[j];
        if (poly_sub(K, other.base, conjugate).length == 0) {
            *own = (logarithm){
                .base = poly_add(K, poly_mul(K, u, u), poly_mul(K, v, v)),
                .power = number_div_si(K, number_add(K, own->power, other.power), 2),
                .atan_weight = number_mul(K, number_i(K), number_sub(K, other.power, own->power)),
                .rise = u,
                .run = v};
            list->items[j] = list->items[--list->count];
            return;
        }
    }
}

/* The same fraction with a real denominator, so that each pole has its conjugate beside it. */
static void make_denominator_real(poly *top, poly *bottom, field *K) {
    poly u, v;
    if (scalar_parts_of_poly(&u, &v, K, *bottom) && v.length > 0) {
        const poly conjugate = poly_sub(K, u, poly_scale(K, v, number_i(K)));
        const poly missing = poly_quotient(K, conjugate, poly_gcd(K, conjugate, *bottom));
        *top = poly_mul(K, *top, missing);
        *bottom = poly_mul(K, *bottom, missing);
    }
}

logarithms logs_of(field *K, ratfun integrand) {
    logarithms out = {.rest = ratfun_si(K, 0)};
    poly top = integrand.top, bottom = integrand.bottom;
    make_denominator_real(&top, &bottom, K);
    bool is_first = true;
    poly_power *factors = NULL;
    const slong count = poly_factor(&factors, K, bottom);
    for (slong i = 0; i < count && field_ok(K); i++) {
        const poly p = factors[i].base;
        const poly residue = poly_div_mod(K, top, poly_derivative(K, bottom), p);
        if (residue.length <= 1) {
            add_log(&out, K, p, poly_coefficient(K, residue, 0));
            continue;
        }
        const slong before = out.count;
        const bool was_ok = field_ok(K), split = split_factor(&out, K, p, residue, &is_first);
        if (!field_recover(K, was_ok) || !split) {
            const poly part = poly_remainder(K, poly_mul(K, residue, poly_derivative(K, p)), p);
            out.count = before;
            out.rest = ratfun_add(K, out.rest, ratfun_new(K, part, p));
        }
    }
    for (slong i = 0; i < out.count; i++) {
        join_conjugates(&out, K, i);
        out.items[i].base = scalar_positive(K, out.items[i].base);
    }
    return out;
}
