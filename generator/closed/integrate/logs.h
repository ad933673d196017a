/* The logarithms in the integral of a rational function, in real form. */
#ifndef FROBGEN_CLOSED_INTEGRATE_LOGS_H
#define FROBGEN_CLOSED_INTEGRATE_LOGS_H

#include "closed/form/scalar.h"

enum { RESIDUE_DEGREE_LIMIT = 4 }; /* of the algebraic numbers that are brought in */

/* power*log(base) + atan_weight*atan(rise/run). If that weight is not zero, base is a multiple of
 * rise^2 + run^2. */
typedef struct {
    poly base;
    const number *power;
    const number *atan_weight;
    poly rise;
    poly run;
} logarithm;

typedef struct {
    logarithm *items;
    slong count;
    ratfun rest; /* what was not integrated, because its residues are too complicated */
} logarithms;

/* The integrand vanishes at infinity, and its poles are simple. */
logarithms logs_of(field *K, ratfun integrand);

#endif
