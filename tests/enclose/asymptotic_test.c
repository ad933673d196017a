/* Asymptotic expansions, limits and far values, against Arb's special functions. */
#include <math.h>

#include "enclose/far.h"

enum { PREC = 3000 };

typedef void reference(arb_t out, const arb_t x, slong prec);

static void of_order(void (*f)(arb_t, const arb_t, const arb_t, slong), arb_t out, slong order,
                     const arb_t x, slong prec) {
    arb_t nu;
    arb_init(nu);
    arb_set_si(nu, order);
    f(out, nu, x, prec);
    arb_clear(nu);
}

static void bessel_j0(arb_t out, const arb_t x, slong prec) {
    of_order(arb_hypgeom_bessel_j, out, 0, x, prec);
}

static void bessel_j30(arb_t out, const arb_t x, slong prec) {
    of_order(arb_hypgeom_bessel_j, out, 30, x, prec);
}

static void bessel_i0(arb_t out, const arb_t x, slong prec) {
    of_order(arb_hypgeom_bessel_i, out, 0, x, prec);
}

static void bessel_k0(arb_t out, const arb_t x, slong prec) {
    of_order(arb_hypgeom_bessel_k, out, 0, x, prec);
}

static void bessel_k50(arb_t out, const arb_t x, slong prec) {
    of_order(arb_hypgeom_bessel_k, out, 50, x, prec);
}

static void airy_ai(arb_t out, const arb_t x, slong prec) {
    arb_hypgeom_airy(out, NULL, NULL, NULL, x, prec);
}

static void airy_bi(arb_t out, const arb_t x, slong prec) {
    arb_hypgeom_airy(NULL, NULL, out, NULL, x, prec);
}

static void scaled_erfc(arb_t out, const arb_t x, slong prec) {
    arb_t factor;
    arb_init(factor);
    arb_sqr(factor, x, prec);
    arb_exp(factor, factor, prec);
    arb_hypgeom_erfc(out, x, prec);
    arb_mul(out, out, factor, prec);
    arb_clear(factor);
}

static void kummer_m(arb_t out, const arb_t x, slong prec) {
    arb_ptr ab = _arb_vec_init(2);
    arb_set_d(ab, 10.5);
    arb_set_si(ab + 1, 3);
    arb_hypgeom_m(out, ab, ab + 1, x, 0, prec);
    _arb_vec_clear(ab, 2);
}

static void tricomi_u(arb_t out, const arb_t x, slong prec) {
    arb_ptr ab = _arb_vec_init(2);
    arb_set_d(ab, 0.75);
    arb_set_si(ab + 1, 1);
    arb_hypgeom_u(out, ab, ab + 1, x, prec);
    _arb_vec_clear(ab, 2);
}

static void coulomb_g(arb_t out, const arb_t x, slong prec) {
    arb_ptr l = _arb_vec_init(2);
    arb_set_si(l + 1, 2);
    arb_hypgeom_coulomb(NULL, out, l, l + 1, x, prec);
    _arb_vec_clear(l, 2);
}

static void fresnel_s(arb_t out, const arb_t x, slong prec) {
    arb_hypgeom_fresnel(out, NULL, x, 1, prec);
}

static void exp_inverse(arb_t out, const arb_t x, slong prec) {
    arb_inv(out, x, prec);
    arb_neg(out, out);
    arb_exp(out, out, prec);
}

static void k0_inverse(arb_t out, const arb_t x, slong prec) {
    arb_t z;
    arb_init(z);
    arb_inv(z, x, prec);
    bessel_k0(out, z, prec);
    arb_clear(z);
}

static void sin_inverse(arb_t out, const arb_t x, slong prec) {
    arb_inv(out, x, prec);
    arb_sin(out, out, prec);
}

static void log_shifted(arb_t out, const arb_t x, slong prec) {
    arb_sub_si(out, x, 3, prec);
    arb_log(out, out, prec);
}

static void cube_shifted(arb_t out, const arb_t x, slong prec) {
    arb_sub_si(out, x, 2, prec);
    arb_pow_ui(out, out, 3, prec);
}

static void cos_inverse(arb_t out, const arb_t x, slong prec) {
    arb_inv(out, x, prec);
    arb_cos(out, out, prec);
}

typedef struct {
    example given;
    reference *exact;
    slong bits;
    double nearest; /* the reach for those bits takes in this |x|, or this t at a finite end */
    double limit;   /* NAN if there is none */
    slong terms;
    int end;
    bool undecided; /* a weight that is 0 cannot be shown to be */
} far_case;

#define LINE "-infinity", "infinity"
#define HALF "0", "infinity"
#define BESSEL(nu) "x^2*y'' + x*y' + (x^2 - " #nu "^2)*y = 0"
#define MODIFIED(nu) "x^2*y'' + x*y' - (x^2 + " #nu "^2)*y = 0"
#define K_LEADING "infinity", "sqrt(pi/(2*x))*exp(-x)"
#define AI_LEADING "infinity", "exp(-2/3*x^(3/2))/(2*sqrt(pi)*x^(1/4))"
#define ERFC "y' = -2/sqrt(pi)*exp(-x^2)"
#define ERFCX "y' = 2*x*y - 2/sqrt(pi)", "infinity", "1/(sqrt(pi)*x)"
#define HALF_PI 1.5707963267948966

static const far_case CASES[] = {
    {{"(1 + x^2)*y' = 1", NULL, NULL, {"0"}, LINE}, arb_atan, 100, 3, -HALF_PI, 1, 0, false},
    {{"y' = 1/sqrt(1 + x^2)", NULL, NULL, {"0"}, LINE}, arb_asinh, 100, 3, INFINITY, 2, 1, false},
    {{"y' = sin(1/x)/x^2", "infinity", "1", {NULL}, "1", "infinity"},
     cos_inverse,
     100,
     1,
     1,
     1,
     1,
     false},
    {{"x*y'' + y' = 0", NULL, "log(x)", {NULL}, HALF}, arb_log, 100, 1e-300, INFINITY, 1, 1, false},
    {{"(x - 3)*y'' + y' = 0", "3", "log(x - 3)", {NULL}, "3", "infinity"},
     log_shifted,
     100,
     7,
     INFINITY,
     2,
     1,
     false},
    {{"(x - 2)*y' = 3*y", "2", "(x - 2)^3", {NULL}, LINE},
     cube_shifted,
     100,
     1e-300,
     -INFINITY,
     1,
     0,
     false},
    {{"y' = y", NULL, NULL, {"1"}, LINE}, arb_exp, 100, 1e-300, 0, 1, 0, false},
    {{"y'' = -y", NULL, NULL, {"0", "1"}, LINE}, arb_sin, 100, 1e-300, NAN, 1, 1, false},
    {{BESSEL(0), NULL, "1", {NULL}, LINE}, bessel_j0, 100, 40, 0, 1, 1, false},
    {{BESSEL(0), NULL, "1", {NULL}, "-500", "0"}, bessel_j0, 100, 40, 0, 1, 0, false},
    {{BESSEL(30), NULL, "(x/2)^30/gamma(31)", {NULL}, HALF}, bessel_j30, 100, 80, 0, 1, 1, false},
    {{MODIFIED(0), NULL, "1", {NULL}, LINE}, bessel_i0, 60, 28, INFINITY, 2, 1, false},
    {{MODIFIED(0), K_LEADING, {NULL}, HALF}, bessel_k0, 60, 24, 0, 1, 1, false},
    {{MODIFIED(0), NULL, "-log(x/2) - euler", {NULL}, HALF}, bessel_k0, 60, 28, 0, 2, 1, true},
    {{MODIFIED(50), K_LEADING, {NULL}, "1", "infinity"}, bessel_k50, 60, 150, 0, 1, 1, false},
    {{"y'' = x*y", AI_LEADING, {NULL}, LINE}, airy_ai, 100, 16, 0, 1, 1, false},
    {{"y'' = x*y", AI_LEADING, {NULL}, LINE}, airy_ai, 100, 16, 0, 1, 0, false},
    {{"y'' = x*y", NULL, NULL, {"1/(3^(1/6)*gamma(2/3))", "3^(1/6)/gamma(1/3)"}, LINE},
     airy_bi,
     100,
     18,
     INFINITY,
     2,
     1,
     false},
    {{ERFC, NULL, NULL, {"1"}, LINE}, arb_hypgeom_erfc, 60, 7.5, 0, 2, 1, false},
    {{ERFC, NULL, NULL, {"1"}, LINE}, arb_hypgeom_erfc, 60, 7.5, 2, 2, 0, false},
    {{ERFC, "infinity", "exp(-x^2)/(sqrt(pi)*x)", {NULL}, LINE},
     arb_hypgeom_erfc,
     60,
     7.5,
     0,
     1,
     1,
     false},
    {{"y'' + 2*x*y' = 0", NULL, NULL, {"0", "2/sqrt(pi)"}, LINE},
     arb_hypgeom_erf,
     60,
     7.5,
     1,
     2,
     1,
     false},
    {{ERFCX, {NULL}, LINE}, scaled_erfc, 60, 7.5, 0, 1, 1, false},
    {{ERFCX, {NULL}, LINE}, scaled_erfc, 60, 7.5, INFINITY, 2, 0, false},
    {{"x*y' = sin(x)", NULL, "x", {NULL}, LINE}, arb_hypgeom_si, 100, 80, HALF_PI, 2, 1, false},
    {{"x*y' = cos(x)", NULL, "euler + log(x)", {NULL}, HALF},
     arb_hypgeom_ci,
     100,
     80,
     0,
     2,
     1,
     false},
    {{"x*y' = exp(x)", NULL, "euler + log(-x)", {NULL}, "-infinity", "0"},
     arb_hypgeom_ei,
     60,
     52,
     0,
     2,
     0,
     false},
    {{"y' = sin(pi*x^2/2)", NULL, NULL, {"0"}, LINE}, fresnel_s, 100, 7.5, 0.5, 2, 1, false},
    {{"x*y'' + (3 - x)*y' - 10.5*y = 0", NULL, "1", {NULL}, LINE},
     kummer_m,
     60,
     110,
     INFINITY,
     2,
     1,
     false},
    {{"x*y'' + (1 - x)*y' - 0.75*y = 0", "infinity", "x^(-0.75)", {NULL}, HALF},
     tricomi_u,
     60,
     52,
     0,
     1,
     1,
     false},
    {{"y'' + (1 - 4/x)*y = 0",
      "infinity",
      "cos(x - 2*log(2*x) + arg(gamma(1 + 2*I)))",
      {NULL},
      "1/2",
      "60"},
     coulomb_g,
     100,
     44,
     NAN,
     1,
     1,
     false},
    {{"x^2*y' = y", NULL, "exp(-1/x)", {NULL}, HALF}, exp_inverse, 100, 1e300, 0, 1, 0, false},
    {{"x^2*y' = y", NULL, "exp(-1/x)", {NULL}, HALF}, exp_inverse, 100, 1, 1, 1, 1, false},
    {{"x^4*y'' + x^3*y' = y", NULL, "sqrt(pi*x/2)*exp(-1/x)", {NULL}, "0", "10"},
     k0_inverse,
     60,
     0.04,
     0,
     1,
     0,
     false},
    {{"x^4*y'' + 2*x^3*y' + y = 0", "-1", NULL, {"-sin(1)", "-cos(1)"}, "-2", "0"},
     sin_inverse,
     100,
     1e300,
     NAN,
     1,
     1,
     false},
};

static void reference_at(arb_t out, fixture *f, const far_case *c, const number *x, slong prec) {
    arb_ptr at = pool_arb(&f->memory, 1);
    number_enclose_real(at, f->K, x, prec);
    c->exact(out, at, prec);
}

static void check_expansion(fixture *f, const far_case *c, const asymptotic_expansion *e) {
    arb_ptr t = pool_arb(&f->memory, 3);
    mag_ptr size = pool_mag(&f->memory, 1);
    CHECK(e->term_count == c->terms);
    static const double SHARES[] = {1, 0.97, 0.6, 0.25, 1e-3, 1e-30};
    for (size_t i = 0; i < sizeof SHARES / sizeof *SHARES; i++) {
        const number *x = far_place(t, f, e, SHARES[i], PREC);
        far_value(t + 1, size, f, e, t, PREC);
        reference_at(t + 2, f, c, x, 800);
        CHECK(arb_rel_accuracy_bits(t + 2) > 2 * c->bits && arb_overlaps(t + 1, t + 2));
        CHECK(SHARES[i] < 0.5 || far_is_narrow(t + 1, size, c->bits - 3));
    }
}

/* A term whose weight is 0 shows as a ball far below the least subnormal. */
static void check_zero_weight(const asymptotic_expansion *e) {
    if (e->term_count > 0 && acb_contains_zero(e->terms->coefficients)) {
        CHECK(mag_cmp_2exp_si(arb_radref(acb_realref(e->terms->coefficients)), -1200) < 0);
    }
}

static void check_limit(fixture *f, const far_case *c) {
    arb_ptr limit = pool_arb(&f->memory, 1);
    const status result = enclosure_limit(limit, f->y, c->end, 0, 60, -1100);
    const double found = arf_get_d(arb_midref(limit), ARF_RND_NEAR);
    if (c->undecided) {
        CHECK(result == STATUS_CANNOT);
        CHECK_HOLDS(f->log.failure.cause, "cannot be told from 0");
        diag_forgive(&f->log);
    } else if (c->limit == 0) {
        CHECK(arb_contains_zero(limit) && mag_cmp_2exp_si(arb_radref(limit), -1100) <= 0);
    } else {
        CHECK(isnan(c->limit) ? isnan(found) : found == c->limit);
    }
}

static void check_value(fixture *f, const far_case *c, const number *x, slong bits,
                        bool may_vanish) {
    arb_ptr value = pool_arb(&f->memory, 2);
    enclosure_renew_budget(f->y);
    enclosure_value(value, NULL, f->y, x, 0, bits);
    reference_at(value + 1, f, c, x, PREC + 2 * bits);
    CHECK(arb_rel_accuracy_bits(value + 1) > bits && arb_overlaps(value, value + 1));
    CHECK(arb_rel_accuracy_bits(value) >= bits || (may_vanish && arb_is_finite(value)));
}

/* From where only a path serves, to where no path could go. */
static void check_values(fixture *f, const far_case *c, const asymptotic_expansion *e) {
    const char *end = c->end == 0 ? c->given.low : c->given.high;
    const bool is_open = e->centre != NULL || strstr(end, "infinity") != NULL;
    const bool has_zero = e->term_count > 0 && acb_contains_zero(e->terms->coefficients);
    arb_ptr t = pool_arb(&f->memory, 1);
    check_value(f, c, far_place(t, f, e, 1, PREC), 100, false);
    check_value(f, c, far_place(t, f, e, 0.9, PREC), 700, false);
    if (is_open) {
        check_value(f, c, far_place(t, f, e, 0.3, PREC), 100, false);
        check_value(f, c, far_place(t, f, e, 1e-290, PREC), 100, has_zero);
    }
}

static void test_case(const far_case *c) {
    fixture f;
    asymptotic_expansion e;
    const int failures = check_failures;
    if (fixture_open(&f, &c->given) && CHECK(far_expand(&e, &f, c->end, 0, c->bits, 1220))) {
        arf_ptr reach = pool_arf(&f.memory, 1);
        enclosure_asymptotic_reach(reach, f.y, c->end, c->bits);
        CHECK(arf_bits(reach) <= 8);
        CHECK(arf_cmp_d(reach, e.centre != NULL ? c->nearest : 1 / c->nearest) >= 0);
        check_expansion(&f, c, &e);
        check_zero_weight(&e);
        check_limit(&f, c);
        check_values(&f, c, &e);
    }
    fixture_is_sound(&f, c->given.equation);
    if (check_failures > failures) {
        fprintf(stderr, "    in case %d: %s\n", (int)(c - CASES), c->given.equation);
    }
    fixture_close(&f);
}

/* Exact arithmetic shows that the growing solutions have no share in these. */
static void test_weights_that_are_zero(void) {
    static const example DECAYING[] = {
        {"y'' = y", "3", NULL, {"2", "-2"}, HALF},
        {"y'''' = y", NULL, NULL, {"2", "-1", "0", "-1"}, HALF},
        {"y'' + (7 - x^2)*y = 0", NULL, NULL, {"0", "1"}, LINE},
        {"y'' + (2/x - 1/9 - 2/x^2)*y = 0", NULL, "x^2", {NULL}, HALF},
        {"x^2*y'' + x*y' - (x^2 + 9/4)*y = 0", "1", NULL, {"4", "-8"}, "1", "infinity"}};
    for (size_t i = 0; i < sizeof DECAYING / sizeof *DECAYING; i++) {
        fixture f;
        asymptotic_expansion e;
        if (fixture_open(&f, &DECAYING[i]) && CHECK(far_expand(&e, &f, 1, 0, 100, 100))) {
            arb_ptr t = pool_arb(&f.memory, 3);
            mag_ptr size = pool_mag(&f.memory, 1);
            CHECK(number_sign(f.K, e.terms->growth[e.degree - 1]) <= 0);
            enclosure_value(t + 2, NULL, f.y, far_place(t, &f, &e, 0.4, PREC), 0, 200);
            far_value(t + 1, size, &f, &e, t, PREC);
            CHECK(arb_overlaps(t + 1, t + 2) && far_is_narrow(t + 1, size, 100));
        }
        fixture_is_sound(&f, DECAYING[i].equation);
        fixture_close(&f);
    }
}

static void check_taylor(const example *given, reference *exact, double centre) {
    fixture f;
    expansion e;
    if (fixture_open(&f, given) &&
        CHECK(expand(&e, &f, centre_at(&f, centre), 0x1p-12, 0, 150) == EXPAND_DONE)) {
        arb_ptr t = pool_arb(&f.memory, 3);
        arb_set_d(t, 0x1p-12);
        expansion_value(t + 1, &f, &e, t, PREC);
        expansion_place(t + 2, &f, &e, t, PREC);
        exact(t + 2, t + 2, PREC);
        CHECK(is_tight(&f, &e, 150) && arb_is_finite(t + 2) && arb_overlaps(t + 1, t + 2));
    }
    fixture_is_sound(&f, given->equation);
    fixture_close(&f);
}

/* A path could not get to the far ones, and the others are reached inward. */
static void test_taylor_series(void) {
    const example ai = {"y'' = x*y", AI_LEADING, {NULL}, LINE};
    const example k0 = {MODIFIED(0), K_LEADING, {NULL}, HALF};
    check_taylor(&(example){BESSEL(0), NULL, "1", {NULL}, "0", "1e30"}, bessel_j0, 1e22);
    check_taylor(&ai, airy_ai, -1e6);
    check_taylor(&ai, airy_ai, 0);
    check_taylor(&ai, airy_ai, 50);
    check_taylor(&k0, bessel_k0, 0x1p-10);
    check_taylor(&k0, bessel_k0, 1e9);
}

/* Derivative n of J0 is the sum of (-1)^k * binomial(n, k) * J(2k - n)/2^n. */
static void test_high_derivatives(void) {
    fixture f;
    fixture_open(&f, &(example){BESSEL(0), NULL, "1", {NULL}, LINE});
    arb_ptr t = pool_arb(&f.memory, 6);
    mag_ptr size = pool_mag(&f.memory, 1);
    asymptotic_expansion e;
    for (slong n = 1; n <= 16 && CHECK(far_expand(&e, &f, (int)(n % 2), n, 100, 100)); n += 5) {
        number_enclose_real(t + 2, f.K, far_place(t, &f, &e, 0.75, PREC), PREC);
        far_value(t + 1, size, &f, &e, t, PREC);
        arb_zero(t + 3);
        for (slong k = 0; k <= n; k++) {
            of_order(arb_hypgeom_bessel_j, t + 4, 2 * k - n, t + 2, 400);
            arb_bin_uiui(t + 5, (ulong)n, (ulong)k, 400);
            (k % 2 == 0 ? arb_addmul : arb_submul)(t + 3, t + 4, t + 5, 400);
        }
        arb_mul_2exp_si(t + 3, t + 3, -n);
        CHECK(arb_overlaps(t + 1, t + 3) && far_is_narrow(t + 1, size, 100 - 3 * n));
    }
    fixture_is_sound(&f, "derivatives of J0");
    fixture_close(&f);
}

static void check_no_reach(example given, int end) {
    fixture f;
    if (fixture_open(&f, &given)) {
        arf_ptr reach = pool_arf(&f.memory, 1);
        CHECK(enclosure_asymptotic_reach(reach, f.y, end, 60) == STATUS_OK && arf_is_zero(reach));
    }
    fixture_close(&f);
}

static void test_no_reach(void) {
    check_no_reach((example){"x^2*y' = y", NULL, "exp(-1/x)", {NULL}, "1", "5"}, 0);
    check_no_reach((example){"y'' + cos(x)*y = 0", NULL, "x", {NULL}, "0", "5"}, 1);
    check_no_reach((example){"(x - 7)*y' = x*y/2", NULL, "1", {NULL}, "0", "5"}, 1);
    check_no_reach((example){"y' = tan(x)", NULL, NULL, {"0"}, "0", "1"}, 0);
    check_no_reach((example){MODIFIED(0), K_LEADING, {NULL}, "1", "5"}, 0);
    check_no_reach((example){"x*y'' + y' = 0", NULL, "log(x)", {NULL}, "1", "5"}, 0);
}

static void test_irregular_ends(void) {
    fixture f;
    domain_end ends[2];
    fixture_open(&f, &(example){"x^2*y' = y", "1", NULL, {"1"}, HALF});
    arb_ptr value = pool_arb(&f.memory, 1);
    CHECK(enclosure_check_domain(ends, f.y, NULL) == STATUS_OK);
    CHECK(ends[0].irregular && !ends[0].singular && !ends[0].is_point && ends[1].position == NULL);
    CHECK(enclosure_value(value, NULL, f.y, number_si(f.K, 0), 3, 60) == STATUS_OK);
    CHECK(arb_is_zero(value));
    fixture_close(&f);

    fixture_open(&f, &(example){MODIFIED(0), K_LEADING, {NULL}, HALF});
    value = pool_arb(&f.memory, 1);
    CHECK(enclosure_check_domain(ends, f.y, NULL) == STATUS_OK);
    CHECK(ends[0].singular && !ends[0].irregular && ends[1].is_point);
    enclosure_value(value, NULL, f.y, number_si(f.K, 0), 1, 60);
    CHECK(arf_is_neg_inf(arb_midref(value)));
    fixture_close(&f);
}

/* The constant term of 1/(1 + x^2)^2 is 0, which takes some 4,000 bits to see at 1e300. */
static void test_far_cancellation(void) {
    fixture f;
    fixture_open(&f, &(example){"y' = -4*x/(1 + x^2)^3", NULL, NULL, {"1"}, LINE});
    arb_ptr value = pool_arb(&f.memory, 2);
    const number *x = parse_constant(f.names, "-1e300");
    number_enclose_real(value + 1, f.K, parse_constant(f.names, "(1 + 1e600)^(-2)"), PREC);
    CHECK(enclosure_value(value, NULL, f.y, x, 0, 60) == STATUS_OK);
    CHECK(arb_rel_accuracy_bits(value) >= 60 && arb_overlaps(value, value + 1));
    fixture_close(&f);
}

/* Each is a known function, and its equation was found by differentiating it. */
static void test_solutions_by_substitution(void) {
    static const struct {
        example given;
        const char *x;
        const char *value;
        double limit; /* on the side of x */
    } KNOWN[] = {     /* Every other term of the series cancels, wholly or nearly. */
                 {{"y' + y = atan(x) + 1/(1 + x^2)", NULL, NULL, {"0"}, HALF},
                  "1e20",
                  "atan(1e20)",
                  HALF_PI},
                 {{"y' + y = atan(x) + (1 + 1e-50)/(1 + x^2) - 2e-50*x/(1 + x^2)^2",
                   NULL,
                   NULL,
                   {"1e-50"},
                   HALF},
                  "1e20",
                  "atan(1e20) + 1e-50/(1 + 1e40)",
                  HALF_PI},
                 /* The terms have long gaps, and their size hides the singular points. */
                 {{"y' + y = (1 + x^12)^(1/3) + 4*x^11/(1 + x^12)^(2/3)", NULL, NULL, {"1"}, HALF},
                  "1e6",
                  "(1 + 1e72)^(1/3)",
                  INFINITY},
                 /* It decays at the other infinity too. */
                 {{"y'' = (x^2 - 5)*y", "infinity", "x^2*exp(-x^2/2)", {NULL}, LINE},
                  "-1e3",
                  "(1e6 - 1/2)*exp(-1e6/2)",
                  0},
                 {{"y'' = (x^2 - 7)*y", "-infinity", "x^3*exp(-x^2/2)", {NULL}, LINE},
                  "1e3",
                  "(1e9 - 1500)*exp(-1e6/2)",
                  0},
                 /* The wave outgrows the steady term, or the other way round. */
                 {{"y' = 1 + 2*sin(x) + 2*x*cos(x)", NULL, NULL, {"0"}, HALF},
                  "1e9",
                  "1e9*(1 + 2*sin(1e9))",
                  NAN},
                 {{"y' = 3 + 2*sin(x) + 2*x*cos(x)", NULL, NULL, {"0"}, HALF},
                  "1e9",
                  "1e9*(3 + 2*sin(1e9))",
                  INFINITY}};
    for (size_t i = 0; i < sizeof KNOWN / sizeof *KNOWN; i++) {
        fixture f;
        if (fixture_open(&f, &KNOWN[i].given)) {
            arb_ptr value = pool_arb(&f.memory, 2);
            const number *x = parse_constant(f.names, KNOWN[i].x);
            number_enclose_real(value + 1, f.K, parse_constant(f.names, KNOWN[i].value), PREC);
            CHECK(enclosure_value(value, NULL, f.y, x, 0, 100) == STATUS_OK);
            CHECK(arb_rel_accuracy_bits(value) >= 100 && arb_rel_accuracy_bits(value + 1) >= 200);
            CHECK(arb_overlaps(value, value + 1));
            check_limit(&f, &(far_case){.limit = KNOWN[i].limit, .end = number_sign(f.K, x) > 0});
        }
        fixture_is_sound(&f, KNOWN[i].given.equation);
        fixture_close(&f);
    }
}

int main(void) {
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        test_case(&CASES[i]);
    }
    test_weights_that_are_zero();
    test_solutions_by_substitution();
    test_far_cancellation();
    test_taylor_series();
    test_high_derivatives();
    test_no_reach();
    test_irregular_ends();
    return check_summary();
}
