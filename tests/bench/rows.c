/* The table of functions, each with its value from Arb and its peers. */
#include "rows.h"

#include <math.h>
#include <string.h>

#include <gsl/gsl_sf.h>

#include "../support/tridiagonal.h"
#include "base/flint_poly.h"
#include "boost_peers.h"

#define EXACT_BESSEL(name, kind, thirds)                                                           \
    static void name(arb_t y, const arb_t x, slong prec) {                                         \
        exact_bessel(y, kind, thirds, x, prec);                                                    \
    }

static void exact_bessel(arb_t y, void (*kind)(arb_t, const arb_t, const arb_t, slong),
                         slong thirds, const arb_t x, slong prec) {
    arb_t order;
    arb_init(order);
    arb_set_si(order, thirds);
    arb_div_si(order, order, 3, prec);
    kind(y, order, x, prec);
    arb_clear(order);
}

EXACT_BESSEL(exact_j0, arb_hypgeom_bessel_j, 0)
EXACT_BESSEL(exact_j1, arb_hypgeom_bessel_j, 3)
EXACT_BESSEL(exact_j_third, arb_hypgeom_bessel_j, 1)
EXACT_BESSEL(exact_y0, arb_hypgeom_bessel_y, 0)
EXACT_BESSEL(exact_i0, arb_hypgeom_bessel_i, 0)
EXACT_BESSEL(exact_k0, arb_hypgeom_bessel_k, 0)
EXACT_BESSEL(exact_k_third, arb_hypgeom_bessel_k, 1)

static void exact_ai(arb_t y, const arb_t x, slong prec) {
    arb_hypgeom_airy(y, NULL, NULL, NULL, x, prec);
}

static void exact_bi(arb_t y, const arb_t x, slong prec) {
    arb_hypgeom_airy(NULL, NULL, y, NULL, x, prec);
}

/* sqrt(pi)/2 * exp(-x^2) * erfi(x) */
static void exact_dawson(arb_t y, const arb_t x, slong prec) {
    arb_t factor;
    arb_init(factor);
    arb_hypgeom_erfi(y, x, prec);
    arb_sqr(factor, x, prec);
    arb_exp(factor, factor, prec);
    arb_div(y, y, factor, prec);
    arb_const_sqrt_pi(factor, prec);
    arb_mul(y, y, factor, prec);
    arb_mul_2exp_si(y, y, -1);
    arb_clear(factor);
}

/* pi/(2 * agm(1, sqrt(1 - x))) */
static void exact_elliptic_k(arb_t y, const arb_t x, slong prec) {
    arb_t mean;
    arb_init(mean);
    arb_one(y);
    arb_sub(mean, y, x, prec);
    arb_sqrt(mean, mean, prec);
    arb_agm(mean, y, mean, prec);
    arb_const_pi(y, prec);
    arb_div(y, y, mean, prec);
    arb_mul_2exp_si(y, y, -1);
    arb_clear(mean);
}

/* At q = 5. Its Fourier coefficients are found once, and kept until the program ends. */
static void exact_ce2(arb_t y, const arb_t x, slong prec) {
    static pool memory;
    static mathieu_series series;
    if (series.c == NULL) {
        arb_set_si(y, 5);
        series = mathieu_series_of(&memory, false, 2, y);
    }
    mathieu_value(y, &series, x, prec);
}

/* erfc(-x/sqrt(2))/2 */
static void exact_phi(arb_t y, const arb_t x, slong prec) {
    arb_sqrt_ui(y, 2, prec);
    arb_div(y, x, y, prec);
    arb_neg(y, y);
    arb_hypgeom_erfc(y, y, prec);
    arb_mul_2exp_si(y, y, -1);
}

static void exact_gelu(arb_t y, const arb_t x, slong prec) {
    exact_phi(y, x, prec);
    arb_mul(y, y, x, prec);
}

static void exact_log_phi(arb_t y, const arb_t x, slong prec) {
    exact_phi(y, x, prec);
    arb_log(y, y, prec);
}

/* The formulas as they are usually written on libm. */
static double libm_gelu(double x) {
    return x * (1 + erf(x * M_SQRT1_2)) / 2;
}

static float libm_geluf(float x) {
    return x * (1 + erff(x * (float)M_SQRT1_2)) / 2;
}

static double libm_log_phi(double x) {
    return log(erfc(-x * M_SQRT1_2) / 2);
}

static float libm_log_phif(float x) {
    return logf(erfcf(-x * (float)M_SQRT1_2) / 2);
}

/* Defines NAME and NAMEf as a call of x and `mode`. GSL computes in double alone, but some of its
 * functions take a mode that asks for less precision. */
#define GSL_PEER(name, call)                                                                       \
    static double name(double x) {                                                                 \
        const gsl_mode_t mode = GSL_PREC_DOUBLE;                                                   \
        return (void)mode, call;                                                                   \
    }                                                                                              \
    static float name##f(float x) {                                                                \
        const gsl_mode_t mode = GSL_PREC_SINGLE;                                                   \
        return (void)mode, (float)(call);                                                          \
    }

GSL_PEER(gsl_j0, gsl_sf_bessel_J0(x))
GSL_PEER(gsl_j1, gsl_sf_bessel_J1(x))
GSL_PEER(gsl_j_third, gsl_sf_bessel_Jnu(1.0 / 3, x))
GSL_PEER(gsl_y0, gsl_sf_bessel_Y0(x))
GSL_PEER(gsl_i0, gsl_sf_bessel_I0(x))
GSL_PEER(gsl_k0, gsl_sf_bessel_K0(x))
GSL_PEER(gsl_k_third, gsl_sf_bessel_Knu(1.0 / 3, x))
GSL_PEER(gsl_ai, gsl_sf_airy_Ai(x, mode))
GSL_PEER(gsl_bi, gsl_sf_airy_Bi(x, mode))
GSL_PEER(gsl_erf, gsl_sf_erf(x))
GSL_PEER(gsl_erfc, gsl_sf_erfc(x))
GSL_PEER(gsl_dawson, gsl_sf_dawson(x))
GSL_PEER(gsl_si, gsl_sf_Si(x))
GSL_PEER(gsl_ei, gsl_sf_expint_Ei(x))
GSL_PEER(gsl_elliptic_k, gsl_sf_ellint_Kcomp(sqrt((double)x), mode))
GSL_PEER(gsl_ce2, gsl_sf_mathieu_ce(2, 5, x))

#define BOTH(name)                                                                                 \
    { name, name##f }

#define LINE "-math.huge, math.huge"
#define RIGHT "0, math.huge"
#define AIRY "-1e6, math.huge"

/* clang-format off */
const row rows[] = {
    {"j0_series", "One series for J0", "bessel_j(0)", "0, 2", 0, 2, exact_j0,
     .peers = {BOTH(j0), BOTH(gsl_j0), BOTH(boost_j0)}, .targets = {2.5, 28},
     .series_tolerance = 2e-15},
    {"j0", "J0", "bessel_j(0)", LINE, 0, 50, exact_j0,
     .peers = {BOTH(j0), BOTH(gsl_j0), BOTH(boost_j0)}, .targets = {8, 25}},
    {"j0_far", "J0", "bessel_j(0)", LINE, 50, 10000, exact_j0,
     .peers = {BOTH(j0), BOTH(gsl_j0), BOTH(boost_j0)}, .targets = {1.5, 8}},
    {"j1", "J1", "bessel_j(1)", LINE, 0, 50, exact_j1,
     .peers = {BOTH(j1), BOTH(gsl_j1), BOTH(boost_j1)}},
    {"j_third", "J of order 1/3", "bessel_j('1/3')", RIGHT, 0, 50, exact_j_third,
     .peers = {[GSL] = BOTH(gsl_j_third), BOTH(boost_j_third)}},
    {"y0", "Y0", "bessel_y(0)", RIGHT, 0, 50, exact_y0,
     .peers = {BOTH(y0), BOTH(gsl_y0), BOTH(boost_y0)}},
    {"i0", "I0", "bessel_i(0)", LINE, 0, 30, exact_i0,
     .peers = {[GSL] = BOTH(gsl_i0), BOTH(boost_i0)}},
    {"k0", "K0", "bessel_k(0)", RIGHT, 0, 30, exact_k0,
     .peers = {[GSL] = BOTH(gsl_k0), BOTH(boost_k0)}},
    {"k_third", "K of order 1/3", "bessel_k('1/3')", RIGHT, 0, 10, exact_k_third,
     .peers = {[GSL] = BOTH(gsl_k_third), BOTH(boost_k_third)}},
    {"ai", "Ai", "airy_ai()", AIRY, -10, 10, exact_ai,
     .peers = {[GSL] = BOTH(gsl_ai), BOTH(boost_ai)}, .targets = {30, 80}},
    {"bi", "Bi", "airy_bi()", AIRY, -10, 10, exact_bi,
     .peers = {[GSL] = BOTH(gsl_bi), BOTH(boost_bi)}},
    {"erf", "erf", "erf()", LINE, -4, 4, arb_hypgeom_erf,
     .peers = {BOTH(erf), BOTH(gsl_erf), BOTH(boost_erf)},
     .vector_name = "erf", .sleef_accuracy = "u10", .must_lead_libmvec = true},
    {"erf_wide", "erf", "erf()", LINE, -9, 9, arb_hypgeom_erf,
     .peers = {BOTH(erf), BOTH(gsl_erf), BOTH(boost_erf)}, .targets = {NAN, NAN},
     .vector_name = "erf", .sleef_accuracy = "u10"},
    {"erfc", "erfc", "erfc()", LINE, -4, 9, arb_hypgeom_erfc,
     .peers = {BOTH(erfc), BOTH(gsl_erfc), BOTH(boost_erfc)},
     .vector_name = "erfc", .sleef_accuracy = "u15", .must_lead_libmvec = true},
    {"erfc_wide", "erfc", "erfc()", LINE, -6, 27, arb_hypgeom_erfc,
     .peers = {BOTH(erfc), BOTH(gsl_erfc), BOTH(boost_erfc)}, .targets = {NAN, NAN},
     .vector_name = "erfc", .sleef_accuracy = "u15"},
    {"dawson", "Dawson's integral", "dawson()", LINE, -10, 10, exact_dawson,
     .peers = {[GSL] = BOTH(gsl_dawson)}},
    {"si", "Si", "si()", LINE, 0, 50, arb_hypgeom_si,
     .peers = {[GSL] = BOTH(gsl_si)}},
    {"ei", "Ei", "ei()", RIGHT, 0, 30, arb_hypgeom_ei,
     .peers = {[GSL] = BOTH(gsl_ei), BOTH(boost_ei)}},
    {"elliptic_k", "elliptic K", "elliptic_k()", "-math.huge, 1", 0, 1, exact_elliptic_k,
     .peers = {[GSL] = BOTH(gsl_elliptic_k), BOTH(boost_elliptic_k)}},
    {"mathieu_ce2", "Mathieu's ce2, q = 5", "mathieu_ce(2, 5)", "'-pi', 'pi'", 0, 3, exact_ce2,
     .peers = {[GSL] = BOTH(gsl_ce2)}, .targets = {30, 30}},
    {"gelu", "GELU", NULL, LINE, -5, 5, exact_gelu,
     .peers = {BOTH(libm_gelu)}, .targets = {3, 3}, .formula = "x*(1 + erf(x/sqrt(2)))/2"},
    {"tanh", "tanh", NULL, LINE, -5, 5, arb_tanh,
     .peers = {BOTH(tanh)}, .targets = {3, 3}, .formula = "tanh(x)",
     .vector_name = "tanh", .sleef_accuracy = "u35"},
    {"log_phi", "log Phi", NULL, LINE, -10, 5, exact_log_phi,
     .peers = {BOTH(libm_log_phi)}, .targets = {3, 3}, .formula = "log(normal_cdf(x))"},
    {.name = NULL},
};
/* clang-format on */

const row *row_named(const char *name) {
    const row *found = rows;
    while (strcmp(found->name, name) != 0) {
        found++;
    }
    return found;
}
