/* The fields of a spec for each function of references.h. */
#ifndef FROBGEN_TESTS_EMITTED_FIELDS_H
#define FROBGEN_TESTS_EMITTED_FIELDS_H

#define BESSEL(nu) "equation = [[x^2*y'' + x*y' + (x^2 - (" nu ")^2)*y = 0]], "
#define J0 BESSEL("0") "leading = '1', "
#define J1 BESSEL("1") "leading = 'x/2', "
#define J5 BESSEL("5") "leading = 'x^5/3840', "
#define J_THIRD BESSEL("1/3") "leading = '(x/2)^(1/3)/gamma(4/3)', "
#define Y0 BESSEL("0") "leading = '2/pi*(log(x/2) + euler)', "
#define Y1 BESSEL("1") "leading = '-2/(pi*x) + x/pi*(log(x/2) + euler - 1/2)', "
#define K0 "equation = [[x*y'' + y' - x*y = 0]], leading = '-log(x/2) - euler', "
#define AI "equation = [[y'' = x*y]], initial = { '3^(-2/3)/gamma(2/3)', '-3^(-1/3)/gamma(1/3)' }, "
#define ERFC "equation = [[y'' + 2*x*y' = 0]], initial = { 1, '-2/sqrt(pi)' }, "
#define EXP "equation = [[y' = y]], initial = { 1 }, "
#define SIN "equation = [[y'' = -y]], initial = { 0, 1 }, "
#define SI "equation = [[x*y' = sin(x)]], leading = '0', "
#define VERSINE "equation = [[y'' + y = 1]], initial = { 0, 0 }, "
#define COS_2_LOG "equation = [[x^2*y'' + x*y' + 4*y = 0]], leading = 'cos(2*log(x))', "
#define X_SIN_LOG "equation = [[x^2*y'' - x*y' + 2*y = 0]], leading = 'x*sin(log(x))', "
#define ELLIPTIC_K "equation = [[x*(1 - x)*y'' + (1 - 2*x)*y' - y/4 = 0]], leading = 'pi/2', "
#define P5 "equation = [[(1 - x^2)*y'' - 2*x*y' + 30*y = 0]], initial = { 0, '15/8' }, "
#define EXP_OF_INVERSE "equation = [[x^2*y' + y = 0]], point = 'infinity', leading = '1', "
#define K0_FROM_INFINITY                                                                           \
    "equation = [[x*y'' + y' - x*y = 0]], point = 'infinity', leading = "                          \
    "'sqrt(pi/(2*x))*exp(-x)', "
#define ATAN "equation = [[(1 + x^2)*y' = 1]], initial = { 0 }, "
#define LOG "equation = [[x*y' = 1]], point = 1, initial = { 0 }, "
#define FLAT "equation = [[x^2*y' = y]], leading = 'exp(-1/x)', "
#define SI_RATIONAL "equation = [[x*y''' + 2*y'' + x*y' = 0]], leading = 'x', "
#define MIXED(size) "tolerance = { rel = " size ", abs = " size " }, "
#define ULP(count) "tolerance = { ulp = " count " }, "

#endif
