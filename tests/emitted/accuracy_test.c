/* Emitted code, built in every way that is at hand, stays within the bound that frobgen reported.
 * The argument names the group of subjects: "series", "piecewise", "tails", "waves", "tightest", or
 * "auto" for random ones. */
#include "base/text.h"
#include "emitted/far.h"
#include "emitted/fields.h"
#include "emitted/trial.h"

static const subject series[] = {
    {"j0_near", TYPE_DOUBLE, 0, 2, J0 "tolerance = { rel = 2e-15 }", {bessel_j0}, 1},
    {"j0_slope", TYPE_FLOAT, -1, 1, J0, {bessel_j0, minus_bessel_j1}, 1},
    {"j_third", TYPE_DOUBLE, 0, 1, J_THIRD, {bessel_j_third}, 1},
    {"j_third_f", TYPE_FLOAT, 0, 1, J_THIRD, {bessel_j_third}, 1},
    {"j5", TYPE_DOUBLE, -1, 1, J5 ULP("8"), {bessel_j5}, 1},
    {"y0_near", TYPE_DOUBLE, 0, 0.5, Y0 ULP("8"), {bessel_y0}, -INFINITY},
    {"y1_near", TYPE_FLOAT, 0, 1, Y1 ULP("8"), {bessel_y1}, -INFINITY},
    {"ai", TYPE_DOUBLE, -1, 1, AI MIXED("1e-14"), {airy_ai, airy_ai_prime, airy_ai_second}, 1},
    {"si", TYPE_DOUBLE, -1, 2, SI, {arb_hypgeom_si}, 1},
    {"versine", TYPE_FLOAT, -1, 1, VERSINE ULP("6"), {one_minus_cos}, 1},
    {"spiral", TYPE_DOUBLE, 0, 3, COS_2_LOG MIXED("1e-13"), {cos_2_log}, NAN},
    {"damped", TYPE_FLOAT, 0, 2, X_SIN_LOG MIXED("1e-5"), {x_sin_log}, 0},
    {"p5", TYPE_DOUBLE, -3, 3, P5 MIXED("1e-13"), {legendre_p5}, 1},
    {"far", TYPE_DOUBLE, 2, 1e300, EXP_OF_INVERSE, {exp_of_inverse}, 1},
    {0}};

#define HIGH_ZEROS "formula = '(x - 1)^4*(x - 2)^5*tanh(x)'"

static void high_zeros(arb_t y, const arb_t x, slong prec) {
    arb_t factor;
    arb_init(factor);
    arb_tanh(y, x, prec);
    for (ulong zero = 1; zero <= 2; zero++) {
        arb_sub_ui(factor, x, zero, prec);
        arb_pow_ui(factor, factor, zero + 3, prec);
        arb_mul(y, y, factor, prec);
    }
    arb_clear(factor);
}

static const subject piecewise[] = {
    {"j0_wide", TYPE_DOUBLE, 0, 50, J0, {bessel_j0}, 1},
    {"j0_tight", TYPE_DOUBLE, 0, 6, J0 ULP("1"), {bessel_j0}, 1},
    {"j1_odd", TYPE_FLOAT, -20, 12, J1 ULP("2"), {bessel_j1}, 1},
    {"j_third", TYPE_DOUBLE, 0, 7, J_THIRD, {bessel_j_third}, 1},
    {"y0_wide", TYPE_DOUBLE, 0, 8, Y0, {bessel_y0}, -INFINITY},
    {"y1_small", TYPE_FLOAT, 0, 10, Y1 "optimize = 'size'", {bessel_y1}, -INFINITY},
    {"k0", TYPE_FLOAT, 0, 110, K0, {bessel_k0}, INFINITY},
    {"ai", TYPE_DOUBLE, -6, 4, AI, {airy_ai, airy_ai_prime}, 1},
    {"erfc_tail", TYPE_DOUBLE, 26, 27.5, ERFC, {arb_hypgeom_erfc}, 1},
    {"exp_all", TYPE_FLOAT, -105, 90, EXP, {arb_exp}, 1},
    {"si", TYPE_DOUBLE, 0, 12, SI, {arb_hypgeom_si}, 1},
    {"versine", TYPE_DOUBLE, -1, 7, VERSINE, {one_minus_cos}, 1},
    {"sin_to_one", TYPE_DOUBLE, 0, 20, SIN "tolerance = { abs = 1e-16 }", {arb_sin}, 1},
    {"j0_to_one", TYPE_FLOAT, -1, 1, J0 "tolerance = { abs = 4e-8 }", {bessel_j0}, 1},
    {"k", TYPE_DOUBLE, 0, 1, ELLIPTIC_K, {elliptic_k}, INFINITY},
    {"spiral", TYPE_FLOAT, 0.25, 4, COS_2_LOG, {cos_2_log}, 1},
    {"high_zeros", TYPE_FLOAT, 0, 2, HIGH_ZEROS, {high_zeros}, 1},
    {0}};

#define ALL -INFINITY, INFINITY

#define FAINT "equation = [[y'' = y]], initial = { '2^-200 + 1', '2^-200 - 1' }"
#define GELU "formula = 'x*(1 + erf(x/sqrt(2)))/2'"
#define SLOW_J0 "equation = [[x*y'' + y' + x*y/2^140 = 0]], leading = '1', optimize = 'size'"

/* Its series in x^0.15 has no end, and its inputs next to 0 are subnormal. */
#define HILL "formula = '1/(1 + x^0.15)'"

static void hill(arb_t y, const arb_t x, slong prec) {
    arb_t power;
    arb_init(power);
    arb_set_str(power, "0.15", prec);
    arb_pow(y, x, power, prec);
    arb_add_ui(y, y, 1, prec);
    arb_inv(y, y, prec);
    arb_clear(power);
}

static const subject tails[] = {
    {"hill", TYPE_FLOAT, 0, 1, HILL, {hill}, 1},
    {"faint", TYPE_DOUBLE, 0, INFINITY, FAINT, {faint_growth}, 1, NULL, {0, INFINITY}},
    {"erfc_all", TYPE_DOUBLE, ALL, ERFC, {far_erfc}, 1, NULL, {2, 0}},
    {"exp_all", TYPE_FLOAT, ALL, EXP ULP("1"), {far_exp, far_exp}, 1, NULL, {0, INFINITY}},
    {"k0_all", TYPE_DOUBLE, 0, INFINITY, K0_FROM_INFINITY, {far_k0}, INFINITY},
    {"k0_wide", TYPE_FLOAT, 1, 300, K0 "optimize = 'size'", {bessel_k0}, 1},
    {"atan_all", TYPE_DOUBLE, ALL, ATAN ULP("0.6"), {arb_atan}, 1, NULL, {-HALF_PI, HALF_PI}},
    {"log_all", TYPE_FLOAT, 0, INFINITY, LOG, {arb_log}, -INFINITY, NULL, {0, INFINITY}},
    {"p5_all", TYPE_DOUBLE, ALL, P5, {legendre_p5}, 1, NULL, {-INFINITY, INFINITY}},
    {"k_left", TYPE_DOUBLE, -INFINITY, 0.5, ELLIPTIC_K, {elliptic_k}, 1},
    {"tanh_all", TYPE_FLOAT, ALL, "formula = 'tanh(x)'", {arb_tanh}, 1, NULL, {-1, 1}},
    {"gelu", TYPE_FLOAT, ALL, GELU, {far_gelu}, 1, NULL, {0, INFINITY}},
    {"flat", TYPE_DOUBLE, 0, INFINITY, FLAT, {far_flat}, 0, NULL, {0, 1}},
    {0}};

#define TIGHTEST "optimize = 'size', " ULP("0.501")

static const subject tightest[] = {
    {"y0_tightest", TYPE_DOUBLE, 0, 1, Y0 TIGHTEST, {bessel_y0}, -INFINITY},
    {"j_tightest", TYPE_DOUBLE, 0, 1, J_THIRD TIGHTEST, {bessel_j_third}, 1},
    {"exp_tightest", TYPE_DOUBLE, ALL, EXP TIGHTEST, {far_exp}, 1, NULL, {0, INFINITY}},
    {0}};

static const subject waves[] = {
    {"j0_slow", TYPE_FLOAT, 0, INFINITY, SLOW_J0, {slow_j0}, 1, NULL, {0, 0}, slow_amplitude},
    {"j0_all", TYPE_DOUBLE, ALL, J0, {bessel_j0}, 1, NULL, {0, 0}, bessel_amplitude},
    {"j1_all", TYPE_FLOAT, ALL, J1 ULP("2"), {bessel_j1}, 1, NULL, {0, 0}, bessel_amplitude},
    {"sin_all", TYPE_DOUBLE, ALL, SIN ULP("1"), {arb_sin}, 1, NULL, {NAN, NAN}, unit_amplitude},
    {"sin_abs",
     TYPE_FLOAT,
     0,
     INFINITY,
     SIN "tolerance = { abs = 1e-6 }",
     {arb_sin},
     1,
     NULL,
     {0, NAN}},
    {"si_all", TYPE_DOUBLE, ALL, SI_RATIONAL, {arb_hypgeom_si}, 1, NULL, {-HALF_PI, HALF_PI}},
    {"versine",
     TYPE_DOUBLE,
     1,
     INFINITY,
     VERSINE,
     {one_minus_cos},
     1,
     NULL,
     {0, NAN},
     unit_amplitude},
    {"ai_left", TYPE_FLOAT, -1e6, 0, AI, {airy_ai}, 1, NULL, {0, 0}, airy_amplitude},
    {"spiral", TYPE_DOUBLE, 1, INFINITY, COS_2_LOG, {cos_2_log}, 1, NULL, {0, NAN}, unit_amplitude},
    {0}};

enum { FEWEST_WAYS = 3 }; /* those of the C compiler that builds the tests */

static void check_group(const subject *subjects, const char *method, size_t way_count) {
    const char *folder = scratch_folder(&memory);
    text spec = text_new(&memory);
    for (const subject *about = subjects; about->name != NULL; about++) {
        text_format(&spec,
                    "solution '%s' { type = '%s', domain = { %s, %s }, method = '%s', "
                    "derivatives = %ld, %s }\n",
                    about->name, format_of(about->type)->name, end_text(about->low),
                    end_text(about->high), method, derivatives_of(about), about->fields);
    }
    const char *report = generate(&memory, folder, "subjects", spec.data);
    void *libraries[WAYS] = {0};
    for (size_t i = 0; report != NULL && i < way_count; i++) {
        if (*ways[i].compiler != '\0') {
            libraries[i] = compile(&memory, folder, "subjects", pool_format(&memory, "way%zu", i),
                                   ways[i].compiler, ways[i].flags);
        }
    }
    if (libraries[0] == NULL) {
        return;
    }
    /* What is left comes with the compiler: the processor's features, and the stack's guard. */
    CHECK(shell(folder, "nm -u way0.o way1.o way2.o > needed && ! grep -v -e __cpu_ -e __stack_chk "
                        "-e _GLOBAL_OFFSET_TABLE_ -e '^way' -e '^$' needed"));
    CHECK(shell(folder, "nm way0.o > symbols && ! grep ' [bBdDC] ' symbols"));
    CHECK(*TEST_CLANG == '\0' || *TEST_NATIVE == '\0' ||
          shell(folder, TEST_CLANG " -fsyntax-only -freciprocal-math subjects.c 2>&1 | "
                                   "grep -q 'fails under -fassociative-math'"));
    for (const subject *about = subjects; about->name != NULL; about++) {
        check_subject(about, report, libraries);
    }
}

static void extend_to_infinity(subject *about) {
    for (int side = 0; side < 2; side++) {
        const int sign = 2 * side - 1;
        if (drawn_has_tail(about->drawn, sign)) {
            *(side == 0 ? &about->low : &about->high) = sign * (double)INFINITY;
            about->at_infinity[side] = drawn_limit(about->drawn, sign);
        }
    }
}

static const subject *drawn_subjects(uint64_t seed, int count, bool has_tails) {
    static const char *const tolerances[] = {"ulp = 4", "ulp = 1", "ulp = 2.5", "rel = 3e-7",
                                             "rel = 1e-5, abs = 1e-6"};
    subject *subjects = POOL_NEW(&memory, subject, count + 1);
    for (int i = 0; i < count; i++) {
        drawn_equation *drawn = POOL_NEW(&memory, drawn_equation, 1);
        *drawn = drawn_equation_new(&seed, (drawn_kind)(i % DRAWN_KINDS));
        const bool is_singular = drawn->kind == DRAWN_PRODUCT || drawn->kind == DRAWN_BESSEL;
        const slong *n = drawn->sevenths;
        subject *next = &subjects[i];
        *next = (subject){.name = pool_format(&memory, "drawn%d", i), .drawn = drawn};
        next->type = check_random(&seed, 2) == 0 ? TYPE_DOUBLE : TYPE_FLOAT;
        next->low = is_singular ? 0 : -(double)check_random(&seed, 40) / 10;
        next->high = (double)(1 + check_random(&seed, 60)) / 10;
        if (has_tails) {
            extend_to_infinity(next);
        }
        /* With an `abs` part, a wave may or may not get a floor. */
        const slong choices = needs_floor(next) ? 4 : 5;
        const char *goal = check_random(&seed, 3) == 0 ? "size" : "speed";
        next->fields = pool_format(&memory,
                                   "%s, constants = { a = '%ld/7', b = '%ld/7', c = '%ld/7' }, "
                                   "tolerance = { %s }, optimize = '%s'",
                                   DRAWN_FIELDS[drawn->kind], n[0], n[1], n[2],
                                   tolerances[check_random(&seed, choices)], goal);
    }
    return subjects;
}

/* A second argument is the seed. */
int main(int count, char **arguments) {
    pool_init(&memory);
    const uint64_t seed = count > 2 ? strtoull(arguments[2], NULL, 10) : 1;
    if (CHECK(count >= 2) && strcmp(arguments[1], "auto") == 0) {
        check_group(drawn_subjects(seed, 3 * DRAWN_KINDS, false), "auto", WAYS);
    } else if (count >= 2 && strcmp(arguments[1], "auto-tails") == 0) {
        check_group(drawn_subjects(seed, DRAWN_KINDS, true), "auto", FEWEST_WAYS);
    } else if (count >= 2 && strcmp(arguments[1], "tails") == 0) {
        check_group(tails, "auto", WAYS);
    } else if (count >= 2 && strcmp(arguments[1], "tightest") == 0) {
        check_group(tightest, "auto", FEWEST_WAYS);
    } else if (count >= 2 && strcmp(arguments[1], "waves") == 0) {
        check_group(waves, "auto", WAYS);
    } else if (count >= 2) {
        check_group(strcmp(arguments[1], "series") == 0 ? series : piecewise, arguments[1], WAYS);
    }
    pool_clear(&memory);
    return check_summary();
}
