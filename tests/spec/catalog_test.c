/* Every entry of the catalog against Arb's special functions, over its natural domain. */
#include "enclose/enclosure.h"
#include "support/specs.h"
#include "syntax/print.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_elliptic.h>
#include <flint/arb_hypgeom.h>
#else
#include <acb_elliptic.h>
#include <arb_hypgeom.h>
#endif

enum { BITS = 64, PREC = 512, MOST_ARGUMENTS = 3, MOST_CASES = 12 };

static spec_bench bench;

/* A function of x and of the entry's arguments a[0], a[1], ... */
typedef void reference(arb_t y, const arb_t x, arb_srcptr a);

#define REFERENCE(name, ...)                                                                       \
    static void name(arb_t y, const arb_t x, arb_srcptr a) {                                       \
        (void)a;                                                                                   \
        __VA_ARGS__;                                                                               \
    }

static arb_ptr ratio(slong p, slong q) {
    arb_ptr value = pool_arb(&bench.memory, 1);
    arb_set_si(value, p);
    arb_div_si(value, value, q, PREC);
    return value;
}

static arb_ptr sum(const arb_t a, const arb_t b) {
    arb_ptr value = ratio(0, 1);
    arb_add(value, a, b, PREC);
    return value;
}

static void spherical(arb_t y, const arb_t x, const arb_t n, reference *cylindrical) {
    arb_ptr factor = ratio(0, 1);
    arb_const_pi(factor, PREC);
    arb_div(factor, factor, sum(x, x), PREC);
    arb_sqrt(factor, factor, PREC);
    cylindrical(y, x, sum(n, ratio(1, 2)));
    arb_mul(y, y, factor, PREC);
}

/* (x/2)^(nu + 1) times the regularised 1F2(1; 3/2, nu + 3/2; sign*x^2/4). */
static void struve(arb_t y, const arb_t x, const arb_t nu, slong sign) {
    arb_ptr lower = pool_arb(&bench.memory, 2);
    arb_ptr z = ratio(0, 1);
    arb_set(lower, ratio(3, 2));
    arb_add(lower + 1, lower, nu, PREC);
    arb_sqr(z, x, PREC);
    arb_div_si(z, z, 4 * sign, PREC);
    arb_hypgeom_pfq(y, ratio(1, 1), 1, lower, 2, z, true, PREC);
    arb_mul_2exp_si(z, x, -1);
    arb_pow(z, z, sum(nu, ratio(1, 1)), PREC);
    arb_mul(y, y, z, PREC);
}

static void real_part(arb_t y, const arb_t x, void (*f)(acb_t, const acb_t, slong)) {
    acb_ptr z = pool_acb(&bench.memory, 2);
    acb_set_arb(z, x);
    f(z + 1, z, PREC);
    arb_set(y, acb_realref(z + 1));
}

static void dawson(arb_t y, const arb_t x, arb_srcptr a) {
    (void)a;
    arb_ptr factor = ratio(0, 1);
    arb_hypgeom_erfi(y, x, PREC);
    arb_const_sqrt_pi(factor, PREC);
    arb_mul(y, y, factor, PREC);
    arb_sqr(factor, x, PREC);
    arb_exp(factor, factor, PREC);
    arb_div(y, y, sum(factor, factor), PREC);
}

/* Near the ends Arb's own needs an exact degree, so the others come from P(x) and P(-x). */
static void legendre_q(arb_t y, const arb_t x, arb_srcptr a) {
    if (arb_is_exact(a)) {
        arb_hypgeom_legendre_q(y, a, a + 1, x, 0, PREC);
        return;
    }
    arb_ptr t = pool_arb(&bench.memory, 4);
    arb_sin_cos_pi(t, t + 1, a, PREC);
    arb_neg(t + 2, x);
    arb_hypgeom_legendre_p(t + 3, a, a + 1, t + 2, 0, PREC);
    arb_hypgeom_legendre_p(y, a, a + 1, x, 0, PREC);
    arb_submul(t + 3, y, t + 1, PREC);
    arb_const_pi(y, PREC);
    arb_mul(y, y, t + 3, PREC);
    arb_div(y, y, t, PREC);
    arb_div_si(y, y, -2, PREC);
}

/* Arb's own is indeterminate where n or alpha is a negative integer. */
static void laguerre(arb_t y, const arb_t x, arb_srcptr a) {
    if (arb_is_negative(a) && arb_is_zero(a + 1)) {
        arb_neg(y, a);
        arb_hypgeom_1f1(y, sum(y, a + 1), ratio(1, 1), x, false, PREC);
        return;
    }
    if (!arb_is_int(a) || !arb_is_negative(a + 1)) {
        arb_hypgeom_laguerre_l(y, a, a + 1, x, PREC);
        return;
    }
    const slong n = arf_get_si(arb_midref(a), ARF_RND_NEAR);
    arb_ptr term = ratio(0, 1);
    arb_zero(y);
    for (slong k = n; k >= 0; k--) {
        arb_mul(y, y, x, PREC);
        arb_div_si(y, y, -(k + 1), PREC);
        arb_bin_ui(term, sum(a, a + 1), (ulong)(n - k), PREC);
        arb_add(y, y, term, PREC);
    }
}

/* As 2F2(a, 1; b, 1; x), which Arb sums as it stands. For 1F1 it may apply Kummer's transformation,
 * which does not hold where a and b are both negative integers. */
static void hyp1f1(arb_t y, const arb_t x, arb_srcptr a) {
    arb_ptr both = pool_arb(&bench.memory, 4);
    for (slong i = 0; i < 4; i++) {
        arb_set(both + i, i % 2 == 0 ? a + i / 2 : ratio(1, 1));
    }
    arb_hypgeom_pfq(y, both, 2, both + 2, 2, x, false, PREC);
}

REFERENCE(bessel_j, arb_hypgeom_bessel_j(y, a, x, PREC))
REFERENCE(bessel_y, arb_hypgeom_bessel_y(y, a, x, PREC))
REFERENCE(bessel_i, arb_hypgeom_bessel_i(y, a, x, PREC))
REFERENCE(bessel_k, arb_hypgeom_bessel_k(y, a, x, PREC))
REFERENCE(spherical_j, spherical(y, x, a, bessel_j))
REFERENCE(spherical_y, spherical(y, x, a, bessel_y))
REFERENCE(spherical_i, spherical(y, x, a, bessel_i))
REFERENCE(spherical_k, spherical(y, x, a, bessel_k))
REFERENCE(airy_ai, arb_hypgeom_airy(y, NULL, NULL, NULL, x, PREC))
REFERENCE(airy_bi, arb_hypgeom_airy(NULL, NULL, y, NULL, x, PREC))
REFERENCE(struve_h, struve(y, x, a, -1))
REFERENCE(struve_l, struve(y, x, a, 1))
REFERENCE(legendre_p, arb_hypgeom_legendre_p(y, a, a + 1, x, 0, PREC))
REFERENCE(chebyshev_t, arb_hypgeom_chebyshev_t(y, a, x, PREC))
REFERENCE(chebyshev_u, arb_hypgeom_chebyshev_u(y, a, x, PREC))
REFERENCE(hermite, arb_hypgeom_hermite_h(y, a, x, PREC))
REFERENCE(binomial, arb_pow(y, sum(x, ratio(1, 1)), a, PREC))
REFERENCE(hyp0f1, arb_hypgeom_0f1(y, a, x, false, PREC))
REFERENCE(hyp2f1, arb_hypgeom_2f1(y, a, a + 1, a + 2, x, false, PREC))
REFERENCE(elliptic_k, real_part(y, x, acb_elliptic_k))
REFERENCE(elliptic_e, real_part(y, x, acb_elliptic_e))
REFERENCE(dilog, arb_hypgeom_dilog(y, x, PREC))
REFERENCE(error_function, arb_hypgeom_erf(y, x, PREC))
REFERENCE(complement, arb_hypgeom_erfc(y, x, PREC))
REFERENCE(si, arb_hypgeom_si(y, x, PREC))
REFERENCE(ci, arb_hypgeom_ci(y, x, PREC))
REFERENCE(ei, arb_hypgeom_ei(y, x, PREC))
REFERENCE(fresnel_s, arb_hypgeom_fresnel(y, NULL, x, true, PREC))
REFERENCE(fresnel_c, arb_hypgeom_fresnel(NULL, y, x, true, PREC))

#define ORDERS "0", "1", "2", "7", "-1", "-4", "1/3", "-5/3", "3/2", "-1/2", "-5/2", "sqrt(2)"

static const struct {
    const char *name;
    reference *wanted;
    int low, high;
    const char *cases[MOST_CASES]; /* the arguments, between spaces */
} ENTRIES[] = {
    {"bessel_j", bessel_j, 0, 20, {ORDERS}},
    {"bessel_j", bessel_j, -9, 9, {"0", "-3"}},
    {"bessel_y", bessel_y, 0, 20, {ORDERS}},
    {"bessel_y", bessel_y, 0, 60, {"50"}},
    {"bessel_i", bessel_i, 0, 20, {ORDERS}},
    {"bessel_k", bessel_k, 0, 20, {ORDERS}},
    {"spherical_j", spherical_j, 0, 9, {"0", "3", "-2"}},
    {"spherical_y", spherical_y, 0, 9, {"0", "3", "-2"}},
    {"spherical_i", spherical_i, 0, 9, {"0", "3", "-2"}},
    {"spherical_k", spherical_k, 0, 9, {"0", "3", "-2"}},
    {"airy_ai", airy_ai, -10, 10, {""}},
    {"airy_bi", airy_bi, -10, 10, {""}},
    {"struve_h", struve_h, 0, 20, {ORDERS}},
    {"struve_h", struve_h, 0, 20, {"1/2", "-3/2"}},
    {"struve_l", struve_l, 0, 20, {ORDERS}},
    {"legendre_p", legendre_p, -1, 1, {ORDERS}},
    {"legendre_p", legendre_p, 0, 5, {"4", "1/2"}},
    {"legendre_q", legendre_q, -1, 1, {"0", "1", "4", "1/3", "-5/3", "1/2", "3/2", "-3/2"}},
    {"chebyshev_t", chebyshev_t, -1, 1, {"0", "1", "6", "-3", "1/3"}},
    {"chebyshev_t", chebyshev_t, -1, 3, {"1/2", "3/2", "-5/2", "1/3"}},
    {"chebyshev_u", chebyshev_u, -1, 1, {"0", "1", "6", "-3", "1/3", "1/2"}},
    {"hermite", hermite, -4, 4, {ORDERS}},
    {"laguerre", laguerre, -3, 9, {"0", "5", "1/2", "-2", "3 2", "4 -1/2", "1/3 1/2"}},
    {"laguerre", laguerre, -3, 9, {"5 -2", "2 -2", "1 -3", "2 -3"}},
    {"binomial", binomial, -1, 4, {"1/3", "-2", "3", "pi"}},
    {"hyp0f1", hyp0f1, -20, 20, {"1", "3", "-1/2"}},
    {"hyp1f1", hyp1f1, -9, 9, {"1/2 1", "2 3", "-3 1/2", "1/3 -3/2", "-2 -4"}},
    {"hyp2f1", hyp2f1, -5, 1, {"1/3 1/2 2", "1 1 2", "-3 2 1/2", "-2 1/2 -4"}},
    {"elliptic_k", elliptic_k, 0, 1, {""}},
    {"elliptic_e", elliptic_e, -3, 1, {""}},
    {"dilog", dilog, -5, 1, {""}},
    {"erf", error_function, -4, 4, {""}},
    {"erfc", complement, -5, 26, {""}},
    {"dawson", dawson, -10, 10, {""}},
    {"si", si, -20, 20, {""}},
    {"ci", ci, 0, 20, {""}},
    {"ei", ei, 0, 20, {""}},
    {"ei", ei, -20, 0, {""}},
    {"fresnel_s", fresnel_s, -5, 5, {""}},
    {"fresnel_c", fresnel_c, -5, 5, {""}},
};

/* Compares the solution that was resolved last, near each end and in between. */
static bool agrees(reference *wanted, arb_srcptr arguments) {
    static const slong PLACES[] = {1, 45, 127};
    const request *f = &bench.resolved;
    field *K = f->K;
    enclosure *y = enclosure_open(K, f->solution, f->ends);
    domain_end ends[2];
    arb_ptr x = pool_arb(&bench.memory, 3);
    bool holds = enclosure_check_domain(ends, y, NULL) == STATUS_OK;
    for (size_t i = 0; i < sizeof PLACES / sizeof *PLACES && holds; i++) {
        const number *width = number_sub(K, f->ends[1], f->ends[0]);
        const number *at =
            number_add(K, f->ends[0], number_mul(K, width, number_ratio(K, PLACES[i], 128)));
        number_enclose_real(x, K, at, PREC);
        wanted(x + 1, x, arguments);
        holds = enclosure_value(x + 2, NULL, y, at, 0, BITS) == STATUS_OK &&
                arb_rel_accuracy_bits(x + 1) >= BITS && arb_rel_accuracy_bits(x + 2) >= BITS - 2 &&
                arb_overlaps(x + 1, x + 2);
        for (int side = 0; side < 3 && !holds; side++) {
            arb_fprintn(stderr, x + side, 20, 0);
            fputs(side < 2 ? ", " : ": x, Arb's value and ours\n", stderr);
        }
    }
    return holds;
}

static void test_case(size_t entry, const char *arguments) {
    arb_ptr values = pool_arb(&bench.memory, MOST_ARGUMENTS);
    field *K = field_new(&bench.memory, &bench.log, &PLAIN_PRINTER);
    text call = text_new(&bench.memory);
    text_format(&call, "from = frobgen.catalog.%s(", ENTRIES[entry].name);
    bench_reset(&bench);
    for (size_t i = 0; *arguments != '\0'; i++) {
        const char *one = pool_string(&bench.memory, arguments, strcspn(arguments, " "));
        number_enclose_real(values + i, K, parse_constant(scope_new(K, SCOPE_CLOSED), one), PREC);
        text_format(&call, "%s'%s'", i > 0 ? ", " : "", one);
        arguments += strlen(one);
        arguments += *arguments == ' ';
    }
    text_format(&call, "), domain = { %d, %d }", ENTRIES[entry].low, ENTRIES[entry].high);
    if (!CHECK(*bench_resolve(&bench, call.data) == '\0' &&
               agrees(ENTRIES[entry].wanted, values))) {
        fprintf(stderr, "    %s\n%s", call.data, bench_messages(&bench));
    }
}

static void test_entries(void) {
    text names = text_new(&bench.memory);
    for (size_t i = 0; i < sizeof ENTRIES / sizeof *ENTRIES; i++) {
        text_format(&names, "%s = true, ", ENTRIES[i].name);
        for (size_t j = 0; j < MOST_CASES && ENTRIES[i].cases[j] != NULL; j++) {
            test_case(i, ENTRIES[i].cases[j]);
        }
    }
    CHECK_HOLDS(bench_load(&bench, pool_format(&bench.memory,
                                               "local tested = { %s } for name in pairs(frobgen."
                                               "catalog) do assert(tested[name], name) end",
                                               names.data)),
                "declares no solution");
}

static const char *resolve_entry(const char *rest) {
    return bench_resolve(
        &bench, pool_format(&bench.memory, "domain = { 0, 1 },\nfrom = frobgen.catalog.%s", rest));
}

static void test_arguments(void) {
    arb_ptr values = pool_arb(&bench.memory, 2);
    arb_set(values, ratio(1, 3));
    arb_set_si(values + 1, 2);
    CHECK(CHECK_TEXT(resolve_entry("bessel_y(1/3)"), "") && agrees(bessel_y, values));
    CHECK(CHECK_TEXT(resolve_entry("bessel_y('4/2')"), "") && agrees(bessel_y, values + 1));
    CHECK(CHECK_TEXT(resolve_entry("erf"), "") && agrees(error_function, values));
    CHECK(CHECK_TEXT(resolve_entry("bessel_j('nu - 1'), constants = { nu = '4/3' }"), "") &&
          agrees(bessel_j, values));
    CHECK(CHECK_TEXT(resolve_entry("hyp1f1('b', 2), constants = { b = 1/3 }"), "") &&
          agrees(hyp1f1, values));
    CHECK(
        CHECK_TEXT(resolve_entry("bessel_j(2), constants = { c = 3 }, domain = { 0, 'c' }"), "") &&
        agrees(bessel_j, values + 1));

    static const char *const FAULTS[][2] = {
        {"hyp1f1(1, 0)", "2 spec.lua:2: error: frobgen.catalog.hyp1f1(a, b): the series divides"},
        {"hyp2f1(-3, 1, -2)", "when c = -2"},
        {"hyp0f1('-1')", "when b = -1"},
        {"legendre_q(-1)", "not defined"},
        {"chebyshev_u(-1)", "0 everywhere"},
        {"laguerre(-1, 1)", "negative integer"},
        {"laguerre(1/2, -3/2)", "not defined"},
        {"spherical_j(1/2)", "must be an integer"},
        {"bessel_k(1001)", "over the limit"},
        {"bessel_j()", "nu is missing"},
        {"bessel_j(0, 1)", "too many arguments"},
        {"bessel_j({})", "nu: it must be a finite number"},
        {"bessel_j(false)", "nu: it must be a finite number"},
        {"bessel_j(0/0)", "nu: it must be a finite number"},
        {"bessel_j('1 +')", "bessel_j(nu): nu: "},
        {"bessel_j('2*x')", "cannot hold x"},
        {"bessel_j(math.pi)", "warning"},
        {"besselj(0)", "help: did you mean bessel_j?"},
        {"bessel_y(1), constants = { nu = 2 }", "sets nu already"},
        /* A name gets the formula for a general order, which has a pole here. */
        {"bessel_y('m'), constants = { m = 1 }", "error: solution \"f\", leading"},
    };
    for (size_t i = 0; i < sizeof FAULTS / sizeof *FAULTS; i++) {
        CHECK_HOLDS(resolve_entry(FAULTS[i][0]), FAULTS[i][1]);
    }
}

int main(void) {
    bench_init(&bench);
    test_entries();
    test_arguments();
    bench_clear(&bench);
    return check_summary();
}
