/* The table of functions, each with its value from Arb and its peers. */
#include "rows.h"

#include <math.h>

#include <gsl/gsl_sf_airy.h>
#include <gsl/gsl_sf_bessel.h>

#include "boost_peers.h"

static void exact_bessel(arb_t y, void (*kind)(arb_t, const arb_t, const arb_t, slong),
                         slong thirds, const arb_t x, slong prec) {
    arb_t order;
    arb_init(order);
    arb_set_si(order, thirds);
    arb_div_si(order, order, 3, prec);
    kind(y, order, x, prec);
    arb_clear(order);
}

static void exact_j0(arb_t y, const arb_t x, slong prec) {
    exact_bessel(y, arb_hypgeom_bessel_j, 0, x, prec);
}

static void exact_y0(arb_t y, const arb_t x, slong prec) {
    exact_bessel(y, arb_hypgeom_bessel_y, 0, x, prec);
}

static void exact_j_third(arb_t y, const arb_t x, slong prec) {
    exact_bessel(y, arb_hypgeom_bessel_j, 1, x, prec);
}

static void exact_airy(arb_t y, const arb_t x, slong prec) {
    arb_hypgeom_airy(y, NULL, NULL, NULL, x, prec);
}

static float gsl_j0_float(float x) {
    return (float)gsl_sf_bessel_J0(x);
}

static double gsl_j_third(double x) {
    return gsl_sf_bessel_Jnu(1.0 / 3, x);
}

static double gsl_airy(double x) {
    return gsl_sf_airy_Ai(x, GSL_PREC_DOUBLE);
}

const row rows[] = {
    {
        .title = "J0 on [0, 2], one series, rel 2e-15",
        .stem = "j0_series",
        .high = 2,
        .tolerance = 2e-15 * 0x1p53,
        .scalar_target = 1.5,
        .batch_target = 15,
        .exact = exact_j0,
        .peers = {{"libm", .on_double = j0},
                  {"GSL", .on_double = gsl_sf_bessel_J0},
                  {"Boost", .on_double = boost_j0}},
    },
    {
        .title = "J0 on [0, 50]",
        .stem = "j0",
        .high = 50,
        .tolerance = 4,
        .scalar_target = 5,
        .batch_target = 14,
        .exact = exact_j0,
        .peers = {{"libm", .on_double = j0},
                  {"GSL", .on_double = gsl_sf_bessel_J0},
                  {"Boost", .on_double = boost_j0}},
    },
    {
        .title = "Ai on [-10, 10]",
        .stem = "airy",
        .low = -10,
        .high = 10,
        .tolerance = 4,
        .scalar_target = 18,
        .batch_target = 50,
        .exact = exact_airy,
        .peers = {{"GSL", .on_double = gsl_airy}, {"Boost", .on_double = boost_airy}},
    },
    {
        .title = "J of order 1/3 on [0, 50]",
        .stem = "j_third",
        .high = 50,
        .tolerance = 4,
        .scalar_target = 30,
        .batch_target = 80,
        .exact = exact_j_third,
        .peers = {{"GSL", .on_double = gsl_j_third}, {"Boost", .on_double = boost_j_third}},
    },
    {
        .title = "Y0 on [0, 50]",
        .stem = "y0",
        .high = 50,
        .tolerance = 4,
        .exact = exact_y0,
        .peers = {{"libm", .on_double = y0},
                  {"GSL", .on_double = gsl_sf_bessel_Y0},
                  {"Boost", .on_double = boost_y0}},
    },
    {
        .title = "J0 on [0, 50], float",
        .stem = "j0_float",
        .type = TYPE_FLOAT,
        .high = 50,
        .tolerance = 4,
        .exact = exact_j0,
        .peers = {{"libm", .on_float = j0f},
                  {"GSL", .on_float = gsl_j0_float},
                  {"Boost", .on_float = boost_j0_float}},
    },
    {.title = NULL},
};
