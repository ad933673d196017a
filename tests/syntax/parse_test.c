/* What text is read as, and how bad text is refused. */
#include "base/text.h"
#include "number/fixture.h"

static void test_readings(void) {
    static const char *const cases[][2] = {
        {"x^2y'' + xy' + (x^2 - 1/4)y = 0", "y(x): x^2*y'' + x*y' + (x^2 - 1/4)*y = 0"},
        {"t^2 x'' + t x' + (t**2 - 0.25) x", "x(t): t^2*x'' + t*x' + (t^2 - 1/4)*x = 0"},
        {"y'' = kxy", "y(x): y'' = k*x*y"},
        {"xy'' = 1", "y(x): x*y'' = 1"},
        {"ay'' + by' = ty", "y(t): a*y'' + b*y' = t*y"},
        {"energy' = energy", "energy(x): energy' = energy"},
        {"theta'' + eta*theta", "theta(x): theta'' + eta*theta = 0"},
        {"u''(s) = s*x*u(s)", "u(s): u'' = s*x*u"},
        {"x(x-1)y'' + n(n+1)y = a(x - 1)", "y(x): x*(x - 1)*y'' + n*(n + 1)*y = a*(x - 1)"},
        {"y^(5) = -x^2^3 y", "y(x): y^(5) = -x^8*y"},
        {"(x*y')' = 1/x y", "y(x): y' + x*y'' = y/x"},
        {"y' = sin 2x y + e^-x", "y(x): y' = sin(2*x)*y + exp(-x)"},
        {"y' = gamma/x*y + gamma(3)*ln(x)", "y(x): y' = gamma*y/x + 2*log(x)"},
        {"y' = 1.5e-3*x + .25 + 2e", "y(x): y' = 3*x/2000 + 1/4 + 2*exp(1)"},
        {"y' = rootof(z^2 - 2, -1)*y", "y(x): y' = -sqrt(2)*y"},
        {"y' = x - (x - 1) - x/(2/x)", "y(x): y' = x - (x - 1) - x*x/2"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fixture own;
        field *K = fixture_open(&own);
        parsed_equation read;
        CHECK_CASE(&own, parse_equation(&read, own.names, cases[i][0], NULL, NULL) == STATUS_OK,
                   cases[i][0]);
        const char *left =
            print_expr(K, read.left, read.variable, read.unknown, NOTATION_PLAIN, POSITION_ALONE);
        const char *right =
            print_expr(K, read.right, read.variable, read.unknown, NOTATION_PLAIN, POSITION_ALONE);
        CHECK_TEXT(
            pool_format(&own.memory, "%s(%s): %s = %s", read.unknown, read.variable, left, right),
            cases[i][1]);
        fixture_close(&own);
    }
}

/* The failure to read an equation's right side. */
static const char *refusal(fixture *own, const char *source) {
    parsed_equation read;
    poly top = {0}, bottom = {0};
    if (parse_equation(&read, own->names, source, NULL, NULL) == STATUS_OK) {
        expr_get_rational(&top, &bottom, own->K, read.right);
    }
    return fixture_failure(own);
}

static void test_refusals(void) {
    static const char *const cases[][2] = {
        {"y' = 1/2x y", "2: 1/2x has two readings [1/2x] write 1/(2*x) or (1/2)*x"},
        {"y' = e^2x", "[e^2x] write e^(2*x) or e^2*x"},
        {"y' = sin x/2", "write sin(x/2) or sin(x)/2"},
        {"y' = sin^(2)(x)", "sin(x)^2"},
        {"y' = q(x)*y", "2: unknown function q [q]"},
        {"y' = erf(x + 1)", "unknown function erf"},
        {"y' = sqr(2)", "did you mean sqrt?"},
        {"y' = gamma(x)", "takes only a constant [gamma(x)]"},
        {"y' = flux*y", "one name, or a product that ends in x [flux]"},
        {"y' = y(x + 1)", "can only be applied to x"},
        {"y' = u'", "only the unknown"},
        {"y = x", "no derivative"},
        {"", "no derivative"},
        {"y' = (1 + x", "never closed [(]"},
        {"y' = 1 + x)", "closes nothing [)]"},
        {"y' = 1 +", "ends too soon"},
        {"y' = x = 2", "cannot stand here [=]"},
        {"y' = 1.2.3", "operator is missing"},
        {"y' = 1,5", "comma"},
        {"y' = x?", "not part of the equation syntax [?]"},
        {"y' = x + 1/(2 - 2)", "2: division by zero [1/(2 - 2)]"},
        {"y' = 1/(x - x)", "2: division by zero [1/(x - x)]"},
        {"y' = log(0)", "[log(0)]"},
        {"y' = gamma(-1)", "pole at -1"},
        {"y' = rootof(z^2 - 2, 0)", "no one root"},
        {"y' = rootof(z^2 - a, 1)", "without parameters"},
        {"y' = rootof(1/z, 1)", "needs a polynomial"},
        {"y' = 1/(atan(1/2) + atan(1/3) - pi/4)", "3: cannot decide"},
        {"y' = 10^10^10", "3: the size of a power, in bits, is over the limit"},
        {"y' = 1e999999999999999999999", "3: a decimal exponent is over the limit"},
        {"y' = gamma(1e9)", "3: the argument of gamma is over the limit"},
        {"y' = a^1000000000", "3: the degree of a symbolic number is over the limit"},
        {"y' = (1 + x)^1000000000", "3: the degree is over the limit of 2000 [(1 + x)^1000000000]"},
        {"y' = (a*x + b + c)^2000", "3: the degree is over the limit of 100"},
        {"y' = x^(10^100)", "3: the degree is over the limit"},
        {"y^(1000000) = y", "3: the order of a derivative is over the limit"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fixture own;
        fixture_open(&own);
        CHECK_HOLDS(refusal(&own, cases[i][0]), cases[i][1]);
        fixture_close(&own);
    }
}

static void test_long_texts(void) {
    static const struct {
        const char *before, *after;
        slong count;
        const char *outcome;
    } cases[] = {{"(", ")", 20000, "3: the nesting is over the limit"},
                 {"x^", "", 20000, "3: the nesting is over the limit"},
                 {"sin ", "", 20000, "3: the nesting is over the limit"},
                 {"x*", "", 20000, "3: the nesting of an expression is over the limit"},
                 {"x+", "", 1000000, "3: the length of the text is over the limit"},
                 {"x+", "", 110000, "3: the size of an expression is over the limit"},
                 {"a", "", 100, "3: the length of a name is over the limit"},
                 {"-", "", 20000, "accepted"},
                 {"x-", "", 5000, "accepted"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fixture own;
        fixture_open(&own);
        text source = text_new(&own.memory);
        text_add(&source, "y' = ");
        for (slong k = 0; k < cases[i].count; k++) {
            text_add(&source, cases[i].before);
        }
        text_add(&source, "x");
        for (slong k = 0; k < cases[i].count; k++) {
            text_add(&source, cases[i].after);
        }
        CHECK_HOLDS(refusal(&own, source.data), cases[i].outcome);
        fixture_close(&own);
    }
}

static void test_scope(void) {
    fixture own;
    field *K = fixture_open(&own);
    scope *names = scope_new(K, SCOPE_CLOSED);
    scope_add_text(names, "nu", "e + 1/2");
    scope_add_text(names, "e", "2");
    scope_add_parameter(names, "flux");
    CHECK(scope_resolve(names) == STATUS_OK && !scope_was_used(names, "nu"));
    CHECK_TEXT(fixture_text(&own, parse_expression(names, "nu*x + flux(x)", "x")),
               "5*x/2 + flux*x");
    CHECK(scope_was_used(names, "nu"));
    parse_constant(names, "2*flus");
    CHECK_TEXT(own.log.failure.cause, "flus has no value");
    CHECK_HOLDS(own.log.failure.remedy, "did you mean flux? If not, declare it");
    diag_forgive(&own.log);
    CHECK(scope_add_parameter(names, "nu") == STATUS_BAD_INPUT);
    diag_forgive(&own.log);
    scope_add_text(names, "p", "q + 1");
    scope_add_text(names, "q", "2*p");
    CHECK(scope_resolve(names) == STATUS_BAD_INPUT);
    CHECK_HOLDS(own.log.failure.cause, "in terms of itself");
    fixture_close(&own);
}

/* Any string of tokens is read, or refused with a mark inside the text. */
static void test_random_tokens(void) {
    static const char *const tokens[] = {"x",   "y",    "'",       "(", ")", "+", "-", "*",
                                         "/",   "^",    "2",       "0", "a", " ", "=", ",",
                                         "sin", "log(", "rootof(", "z", "e", "."};
    uint64_t seed = 3;
    slong accepted = 0;
    for (slong i = 0; i < 3000; i++) {
        fixture own;
        fixture_open(&own);
        text source = text_new(&own.memory);
        text_add(&source, "y'");
        for (slong k = check_random(&seed, 9); k > 0; k--) {
            text_add(&source, tokens[check_random(&seed, COUNT(tokens))]);
        }
        parsed_equation read;
        if (parse_equation(&read, own.names, source.data, NULL, NULL) == STATUS_OK) {
            accepted++;
        } else {
            const span marked = own.log.failure.marked;
            check_that(marked.source != NULL && marked.start + marked.length <= source.length,
                       source.data, __FILE__, __LINE__);
        }
        fixture_close(&own);
    }
    CHECK(accepted > 300);
}

int main(void) {
    test_readings();
    test_refusals();
    test_long_texts();
    test_scope();
    test_random_tokens();
    return check_summary();
}
