/* Integrates a rational function times H, where H'/H is rational, by linear algebra. */
#include "closed/integrate/hermite.h"

#include "number/echelon.h"

/* Past this product of three degrees, an integral is left as it is. */
enum { REDUCTION_WORK_LIMIT = 1 << 21 };

/* The highest degree of an N for which op[1]*N' + op[0]*N can have at most this degree. */
static slong degree_bound(field *K, const poly *op, slong degree) {
    slong bound = degree - FLINT_MAX(poly_degree(op[1]) - 1, poly_degree(op[0]));
    slong cancelling = 0;
    if (op[0].length < op[1].length) {
        const number *beside = poly_coefficient(K, op[0], poly_degree(op[1]) - 1);
        if (number_get_si(&cancelling, number_div(K, beside, poly_lead(K, op[1]))) &&
            -cancelling <= ANSATZ_DEGREE_LIMIT) {
            bound = FLINT_MAX(bound, -cancelling);
        }
    }
    return FLINT_MAX(bound, -1);
}

/* Let H'/H = a/b, the factor be n/D, E be D's square-free part, and S a part of E prime to b. We
 * look for polynomials N and T, the latter of the least degree, with
 *
 *     n/D*H = (N/D*H)' + T/(S*b)*H,  that is  n*b*E = b*E*N' + (a*E - b*E*D'/D)*N + T*D*E/S. */
static bool reduce_by_ansatz(antiderivative *out, field *K, const form_term *term,
                             ratfun log_derivative, poly S) {
    const poly a = log_derivative.top, b = log_derivative.bottom, D = term->factor.bottom;
    const ratfun poles = ratfun_new(K, poly_derivative(K, D), D);
    const poly E = poles.bottom;
    const poly op[] = {poly_sub(K, poly_mul(K, a, E), poly_mul(K, b, poles.top)),
                       poly_mul(K, b, E)};
    const poly target = poly_mul(K, term->factor.top, op[1]);
    const poly spare = poly_mul(K, D, poly_quotient(K, E, S));
    const slong others = poly_degree(S) + FLINT_MAX(poly_degree(a), poly_degree(b));
    const slong reach = FLINT_MAX(target.length, spare.length + others - 1) - 1;
    const slong exact = degree_bound(K, op, reach) + 1;
    if (exact > 3 * (slong)ANSATZ_DEGREE_LIMIT ||
        others * exact * D.length > REDUCTION_WORK_LIMIT) {
        return false;
    }
    echelon columns = {.K = K};
    for (slong j = 0; j < exact + others && field_ok(K); j++) {
        echelon_add(&columns,
                    j < exact ? echelon_image(K, op, 1, j) : poly_mul_power(K, spare, j - exact));
    }
    poly weights;
    if (!echelon_solve(&weights, &columns, target)) {
        return false;
    }
    form_term done = *term, rest = *term;
    done.factor = ratfun_new(K, poly_truncate(K, weights, exact), D);
    rest.factor = ratfun_new(K, poly_mul_power(K, weights, -exact), poly_mul(K, S, b));
    *out = (antiderivative){form_of_term(K, done), form_of_term(K, rest)};
    return true;
}

/* Reduction of order brings double poles with no residue, as many as a polynomial solution has
 * zeros. A first try without them in S has far fewer unknowns. */
antiderivative integrate_reduce(field *K, const form_term *term, ratfun log_derivative) {
    const poly D = term->factor.bottom, repeated = poly_gcd(K, D, poly_derivative(K, D));
    const poly S = poly_coprime_part(K, poly_quotient(K, D, repeated), log_derivative.bottom);
    const poly doubled = poly_coprime_part(K, repeated, poly_derivative(K, repeated));
    const poly fewer = poly_coprime_part(K, S, doubled);
    antiderivative found = {.rest = form_of_term(K, *term)};
    if (fewer.length == S.length || !reduce_by_ansatz(&found, K, term, log_derivative, fewer)) {
        reduce_by_ansatz(&found, K, term, log_derivative, S);
    }
    return found;
}

ratfun integrate_rational_part(logarithms *logs, field *K, ratfun f) {
    ratfun done = ratfun_si(K, 0), rest = done;
    const antiderivative found = integrate_reduce(K, &(form_term){.factor = f}, done);
    form_get_ratfun(&done, K, found.done);
    form_get_ratfun(&rest, K, found.rest);
    const bool reduced = rest.top.length < rest.bottom.length &&
                         poly_gcd(K, rest.bottom, poly_derivative(K, rest.bottom)).length == 1;
    *logs = reduced ? logs_of(K, rest) : (logarithms){.rest = rest};
    const number *constant = poly_coefficient(K, poly_quotient(K, done.top, done.bottom), 0);
    return ratfun_sub(K, done, ratfun_number(K, constant));
}

form logarithm_angle(field *K, const logarithm *item) {
    if (number_is_zero(K, item->atan_weight)) {
        return (form){0};
    }
    const form slope = form_ratfun(K, ratfun_new(K, item->rise, item->run));
    return form_scale(K, form_call(K, FUNCTION_ATAN, slope), item->atan_weight);
}

antiderivative integrate_rational(field *K, ratfun f) {
    logarithms logs;
    form done = form_ratfun(K, integrate_rational_part(&logs, K, f));
    for (slong i = 0; i < logs.count; i++) {
        const logarithm *item = &logs.items[i];
        const form log = form_call(K, FUNCTION_LOG, form_ratfun(K, ratfun_poly(K, item->base)));
        done = form_add(K, form_add(K, done, form_scale(K, log, item->power)),
                        logarithm_angle(K, item));
    }
    return (antiderivative){done, form_ratfun(K, logs.rest)};
}
