/* Boost.Math at its fastest: no promotion to a wider type, and integer orders passed as such. */
#include "boost_peers.h"

#include <cmath>

#include <boost/math/special_functions/airy.hpp>
#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/ellint_1.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/expint.hpp>
#include <boost/math/special_functions/hypergeometric_1F1.hpp>
#include <boost/math/special_functions/hypergeometric_pFq.hpp>

namespace policies = boost::math::policies;
using unpromoted =
    policies::policy<policies::promote_double<false>, policies::promote_float<false>>;

/* Defines NAME and NAMEf as a call, in which x has the type `real`. */
#define IN_BOTH_TYPES(name, call)                                                                  \
    IN_TYPE(double, name, call)                                                                    \
    IN_TYPE(float, name##f, call)
#define IN_TYPE(type, name, call)                                                                  \
    type name(type x) {                                                                            \
        using real = type;                                                                         \
        return static_cast<real>(boost::math::call);                                               \
    }

IN_BOTH_TYPES(boost_j0, cyl_bessel_j(0, x, unpromoted()))
IN_BOTH_TYPES(boost_j1, cyl_bessel_j(1, x, unpromoted()))
IN_BOTH_TYPES(boost_j_third, cyl_bessel_j(real{1} / 3, x, unpromoted()))
IN_BOTH_TYPES(boost_y0, cyl_neumann(0, x, unpromoted()))
IN_BOTH_TYPES(boost_i0, cyl_bessel_i(0, x, unpromoted()))
IN_BOTH_TYPES(boost_k0, cyl_bessel_k(0, x, unpromoted()))
IN_BOTH_TYPES(boost_k_third, cyl_bessel_k(real{1} / 3, x, unpromoted()))
IN_BOTH_TYPES(boost_ai, airy_ai(x, unpromoted()))
IN_BOTH_TYPES(boost_bi, airy_bi(x, unpromoted()))
IN_BOTH_TYPES(boost_erf, erf(x, unpromoted()))
IN_BOTH_TYPES(boost_erfc, erfc(x, unpromoted()))
IN_BOTH_TYPES(boost_ei, expint(x, unpromoted()))
IN_BOTH_TYPES(boost_elliptic_k, ellint_1(std::sqrt(x), unpromoted()))

double boost_j_any(double nu, double x) {
    return boost::math::cyl_bessel_j(nu, x, unpromoted());
}

double boost_k_any(double nu, double x) {
    return boost::math::cyl_bessel_k(nu, x, unpromoted());
}

double boost_kummer(double a, double b, double x) {
    return boost::math::hypergeometric_1F1(a, b, x, unpromoted());
}

double boost_gauss(double a, double b, double c, double x) {
    return boost::math::hypergeometric_pFq({a, b}, {c}, x, static_cast<double *>(nullptr),
                                           unpromoted());
}
