/* Boost.Math at its fastest: no promotion to a wider type, and integer orders passed as such. */
#include "boost_peers.h"

#include <boost/math/special_functions/airy.hpp>
#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/hypergeometric_1F1.hpp>
#include <boost/math/special_functions/hypergeometric_pFq.hpp>

namespace policies = boost::math::policies;
using unpromoted =
    policies::policy<policies::promote_double<false>, policies::promote_float<false>>;

double boost_j0(double x) {
    return boost::math::cyl_bessel_j(0, x, unpromoted());
}

float boost_j0_float(float x) {
    return static_cast<float>(boost::math::cyl_bessel_j(0, x, unpromoted()));
}

double boost_y0(double x) {
    return boost::math::cyl_neumann(0, x, unpromoted());
}

double boost_j_third(double x) {
    return boost::math::cyl_bessel_j(1.0 / 3, x, unpromoted());
}

double boost_airy(double x) {
    return boost::math::airy_ai(x, unpromoted());
}

double boost_j_any(double nu, double x) {
    return boost::math::cyl_bessel_j(nu, x, unpromoted());
}

double boost_kummer(double a, double b, double x) {
    return boost::math::hypergeometric_1F1(a, b, x, unpromoted());
}

double boost_gauss(double a, double b, double c, double x) {
    return boost::math::hypergeometric_pFq({a, b}, {c}, x, static_cast<double *>(nullptr),
                                           unpromoted());
}
