/* Elimination: the equations that it prints, and their solutions by substitution. */
#include "ode/eliminate.h"

#include "ode/fixture.h"
#include "ode/wording.h"

enum { MOST = 12 };

static const expr *tree(fixture *f, const char *source) {
    return parse_expression(f->names, source, "x");
}

/* Reads size + 1 entries. */
static combination read_row(fixture *f, const char *const *entries, slong size) {
    const expr **u = POOL_NEW(&f->memory, const expr *, size);
    for (slong i = 0; i < size; i++) {
        u[i] = tree(f, entries[i]);
    }
    return (combination){u, tree(f, entries[size])};
}

/* `entries` holds the rows of (A b), and then (u v). */
static status run(elimination *out, fixture *f, slong size, const char *const *entries) {
    combination *slopes = POOL_NEW(&f->memory, combination, size);
    for (slong i = 0; i < size; i++) {
        slopes[i] = read_row(f, entries + i * (size + 1), size);
    }
    const combination wanted = read_row(f, entries + size * (size + 1), size);
    return eliminate(out, f->K, &(first_order_system){slopes, size, "x"}, wanted, "y");
}

static void check_equation(const char *wanted, slong size, const char *const *entries) {
    fixture f;
    elimination found;
    fixture_open(&f, "y' = 0");
    run(&found, &f, size, entries);
    if (CHECK(fixture_is_clean(&f))) {
        const equation *ode = &found.ode;
        CHECK_TEXT(pool_format(&f.memory, "%s = %s",
                               wording_expr(ode, ode->written.left, NOTATION_PLAIN),
                               wording_expr(ode, ode->written.right, NOTATION_PLAIN)),
                   wanted);
    }
    fixture_close(&f);
}

#define EQUATION(wanted, size, ...) check_equation(wanted, size, (const char *[]){__VA_ARGS__})

static void test_equations(void) {
    EQUATION("y'' + 4*y' + 3*y = 0", 2, "-1", "0", "0", "1", "-3", "0", "0", "1", "0");
    EQUATION("y' + y = 0", 2, "-1", "0", "0", "1", "-3", "0", "1", "0", "0");
    EQUATION("x*y'' - y' - x^2*y = 0", 2, "0", "1", "0", "x", "0", "0", "0", "1", "0");
    EQUATION("y' = 2*x", 0, "x^2");
    EQUATION("y' + k*y = k*x + 2", 1, "-k", "1", "1", "x");
    EQUATION("y'' + y = 0", 2, "0", "0", "0", "0", "0", "0", "cos(x)", "sin(x + 1)", "0");
    /* The second entries are multiples of the first, by a relation between atoms. */
    EQUATION("y' - y = 0", 2, "0", "0", "0", "0", "0", "0", "exp(x)", "exp(x/2 + 1)^2", "0");
    EQUATION("y' = 0", 2, "0", "0", "0", "0", "0", "0", "1", "cos(2*x) + 2*sin(x)^2", "0");
    EQUATION("2*x*y' - y = 0", 2, "0", "0", "0", "0", "0", "0", "sqrt(x)", "x^(1/6)*x^(1/3)", "0");
    EQUATION("y'' + y' - y = 0", 2, "0", "exp(-x)", "0", "exp(x)", "0", "0", "1", "0", "0");
}

static void test_unknown_relation(void) {
    fixture f;
    elimination found;
    fixture_open(&f, "y' = 0");
    CHECK(run(&found, &f, 1, (const char *[]){"0", "0", "cosh(x) + sinh(x) - exp(x)", "0"}) ==
          STATUS_CANNOT);
    CHECK_HOLDS(f.log.failure.cause, "cannot decide");
    fixture_close(&f);
}

/* A random system with polynomial entries has the solution Y[i] = x^i + 1 once b is chosen for it.
 * Then Y[0] + x*Y[size - 1] must solve the equation, and have the derivatives that are given. */
static void check_random_system(uint64_t *seed, slong size, const char *factor) {
    fixture f;
    fixture_open(&f, "y' = 0");
    field *K = f.K;
    const expr *Y[MOST], *u[MOST] = {NULL};
    combination slopes[MOST];
    for (slong i = 0; i < size; i++) {
        Y[i] = expr_add_si(K, expr_pow_si(K, expr_variable(K), i), 1);
    }
    for (slong i = 0; i < size; i++) {
        const expr **row = POOL_NEW(&f.memory, const expr *, size);
        const expr *b = expr_derivative(K, Y[i]);
        for (slong j = 0; j < size; j++) {
            const long constant = check_random(seed, 7) - 3, slope = check_random(seed, 3) - 1;
            row[j] = tree(&f, pool_format(&f.memory, "%ld + (%ld)*%s", constant, slope, factor));
            b = expr_sub(K, b, expr_mul(K, row[j], Y[j]));
        }
        slopes[i] = (combination){row, b};
    }
    u[size - 1] = expr_variable(K);
    u[0] = expr_si(K, 1);
    elimination found;
    eliminate(&found, K, &(first_order_system){slopes, size, "x"}, (combination){u, NULL}, "y");
    const expr *y = expr_add(K, Y[0], expr_mul(K, u[size - 1], Y[size - 1]));
    const number *x = number_ratio(K, 3, 7), *left = number_si(K, 0);
    for (slong k = 0; field_ok(K) && k <= found.ode.order; k++, y = expr_derivative(K, y)) {
        const number *value = expr_evaluate(K, y, x);
        const number *given = expr_evaluate(K, found.derivatives[k].v, x);
        for (slong i = 0; i < size; i++) {
            const expr *term = expr_mul(K, found.derivatives[k].u[i], Y[i]);
            given = number_add(K, given, expr_evaluate(K, term, x));
        }
        CHECK(number_equal(K, given, value));
        const number *a = expr_evaluate(K, found.ode.coefficients[k], x);
        left = number_add(K, left, number_mul(K, a, value));
    }
    CHECK(fixture_is_clean(&f) && number_equal(K, left, expr_evaluate(K, found.ode.right, x)));
    fixture_close(&f);
}

int main(void) {
    test_equations();
    test_unknown_relation();
    uint64_t seed = 16;
    static const char *const FACTORS[] = {"x", "1/x", "sin(x)", "exp(-x)", "sqrt(1 + x)", "I*x"};
    for (slong i = 0; i < 12; i++) {
        check_random_system(&seed, 2 + i / 6, FACTORS[i % 6]);
    }
    check_random_system(&seed, MOST, "x");
    return check_summary();
}
