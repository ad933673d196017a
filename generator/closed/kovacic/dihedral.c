/* With s = sqrt(scale*radicand), a solution has y'/y = mean + spread*s. Where it vanishes, spread*s
 * has the residue 1/2. Those zeros are taken out first, as a factor A + B*s with polynomials A and
 * B, so that they bring no roots or logarithms into the rest. */
#include "closed/kovacic/dihedral.h"

#include "closed/integrate/integrate.h"
#include "number/echelon.h"

/* The poles of `spread` at which spread*s has the residues 1/2 and -1/2. */
static poly zeros_of_solution(field *K, ratfun spread, poly square) {
    const poly slope = poly_derivative(K, spread.bottom);
    const poly four =
        poly_scale(K, poly_mul(K, square, poly_pow(K, spread.top, 2)), number_si(K, 4));
    const poly found = poly_gcd(K, spread.bottom, poly_sub(K, four, poly_pow(K, slope, 2)));
    return poly_coprime_part(K, found, slope);
}

/* A + B*s of the least degree that vanishes where `zeros` does and s has this value. */
static void interpolate(poly *A, poly *B, field *K, poly zeros, poly value, slong square_degree) {
    echelon columns = {.K = K};
    bool *of_B = POOL_NEW(field_pool(K), bool, zeros.length);
    poly relation = {0};
    for (slong a = 0, b = 0; relation.length == 0 && field_ok(K);) {
        const bool takes_B = 2 * b + square_degree < 2 * a;
        of_B[a + b] = takes_B;
        const poly column =
            takes_B ? poly_mul_power(K, value, b++) : poly_monomial(K, number_si(K, 1), a++);
        relation = echelon_add(&columns, poly_remainder(K, column, zeros));
    }
    *A = *B = (poly){0};
    for (slong k = 0, a = 0, b = 0; k < relation.length; k++) {
        poly *part = of_B[k] ? B : A;
        *part = poly_add(K, *part, poly_monomial(K, relation.c[k], of_B[k] ? b++ : a++));
    }
}

/* Only on a curve of genus zero can a function have just the zeros that are asked for. On a conic
 * they come in pairs, so an odd number is made even by a branch point. */
static void take_out_zeros(poly *A, poly *B, riccati_roots *w, field *K) {
    const poly square = poly_scale(K, w->radicand, w->scale);
    const poly zeros =
        poly_degree(square) <= 2 ? zeros_of_solution(K, w->spread, square) : (poly){0};
    poly branch = poly_constant(K, number_si(K, 1));
    poly_power *factors = NULL;
    if (square.length == 3 && zeros.length % 2 == 0 && poly_factor(&factors, K, square) == 2) {
        branch = factors[0].base;
    }
    if (zeros.length < 2 || (square.length == 3 && zeros.length + branch.length == 3)) {
        return;
    }
    const poly twice = poly_scale(K, poly_mul(K, w->spread.top, branch), number_si(K, 2));
    const poly value =
        poly_mul(K, branch, poly_div_mod(K, poly_derivative(K, w->spread.bottom), twice, zeros));
    interpolate(A, B, K, poly_mul(K, zeros, branch), value, poly_degree(square));

    const poly norm = poly_sub(K, poly_pow(K, *A, 2), poly_mul(K, square, poly_pow(K, *B, 2)));
    const poly cross = poly_sub(K, poly_mul(K, *A, poly_derivative(K, *B)),
                                poly_mul(K, *B, poly_derivative(K, *A)));
    const ratfun half = ratfun_times(K, ratfun_log_derivative(K, ratfun_poly(K, square)), 1, 2);
    const ratfun numerator = ratfun_add(K, ratfun_poly(K, cross),
                                        ratfun_mul(K, half, ratfun_poly(K, poly_mul(K, *A, *B))));
    w->mean = ratfun_sub(K, w->mean,
                         ratfun_times(K, ratfun_log_derivative(K, ratfun_poly(K, norm)), 1, 2));
    w->spread = ratfun_sub(K, w->spread, ratfun_div(K, numerator, ratfun_poly(K, norm)));
}

void dihedral_solutions(form *pair, field *K, riccati_roots w) {
    poly A = poly_constant(K, number_si(K, 1)), B = {0};
    take_out_zeros(&A, &B, &w, K);
    const bool oscillates = scalar_looks_negative(K, w.scale);
    const number *scale = scalar_sqrt(K, oscillates ? number_neg(K, w.scale) : w.scale);
    const form root = form_call(K, FUNCTION_SQRT, form_ratfun(K, ratfun_poly(K, w.radicand)));
    const form phase = form_scale(K, integrate(K, form_times(K, root, w.spread)), scale);
    const form size = integrate_exp(K, form_ratfun(K, w.mean));
    const form even = form_times(K, size, ratfun_poly(K, A));
    const form odd =
        form_times(K, form_mul(K, size, root), ratfun_poly(K, poly_scale(K, B, scale)));
    if (oscillates) {
        const form c = form_call(K, FUNCTION_COS, phase), s = form_call(K, FUNCTION_SIN, phase);
        pair[0] = form_sub(K, form_mul(K, even, c), form_mul(K, odd, s));
        pair[1] = form_add(K, form_mul(K, even, s), form_mul(K, odd, c));
    } else {
        const form falling = form_sub(K, (form){0}, phase);
        pair[0] = form_mul(K, form_add(K, even, odd), form_call(K, FUNCTION_EXP, phase));
        pair[1] = form_mul(K, form_sub(K, even, odd), form_call(K, FUNCTION_EXP, falling));
    }
}
