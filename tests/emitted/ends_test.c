/* Emitted code is right at and next to the ends of its domain, where a singular point is near. The
 * exact values come from closed forms. */
#include <math.h>

#include "base/text.h"
#include "emitted/generated.h"
#include "syntax/parse.h"
#include "syntax/print.h"

enum { PRECISION = 2048 };

typedef struct {
    const char *name;
    const char *type;
    const char *ends[2];
    const char *fields;
    const char *exact[2];  /* the function, and its derivative if that is emitted */
    const char *limits[2]; /* of the function, at each end that gives one */
} subject;

#define POLE(p) "equation = [[(" p " - x)*y' = y]], initial = { '1/(" p ")' }"
#define ROOT(p) "equation = [[2*(" p " - x)*y' = -y]], initial = { 'sqrt(" p ")' }"
#define UNNAMED                                                                                    \
    "equation = [[2*(e + 1 + 1e-30 - exp(x) - x)*y' = -(exp(x) + 1)*y]], "                         \
    "initial = { 'sqrt(e + 1e-30)' }"
#define EVEN "equation = [[(x^2 - 2)*y' = x*(x^2 + 2)*y]], initial = { 4 }"
#define ODD "equation = [[x*(x^2 - 2)*y' = (x^4 + x^2 - 2)*y]], leading = '-2*x'"
#define CLAUSEN "equation = [[y'' = -cot(x/2)/2]], leading = 'x - x*log(x)'"

static const subject subjects[] = {
    /* Ends that stop short of a singular point. */
    {"pole", "double", {"0", "1"}, POLE("1 + 1e-20"), {"1/(1 + 1e-20 - x)"}, {0}},
    {"pole_nearer",
     "float",
     {"-1", "0"},
     POLE("-1 - 1e-30"),
     {"1/(-1 - 1e-30 - x)", "1/(-1 - 1e-30 - x)^2"},
     {0}},
    {"root_float", "float", {"0", "1"}, ROOT("1 + 1e-9"), {"sqrt(1 + 1e-9 - x)"}, {0}},
    {"root_an_ulp_off", "float", {"0", "1"}, ROOT("1 + 1e-7"), {"sqrt(1 + 1e-7 - x)"}, {0}},
    {"root_decimal", "float", {"0", "0.7"}, ROOT("0.7 + 1e-12"), {"sqrt(0.7 + 1e-12 - x)"}, {0}},
    {"root_fixed", "q2.30", {"0", "1"}, ROOT("1 + 1e-15"), {"sqrt(1 + 1e-15 - x)"}, {0}},
    {"log_fixed",
     "q16.16",
     {"0", "1"},
     "equation = [[(x + 1e-100)*y' = 1]], point = '1 - 1e-100', initial = { 0 }",
     {"log(x + 1e-100)"},
     {0}},
    {"short_of_point",
     "double",
     {"0", "1"},
     "equation = [[2*(1 + 1e-100 - x)*y' = -y]], point = '1 + 1e-100', method = 'series', "
     "leading = 'sqrt(1 + 1e-100 - x)'",
     {"sqrt(1 + 1e-100 - x)"},
     {0}},
    {"secant",
     "float",
     {"1", "1.57079625"},
     "equation = [[y' = tan(x + 5e-8)*y]], point = '-5e-8', initial = { 1 }",
     {"sec(x + 5e-8)"},
     {0}},
    {"double_zero",
     "double",
     {"0.5", "1"},
     "equation = [[(x - 1 - 1e-100)*y' = 2*y]], point = '1 + 1e-100', "
     "leading = '(x - 1 - 1e-100)^2'",
     {"(x - 1 - 1e-100)^2"},
     {0}},
    {"unnamed", "float", {"0.5", "1"}, UNNAMED, {"sqrt(e + 1 + 1e-30 - exp(x) - x)"}, {0}},
    {"unnamed_fixed", "q16.16", {"0.5", "1"}, UNNAMED, {"sqrt(e + 1 + 1e-30 - exp(x) - x)"}, {0}},
    /* Ends that stand for one: as written, or as rounded. */
    {"at_pole", "float", {"0", "0.7"}, POLE("0.7"), {"1/(0.7 - x)"}, {NULL, "inf"}},
    {"past_pole", "float", {"0", "0.7 + 1e-12"}, POLE("0.7"), {"1/(0.7 - x)"}, {NULL, "inf"}},
    {"rounded_past",
     "float",
     {"0", "0.1"},
     ROOT("0.1 + 1e-12"),
     {"sqrt(0.1 + 1e-12 - x)"},
     {NULL, "0"}},
    /* The mirror image of such an end keeps its own value. */
    {"even_high", "float", {"-2", "sqrt(2)"}, EVEN, {"(x^2 - 2)^2*exp(x^2/2)"}, {NULL, "0"}},
    {"odd_low", "q8.24", {"-sqrt(2)", "2"}, ODD, {"x*(x^2 - 2)*exp(x^2/2)"}, {"0", NULL}},
    /* A coefficient at the far end is 0, which no ball shows. */
    {"clausen", "float", {"0", "2*pi"}, CLAUSEN, {"clausen"}, {"0", "0"}},
    {"clausen_fixed", "q4.28", {"0", "2*pi"}, CLAUSEN, {"clausen"}, {"0", "0"}},
    {"arccosine",
     "double",
     {"0", "1"},
     "equation = [[(1 - x^2)*y'' = x*y']], initial = { 'pi/2', -1 }",
     {"acos(x)"},
     {0}},
    {"nearly_arccosine",
     "double",
     {"0", "1"},
     "equation = [[(1 - x^2)*y'' = x*y']], initial = { 'pi/2 + 1e-250', -1 }",
     {"acos(x) + 1e-250"},
     {0}},
    {"vanishing",
     "float",
     {"0", "1"},
     "equation = [[4*x^2*y'' - 4*x*y' + 3*y = (4*x^3 + 8*x^2)*sqrt(x)*exp(x)]], point = 1, "
     "initial = { 'e', '5*e/2' }",
     {"x^(3/2)*exp(x)"},
     {"0", NULL}},
    /* Branch points of the right-hand side. */
    {"of_acos",
     "double",
     {"-1", "1"},
     "equation = [[y' = acos(x)]], initial = { 0 }",
     {"x*acos(x) - sqrt(1 - x^2) + 1"},
     {0}},
    {"of_acosh",
     "float",
     {"1", "2"},
     "equation = [[y' = acosh(x)]], point = 1, initial = { 0 }",
     {"x*acosh(x) - sqrt(x^2 - 1)", "acosh(x)"},
     {0}},
    {"of_even_function",
     "float",
     {"0", "1"},
     "equation = [[y' = cos(sqrt(x))]], point = 1, initial = { '2*(sin(1) + cos(1))' }",
     {"2*(sqrt(x)*sin(sqrt(x)) + cos(sqrt(x)))"},
     {0}},
    {"of_cube_root",
     "float",
     {"0", "1"},
     "equation = [[y' = 1/(1 + x^(1/3))]], point = 1, initial = { '3*log(2)' }",
     {"3/2*(x^(1/3) - 1)^2 + 3*log(1 + x^(1/3))"},
     {0}},
    /* And of a coefficient. */
    {"exp_asin",
     "double",
     {"-1", "1"},
     "equation = [[sqrt(1 - x^2)*y' = y]], initial = { 1 }",
     {"exp(asin(x))"},
     {0}},
    {"times_acos",
     "q4.28",
     {"0", "1"},
     "equation = [[y' = acos(x)*y]], initial = { 1 }",
     {"exp(x*acos(x) - sqrt(1 - x^2) + 1)"},
     {0}},
    {"root_and_log",
     "float",
     {"0", "0.5"},
     "equation = [[x^2*y'' + (x - x^(3/2))*y' + (x - sqrt(x))/4*y = 0]], point = 1, "
     "initial = { 0, 'e' }",
     {"exp(sqrt(x))*log(x)"},
     {"-inf", NULL}},
    {0}};

static pool memory;

/* Clausen's function is the imaginary part of Li_2(exp(i*x)). */
static void clausen(arb_t out, pool *scratch, double x) {
    acb_ptr z = pool_acb(scratch, 1);
    arb_set_d(acb_imagref(z), x);
    acb_exp(z, z, 400);
    acb_polylog_si(z, 2, z, 400);
    arb_set(out, acb_imagref(z));
}

/* `formula` is a constant or an expression in x. */
static void evaluate(arb_t out, const char *formula, double x) {
    pool scratch;
    diag log;
    pool_init(&scratch);
    diag_init(&log);
    if (strcmp(formula, "clausen") == 0) {
        clausen(out, &scratch, x);
    } else {
        field *K = field_new(&scratch, &log, &PLAIN_PRINTER);
        arf_ptr input = pool_arf(&scratch, 1);
        arf_set_d(input, x);
        const expr *f = parse_expression(scope_new(K, SCOPE_CLOSED), formula, "x");
        number_enclose_real(out, K, expr_evaluate(K, f, number_arf(K, input)), PRECISION);
        check_that(log.status == STATUS_OK, formula, __FILE__, __LINE__);
    }
    diag_clear(&log);
    pool_clear(&scratch);
}

static const format *format_named(const char *name) {
    if (name[0] == 'q') {
        return format_fixed(FIXED_BITS, strtol(name + 1, NULL, 10));
    }
    return format_of(name[0] == 'f' ? TYPE_FLOAT : TYPE_DOUBLE);
}

static double computed(const compiled *f, double x, slong order) {
    if (f->type->type != TYPE_FIXED) {
        return order == 0 ? compiled_value(f, x) : compiled_derivative(f, x, order);
    }
    const int step = (int)format_step_exponent(f->type);
    return ldexp(((int32_t(*)(int32_t))f->value)((int32_t)ldexp(x, -step)), step);
}

/* Within 4 ulp of `formula`, or the infinity that it overflows to. */
static bool is_right(const format *type, double got, const char *formula, double x) {
    if (strstr(formula, "inf") != NULL) {
        return got == strtod(formula, NULL);
    }
    arb_ptr exact = pool_arb(&memory, 3);
    arb_ptr error = exact + 1;
    arb_ptr allowed = exact + 2;
    evaluate(exact, formula, x);
    format_round(arb_midref(error), type, arb_midref(exact), ARF_RND_NEAR);
    if (arf_is_inf(arb_midref(error))) {
        return arf_get_d(arb_midref(error), ARF_RND_NEAR) == got;
    }
    arb_set_d(error, got);
    arb_sub(error, error, exact, PRECISION);
    arb_abs(error, error);
    arf_set_si_2exp_si(arb_midref(allowed), 4, format_ulp_exponent(type, arb_midref(exact)));
    return isfinite(got) && arb_le(error, allowed);
}

static void check_end(const subject *about, const compiled *f, int side) {
    static const slong STEPS[] = {0, 1, 2, 5, 40, 1000, 20000, 400000};
    arb_ptr end = pool_arb(&memory, 1);
    arf_ptr input = pool_arf(&memory, 1);
    evaluate(end, about->ends[side], 0);
    format_round(arb_midref(end), f->type, arb_midref(end), ARF_RND_NEAR);
    const size_t count = sizeof STEPS / sizeof *STEPS - (f->type->type == TYPE_FIXED);
    for (size_t i = 0; i < count; i++) {
        format_advance(input, f->type, arb_midref(end), side == 0 ? STEPS[i] : -STEPS[i]);
        const double x = arf_get_d(input, ARF_RND_NEAR);
        for (slong order = 0; order < 2 && about->exact[order] != NULL; order++) {
            const bool is_limit = i == 0 && order == 0 && about->limits[side] != NULL;
            const double got = computed(f, x, order);
            check_that(
                is_right(f->type, got, is_limit ? about->limits[side] : about->exact[order], x),
                pool_format(&memory, "%s, derivative %ld, is %a at %a", about->name, order, got, x),
                __FILE__, __LINE__);
        }
    }
}

int main(void) {
    pool_init(&memory);
    text spec = text_new(&memory);
    for (const subject *about = subjects; about->name != NULL; about++) {
        text_format(&spec,
                    "solution '%s' { type = '%s', domain = { '%s', '%s' }, derivatives = %d, "
                    "optimize = 'size', %s }\n",
                    about->name, about->type, about->ends[0], about->ends[1],
                    about->exact[1] != NULL, about->fields);
    }
    const char *folder = scratch_folder(&memory);
    void *library =
        generate(&memory, folder, "subjects", spec.data) != NULL
            ? compile(&memory, folder, "subjects", "ends", TEST_COMPILER, "-DFROBGEN_SIMD=0")
            : NULL;
    for (const subject *about = subjects; library != NULL && about->name != NULL; about++) {
        const compiled f = compiled_find(library, about->name, format_named(about->type));
        check_end(about, &f, 0);
        check_end(about, &f, 1);
    }
    pool_clear(&memory);
    return check_summary();
}
