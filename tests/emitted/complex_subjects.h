/* Complex solutions for complex_test.c, with their values from Arb's special functions. */
#ifndef FROBGEN_TESTS_EMITTED_COMPLEX_SUBJECTS_H
#define FROBGEN_TESTS_EMITTED_COMPLEX_SUBJECTS_H

#include "emitted/trial.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_hypgeom.h>
#else
#include <acb_hypgeom.h>
#endif

typedef void complex_reference(acb_t y, const acb_t x, slong prec);

/* x^p * (a*exp(q*x) + b*exp(-q*x)), where each number is two integers over 8. */
typedef struct {
    slong a[2], b[2], p[2], q[2];
} exponentials;

typedef struct {
    const char *name;
    value_type type;
    double low, high;
    const char *fields;
    complex_reference *exact[2]; /* the function, and perhaps its derivative */
    exponentials formula;        /* if there is no `exact` */
    double limits[2][2];         /* at each end where the reference is not finite */
    double amplitude, floor;     /* if it needs a floor, and the most that this may be */
} complex_subject;

static inline void set_eighths(acb_t out, const slong parts[2]) {
    acb_set_si_si(out, parts[0], parts[1]);
    acb_mul_2exp_si(out, out, -3);
}

static inline void exponentials_value(acb_t y, const exponentials *f, const acb_t x, slong prec) {
    acb_ptr term = _acb_vec_init(2);
    acb_ptr factor = term + 1;
    acb_zero(y);
    for (int sign = 1; sign >= -1; sign -= 2) {
        set_eighths(term, f->q);
        acb_mul(term, term, x, prec);
        acb_mul_si(term, term, sign, prec);
        acb_exp(term, term, prec);
        set_eighths(factor, sign > 0 ? f->a : f->b);
        if (!acb_is_zero(factor)) {
            acb_addmul(y, term, factor, prec);
        }
    }
    set_eighths(factor, f->p);
    acb_pow(factor, x, factor, prec);
    acb_mul(y, y, factor, prec);
    _acb_vec_clear(term, 2);
}

static inline void hankel_of_order(acb_t y, slong order, const acb_t x, slong prec) {
    acb_ptr nu = _acb_vec_init(2);
    acb_set_si(nu, order);
    acb_hypgeom_bessel_jy(y, nu + 1, nu, x, prec);
    acb_mul_onei(nu + 1, nu + 1);
    acb_add(y, y, nu + 1, prec);
    _acb_vec_clear(nu, 2);
}

static inline void hankel0(acb_t y, const acb_t x, slong prec) {
    hankel_of_order(y, 0, x, prec);
}

static inline void hankel1(acb_t y, const acb_t x, slong prec) {
    hankel_of_order(y, 1, x, prec);
}

static inline void minus_hankel1(acb_t y, const acb_t x, slong prec) {
    hankel_of_order(y, 1, x, prec);
    acb_neg(y, y);
}

/* I0 or K0 of x*sqrt(i). */
static inline void kelvin(acb_t y, const acb_t x, bool grows, slong prec) {
    acb_ptr z = _acb_vec_init(2);
    acb_onei(z);
    acb_sqrt(z, z, prec);
    acb_mul(z, z, x, prec);
    (grows ? acb_hypgeom_bessel_i : acb_hypgeom_bessel_k)(y, z + 1, z, prec);
    _acb_vec_clear(z, 2);
}

static inline void ber_bei(acb_t y, const acb_t x, slong prec) {
    kelvin(y, x, true, prec);
}

static inline void ker_kei(acb_t y, const acb_t x, slong prec) {
    kelvin(y, x, false, prec);
}

/* C(x) + i*S(x). */
static inline void fresnel(acb_t y, const acb_t x, slong prec) {
    acb_ptr s = _acb_vec_init(1);
    acb_hypgeom_fresnel(s, y, x, 1, prec);
    acb_mul_onei(s, s);
    acb_add(y, y, s, prec);
    _acb_vec_clear(s, 1);
}

/* Ai(x) + i*Bi(x)/8192, in which two waves nearly cancel. */
static inline void airy_pair(acb_t y, const acb_t x, slong prec) {
    acb_ptr bi = _acb_vec_init(1);
    acb_hypgeom_airy(y, NULL, bi, NULL, x, prec);
    acb_mul_onei(bi, bi);
    acb_mul_2exp_si(bi, bi, -13);
    acb_add(y, y, bi, prec);
    _acb_vec_clear(bi, 1);
}

static inline void log_of_x_plus_i(acb_t y, const acb_t x, slong prec) {
    acb_onei(y);
    acb_add(y, y, x, prec);
    acb_log(y, y, prec);
}

/* Its real part has a double zero at 0, and its imaginary part a triple one. */
static inline void exp_less_two_terms(acb_t y, const acb_t x, slong prec) {
    acb_ptr z = _acb_vec_init(1);
    acb_mul_onei(z, x);
    acb_expm1(y, z, prec);
    acb_sub(y, y, z, prec);
    _acb_vec_clear(z, 1);
}

#define HANKEL                                                                                     \
    "equation = [[x*y'' + y' + x*y = 0]], point = 'infinity', "                                    \
    "leading = 'sqrt(2/(pi*x))*exp(I*(x - pi/4))', "
#define KELVIN "equation = [[x*y'' + y' = I*x*y]], "
#define KER                                                                                        \
    KELVIN "point = 'infinity', leading = 'sqrt(pi/(2*x))*exp(-I*pi/8)*exp(-x*(1 + I)/sqrt(2))', "
#define SMALL "optimize = 'size'"

static const complex_subject QUICK_SUBJECTS[] = {
    {.name = "hankel",
     .type = TYPE_DOUBLE,
     .high = INFINITY,
     .fields = HANKEL SMALL,
     .exact = {hankel0},
     .limits = {{NAN, -INFINITY}, {0, 0}}},
    {.name = "ber_bei",
     .type = TYPE_FLOAT,
     .low = -150,
     .high = 150,
     .fields = KELVIN "leading = '1', " SMALL,
     .exact = {ber_bei}},
    {.name = "odd_zeros",
     .type = TYPE_FLOAT,
     .low = -7,
     .high = 4,
     .fields = "equation = [[y'' + y = 0]], initial = { 0, '2 + 2*I' }",
     .formula = {.a = {8, -8}, .b = {-8, 8}, .q = {0, 8}}},
    {.name = "spiral",
     .type = TYPE_DOUBLE,
     .high = 1,
     .fields = "equation = [[x*y' = (1/2 + 3*I)*y]], leading = 'x^(1/2 + 3*I)', method = 'series'",
     .formula = {.a = {8, 0}, .p = {4, 24}}},
    {0}};

static const complex_subject SLOW_SUBJECTS[] = {
    {.name = "hankel",
     .type = TYPE_FLOAT,
     .low = 0.25,
     .high = INFINITY,
     .fields = HANKEL "tolerance = { ulp = 1 }, " SMALL,
     .exact = {hankel0, minus_hankel1}},
    /* The real part's log has only zeros and a tail, and the imaginary part overflows. */
    {.name = "hankel_pole",
     .type = TYPE_FLOAT,
     .high = INFINITY,
     .fields = "from = frobgen.catalog.hankel_1(1)",
     .exact = {hankel1},
     .limits = {{0, -INFINITY}, {0, 0}}},
    {.name = "ker_kei",
     .type = TYPE_DOUBLE,
     .low = 1,
     .high = INFINITY,
     .fields = KER "tolerance = { rel = 1e-15 }, " SMALL,
     .exact = {ker_kei}},
    {.name = "ber_bei",
     .type = TYPE_DOUBLE,
     .low = 40,
     .high = 1000,
     .fields = KELVIN "leading = '1', " SMALL,
     .exact = {ber_bei}},
    {.name = "fresnel",
     .type = TYPE_FLOAT,
     .low = -INFINITY,
     .high = INFINITY,
     .fields = "equation = [[y'' = I*pi*x*y']], initial = { 0, 1 }, " SMALL,
     .exact = {fresnel},
     .limits = {{-0.5, -0.5}, {0.5, 0.5}}},
    {.name = "logarithm",
     .type = TYPE_DOUBLE,
     .high = INFINITY,
     .fields = "equation = [[(x + I)*y' = 1]], initial = { 'I*pi/2' }, "
               "tolerance = { abs = 1e-12 }, " SMALL,
     .exact = {log_of_x_plus_i},
     .limits = {{0}, {INFINITY, 0}}},
    {.name = "double_zero",
     .type = TYPE_FLOAT,
     .low = -2,
     .high = 5,
     .fields = "equation = [[y' = I*y - x]], initial = { 0 }, method = 'piecewise'",
     .exact = {exp_less_two_terms}},
    {.name = "overflow",
     .type = TYPE_FLOAT,
     .low = -INFINITY,
     .high = INFINITY,
     .fields = "equation = [[y' = y]], initial = { '1/8 - 3*I' }, " SMALL,
     .formula = {.a = {1, -24}, .q = {8, 0}},
     .limits = {{0, 0}, {INFINITY, -INFINITY}}},
    {.name = "two_waves",
     .type = TYPE_DOUBLE,
     .high = INFINITY,
     .fields = "equation = [[y'' + y = 0]], initial = { '199999/8', 'I/8' }, " SMALL,
     .formula = {.a = {100000, 0}, .b = {99999, 0}, .q = {0, 8}},
     .limits = {{0}, {NAN, NAN}}},
    /* Two phases hold the root of x, and are too coarse this far out to tell the waves apart. */
    {.name = "airy_pair",
     .type = TYPE_FLOAT,
     .low = -3e7,
     .high = -1e7,
     .fields = "equation = [[y'' = x*y]], initial = { 'airy_ai(0) + I*airy_bi(0)/8192', "
               "[[airy_ai'(0) + I*airy_bi'(0)/8192]] }, " SMALL,
     .exact = {airy_pair},
     .amplitude = 0.0101,
     .floor = 0x1p-8},
    {.name = "standing_wave",
     .type = TYPE_DOUBLE,
     .high = 1e9,
     .fields = "equation = [[y'' + y = 0]], initial = { 0, '2 + 2*I' }, " SMALL,
     .formula = {.a = {8, -8}, .b = {-8, 8}, .q = {0, 8}},
     .amplitude = 2.83,
     .floor = 0x1p-40},
    {0}};

/* a * x^p * exp(q*x), from its singular point to where it has underflowed. */
static inline const complex_subject *drawn_complex_subjects(uint64_t seed, int count) {
    static const char *const tolerances[] = {"ulp = 4", "ulp = 2", "rel = 6e-7",
                                             "rel = 1e-5, abs = 1e-6"};
    complex_subject *subjects = POOL_NEW(&memory, complex_subject, count + 1);
    for (int i = 0; i < count; i++) {
        exponentials f = {0};
        f.a[0] = 1 + check_random(&seed, 30);
        f.a[1] = check_random(&seed, 31) - 15;
        f.p[0] = 1 + check_random(&seed, 20);
        f.p[1] = check_random(&seed, 41) - 20;
        f.q[0] = -1 - check_random(&seed, 20);
        f.q[1] = check_random(&seed, 41) - 20;
        subjects[i] = (complex_subject){.name = pool_format(&memory, "drawn%d", i),
                                        .type = i % 2 == 0 ? TYPE_FLOAT : TYPE_DOUBLE,
                                        .high = INFINITY,
                                        .formula = f};
        const char *p = pool_format(&memory, "(%ld + (%ld)*I)/8", f.p[0], f.p[1]);
        subjects[i].fields =
            pool_format(&memory,
                        "equation = [[x*y' = (%s + (%ld + (%ld)*I)/8*x)*y]], "
                        "leading = '(%ld + (%ld)*I)/8*x^(%s)', tolerance = { %s }, " SMALL,
                        p, f.q[0], f.q[1], f.a[0], f.a[1], p, tolerances[check_random(&seed, 4)]);
    }
    return subjects;
}

#endif
