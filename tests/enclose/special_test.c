/* Expansions at every kind of site hold Arb's value of the same function, and are tight. */
#include "enclose/fixture.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_elliptic.h>
#include <flint/acb_hypgeom.h>
#else
#include <acb_elliptic.h>
#include <acb_hypgeom.h>
#endif

typedef void reference(acb_t out, const acb_t x, acb_srcptr a, slong prec);

#define REFERENCE(name, ...)                                                                       \
    static void name(acb_t out, const acb_t x, acb_srcptr a, slong prec) {                         \
        (void)a;                                                                                   \
        __VA_ARGS__;                                                                               \
    }

REFERENCE(bessel_j, acb_hypgeom_bessel_j(out, a, x, prec))
REFERENCE(bessel_y, acb_hypgeom_bessel_y(out, a, x, prec))
REFERENCE(bessel_k, acb_hypgeom_bessel_k(out, a, x, prec))
REFERENCE(minus_j1, acb_hypgeom_bessel_j(out, a, x, prec), acb_neg(out, out))
REFERENCE(airy, acb_hypgeom_airy(out, NULL, NULL, NULL, x, prec))
REFERENCE(airy_slope, acb_hypgeom_airy(NULL, out, NULL, NULL, x, prec))
REFERENCE(error_complement, acb_hypgeom_erfc(out, x, prec))
REFERENCE(error_function, acb_hypgeom_erf(out, x, prec))
REFERENCE(sine_integral, acb_hypgeom_si(out, x, prec))
REFERENCE(kummer, acb_hypgeom_m(out, a, a + 1, x, 0, prec))
REFERENCE(gauss, acb_hypgeom_2f1(out, a, a + 1, a + 2, x, 0, prec))
REFERENCE(upper_gamma, acb_hypgeom_gamma_upper(out, a, x, 1, 4 * prec))
REFERENCE(long_gauss, acb_hypgeom_2f1(out, a, a + 1, a + 2, x, 0, 2 * prec))
REFERENCE(laguerre, acb_hypgeom_laguerre_l(out, a, a + 1, x, prec))
REFERENCE(large_y, acb_hypgeom_bessel_y(out, a, x, 4 * prec))
REFERENCE(far_k, acb_hypgeom_bessel_k(out, a, x, 4 * prec))
REFERENCE(elliptic_k, acb_elliptic_k(out, x, prec))
REFERENCE(dilogarithm, acb_hypgeom_dilog(out, x, prec))
REFERENCE(bessel_at_infinity, acb_rsqrt(out, x, prec), acb_mul_2exp_si(out, out, 1),
          acb_hypgeom_bessel_j(out, a, out, prec))
REFERENCE(imaginary_order, acb_hypgeom_bessel_j(out, a, x, prec), acb_mul(out, out, a + 1, prec),
          arb_zero(acb_imagref(out)))

/* An elementary function, in plain ball arithmetic. */
static void tree_value(acb_t out, fixture *f, const expr *e, const acb_t x, slong prec) {
    typedef void unary(acb_t, const acb_t, slong);
    static unary *const functions[] = {
        [FUNCTION_EXP] = acb_exp,     [FUNCTION_LOG] = acb_log,    [FUNCTION_SIN] = acb_sin,
        [FUNCTION_COS] = acb_cos,     [FUNCTION_TAN] = acb_tan,    [FUNCTION_SINH] = acb_sinh,
        [FUNCTION_COSH] = acb_cosh,   [FUNCTION_TANH] = acb_tanh,  [FUNCTION_ASIN] = acb_asin,
        [FUNCTION_ACOS] = acb_acos,   [FUNCTION_ATAN] = acb_atan,  [FUNCTION_ASINH] = acb_asinh,
        [FUNCTION_ACOSH] = acb_acosh, [FUNCTION_ATANH] = acb_atanh};
    typedef void binary(acb_t, const acb_t, const acb_t, slong);
    static binary *const operations[] = {[EXPR_ADD] = acb_add,
                                         [EXPR_SUB] = acb_sub,
                                         [EXPR_MUL] = acb_mul,
                                         [EXPR_DIV] = acb_div,
                                         [EXPR_POW] = acb_pow};
    acb_ptr left = pool_acb(&f->memory, 2);
    if (e->left == NULL) {
        e->kind == EXPR_NUMBER ? number_enclose(out, f->K, e->value, prec) : acb_set(out, x);
        return;
    }
    tree_value(left, f, e->left, x, prec);
    if (e->right == NULL) {
        e->kind == EXPR_NEG ? acb_neg(out, left) : functions[e->function](out, left, prec);
        return;
    }
    tree_value(left + 1, f, e->right, x, prec);
    operations[e->kind](out, left, left + 1, prec);
}

typedef struct {
    site_kind kind;
    double centre;
    double radius; /* 0 ends the list */
} visit;

#define POINT(radius)                                                                              \
    { SITE_POINT, 0, radius }
#define LOW(radius)                                                                                \
    { SITE_LOW_END, 0, radius }
#define HIGH(radius)                                                                               \
    { SITE_HIGH_END, 0, radius }
#define AT(centre, radius)                                                                         \
    { SITE_CENTRE, centre, radius }

typedef struct {
    example given;
    reference *special;
    const char *arguments[3]; /* of `special`, or else the solution as a formula */
    visit visits[7];
    slong derivative; /* for a formula, every one up to this is checked */
} known_function;

#define BESSEL(nu) "x^2*y'' + x*y' + (x^2 - (" nu ")^2)*y = 0"
#define GAUSS(a, b, c) "x*(1 - x)*y'' + (" c " - (" a " + " b " + 1)*x)*y' - (" a ")*(" b ")*y = 0"
#define AIRY_START                                                                                 \
    { "3^(-2/3)/gamma(2/3)", "-3^(-1/3)/gamma(1/3)" }

static const known_function SPECIAL[] = {
    /* Large orders and parameters, and long polynomials. */
    {{BESSEL("1185.4"),
      NULL,
      "-gamma(1185.4)*(x/2)^(-1185.4)/pi - cos(1185.4*pi)*gamma(-1185.4)*(x/2)^1185.4/pi",
      {0},
      "1006",
      "1008"},
     large_y,
     {"1185.4"},
     {AT(1007, 1)},
     0},
    {{"x*y'' + (x - 2499)*y' = 0", NULL, "1 - x^2500/gamma(2501)", {0}, "2300", "2700"},
     upper_gamma,
     {"2500"},
     {AT(2700, 8), AT(2400, 64)},
     0},
    {{"x^2*y'' + x*y' - x^2*y = 0", NULL, "-log(x/2) - euler", {0}, "0", "2400"},
     far_k,
     {"0"},
     {AT(2399, 1), AT(1500, 40)},
     0},
    {{"x*y'' + (10^6 - x)*y' - y = 0", NULL, "1", {0}, "0", "100"},
     kummer,
     {"1", "10^6"},
     {POINT(100)},
     0},
    {{"x*(1 - x)*y'' + (10.5 + 889*x)*y' + 9000*y = 0", NULL, "1", {0}, "0", "1"},
     long_gauss,
     {"10", "-900", "10.5"},
     {AT(0.001, 0.0005), AT(0.5, 0.25), AT(0.75, 0.001), AT(0.99, 0.005)},
     0},
    {{"x*y'' + (1 - x)*y' + 150*y = 0", NULL, "1", {0}, "-10", "700"},
     laguerre,
     {"150", "0"},
     {AT(300, 1), AT(-3, 0.125), AT(640, 60), AT(1e-30, 1e-3)},
     0},
    {{BESSEL("0"), NULL, "1", {0}, "0", "500"},
     bessel_j,
     {"0"},
     {POINT(30), AT(0, 1), AT(1e-30, 0.5), AT(2.4048255576957727, 0.25), AT(499, 1), AT(40, 50),
      AT(100, 20)},
     0},
    {{BESSEL("0"), NULL, "1", {0}, "-50", "50"}, minus_j1, {"1"}, {POINT(2), AT(-33, 1)}, 1},
    {{BESSEL("0"), NULL, "2/pi*(log(x/2) + euler)", {0}, "0", "50"},
     bessel_y,
     {"0"},
     {POINT(2), LOW(1e-20), AT(1e-40, 1e-41), AT(1, 0.94), AT(49.5, 0.5), HIGH(1)},
     0},
    {{BESSEL("1"), NULL, "-2/(pi*x) + x/pi*(log(x/2) + euler - 1/2)", {0}, "0", "9"},
     bessel_y,
     {"1"},
     {POINT(4), AT(8, 1)},
     0},
    {{BESSEL("sqrt(2)"), NULL, "(x/2)^sqrt(2)/gamma(1 + sqrt(2))", {0}, "0", "20"},
     bessel_j,
     {"sqrt(2)"},
     {POINT(2), AT(19, 1)},
     0},
    {{BESSEL("60"), NULL, "(x/2)^60/gamma(61)", {0}, "0", "90"},
     bessel_j,
     {"60"},
     {POINT(2), AT(0.01, 0.01), AT(80, 1)},
     0},
    {{BESSEL("I/2"), NULL, "cos(log(x)/2)", {0}, "1/1000", "20"},
     imaginary_order,
     {"I/2", "gamma(1 + I/2)*2^(I/2)"},
     {POINT(2), LOW(0.0005), AT(18, 1)},
     0},
    {{"x^2*y'' + x*y' - x^2*y = 0", NULL, "-log(x/2) - euler", {0}, "0", "200"},
     bessel_k,
     {"0"},
     {POINT(1), AT(50, 0.5), AT(200, 1), AT(3, 0.25)},
     0},
    {{"y'' = x*y", NULL, NULL, AIRY_START, "-60", "60"},
     airy,
     {0},
     {POINT(10), AT(-59, 0.125), AT(59, 0.125), AT(10, 9)},
     0},
    {{"y'' = x*y", NULL, NULL, AIRY_START, "-10", "10"}, airy_slope, {0}, {POINT(1), AT(9, 1)}, 1},
    {{"y'' + 2*x*y' = 0", NULL, NULL, {"1", "-2/sqrt(pi)"}, "-5", "26"},
     error_complement,
     {0},
     {AT(26, 0.03), LOW(0.1)},
     0},
    {{"y' = 2/sqrt(pi)*exp(-x^2)", NULL, NULL, {"0"}, "-6", "6"},
     error_function,
     {0},
     {POINT(3), AT(-5.5, 0.25)},
     0},
    {{"x*y'' + (17/2 - x)*y' - 9*y = 0", NULL, "1", {0}, "-400", "0"},
     kummer,
     {"9", "17/2"},
     {AT(-400, 4), AT(-1, 2), HIGH(3)},
     0},
    {{GAUSS("1/2", "1/2", "1"), NULL, "pi/2", {0}, "0", "1"},
     elliptic_k,
     {0},
     {POINT(0.95), HIGH(0.5), AT(0.99999, 0.000005), AT(0.1, 0.8)},
     0},
    {{GAUSS("1/3", "1/5", "1/7"), NULL, "1", {0}, "-1e9", "1"},
     gauss,
     {"1/3", "1/5", "1/7"},
     {HIGH(0.25), AT(-1e9, 1e8)},
     0},
    {{GAUSS("1/4", "3/4", "3"), NULL, "1", {0}, "0", "1"},
     gauss,
     {"1/4", "3/4", "3"},
     {HIGH(0.5)},
     0},
    {{"x*y' = -log(1 - x)", NULL, "0", {0}, "-3", "1"},
     dilogarithm,
     {0},
     {POINT(0.5), HIGH(0.25), AT(-3, 1), AT(0.01, 0.1)},
     0},
    {{"x*y''' + 2*y'' + x*y' = 0", NULL, "x", {0}, "-30", "30"},
     sine_integral,
     {0},
     {POINT(2), AT(-29, 1)},
     0},
    {{"x^3*y'' + x^2*y' + y = 0", "infinity", "1", {0}, "1/100", "1e12"},
     bessel_at_infinity,
     {"0"},
     {POINT(0.5), AT(1e12, 1e11), AT(0.01, 0.001)},
     0},
};

static const known_function ELEMENTARY[] = {
    /* Stiff equations, and a long polynomial times a power, to the left of its origin. */
    {{"y'' + 1001*y' + 1000*y = 0", NULL, NULL, {"0", "999"}, "0", "10"},
     NULL,
     {"exp(-x) - exp(-1000*x)"},
     {AT(9.5, 0.25), AT(0.01, 0.002), AT(3, 0.125)},
     1},
    {{"y' + 500*y = 500*cos(x) - sin(x)", NULL, NULL, {"0"}, "0", "4"},
     NULL,
     {"cos(x) - exp(-500*x)"},
     {AT(3.5, 0.25), AT(1, 0.001)},
     0},
    {{"x*(2 + x)*y' = (1 + 80.5*x)*y", NULL, "2^80*sqrt(-x)", {0}, "-3", "0"},
     NULL,
     {"sqrt(-x)*(2 + x)^80"},
     {AT(-1, 0.25), AT(-2.125, 0.0625), AT(-0.01, 0.001)},
     2},
    {{"y'' + y = 0", NULL, NULL, {"0", "1"}, "3000", "3000 + pi"},
     NULL,
     {"sin(x)"},
     {AT(3001, 0.5), HIGH(1)},
     3},
    {{"y'' + y = 1", NULL, NULL, {"0", "0"}, "0", "7"},
     NULL,
     {"1 - cos(x)"},
     {POINT(1), AT(6.283185307179586, 1e-15)},
     1},
    {{"y' = pi*cos(pi*x)", NULL, NULL, {"0"}, "0", "4"}, NULL, {"sin(pi*x)"}, {AT(3, 0.1)}, 0},
    {{"sin(x)^2*y'' - sin(x)*cos(x)*y' + y = 0", NULL, "x*log(x/2)", {0}, "0", "pi"},
     NULL,
     {"sin(x)*log(tan(x/2))"},
     {POINT(1), AT(2, 0.25), HIGH(0.5)},
     1},
    {{"y'' + (cos(x) - sin(x)^2)*y = 0", NULL, NULL, {"e", "0"}, "-6", "6"},
     NULL,
     {"exp(cos(x))"},
     {POINT(1), AT(-5, 0.25)},
     1},
    {{"x*(x - 1)*y'' + 3*x*y' + y = 0", NULL, "1 + x*log(x) + 2*x", {0}, "0", "1"},
     NULL,
     {"(1 + x*log(x))/(1 - x)^2"},
     {POINT(0.9), HIGH(0.5)},
     2},
    {{"(x^2 + 1e-12)*y' + 2*x*y = 0", "-1", NULL, {"1/(1 + 1e-12)"}, "-1", "1"},
     NULL,
     {"1/(x^2 + 1e-12)"},
     {AT(0, 5e-7), AT(1, 0.5)},
     0},
    /* An apparent singular point at 0, in the domain and as its end. */
    {{"x*y'' - (x + 2)*y' + 2*y = 0", "-1", NULL, {"1/e", "1/e"}, "-1", "5"},
     NULL,
     {"exp(x)"},
     {AT(0, 1), AT(1e-9, 3), AT(4, 1)},
     1},
    {{"x*y'' - (x + 2)*y' + 2*y = 0", "-1", NULL, {"1/e", "1/e"}, "-1", "0"},
     NULL,
     {"exp(x)"},
     {HIGH(1), AT(0.001, 0.5)},
     1},
    /* A removable one. */
    {{"y' = cos(x)/x - sin(x)/x^2", "1", NULL, {"sin(1)"}, "-2", "2"},
     NULL,
     {"sin(x)/x"},
     {AT(0.001, 0.5), AT(-2, 0.5)},
     0},
    /* Series that end, past singular points of their equations. */
    {{"(1 - x^2)*y'' - 2*x*y' + 12*y = 0", NULL, NULL, {"0", "-3/2"}, "-3", "3"},
     NULL,
     {"(5*x^3 - 3*x)/2"},
     {POINT(100), AT(1, 5), LOW(1)},
     4},
    {{"2*x*(x - 3)*y' = (3*x - 3)*y", NULL, "-3*sqrt(x)", {0}, "0", "9"},
     NULL,
     {"sqrt(x)*(x - 3)"},
     {POINT(9), AT(3, 2), HIGH(1)},
     2},
    {{"x^2*y'' + 3*x*y' + y = 0", "infinity", "log(x)/x", {0}, "0", "9"},
     NULL,
     {"log(x)/x"},
     {POINT(4), LOW(9), AT(2, 1)},
     1},
    {{"(1 + x^2)*y' + 2*x*y = 0", "infinity", "1/x^2", {0}, "-9", "-1/9"},
     NULL,
     {"1/(1 + x^2)"},
     {POINT(0.5), AT(-0.125, 0.5)},
     2},
    /* From infinity past 0, where the series at infinity converges again, on another branch. */
    {{"(1 + x^2)*y' = x*y", "infinity", "x", {0}, "-1000", "2000"},
     NULL,
     {"sqrt(1 + x^2)"},
     {AT(-1000, 100), AT(-100, 10), AT(-10, 1), AT(0, 0.25), AT(1000, 100)},
     1},
    {{"(1 + x^2)*y'' + 2*x*y' = 0", "infinity", "1/x", {0}, "-1000", "2000"},
     NULL,
     {"pi/2 - atan(x)"},
     {AT(-10, 1), AT(-100, 10), AT(-1000, 100)},
     1},
    {{"x*y' = (x - 1)*y", NULL, "1/x", {0}, "-9", "0"},
     NULL,
     {"exp(x)/x"},
     {HIGH(1), AT(-8, 1)},
     2},
    {{"x^2*y'' + x*y' = x*log(x)*exp(x)*(1 + x) + 2*x*exp(x)", NULL, "log(x)", {0}, "0", "3"},
     NULL,
     {"exp(x)*log(x)"},
     {POINT(2), AT(3, 1)},
     1},
    {{"x*y' = (x + 1/2)*y + sqrt(x)*exp(x)*3*log(x)^2", NULL, "0", {0}, "0", "3"},
     NULL,
     {"sqrt(x)*exp(x)*log(x)^3"},
     {POINT(2), AT(3, 1)},
     1},
    {{"y' = asin(x) + acos(x/2) + atanh(x) + asinh(x) + acosh(x + 2) + tanh(x) + atan(x)",
      NULL,
      NULL,
      {"0"},
      "-0.9",
      "0.9"},
     NULL,
     {"x*asin(x) + sqrt(1 - x^2) - 1 + x*acos(x/2) - sqrt(4 - x^2) + 2 + x*atanh(x) + "
      "log(1 - x^4)/2 - log(1 + x^2) + x*asinh(x) - sqrt(x^2 + 1) + 1 + (x + 2)*acosh(x + 2) - "
      "sqrt((x + 2)^2 - 1) - 2*acosh(2) + sqrt(3) + log(cosh(x)) + x*atan(x)"},
     {POINT(0.5), AT(-0.75, 0.0625)},
     0},
    {{"y' = (1 + log(x))*y", "1", NULL, {"1"}, "1/100", "5"},
     NULL,
     {"x^x"},
     {POINT(0.5), AT(0.01, 0.001), AT(5, 1)},
     0},
};

static void true_value(acb_t out, fixture *f, const known_function *known, slong derivative,
                       const acb_t x, slong prec) {
    if (known->special == NULL) {
        const expr *formula = parse_expression(f->names, known->arguments[0], "x");
        for (slong i = 0; i < derivative; i++) {
            formula = expr_derivative(f->K, formula);
        }
        tree_value(out, f, formula, x, prec);
        return;
    }
    acb_ptr a = pool_acb(&f->memory, 3);
    for (int i = 0; i < 3 && known->arguments[i] != NULL; i++) {
        number_enclose(a + i, f->K, parse_constant(f->names, known->arguments[i]), prec);
    }
    known->special(out, x, a, prec);
}

static bool holds_true_values(fixture *f, const known_function *known, const expansion *e,
                              slong derivative, slong bits) {
    static const double shares[] = {1, 0.3125, -1};
    const slong prec = 2 * bits + 1600;
    arb_ptr t = pool_arb(&f->memory, 2);
    acb_ptr x = pool_acb(&f->memory, 2);
    arb_ptr got = t + 1;
    acb_ptr wanted = x + 1;
    bool holds = true;
    for (int i = 0; i < (e->analytic && e->centre != NULL ? 3 : 2); i++) {
        arb_set_d(t, shares[i]);
        arb_mul_arf(t, t, e->radius, prec);
        expansion_place(acb_realref(x), f, e, t, prec);
        expansion_value(got, f, e, t, prec);
        true_value(wanted, f, known, derivative, x, prec);
        holds =
            holds && arb_is_finite(got) && acb_is_finite(wanted) &&
            arb_overlaps(got, acb_realref(wanted)) &&
            (arb_is_exact(got) || mag_cmp(arb_radref(acb_realref(wanted)), arb_radref(got)) <= 0 ||
             mag_cmp_2exp_si(arb_radref(acb_realref(wanted)), -1500) < 0);
    }
    return holds;
}

static void check_visit(fixture *f, const known_function *known, visit v, slong derivative,
                        slong bits) {
    expansion e;
    expand(&e, f, (site){v.kind, dyadic(f, v.centre)}, v.radius, derivative, bits);
    const char *label =
        pool_format(&f->memory, "%s: site %d at %g, radius %g, derivative %ld",
                    known->given.equation, (int)v.kind, v.centre, v.radius, (long)derivative);
    if (!fixture_is_sound(f, label)) {
        diag_forgive(&f->log);
    } else if (!CHECK(is_tight(f, &e, bits)) ||
               !CHECK(holds_true_values(f, known, &e, derivative, bits))) {
        fprintf(stderr, "    in: %s\n", label);
    }
}

static void check_function(const known_function *known) {
    fixture f;
    if (fixture_open(&f, &known->given)) {
        for (slong k = known->special != NULL ? known->derivative : 0; k <= known->derivative;
             k++) {
            for (int i = 0; i < 7 && known->visits[i].radius > 0; i++) {
                check_visit(&f, known, known->visits[i], k, 64);
                check_visit(&f, known, known->visits[i], k, 256);
            }
        }
    }
    fixture_close(&f);
}

int main(void) {
    for (size_t i = 0; i < sizeof SPECIAL / sizeof *SPECIAL; i++) {
        check_function(&SPECIAL[i]);
    }
    for (size_t i = 0; i < sizeof ELEMENTARY / sizeof *ELEMENTARY; i++) {
        check_function(&ELEMENTARY[i]);
    }
    return check_summary();
}
