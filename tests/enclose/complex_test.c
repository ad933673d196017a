/* Complex solutions against Arb's complex functions: values, limits, and each kind of expansion of
 * both components. */
#include <math.h>

#include "enclose/far.h"
#include "support/catalog.h"
#include "support/specs.h"

enum { BITS = 60, FAR_BITS = 40, PREC = 1024, TRIALS = 16 };

static spec_bench bench;

/* A function of x and of the arguments a[0], a[1], ... */
typedef void complex_reference(acb_t y, const acb_t x, acb_srcptr a);

static acb_ptr whole(slong re, slong im) {
    acb_ptr z = pool_acb(&bench.memory, 1);
    acb_set_si_si(z, re, im);
    return z;
}

static acb_ptr times(const acb_t a, const acb_t b) {
    acb_ptr z = whole(0, 0);
    acb_mul(z, a, b, PREC);
    return z;
}

/* exp(I*pi*quarters/4) */
static acb_ptr turn(const acb_t quarters) {
    acb_ptr z = whole(0, 0);
    acb_mul_2exp_si(z, quarters, -2);
    acb_exp_pi_i(z, z, PREC);
    return z;
}

/* J + a[1]*Y */
static void hankel(acb_t y, const acb_t x, acb_srcptr a) {
    acb_ptr second = whole(0, 0);
    acb_hypgeom_bessel_jy(y, second, a, x, PREC);
    acb_addmul(y, second, a + 1, PREC);
}

static void kelvin_first(acb_t y, const acb_t x, acb_srcptr a) {
    acb_hypgeom_bessel_j(y, a, times(x, turn(whole(3, 0))), PREC);
}

static void kelvin_second(acb_t y, const acb_t x, acb_srcptr a) {
    acb_hypgeom_bessel_k(y, a, times(x, turn(whole(1, 0))), PREC);
    acb_mul(y, y, turn(times(a, whole(-2, 0))), PREC);
}

static void gauss(acb_t y, const acb_t x, acb_srcptr a) {
    acb_hypgeom_2f1(y, a, a + 1, a + 2, times(a + 3, x), 0, PREC);
}

static void kummer(acb_t y, const acb_t x, acb_srcptr a) {
    acb_hypgeom_m(y, a, a + 1, times(a + 2, x), 0, PREC);
}

static void faddeeva(acb_t y, const acb_t x, acb_srcptr a) {
    acb_ptr z = times(x, a);
    acb_hypgeom_erfc(y, z, PREC);
    acb_sqr(z, z, PREC);
    acb_exp(z, z, PREC);
    acb_mul(y, y, z, PREC);
}

/* C + a*S */
static void fresnel(acb_t y, const acb_t x, acb_srcptr a) {
    acb_ptr sine = whole(0, 0);
    acb_hypgeom_fresnel(sine, y, x, true, PREC);
    acb_addmul(y, sine, a, PREC);
}

static void outgoing(acb_t y, const acb_t x, acb_srcptr a) {
    acb_hypgeom_coulomb(NULL, NULL, y, NULL, a, a + 1, x, PREC);
}

/* (a[0] + a[1]*x)^a[2] */
static void power(acb_t y, const acb_t x, acb_srcptr a) {
    acb_add(y, a, times(a + 1, x), PREC);
    acb_pow(y, y, a + 2, PREC);
}

static void sine(acb_t y, const acb_t x, acb_srcptr a) {
    acb_sin(y, x, PREC);
    acb_mul(y, y, a, PREC);
}

typedef struct {
    const char *fields;
    complex_reference *wanted;
    const char *arguments; /* between spaces */
    double inside;         /* an ordinary point of the domain */
} complex_case;

typedef struct {
    const complex_case *given;
    fixture parts[2];
    acb_ptr arguments;
    domain_end ends[2];
} subject;

static bool open_subject(subject *s, const complex_case *given) {
    const char *fields = given->fields;
    if (strstr(fields, "catalog") == NULL) {
        fields = pool_format(&bench.memory, "type = 'complex double', %s", fields);
    }
    *s = (subject){.given = given, .arguments = pool_acb(&bench.memory, 4)};
    if (*bench_resolve(&bench, fields) != '\0') {
        return false;
    }
    field *K = bench.resolved.K;
    enclosure *y = request_open(&bench.resolved, bench.resolved.ends);
    for (int i = 0; i < 2; i++) {
        s->parts[i] = (fixture){.K = K, .y = i == 0 ? y : enclosure_imaginary_part(y)};
        pool_init(&s->parts[i].memory);
    }
    acb_ptr a = s->arguments;
    for (const char *at = given->arguments; *at != '\0'; at += *at == ' ') {
        const char *one = pool_string(&bench.memory, at, strcspn(at, " "));
        number_enclose(a++, K, parse_constant(scope_new(K, SCOPE_CLOSED), one), PREC);
        at += strlen(one);
    }
    return enclosure_check_domain(s->ends, y, NULL) == STATUS_OK;
}

/* Whether `found` holds a component of the solution at x, to these bits of the modulus. */
static bool agrees(const subject *s, int part, const arb_t found, const arb_t x, slong bits) {
    acb_ptr z = whole(0, 0);
    acb_ptr y = whole(0, 0);
    mag_ptr allowed = pool_mag(&bench.memory, 1);
    acb_set_arb(z, x);
    s->given->wanted(y, z, s->arguments);
    acb_get_mag_lower(allowed, y);
    mag_mul_2exp_si(allowed, allowed, -bits);
    return acb_rel_accuracy_bits(y) >= BITS && arb_is_finite(found) &&
           arb_overlaps(found, part == 0 ? acb_realref(y) : acb_imagref(y)) &&
           mag_cmp(arb_radref(found), allowed) <= 0;
}

static bool value_agrees(subject *s, int part) {
    fixture *f = &s->parts[part];
    arb_ptr x = pool_arb(&f->memory, 2);
    arb_set_d(x, s->given->inside);
    return enclosure_value(x + 1, NULL, f->y, number_arf(f->K, arb_midref(x)), 0, BITS) ==
               STATUS_OK &&
           agrees(s, part, x + 1, x, BITS - 2);
}

static bool series_agrees(subject *s, int part, site where) {
    fixture *f = &s->parts[part];
    arb_ptr t = pool_arb(&f->memory, 3);
    expansion e;
    if (expand(&e, f, where, 0x1p-4, 0, BITS) != EXPAND_DONE) {
        return false;
    }
    arb_set_d(t, 0x3p-6);
    expansion_place(t + 1, f, &e, t, PREC);
    expansion_value(t + 2, f, &e, t, PREC);
    return agrees(s, part, t + 2, t + 1, BITS - 10);
}

static bool tail_agrees(subject *s, int part, int end) {
    fixture *f = &s->parts[part];
    arb_ptr t = pool_arb(&f->memory, 3);
    asymptotic_expansion e;
    if (!far_expand(&e, f, end, 0, FAR_BITS, WORD(4) * FAR_BITS)) {
        return false;
    }
    number_enclose_real(t + 1, f->K, far_place(t, f, &e, 0.9, PREC), PREC);
    far_value(t + 2, pool_mag(&f->memory, 1), f, &e, t, PREC);
    return agrees(s, part, t + 2, t + 1, FAR_BITS - 12);
}

static void check_component(subject *s, int part) {
    CHECK(value_agrees(s, part));
    CHECK(series_agrees(s, part, centre_at(&s->parts[part], s->given->inside)));
    for (int end = 0; end < 2; end++) {
        if (s->ends[end].position == NULL) {
            CHECK(tail_agrees(s, part, end));
        } else if (s->ends[end].singular) {
            CHECK(series_agrees(s, part, (site){end == 0 ? SITE_LOW_END : SITE_HIGH_END, NULL}));
        }
    }
}

static void close_subject(subject *s, int failures_before) {
    if (check_failures != failures_before) {
        fprintf(stderr, "    in: %s\n%s", s->given->fields, bench_messages(&bench));
    }
    for (int part = 0; part < 2 && s->parts[part].y != NULL; part++) {
        pool_clear(&s->parts[part].memory);
    }
}

static void check_case(const complex_case *given) {
    const int failures = check_failures;
    subject s;
    if (CHECK(open_subject(&s, given))) {
        check_component(&s, 0);
        check_component(&s, 1);
    }
    close_subject(&s, failures);
}

#define RIGHT ", domain = { 0, 'infinity' }"
#define LINE ", domain = { '-infinity', 'infinity' }"
#define BESSEL "equation = [[x*y'' + y' + x*y = 0]], "
#define HANKEL BESSEL "point = 'infinity', leading = 'sqrt(2/(pi*x))*exp(I*(x - pi/4))'" RIGHT
#define FADDEEVA "equation = [[y' = -2*x*y + 2*I/sqrt(pi)]], initial = { 1 }" LINE
#define FRESNEL "equation = [[y' = exp(I*pi*x^2/2)]], initial = { 0 }" LINE
#define KELVIN "equation = [[x*y'' + y' - I*x*y = 0]], "

static void test_equations(void) {
    static const complex_case CASES[] = {
        {KELVIN "leading = '1'" LINE, kelvin_first, "0", 7},
        {HANKEL, hankel, "0 I", 2},
        {BESSEL "leading = '1'" RIGHT, hankel, "0 0", 9},
        {"equation = [[x*(1 - I*x)*y'' + (3/2 - 13/6*I*x)*y' - I*y/3 = 0]], leading = '1'" LINE,
         gauss, "1/2 2/3 3/2 I", -3},
        {"equation = [[y' = I*y]], initial = { 1 }" LINE, kummer, "1 1 I", 100},
        {FADDEEVA, faddeeva, "-I", 12},
        {FRESNEL, fresnel, "I", -4},
        {"equation = [[x*y' = I*y]], leading = 'x^I'" RIGHT, power, "0 1 I", 3},
        {"equation = [[x*y' = I*y]], leading = 'x^I', domain = { '-infinity', 0 }", power, "0 1 I",
         -3},
        {"equation = [[y'' + (1 - 4/x)*y = 0]], point = 'infinity', "
         "leading = 'exp(I*(x - 2*log(2*x) + arg(gamma(1 + 2*I))))'" RIGHT,
         outgoing, "0 2", 5},
        {"equation = [[y'' = -y]], initial = { 0, '1 + I' }, domain = { -9, 9 }", sine, "1+I", 2},
        {"equation = [[y'' = -y]], initial = { 0, 'I' }, domain = { -9, 9 }", sine, "I", 2},
        /* Roots of complex values, the second of which passes near its cut. */
        {"equation = [[2*y' = I/sqrt(1 + I*x)]], initial = { 1 }" LINE, power, "1 I 1/2", -5},
        {"equation = [[2*y' = 1/sqrt(x - 3 + I/2)]], initial = { 'sqrt(I/2 - 3)' }, "
         "domain = { -4, 6 }",
         power, "I/2-3 1 1/2", 5},
        {"equation = [[y'' = 2*I*y]], conditions = { 'y(0) = 1', 'y(infinity) = 0' }" RIGHT, kummer,
         "1 1 -1-I", 30},
        {"equation = [[y'' = -y]], conditions = { 'y(0) = 0', 'y(1) = (2 - I)*sin(1)' }, "
         "domain = { 0, 3 }",
         sine, "2-I", 2}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        check_case(&CASES[i]);
    }
}

static void test_catalog(void) {
    static const char *const ORDERS[] = {"0", "1", "-3", "1/3", "-5/2"};
    static const complex_case ENTRIES[] = {{"hankel_1", hankel, "I", 3},
                                           {"hankel_2", hankel, "-I", 3},
                                           {"kelvin_be", kelvin_first, "0", 3},
                                           {"kelvin_ke", kelvin_second, "0", 3}};
    for (size_t i = 0; i < sizeof ENTRIES / sizeof *ENTRIES; i++) {
        for (size_t k = 0; k < sizeof ORDERS / sizeof *ORDERS; k++) {
            complex_case own = ENTRIES[i];
            own.fields = pool_format(&bench.memory, "from = frobgen.catalog.%s '%s'" RIGHT,
                                     own.fields, ORDERS[k]);
            own.arguments = pool_format(&bench.memory, "%s %s", ORDERS[k], own.arguments);
            check_case(&own);
        }
    }
}

static const char *random_number(uint64_t *seed) {
    const slong re = 2 * check_random(seed, 6) - 5;
    const slong im = check_random(seed, 5) - 2;
    return pool_format(&bench.memory, "(%ld/4+%ld*I/2)", re, im);
}

/* Kummer's function along a random line through 0, with random complex parameters. */
static void test_random_kummer(void) {
    uint64_t seed = 16;
    for (int trial = 0; trial < TRIALS; trial++) {
        const char *a = random_number(&seed);
        const char *b = random_number(&seed);
        const char *slope = trial % 4 == 0 ? "I" : random_number(&seed);
        const char *fields =
            pool_format(&bench.memory,
                        "equation = [[x*y'' + (b - k*x)*y' - k*a*y = 0]], leading = '1 + O(x^4)', "
                        "constants = { a = '%s', b = '%s', k = '%s' }" LINE,
                        a, b, slope);
        check_case(&(complex_case){fields, kummer,
                                   pool_format(&bench.memory, "%s %s %s", a, b, slope),
                                   (double)check_random(&seed, 20) - 9.5});
    }
}

/* At end 0 or 1. */
static void check_limit(const char *fields, int end, double re, double im) {
    const int failures = check_failures;
    const complex_case given = {fields, NULL, "", 0};
    subject s;
    const bool is_open = CHECK(open_subject(&s, &given));
    for (int part = 0; part < 2 && is_open; part++) {
        enclosure *y = s.parts[part].y;
        const number *x = s.ends[end].position;
        arb_ptr limit = pool_arb(&bench.memory, 1);
        CHECK((x == NULL ? enclosure_limit(limit, y, end, 0, BITS, -200)
                         : enclosure_value_within(limit, y, x, 0, BITS, -200)) == STATUS_OK);
        const double wanted = part == 0 ? re : im;
        const double found = arf_get_d(arb_midref(limit), ARF_RND_NEAR);
        CHECK(isnan(wanted) ? isnan(found) : found == wanted);
    }
    close_subject(&s, failures);
}

static void test_limits(void) {
    check_limit(HANKEL, 1, 0, 0);
    check_limit(HANKEL, 0, NAN, -INFINITY); /* balls cannot show that the real part has no log */
    check_limit("from = frobgen.catalog.hankel_1(0)" RIGHT, 0, 1, -INFINITY);
    check_limit("from = frobgen.catalog.kelvin_ke(0)" RIGHT, 0, INFINITY, -atan(1));
    check_limit(KELVIN "leading = '1'" RIGHT, 1, NAN, NAN);
    check_limit("from = frobgen.catalog.bessel_i(0), type = 'complex float'" RIGHT, 1, INFINITY, 0);
    check_limit("equation = [[y'' = -y]], initial = { 0, 'I' }" RIGHT, 1, 0, NAN);
    check_limit(FADDEEVA, 0, 0, 0);
    check_limit(FRESNEL, 0, -0.5, -0.5);
    check_limit("equation = [[x*y' = (1 + I)*y]], leading = 'x^(1 + I)'" RIGHT, 0, 0, 0);
    check_limit("equation = [[x*y' = I*y]], leading = 'x^I'" RIGHT, 0, NAN, NAN);
    check_limit("equation = [[y' = y]], initial = { '1 - I' }" RIGHT, 1, INFINITY, -INFINITY);
}

/* The Regge-Wheeler equation is real, so the flux (1 - 2/r)*Im(conj(y)*y') of the wave that goes
 * into the horizon is the same everywhere. There it is -omega. */
static void test_horizon(void) {
    const int failures = check_failures;
    const complex_case given = {
        "equation = [[(1 - 2/r)*((1 - 2/r)*y')' + (omega^2 - (1 - 2/r)*(6/r^2 - 6/r^3))*y = 0]], "
        "constants = { omega = '1/4' }, point = 2, leading = '(r - 2)^(-2*I*omega)', "
        "variable = 'r', domain = { 2, 'infinity' }",
        NULL, "", 0};
    subject s;
    const bool is_open = CHECK(open_subject(&s, &given));
    for (slong r = 4; r < 100000000 && is_open; r *= 32) {
        arb_ptr y = pool_arb(&bench.memory, 5);
        arb_ptr flux = y + 4;
        for (int i = 0; i < 4; i++) {
            enclosure_value(y + i, NULL, s.parts[i % 2].y, number_si(bench.resolved.K, r), i / 2,
                            BITS);
        }
        arb_mul(flux, y, y + 3, PREC);
        arb_submul(flux, y + 1, y + 2, PREC);
        arb_mul_si(flux, flux, 4 * (r - 2), PREC);
        CHECK(arb_contains_si(flux, -r) && arb_rel_accuracy_bits(flux) >= BITS - 20);
    }
    close_subject(&s, failures);
}

/* Past its cut the root is no continuation of what it was before, although its series goes on. */
static void test_crossing_a_cut(void) {
    const complex_case given = {
        "equation = [[y' = sqrt(I*(1/8 - x) - 4)*y]], initial = { 1 }, domain = { 0, 1/4 }", NULL,
        "", 0};
    subject s;
    CHECK(!open_subject(&s, &given));
    CHECK_HOLDS(bench_messages(&bench), "x = 1/8");
    close_subject(&s, check_failures);
}

int main(void) {
    bench_init(&bench);
    test_equations();
    test_catalog();
    test_random_kummer();
    test_limits();
    test_horizon();
    test_crossing_a_cut();
    bench_clear(&bench);
    return check_summary();
}
