/* Equations whose answers are known by construction, from a fixed seed. */
#include "closed/solving.h"
#include "syntax/print.h"

typedef struct {
    field *K;
    uint64_t seed;
} source_of_equations;

static slong between(source_of_equations *from, slong low, slong high) {
    return low + check_random(&from->seed, high - low + 1);
}

static ratfun random_poly(source_of_equations *from, slong degree) {
    const number **c = number_vector(from->K, degree + 1);
    for (slong k = 0; k <= degree; k++) {
        c[k] = number_si(from->K, k == degree ? between(from, 1, 2) : between(from, -3, 3));
    }
    return ratfun_poly(from->K, poly_new(from->K, c, degree + 1));
}

static ratfun random_ratio(source_of_equations *from, slong top, slong bottom) {
    const ratfun above = random_poly(from, between(from, 0, top));
    return ratfun_div(from->K, above, random_poly(from, between(from, 0, bottom)));
}

static ratfun random_map(source_of_equations *from, slong degree) {
    for (;;) {
        const ratfun t = random_ratio(from, degree, degree);
        if (FLINT_MAX(t.top.length, t.bottom.length) == degree + 1) {
            return t;
        }
    }
}

static ratfun read_ratio(field *K, const char *source) {
    ratfun a;
    expr_get_rational(&a.top, &a.bottom, K,
                      parse_expression(scope_new(K, SCOPE_CLOSED), source, "x"));
    return a;
}

static const char *ratio_text(field *K, ratfun a) {
    return pool_format(field_pool(K), "(%s)/(%s)",
                       print_poly(K, a.top, "x", NOTATION_PLAIN, POSITION_ALONE),
                       print_poly(K, a.bottom, "x", NOTATION_PLAIN, POSITION_ALONE));
}

/* w' + w^2 */
static ratfun riccati_of(field *K, ratfun w) {
    return ratfun_add(K, ratfun_derivative(K, w), ratfun_mul(K, w, w));
}

/* The normal form whose solutions are z(t(x))/sqrt(t'). */
static ratfun pulled_back(field *K, ratfun r, ratfun t) {
    const ratfun slope = ratfun_derivative(K, t);
    return ratfun_add(K, ratfun_mul(K, ratfun_compose(K, r, t), ratfun_pow(K, slope, 2)),
                      riccati_of(K, ratfun_times(K, ratfun_log_derivative(K, slope), -1, 2)));
}

/* Gauss's equation with these exponent differences at 0, 1 and infinity. */
static ratfun gauss(field *K, const char *const *d) {
    return read_ratio(K, pool_format(field_pool(K),
                                     "((%s)^2 - 1)/(4*x^2) + ((%s)^2 - 1)/(4*(x - 1)^2)"
                                     " + (1 + (%s)^2 - (%s)^2 - (%s)^2)/(4*x*(x - 1))",
                                     d[0], d[1], d[2], d[0], d[1]));
}

static acb_poly_struct riccati_at(const solved *answer, const acb_t x) {
    const riccati *F = &answer->found.minimal;
    acb_poly_struct value;
    acb_poly_init(&value);
    for (slong k = 0; k <= F->degree; k++) {
        acb_poly_set_coeff_acb(&value, k,
                               tree_value(answer->K, form_write_ratfun(answer->K, F->c[k]), x));
    }
    return value;
}

/* The solution through a root, times a constant that keeps the power off its branch cut. */
static acb_ptr through_root(const solved *answer, slong index, const acb_t x) {
    field *K = answer->K;
    const slong n = answer->found.minimal.degree;
    acb_ptr roots = pool_acb(field_pool(K), n), y = pool_acb(field_pool(K), 4);
    acb_ptr w = roots + index, value = y + 1, slope = y + 2, central_slope = y + 3;
    acb_poly_struct centre = riccati_at(answer, sample_point(K)), here = riccati_at(answer, x);
    CHECK(acb_poly_find_roots(roots, &centre, NULL, 1000, BITS / 2) == n);
    acb_get_mid(w, w);
    acb_poly_evaluate2(value, central_slope, &centre, w, BITS);
    acb_get_mid(central_slope, central_slope);
    for (slong step = 0; step < 6; step++) { /* Newton's, to follow the root to x */
        acb_poly_evaluate2(value, slope, &here, w, BITS);
        acb_div(value, value, slope, BITS);
        acb_sub(w, w, value, BITS);
        acb_get_mid(w, w);
    }
    acb_div(y, central_slope, slope, BITS);
    acb_root_ui(y, y, (ulong)(n - 2), BITS);
    acb_mul(y, y, tree_value(K, answer->found.root_factor, x), BITS);
    acb_poly_clear(&centre);
    acb_poly_clear(&here);
    return y;
}

/* Hides r behind a random change of the unknown. The least degree must be from `low` to `high`,
 * where 0 is none. */
static void expect_degree(source_of_equations *from, ratfun r, slong low, slong high) {
    field *K = from->K;
    const slong size = between(from, 0, 2);
    const ratfun half = ratfun_times(K, random_ratio(from, 0, 1), size, 2);
    const char *source = pool_format(field_pool(K), "y'' + 2*%s*y' + %s*y = 0", ratio_text(K, half),
                                     ratio_text(K, ratfun_sub(K, riccati_of(K, half), r)));
    trial t;
    trial_begin(&t, source, NULL);
    bool passed = CHECK(t.answer != NULL);
    if (t.answer != NULL) {
        const closed_forms *found = &t.answer->found;
        const slong degree = found->minimal.degree;
        passed = CHECK(degree >= low && degree <= high) &&
                 CHECK(found->liouvillian == (degree > 0 ? TRUTH_YES : TRUTH_NO)) &&
                 CHECK(degree == 0 || (degree <= 2 ? trees_solve(found)
                                                   : differences_solve(t.answer, through_root)));
    }
    report_on(passed, &t, source);
    trial_end(&t);
}

static void test_one_known_solution(source_of_equations *from) {
    field *K = from->K;
    for (slong i = 0; i < 25; i++) {
        ratfun w = ratfun_times(K, random_ratio(from, 2, 2), 1, 1 + i % 3);
        const ratfun poles = random_poly(from, between(from, 1, 2));
        w = ratfun_add(K, w, ratfun_pow(K, poles, -between(from, 0, 2)));
        w = ratfun_add(K, w, ratfun_log_derivative(K, random_poly(from, between(from, 0, 3))));
        expect_degree(from, riccati_of(K, w), 1, 1);
    }
}

/* Two solutions with the product u and the Wronskian sqrt(c), which differ at conjugate zeros of u.
 */
static void test_known_product(source_of_equations *from) {
    field *K = from->K;
    for (slong i = 0; i < 12; i++) {
        const ratfun u = random_poly(from, 2 + i % 4);
        const ratfun mean = ratfun_times(K, ratfun_log_derivative(K, u), 1, 2);
        const ratfun square = ratfun_times(K, ratfun_pow(K, u, -2), i % 2 == 0 ? 2 : -1, 1);
        expect_degree(from, ratfun_add(K, riccati_of(K, mean), square), 1, 1);
    }
}

/* The solutions s^(-1/4)*exp(+-integral(sqrt(s))), where s has a simple zero. */
static void test_known_square_root(source_of_equations *from) {
    field *K = from->K;
    for (slong i = 0; i < 15; i++) {
        ratfun s = ratfun_pow(K, random_ratio(from, 1, 1), 2);
        s = ratfun_mul(K, s, read_ratio(K, i % 2 == 0 ? "x + 5" : "5 - x"));
        s = ratfun_mul(K, s, random_poly(from, between(from, 0, 2)));
        const ratfun mean = ratfun_times(K, ratfun_log_derivative(K, s), -1, 4);
        expect_degree(from, ratfun_add(K, riccati_of(K, mean), s), 2, 2);
    }
}

/* A map of degree k leaves a subgroup of index at most k. */
static void test_schwarz(source_of_equations *from) {
    static const struct {
        const char *differences[3];
        slong degree;
    } LIST[] = {
        {{"1/2", "1/2", "2/7"}, 2},  {{"1/2", "1/3", "1/3"}, 4},  {{"2/3", "1/3", "1/3"}, 4},
        {{"1/2", "1/3", "1/4"}, 6},  {{"2/3", "1/4", "1/4"}, 6},  {{"1/2", "1/3", "1/5"}, 12},
        {{"2/5", "1/3", "1/3"}, 12}, {{"2/3", "1/5", "1/5"}, 12}, {{"1/2", "2/5", "1/5"}, 12},
        {{"3/5", "1/3", "1/5"}, 12}, {{"2/5", "2/5", "2/5"}, 12}, {{"2/3", "1/3", "1/5"}, 12},
        {{"4/5", "1/5", "1/5"}, 12}, {{"1/2", "2/5", "1/3"}, 12}, {{"3/5", "2/5", "1/3"}, 12},
        {{"3/2", "4/3", "1/4"}, 6},  {{"5/2", "1/3", "1/5"}, 12}, {{"1/2", "1/4", "1/5"}, 0},
        {{"1/3", "1/3", "1/4"}, 0},  {{"1/2", "1/3", "1/7"}, 0},  {{"1/5", "1/5", "2/5"}, 0}};
    field *K = from->K;
    for (size_t i = 0; i < sizeof LIST / sizeof *LIST; i++) {
        const ratfun r = gauss(K, LIST[i].differences);
        const slong degree = LIST[i].degree;
        expect_degree(from, pulled_back(K, r, random_map(from, 1)), degree, degree);
        const slong halved = degree == 2 ? 1 : degree == 6 ? 4 : degree;
        expect_degree(from, pulled_back(K, r, random_map(from, 2)), halved, degree);
    }
}

/* Gauss's equation with one exponent difference at all three roots of x^3 - x - 1. For 1/2, no
 * family that treats the three alike can work; nor can one in the last equation, of Schwarz's type
 * (1/2, 1/3, 1/3). */
static void test_conjugate_poles(source_of_equations *from) {
    static const struct {
        const char *difference;
        slong degree;
    } LIST[] = {{"1/3", 1}, {"3", 1}, {"1/2", 2}, {"2/3", 4}, {"2/5", 12}, {"1/4", 0}, {"2", 0}};
    for (size_t i = 0; i < sizeof LIST / sizeof *LIST; i++) {
        const char *r =
            pool_format(field_pool(from->K), "((%s)^2 - 1)*(3*x^2 + 9*x + 1)/(4*(x^3 - x - 1)^2)",
                        LIST[i].difference);
        expect_degree(from, read_ratio(from->K, r), LIST[i].degree, LIST[i].degree);
    }
    expect_degree(from, read_ratio(from->K, "(101 - 27*x^2)/(144*(x^2 + 1)^2)"), 4, 4);
}

static void test_bessel(source_of_equations *from) {
    for (slong sixths = 0; sixths <= 45; sixths++) {
        const char *r = pool_format(field_pool(from->K), "((%ld/6)^2 - 1/4)/x^2 - 1", (long)sixths);
        const slong degree = sixths % 6 == 3 ? 1 : 0;
        expect_degree(from, read_ratio(from->K, r), degree, degree);
    }
    expect_degree(from, read_ratio(from->K, "(2 - 1/4)/x^2 - 1"), 0, 0);
    expect_degree(from, read_ratio(from->K, "(-1/4 - 1/4)/x^2 - 1"), 0, 0);
}

int main(void) {
    pool memory;
    diag log;
    pool_init(&memory);
    diag_init(&log);
    source_of_equations from = {field_new(&memory, &log, &PLAIN_PRINTER), 1986};
    test_one_known_solution(&from);
    test_known_product(&from);
    test_known_square_root(&from);
    test_schwarz(&from);
    test_conjugate_poles(&from);
    test_bessel(&from);
    CHECK(log.status == STATUS_OK);
    pool_clear(&memory);
    diag_clear(&log);
    return check_summary();
}
