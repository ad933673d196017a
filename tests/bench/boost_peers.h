/* Boost.Math's functions, computed in their own type, for callers in C. */
#ifndef FROBGEN_TESTS_BENCH_BOOST_PEERS_H
#define FROBGEN_TESTS_BENCH_BOOST_PEERS_H

#ifdef __cplusplus
extern "C" {
#endif

double boost_j0(double x), boost_j1(double x), boost_j_third(double x), boost_y0(double x);
float boost_j0f(float x), boost_j1f(float x), boost_j_thirdf(float x), boost_y0f(float x);

double boost_i0(double x), boost_k0(double x), boost_k_third(double x);
float boost_i0f(float x), boost_k0f(float x), boost_k_thirdf(float x);

double boost_ai(double x), boost_bi(double x), boost_erf(double x), boost_erfc(double x);
float boost_aif(float x), boost_bif(float x), boost_erff(float x), boost_erfcf(float x);

double boost_ei(double x), boost_elliptic_k(double x);
float boost_eif(float x), boost_elliptic_kf(float x);

double boost_j_any(double nu, double x), boost_k_any(double nu, double x);
double boost_kummer(double a, double b, double x);
double boost_gauss(double a, double b, double c, double x);

#ifdef __cplusplus
}
#endif

#endif
