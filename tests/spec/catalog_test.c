/* Every entry of the catalog against Arb's special functions, over its natural domain. */
#include "enclose/enclosure.h"
#include "frobenius/solution.h"
#include "support/catalog.h"
#include "support/specs.h"

enum { BITS = 64, PREC = 512, MOST_CASES = 12 };

static spec_bench bench;

#define ORDERS "0", "1", "2", "7", "-1", "-4", "1/3", "-5/3", "3/2", "-1/2", "-5/2", "sqrt(2)"

static const struct {
    const char *name;
    catalog_reference *wanted;
    int low, high;
    const char *cases[MOST_CASES]; /* the arguments, between spaces */
} ENTRIES[] = {
    {"bessel_j", bessel_j, 0, 20, {ORDERS}},
    {"bessel_j", bessel_j, -9, 9, {"0", "-3"}},
    {"bessel_y", bessel_y, 0, 20, {ORDERS}},
    {"bessel_y", bessel_y, 0, 60, {"50"}},
    {"bessel_i", bessel_i, 0, 20, {ORDERS}},
    {"bessel_k", bessel_k, 0, 20, {ORDERS}},
    {"kelvin_ber", kelvin_ber, 0, 20, {"0", "1", "-4", "1/3", "-3/2"}},
    {"kelvin_bei", kelvin_bei, 0, 20, {"0", "2", "-1", "-5/3", "1/2"}},
    {"kelvin_ker", kelvin_ker, 0, 20, {"0", "2", "-3", "1/3"}},
    {"kelvin_kei", kelvin_kei, 0, 20, {"0", "1", "-5/2"}},
    {"spherical_j", spherical_j, 0, 9, {"0", "3", "-2"}},
    {"spherical_y", spherical_y, 0, 9, {"0", "3", "-2"}},
    {"spherical_i", spherical_i, 0, 9, {"0", "3", "-2"}},
    {"spherical_k", spherical_k, 0, 9, {"0", "3", "-2"}},
    {"airy_ai", decaying_airy, -10, 10, {""}},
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
    {"hyp2f1",
     hyp2f1,
     -5,
     1,
     {"1/3 1/2 2", "1 1 2", "-3 2 1/2", "-2 1/2 -4", "1 -1/2 1", "-3/4 1/2 -11/4", "2 3 1"}},
    {"elliptic_k", complete_k, 0, 1, {""}},
    {"elliptic_e", elliptic_e, -3, 1, {""}},
    {"dilog", dilog, -5, 1, {""}},
    {"tricomi_u",
     tricomi_u,
     0,
     9,
     {"1/3 1/2", "-5/3 7/4", "7/10 1", "2 2", "1/2 -2", "3 5", "1 -1"}},
    {"tricomi_u",
     tricomi_u,
     0,
     9,
     {"0 1/2", "-3 1/4", "-3 2", "-2 -4", "-2 -2", "-4 -2", "1/2 7/2", "2 3"}},
    {"whittaker_m", whittaker_m, 0, 9, {"1/3 1/4", "2 1/2", "-1 0", "1 -1/4", "3 3/2"}},
    {"whittaker_w",
     whittaker_w,
     0,
     9,
     {"1/3 1/4", "0 0", "1/2 1", "3 1/2", "3 -3/2", "5/4 -1/4", "7/4 -1/4", "0 3/2", "1/2 0"}},
    {"parabolic_d", parabolic_d, -6, 6, {ORDERS}},
    {"coulomb_f", coulomb_f, 0, 20, {"0 2", "0 0", "3 -1", "1/2 1/3", "-3/4 1"}},
    {"coulomb_g", coulomb_g, 0, 20, {"0 2", "0 0", "3 -1", "1/2 1/3", "-3/4 1"}},
    {"erfcx", erfcx, -5, 20, {""}},
    {"expint_e", expint_e, 0, 20, {ORDERS}},
    {"erf", error_function, -4, 4, {""}},
    {"erfc", complement, -5, 26, {""}},
    {"dawson", dawson, -10, 10, {""}},
    {"si", si, -20, 20, {""}},
    {"ci", ci, 0, 20, {""}},
    {"ei", ei, 0, 20, {""}},
    {"ei", ei, -20, 0, {""}},
    {"fresnel_s", fresnel_s, -5, 5, {""}},
    {"fresnel_c", fresnel_c, -5, 5, {""}},
    {"normal_pdf", normal_pdf, -9, 9, {""}},
    {"normal_cdf", normal_cdf, -30, 9, {""}},
    {"normal_sf", normal_sf, -9, 30, {""}},
    {"gamma_p", gamma_p, 0, 20, {"1", "1/3", "7"}},
    {"gamma_q", gamma_q, 0, 20, {"1", "1/3", "7"}},
    {"beta_i", beta_i, 0, 1, {"1/2 1/2", "2 3", "1/3 4", "5 1/4"}},
};

/* Compares the solution that was resolved last, near `low` and `high` and in between. */
static bool agrees_between(const catalog_call *call, slong low, slong high) {
    static const slong PLACES[] = {1, 45, 127};
    const request *f = &bench.resolved;
    field *K = f->K;
    enclosure *y = enclosure_open(K, f->solution, f->ends);
    domain_end ends[2];
    arb_ptr x = pool_arb(&bench.memory, 3);
    bool holds = enclosure_check_domain(ends, y, NULL) == STATUS_OK;
    for (size_t i = 0; i < sizeof PLACES / sizeof *PLACES && holds; i++) {
        const number *at = number_ratio(K, 128 * low + (high - low) * PLACES[i], 128);
        number_enclose_real(x, K, at, PREC);
        catalog_value(x + 1, call, x, 2 * (slong)BITS);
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

static bool is_pinned_at_zero(const local_operator *op) {
    return op->point != NULL && number_is_plainly_zero(op->point);
}

static void test_case(size_t entry, const char *arguments) {
    const catalog_call call =
        catalog_call_of(&bench.memory, ENTRIES[entry].name, ENTRIES[entry].wanted, arguments);
    const int low = ENTRIES[entry].low, high = ENTRIES[entry].high;
    const char *fields = pool_format(&bench.memory, "%sdomain = { %d, %d }", call.from, low, high);
    if (!CHECK(*bench_resolve(&bench, fields) == '\0' && agrees_between(&call, low, high))) {
        fprintf(stderr, "    %s\n%s", fields, bench_messages(&bench));
    }
    if (bench.log.status != STATUS_OK || bench.loaded.solutions->far_pin == NULL) {
        return;
    }
    /* The far pin gives the same function. */
    const local_operator near = bench.resolved.solution->basis.op;
    const bool goes_left = bench.loaded.solutions->far_pin->beyond[0] == '-';
    fields =
        pool_format(&bench.memory,
                    goes_left ? "%sdomain = { '-infinity', %d }" : "%sdomain = { %d, 'infinity' }",
                    call.from, goes_left ? high : low);
    if (!CHECK(*bench_resolve(&bench, fields) == '\0' && is_pinned_at_zero(&near) &&
               !is_pinned_at_zero(&bench.resolved.solution->basis.op) &&
               agrees_between(&call, low, high))) {
        fprintf(stderr, "    %s\n%s", fields, bench_messages(&bench));
    }
}

static void test_entries(void) {
    text names = text_new(&bench.memory);
    /* The test enclose/complex has these. */
    text_add(&names, "hankel_1 = true, hankel_2 = true, kelvin_be = true, kelvin_ke = true, ");
    /* And boundary/eigenvalue these. */
    text_add(&names, "mathieu_ce = true, mathieu_se = true, prolate_s = true, ");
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

static bool agrees(catalog_reference *wanted, const char *arguments) {
    const catalog_call call = catalog_call_of(&bench.memory, "", wanted, arguments);
    return agrees_between(&call, 0, 1);
}

/* The far pin serves only an entry that is left as it was, on a domain that reaches far. */
static void test_far_pin(void) {
    static const struct {
        const char *fields;
        bool is_used;
    } CASES[] = {
        {"from = C.bessel_k(0), domain = { 1, math.huge }", true},
        {"from = { from = C.airy_ai }, domain = { -1, 1000 }", true},
        {"from = C.bessel_k('m'), constants = { m = 1 }, domain = { 1, 1e6 }", true},
        {"from = C.bessel_k(0), domain = { 1, 700 }", false},
        {"from = C.spherical_k(0), domain = { -math.huge, -1 }", false},
        {"from = C.airy_ai(), domain = { 0, 1000 }, method = 'series'", false},
        {"from = C.bessel_k(0), leading = '1', domain = { 1, 1e6 }", false},
        {"from = C.airy_ai(), initial = { 1, 0 }, domain = { 0, 1000 }", false},
        {"from = C.airy_ai(), equation = [[y'' = -x*y]], domain = { 0, 1000 }", false},
        {"from = C.bessel_k('m'), parameters = { { 'm', 0.25, 0.5 } }, domain = { 1, 1000 }",
         false},
        {"from = function() local e = C.airy_ai() e.initial[1] = 1 return e end, domain = { 0, "
         "1000 }",
         false},
        {"from = function() local e = C.hermite(1/2) e.constants.n = 1/3 return e end, domain = { "
         "0, 1000 }",
         false}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        bench_load(&bench,
                   pool_format(&bench.memory, "local C = frobgen.catalog solution 'f' { %s }",
                               CASES[i].fields));
        check_that(bench.log.status == STATUS_OK &&
                       spec_resolve(&bench.resolved, NULL, &bench.memory, &bench.log,
                                    bench.loaded.solutions) == STATUS_OK &&
                       is_pinned_at_zero(&bench.resolved.solution->basis.op) != CASES[i].is_used,
                   CASES[i].fields, __FILE__, __LINE__);
    }
}

/* These lack the larger solution at an end, which only their closed forms show. */
static void test_elementary_decay(void) {
    static const struct {
        const char *name;
        catalog_reference *wanted;
        const char *arguments;
        slong side;
    } CASES[] = {
        {"parabolic_d", parabolic_d, "3", 1},     {"parabolic_d", parabolic_d, "4", -1},
        {"hyp1f1", hyp1f1, "-1/2 -5/2", -1},      {"laguerre", laguerre, "-3", -1},
        {"whittaker_m", whittaker_m, "3 3/2", 1}, {"whittaker_w", whittaker_w, "7/4 1/4", 1}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        const catalog_call call =
            catalog_call_of(&bench.memory, CASES[i].name, CASES[i].wanted, CASES[i].arguments);
        const slong far = 1000000 * CASES[i].side;
        const char *fields = pool_format(&bench.memory, "%sdomain = { %s }", call.from,
                                         far > 0 ? "0, math.huge" : "-math.huge, 0");
        check_that(*bench_resolve(&bench, fields) == '\0' && agrees_between(&call, 0, far), fields,
                   __FILE__, __LINE__);
    }
}

static void test_arguments(void) {
    CHECK(CHECK_TEXT(resolve_entry("bessel_y(1/3)"), "") && agrees(bessel_y, "1/3"));
    CHECK(CHECK_TEXT(resolve_entry("bessel_y('4/2')"), "") && agrees(bessel_y, "2"));
    CHECK(CHECK_TEXT(resolve_entry("erf"), "") && agrees(error_function, ""));
    CHECK(CHECK_TEXT(resolve_entry("bessel_j('nu - 1'), constants = { nu = '4/3' }"), "") &&
          agrees(bessel_j, "1/3"));
    CHECK(CHECK_TEXT(resolve_entry("hyp1f1('b', 2), constants = { b = 1/3 }"), "") &&
          agrees(hyp1f1, "1/3 2"));
    CHECK(
        CHECK_TEXT(resolve_entry("bessel_j(2), constants = { c = 3 }, domain = { 0, 'c' }"), "") &&
        agrees(bessel_j, "2"));

    static const char *const FAULTS[][2] = {
        {"hyp1f1(1, 0)", "2 spec.lua:2: error: frobgen.catalog.hyp1f1(a, b): the series divides"},
        {"hyp2f1(-3, 1, -2)", "when c = -2"},
        {"hyp0f1('-1')", "when b = -1"},
        {"legendre_q(-1)", "not defined"},
        {"chebyshev_u(-1)", "0 everywhere"},
        {"laguerre(-1, 1)", "negative integer"},
        {"laguerre(1/2, -3/2)", "not defined"},
        {"whittaker_m(1, -1/2)", "not defined"},
        {"coulomb_f(-1, 1)", "l must be above -1"},
        {"coulomb_g(-5/4, 1)", "l must be above -1"},
        {"gamma_q(0)", "a must be above 0"},
        {"beta_i(1, -1/2)", "b must be above 0"},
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
    test_far_pin();
    test_elementary_decay();
    test_arguments();
    bench_clear(&bench);
    return check_summary();
}
