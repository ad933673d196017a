/* Recognises the equations of Bessel, Airy, Kummer and Gauss. */
#ifndef FROBGEN_CLOSED_NAMED_H
#define FROBGEN_CLOSED_NAMED_H

#include "closed/form/form.h"

typedef enum { NAMED_NONE, NAMED_BESSEL, NAMED_AIRY, NAMED_KUMMER, NAMED_GAUSS } named_family;

typedef enum {
    SPECIAL_BESSEL_J,
    SPECIAL_BESSEL_Y,
    SPECIAL_BESSEL_I,
    SPECIAL_BESSEL_K,
    SPECIAL_AIRY_AI,
    SPECIAL_AIRY_BI,
    SPECIAL_KUMMER_M,
    SPECIAL_KUMMER_U,
    SPECIAL_GAUSS_F
} special_function;

/* factor*u(argument), where u is function(indices..., .) and solves u'' + P*u' + Q*u = 0. P and Q
 * are taken at the argument. */
typedef struct {
    form factor;
    special_function function;
    const number *indices[3];
    slong index_count;
    form argument;
    form P, Q;
} named_solution;

typedef struct {
    named_family family;
    named_solution solutions[2];
} named_basis;

/* For y'' + p*y' + q*y = 0 with the normal form z'' = r*z, when it has no Liouvillian solution; the
 * two are then independent. Each is checked by substitution. It never fails. */
named_basis named_recognise(field *K, ratfun p, ratfun q, ratfun r);

#endif
