/* Boost.Math's functions, computed in their own type, for callers in C. */
#ifndef FROBGEN_TESTS_BENCH_BOOST_PEERS_H
#define FROBGEN_TESTS_BENCH_BOOST_PEERS_H

#ifdef __cplusplus
extern "C" {
#endif

double boost_j0(double x);
float boost_j0_float(float x);
double boost_y0(double x);
double boost_j_third(double x);
double boost_airy(double x);
double boost_j_any(double nu, double x);
double boost_kummer(double a, double b, double x);
double boost_gauss(double a, double b, double c, double x);

#ifdef __cplusplus
}
#endif

#endif
