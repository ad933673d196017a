/* Polynomial arithmetic by its identities, and roots by rebuilding the polynomial from them. */
#include "number/fixture.h"

static poly read_poly(fixture *own, const char *source) {
    poly top = {0}, bottom = {0};
    CHECK(expr_get_rational(&top, &bottom, own->K, parse_expression(own->names, source, "x")));
    return top;
}

static bool equal(field *K, poly p, poly q) {
    return poly_sub(K, p, q).length == 0;
}

static poly random_poly(field *K, uint64_t *seed, const number *element, slong length) {
    const number **c = number_vector(K, length);
    for (slong k = 0; k < length; k++) {
        const number *part = number_mul_si(K, element, check_random(seed, 3));
        c[k] = number_add_si(K, part, 1 + check_random(seed, 9));
    }
    return poly_new(K, c, length);
}

static void test_arithmetic(void) {
    static const char *const elements[] = {"1/3", "a", "sqrt(2) + I", "log(2)", "sqrt(a)"};
    uint64_t seed = 2;
    for (size_t i = 0; i < 4 * COUNT(elements); i++) {
        fixture own;
        field *K = fixture_open(&own);
        const char *source = elements[i % COUNT(elements)];
        const number *c = parse_constant(own.names, source);
        const poly p = random_poly(K, &seed, c, 6);
        const poly q = random_poly(K, &seed, c, 2 + check_random(&seed, 4));
        poly rest = {0};
        const poly quotient = poly_divrem(&rest, K, p, q);
        CHECK_CASE(&own,
                   rest.length < q.length &&
                       equal(K, p, poly_add(K, poly_mul(K, quotient, q), rest)),
                   source);
        const poly next = poly_add(K, p, poly_constant(K, number_si(K, 1)));
        CHECK_CASE(&own,
                   equal(K, poly_gcd(K, poly_mul(K, p, q), poly_mul(K, next, q)), poly_monic(K, q)),
                   source);
        CHECK_CASE(
            &own,
            equal(K, poly_mul_series(K, poly_div_series(K, p, q, 5), q, 5), poly_truncate(K, p, 5)),
            source);
        const poly shifted = poly_shift(K, p, c);
        CHECK_CASE(&own, number_equal(K, shifted.c[1], poly_evaluate(K, poly_derivative(K, p), c)),
                   source);
        CHECK_CASE(&own, equal(K, poly_pow(K, q, 3), poly_mul(K, q, poly_mul(K, q, q))), source);
        fixture_close(&own);
    }
}

static void test_roots(void) {
    static const struct {
        const char *source;
        slong factors;
        slong roots;
    } cases[] = {{"(x^2 - 2)^2*(x^2 + x + 1)*x^3", 3, 5},
                 {"x^2 + omega^2", 1, 2},
                 {"x*(x - 1) + a*x + b", 1, 2},
                 {"x^2 - x + 4*pi", 1, 2},
                 {"x^2 - 2*sqrt(2)*x + 2", 1, 1},
                 {"x^2 - 3 - 2*sqrt(2)", 2, 2},
                 {"x^3 - 2*sqrt(2)", 2, 3},
                 {"x^3 - sqrt(2)*x + 1", 1, 3},
                 {"x^3 + I*x + pi", 1, 3},
                 {"(x^4 + 1)*(x - I)", 3, 5},
                 {"x^3 - 2*(1000*x - 1)^2", 1, 3},
                 {"x^3 - a", 1, 3},
                 {"x*(x - 1)*(x - 2) + a", 1, 3},
                 {"x*(x - 1)*(x - 2)*(x - 3) + a", 1, 4}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fixture own;
        field *K = fixture_open(&own);
        const poly p = read_poly(&own, cases[i].source);
        poly_power *factors = NULL;
        CHECK_CASE(&own, poly_factor(&factors, K, p) == cases[i].factors, cases[i].source);
        poly_root *roots = NULL;
        const slong count = poly_roots(&roots, K, p);
        poly product = poly_constant(K, number_si(K, 1));
        for (slong k = 0; k < count; k++) {
            const poly factor = poly_linear(K, number_neg(K, roots[k].value), number_si(K, 1));
            product = poly_mul(K, product, poly_pow(K, factor, roots[k].multiplicity));
            const number *again = parse_constant(own.names, number_text(K, roots[k].value));
            CHECK_CASE(&own, number_equal(K, again, roots[k].value), cases[i].source);
            CHECK(k == 0 || number_order(K, roots[k - 1].value, roots[k].value) > 0);
        }
        CHECK_CASE(&own, count == cases[i].roots && equal(K, product, p), cases[i].source);
        fixture_close(&own);
    }
}

static void test_refusals(void) {
    static const char *const cases[][2] = {
        {"x^5 + x + a", "cannot write down the roots"},
        {"x^100 + x + 1", "limit of 64"},
        {"x^1000 + x + 1", "limit of 300"},
        {"(x - pi/4)*(x - atan(1/2) - atan(1/3))", "cannot decide"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fixture own;
        field *K = fixture_open(&own);
        poly_root *roots = NULL;
        CHECK(poly_roots(&roots, K, read_poly(&own, cases[i][0])) == 0);
        CHECK(own.log.status == STATUS_CANNOT);
        CHECK_HOLDS(own.log.failure.cause, cases[i][1]);
        fixture_close(&own);
    }
}

int main(void) {
    test_arithmetic();
    test_roots();
    test_refusals();
    return check_summary();
}
