/* Equations built from solutions that are known, from a fixed seed: in a new variable, with
 * Gaussians, and Kummer's in a power. */
#include "closed/solving.h"
#include "syntax/print.h"

typedef struct {
    field *K;
    uint64_t seed;
} source_of_equations;

static long between(source_of_equations *from, slong low, slong high) {
    return (long)(low + check_random(&from->seed, high - low + 1));
}

/* Fills each # with a whole number from 1 to 3, and each ? with one from -2 to 2. */
static const char *filled(source_of_equations *from, const char *pattern) {
    text out = text_new(field_pool(from->K));
    for (const char *c = pattern; *c != '\0'; c++) {
        if (*c == '#' || *c == '?') {
            text_format(&out, "(%ld)", *c == '#' ? between(from, 1, 3) : between(from, -2, 2));
        } else {
            text_append(&out, c, 1);
        }
    }
    return out.data;
}

static const expr *read_tree(field *K, const char *source) {
    return parse_expression(scope_new(K, SCOPE_CLOSED), source, "x");
}

static const char *tree_text(field *K, const expr *e) {
    return print_expr(K, e, "x", "y", NOTATION_PLAIN, POSITION_ALONE);
}

/* The equation of u(t(x)), where u'' + P*u' + Q*u = 0. */
static const char *pulled_back(field *K, const expr *P, const expr *Q, const expr *t) {
    const expr *slope = expr_derivative(K, t);
    const char *first = tree_text(K, slope), *second = tree_text(K, expr_derivative(K, slope));
    const char *p = tree_text(K, expr_substitute(K, P, t));
    const char *q = tree_text(K, expr_substitute(K, Q, t));
    return pool_format(field_pool(K), "y'' + ((%s)*(%s) - (%s)/(%s))*y' + (%s)*(%s)^2*y = 0", p,
                       first, second, first, q, first);
}

static void expect(const char *source, truth liouvillian, bool without_integral) {
    trial t;
    trial_begin(&t, source, NULL);
    bool passed = CHECK(t.answer != NULL);
    if (t.answer != NULL) {
        const closed_forms *found = &t.answer->found;
        passed = CHECK(found->liouvillian == liouvillian && solved_count(t.answer) > 0) &&
                 CHECK(liouvillian == TRUTH_YES ? trees_solve(found)
                                                : differences_solve(t.answer, named_value)) &&
                 CHECK(!without_integral || strstr(all_written(t.answer), "integral") == NULL);
    }
    report_on(passed, &t, source);
    trial_end(&t);
}

static const char *const VARIABLES[] = {"exp(#*x + ?)", "exp(-x/#)",    "tanh(#*x)",    "sinh(x/#)",
                                        "cosh(x + #)",  "cos(#*x)",     "sin(x/# + #)", "tan(x/#)",
                                        "sin(#*x)^2",   "(x + #)^(#/5)"};
enum { VARIABLE_COUNT = sizeof VARIABLES / sizeof *VARIABLES };

/* One solution is exp(integral(w)), as Q = -w' - w^2 - P*w. */
static void test_one_known_solution(source_of_equations *from) {
    static const char *const SLOPES[] = {"#/(x + 3)", "? + #/(2*x + 5)", "?*x + #"};
    field *K = from->K;
    for (slong i = 0; i < 3 * (slong)VARIABLE_COUNT; i++) {
        const expr *w = read_tree(K, filled(from, SLOPES[i % 3]));
        const expr *P = read_tree(K, filled(from, i % 2 == 0 ? "?" : "?/(x + 3)"));
        const expr *Q = expr_neg(K, expr_mul(K, w, expr_add(K, w, P)));
        const expr *t = read_tree(K, filled(from, VARIABLES[i % VARIABLE_COUNT]));
        expect(pulled_back(K, P, expr_sub(K, Q, expr_derivative(K, w)), t), TRUTH_YES, false);
    }
}

/* Kummer's equation has no Liouvillian solution when neither a nor b - a is whole. */
static void test_kummer(source_of_equations *from) {
    static const char *const POWERS[] = {"#*(x + #)^2", "(x + #)^3/#", "#/(x + #)^2",
                                         "-x^4/#",      "#*exp(x/#)",  "x^(#/7)"};
    field *K = from->K;
    for (slong i = 0; i < 24; i++) {
        const expr *P = read_tree(K, filled(from, "#/#/x - 1"));
        const expr *Q = read_tree(K, filled(from, "(? + #/5)/x"));
        expect(pulled_back(K, P, Q, read_tree(K, filled(from, POWERS[i % 6]))), TRUTH_NO, true);
    }
}

/* Nor has Gauss's, with sevenths and fifths as its exponent differences at 1 and -1, unless a sum
 * of the three differences is odd. */
static void test_gauss(source_of_equations *from) {
    static const char *const MAPS[] = {"cos(#*x + 1)", "sin(x/#)", "tanh(#*x)", "1 - 2*exp(-#*x)",
                                       "cos(x/#)"};
    field *K = from->K;
    for (slong i = 0; i < 10; i++) {
        const expr *P = read_tree(K, filled(from, "(#/7)/(x - 1) + (#/5)/(x + 1)"));
        const expr *Q = read_tree(K, filled(from, "#/(x^2 - 1)"));
        expect(pulled_back(K, P, Q, read_tree(K, filled(from, MAPS[i % 5]))), TRUTH_NO, true);
    }
}

static void test_gaussians(source_of_equations *from) {
    static const char *const PATTERNS[] = {"y' = (#*x^4 + ?*x^3 + ?*x + ?)*exp(-#*x^2/# + ?*x + ?)",
                                           "y' = (#*x^2 + ?*x + ?)*exp(#*(x + ?)^2/#)",
                                           "y'' + (#*x + ?)*y' = 0",
                                           "y'' - (#*x + ?)*y' = 0",
                                           "y'' + 2*x*y' - 2*#*y = 0",
                                           "y'' - x*y' + #*y = 0",
                                           "y'' = (#*x + ?)*exp(?*x - x^2) + exp(x^2/#)",
                                           "y' - 2*(x + ?)*y = x^# + ?"};
    for (slong i = 0; i < 32; i++) {
        expect(filled(from, PATTERNS[i % 8]), TRUTH_YES, true);
    }
}

int main(void) {
    pool memory;
    diag log;
    pool_init(&memory);
    diag_init(&log);
    source_of_equations from = {field_new(&memory, &log, &PLAIN_PRINTER), 1929};
    test_one_known_solution(&from);
    test_kummer(&from);
    test_gauss(&from);
    test_gaussians(&from);
    CHECK(log.status == STATUS_OK);
    pool_clear(&memory);
    diag_clear(&log);
    return check_summary();
}
