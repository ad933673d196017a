/* Printed text is tidy, and reads back to the same value. */
#include "number/fixture.h"

static void test_numbers(void) {
    static const char *const cases[][2] = {
        {"-1/4", "-\\frac{1}{4}"},
        {"1 - c", "1 - c"},
        {"-1/(4*(nu + 1))", "-\\frac{1}{4 \\left(\\nu + 1\\right)}"},
        {"a*b*(a + 1)/(2*c)", "\\frac{a b \\left(a + 1\\right)}{2 c}"},
        {"(1 + sqrt(5))/2", "\\frac{1 + \\sqrt{5}}{2}"},
        {"-1/2 - sqrt(3)*I/2", "-\\frac{1}{2} - \\frac{\\sqrt{3} i}{2}"},
        {"3*2^(7/100)", "3 \\cdot 2^{\\frac{7}{100}}"},
        {"2^sqrt(2)", "2^{\\sqrt{2}}"},
        {"2/sqrt(pi)", "\\frac{2}{\\sqrt{\\pi}}"},
        {"sqrt(30)", "\\sqrt{30}"},
        {"1/sqrt(1 - a)", "\\frac{1}{\\sqrt{1 - a}}"},
        {"exp(-1/6)", "e^{-\\frac{1}{6}}"},
        {"cos(1)/sin(1)", "\\frac{\\cos\\left(1\\right)}{\\sin\\left(1\\right)}"},
        {"1/(2^nu*gamma(nu + 1))", "\\frac{1}{2^{\\nu} \\Gamma\\left(\\nu + 1\\right)}"},
        {"euler*a1*k_max_1", "\\gamma_{\\mathrm{E}} a_{1} k_{\\mathit{max\\_1}}"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fixture own;
        field *K = fixture_open(&own);
        const number *a = parse_constant(own.names, cases[i][0]);
        CHECK_TEXT(number_text(K, a), cases[i][0]);
        CHECK_TEXT(print_number(K, a, NOTATION_LATEX, POSITION_ALONE), cases[i][1]);
        fixture_close(&own);
    }
}

static void test_positions_and_polynomials(void) {
    fixture own;
    field *K = fixture_open(&own);
    const number *sum = parse_constant(own.names, "a + 1");
    CHECK_TEXT(print_number(K, sum, NOTATION_PLAIN, POSITION_FACTOR), "(a + 1)");
    CHECK_TEXT(print_number(K, number_si(K, -2), NOTATION_PLAIN, POSITION_FACTOR), "-2");
    CHECK_TEXT(print_number(K, number_si(K, -2), NOTATION_PLAIN, POSITION_ATOM), "(-2)");
    poly p = {0}, bottom = {0};
    expr_get_rational(&p, &bottom, K, parse_expression(own.names, "(n + 1)*(n - a/2)", "n"));
    CHECK_TEXT(print_poly(K, p, "n", NOTATION_PLAIN, POSITION_ALONE), "n^2 + (2 - a)*n/2 - a/2");
    CHECK_TEXT(print_poly_factored(K, p, "n", NOTATION_PLAIN, POSITION_ALONE),
               "(n + 1)*(2*n - a)/2");
    CHECK_TEXT(print_poly(K, (poly){0}, "n", NOTATION_PLAIN, POSITION_ALONE), "0");
    CHECK_TEXT(fixture_text(&own, expr_integral(K, expr_variable(K))), "integral(x)");

    CHECK_TEXT(number_text(K, parse_constant(own.names, "(p^3 - 3*p^2 + 2*p)/6")),
               "p*(p - 1)*(p - 2)/6");

    const number *large = parse_constant(own.names, "(a - 2*b + c - pi + 1)^7/3 + 1/c");
    CHECK(number_same(K, parse_constant(own.names, number_text(K, large)), large));
    CHECK(own.log.status == STATUS_OK);
    fixture_close(&own);
}

/* The text is read in another field, where the generators come in another order. */
static void test_random_numbers(void) {
    uint64_t seed = 4;
    for (slong i = 0; i < 500; i++) {
        fixture first, second;
        fixture_open(&first);
        field *K = fixture_open(&second);
        acb_ptr balls = pool_acb(&first.memory, 2);
        const char *source = random_constant(balls, &first.memory, &seed, 1 + i % 3, i % 2 == 0);
        if (acb_is_finite(balls)) {
            const char *printed = number_text(first.K, parse_constant(first.names, source));
            scope_add_text(second.names, "a", "3/7");
            scope_add_text(second.names, "nu", "-5/7");
            number_enclose(balls + 1, K, parse_constant(second.names, printed), TEST_PREC);
            CHECK_CASE(&second, agrees(balls + 1, balls), source);
        }
        fixture_close(&first);
        fixture_close(&second);
    }
}

static const expr *random_tree(field *K, uint64_t *seed, slong depth) {
    if (depth == 0) {
        const slong choice = check_random(seed, 8);
        const number *leaf = number_ratio(K, 2 * choice - 3, 2);
        leaf = choice % 2 == 0 ? leaf : number_sub(K, leaf, number_pi(K));
        return choice < 4 ? expr_number(K, leaf) : expr_variable(K);
    }
    static const expr *(*const operations[])(field *, const expr *, const expr *) = {
        expr_add, expr_sub, expr_mul, expr_div};
    const expr *left = random_tree(K, seed, depth - 1);
    const slong choice = check_random(seed, 6);
    if (choice >= 4) {
        return choice == 4 ? expr_neg(K, left) : expr_pow_si(K, left, check_random(seed, 5) - 2);
    }
    return operations[choice](K, left, random_tree(K, seed, check_random(seed, depth)));
}

static void test_random_trees(void) {
    uint64_t seed = 5;
    for (slong i = 0; i < 500; i++) {
        fixture own;
        field *K = fixture_open(&own);
        const expr *e = random_tree(K, &seed, 4);
        const number *x = number_ratio(K, 11, 7);
        const number *value = expr_evaluate(K, e, x);
        if (own.log.status == STATUS_OK) { /* it did not divide by x - x */
            const char *printed = fixture_text(&own, e);
            const expr *again = parse_expression(own.names, printed, "x");
            CHECK_CASE(&own, number_equal(K, expr_evaluate(K, again, x), value), printed);
        }
        fixture_close(&own);
    }
}

int main(void) {
    test_numbers();
    test_positions_and_polynomials();
    test_random_numbers();
    test_random_trees();
    return check_summary();
}
