/* Every entry of the catalog on its whole domain, with what Arb cannot be asked: its limits, and
 * the amplitude of its oscillation. */
#ifndef FROBGEN_TESTS_EMITTED_WHOLE_H
#define FROBGEN_TESTS_EMITTED_WHOLE_H

#include <math.h>

#include "support/catalog.h"

typedef struct {
    const char *name;
    catalog_reference *wanted;
    const char *arguments;
    double low, high;
    double limits[2];    /* at ends that are infinite, or at which the function is */
    double amplitude[2]; /* it is at most [0]*|x|^[1], where it needs a floor */
} whole_entry;

#define ENTRY(name) #name, name
#define INF ((double)INFINITY)
#define LINE -INF, INF
#define HALF_PI_LIMIT 1.5707963267948966

static const whole_entry WHOLE_ENTRIES[] = {
    {ENTRY(bessel_j), "0", LINE, {0, 0}, {0.81, -0.5}},
    {ENTRY(bessel_j), "1/3", 0, INF, {0, 0}, {0.81, -0.5}},
    {ENTRY(bessel_j), "-3", LINE, {0, 0}, {0.85, -0.5}},
    {ENTRY(bessel_y), "0", 0, INF, {-INF, 0}, {0.81, -0.5}},
    {ENTRY(bessel_y), "2", 0, INF, {-INF, 0}, {0.85, -0.5}},
    {ENTRY(bessel_y), "1/3", 0, INF, {-INF, 0}, {0.81, -0.5}},
    {ENTRY(bessel_i), "1", LINE, {-INF, INF}},
    {ENTRY(bessel_i), "-1/3", 0, INF, {INF, INF}},
    {ENTRY(bessel_k), "0", 0, INF, {INF, 0}},
    {ENTRY(bessel_k), "2", 0, INF, {INF, 0}},
    {ENTRY(bessel_k), "1/3", 0, INF, {INF, 0}},
    {ENTRY(spherical_j), "2", LINE, {0, 0}, {1.1, -1}},
    {ENTRY(spherical_y), "1", 0, INF, {-INF, 0}, {1.1, -1}},
    {ENTRY(spherical_y), "1", -INF, 0, {0, -INF}, {1.1, -1}},
    {ENTRY(spherical_i), "1", LINE, {-INF, INF}},
    {ENTRY(spherical_k), "1", 0, INF, {INF, 0}},
    {"airy_ai", decaying_airy, "", -1e6, INF, {0, 0}, {0.57, -0.25}},
    {ENTRY(airy_bi), "", -1e6, INF, {0, INF}, {0.57, -0.25}},
    {ENTRY(struve_h), "0", LINE, {0, 0}, {0.81, -0.5}},
    {ENTRY(struve_h), "1", LINE, {0.63661977236758134, 0.63661977236758134}},
    {ENTRY(struve_h), "1/2", 0, INF, {0, 0}, {0.81, -0.5}},
    {ENTRY(struve_l), "0", LINE, {-INF, INF}},
    {ENTRY(legendre_p), "3", LINE, {-INF, INF}},
    {ENTRY(legendre_p), "1/3", -1, INF, {-INF, INF}},
    {ENTRY(legendre_q), "2", -1, 1, {-INF, INF}},
    {ENTRY(chebyshev_t), "4", LINE, {INF, INF}},
    {ENTRY(chebyshev_t), "1/3", -1, INF, {0, INF}},
    {ENTRY(chebyshev_t), "3/2", -1, INF, {0, INF}},
    {ENTRY(chebyshev_u), "1/3", -1, INF, {-INF, INF}},
    {ENTRY(hermite), "3", LINE, {-INF, INF}},
    {ENTRY(hermite), "1/2", LINE, {-INF, INF}},
    {ENTRY(hermite), "-2", LINE, {INF, 0}},
    {ENTRY(laguerre), "3 2", LINE, {INF, -INF}},
    {ENTRY(laguerre), "1/2", LINE, {INF, -INF}},
    {ENTRY(laguerre), "-2", LINE, {0, INF}},
    {ENTRY(binomial), "1/3", -1, INF, {0, INF}},
    {ENTRY(binomial), "-2", -1, INF, {INF, 0}},
    {ENTRY(hyp0f1), "3/2", -1e12, INF, {0, INF}, {0.51, -0.5}},
    {ENTRY(hyp1f1), "1/3 3/2", LINE, {0, INF}},
    {ENTRY(hyp1f1), "-1/2 -5/2", LINE, {0, INF}},
    {ENTRY(hyp2f1), "1/3 1/2 2", -INF, 1, {0, 0}},
    {ENTRY(hyp2f1), "-3/4 1/2 -11/4", -INF, 1, {0, INF}},
    {ENTRY(tricomi_u), "1/3 1/2", 0, INF, {0, 0}},
    {ENTRY(tricomi_u), "3/2 2", 0, INF, {INF, 0}},
    {ENTRY(tricomi_u), "-1/2 -1", 0, INF, {0, INF}},
    {ENTRY(tricomi_u), "-2 1/2", LINE, {INF, INF}},
    {ENTRY(whittaker_m), "1/3 1/4", 0, INF, {0, INF}},
    {ENTRY(whittaker_m), "3 3/2", 0, INF, {0, 0}},
    {ENTRY(whittaker_w), "1/3 1/4", 0, INF, {0, 0}},
    {ENTRY(whittaker_w), "1 1", 0, INF, {INF, 0}},
    {ENTRY(parabolic_d), "1/2", LINE, {-INF, 0}},
    {ENTRY(parabolic_d), "3", LINE, {0, 0}},
    {ENTRY(coulomb_f), "0 2", 0, INF, {0, NAN}, {1.1, 0}},
    {ENTRY(coulomb_g), "0 2", 0, INF, {0, NAN}, {1.1, 0}},
    {ENTRY(coulomb_g), "1 -1/2", 0, INF, {INF, NAN}, {1.1, 0}},
    {"elliptic_k", complete_k, "", -INF, 1, {0, INF}},
    {ENTRY(elliptic_e), "", -INF, 1, {INF, 0}},
    {ENTRY(dilog), "", -INF, 1, {-INF, 0}},
    {"erf", error_function, "", LINE, {-1, 1}},
    {"erfc", complement, "", LINE, {2, 0}},
    {ENTRY(erfcx), "", LINE, {INF, 0}},
    {ENTRY(dawson), "", LINE, {0, 0}},
    {ENTRY(si), "", LINE, {-HALF_PI_LIMIT, HALF_PI_LIMIT}},
    {ENTRY(ci), "", 0, INF, {-INF, 0}, {1.1, -1}},
    {ENTRY(ei), "", 0, INF, {-INF, INF}},
    {ENTRY(ei), "", -INF, 0, {0, -INF}},
    {ENTRY(expint_e), "1", 0, INF, {INF, 0}},
    {ENTRY(expint_e), "5/2", 0, INF, {0, 0}},
    {ENTRY(expint_e), "3", 0, INF, {0, 0}},
    {ENTRY(fresnel_s), "", LINE, {-0.5, 0.5}},
    {ENTRY(fresnel_c), "", LINE, {-0.5, 0.5}},
    {ENTRY(normal_pdf), "", LINE, {0, 0}},
    {ENTRY(normal_cdf), "", LINE, {0, 1}},
    {ENTRY(normal_sf), "", LINE, {1, 0}},
    {ENTRY(gamma_p), "1/3", 0, INF, {0, 1}},
    {ENTRY(gamma_q), "5/2", 0, INF, {0, 0}},
    {ENTRY(kelvin_kei), "0", 0, INF, {0, 0}, {1.3, -0.5}},
    {ENTRY(beta_i), "1/2 5/2", 0, 1}};

#endif
