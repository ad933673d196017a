/* Takes the equation apart once, and keeps the account of work. */
#include "enclose/problem.h"

#include "enclose/apparent.h"

enum { MANY_BITS = 512 }; /* more than a value of any type needs */

static analytic polynomial_function(poly p) {
    return (analytic){.is_polynomial = true, .polynomial = p};
}

static analytic function_of(field *K, const expr *e) {
    poly numerator, denominator;
    if (expr_get_rational(&numerator, &denominator, K, e) && denominator.length == 1) {
        return polynomial_function(numerator);
    }
    return (analytic){.tree = expr_lower(K, e)};
}

void problem_init(problem *out, const equation *ode) {
    field *K = ode->K;
    analytic *a = POOL_NEW(field_pool(K), analytic, ode->order + 1);
    *out = (problem){
        .K = K, .ode = ode, .order = ode->order, .a = a, .forced = !equation_is_homogeneous(ode)};
    for (slong i = 0; i <= ode->order; i++) {
        a[i] = ode->polynomials != NULL ? polynomial_function(ode->polynomials[i])
                                        : function_of(K, ode->coefficients[i]);
    }
    out->system = apparent_open(ode);
    poly rational[2];
    const expr *fraction[2];
    const bool is_rational = expr_get_rational(&rational[0], &rational[1], K, ode->right);
    expr_get_fraction(&fraction[0], &fraction[1], K, ode->right);
    for (int i = 0; i < 2; i++) {
        out->right[i] =
            is_rational ? polynomial_function(rational[i]) : function_of(K, fraction[i]);
    }
    /* A quotient of two long series would cost the square of their length. */
    if (!is_rational && ode->polynomials != NULL && out->right[1].is_polynomial &&
        out->right[1].polynomial.length > 1) {
        for (slong i = 0; i <= ode->order; i++) {
            a[i].polynomial = poly_mul(K, a[i].polynomial, out->right[1].polynomial);
        }
        out->right[1].polynomial = poly_constant(K, number_si(K, 1));
    }
}

slong problem_product_cost(slong prec, slong factor_bits) {
    return (1 + prec / 128) * (1 + FLINT_MIN(factor_bits, 65536) / 4096);
}

status problem_suggest_less(const problem *eq) {
    if (eq->wanted_bits > MANY_BITS) {
        return diag_remedy(
            field_log(eq->K),
            "ask for fewer digits, or for a value nearer to where the solution is pinned down");
    }
    return diag_remedy(field_log(eq->K), "keep the domain nearer to where the solution is pinned "
                                         "down, or pin it down at an ordinary point in the domain");
}

status problem_add_work(problem *eq, slong work) {
    eq->work += work;
    if (eq->work > ENCLOSE_WORK_LIMIT) {
        diag *log = field_log(eq->K);
        diag_fail(log, STATUS_CANNOT,
                  "enclosing the solution takes more than the limit of %ld products of balls",
                  (slong)ENCLOSE_WORK_LIMIT);
        problem_suggest_less(eq);
    }
    return field_status(eq->K);
}

status problem_charge(problem *eq, slong products, slong prec) {
    return problem_add_work(eq, products * problem_product_cost(prec, prec));
}

expand_outcome problem_outcome(const problem *eq) {
    return field_status(eq->K) == STATUS_OK ? EXPAND_DONE : EXPAND_FAILED;
}

expand_outcome problem_refuse_length(const problem *eq, spot centre) {
    diag *log = field_log(eq->K);
    diag_fail(log, STATUS_CANNOT,
              "the series about %s needs too many terms: it is over the limit of %ld terms, %ld "
              "bits or %ld products of balls",
              problem_place_text(eq, centre), (slong)ENCLOSE_TERM_LIMIT,
              (slong)ENCLOSE_PRECISION_LIMIT, (slong)ENCLOSE_SERIES_WORK_LIMIT);
    problem_suggest_less(eq);
    return EXPAND_TOO_LONG;
}

const char *problem_place_text(const problem *eq, spot x) {
    return pool_format(field_pool(eq->K), "%s = %s", eq->ode->written.variable,
                       spot_text(eq->K, x));
}
