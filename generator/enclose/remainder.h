/* The error of one formal series that is cut off, and of its derivatives. */
#ifndef FROBGEN_ENCLOSE_REMAINDER_H
#define FROBGEN_ENCLOSE_REMAINDER_H

#include "enclose/gauge.h"

typedef struct {
    irregular_point *at;
    const gauge_transformation *transformation; /* not read for a series that ends */
    const ray *along;
    mag_srcptr radius; /* in s */
    slong depth;
    slong bits; /* to which the coefficients are enclosed */
} remainder_setting;

/* Derivatives 0 to `depth`, with respect to x, of one actual solution. Its error is of the order of
 * term `known` of the series, unless that ends. False if the bound fails. */
bool remainder_enclose(factored_series *out, pool *memory, const remainder_setting *setting,
                       irregular_series *f, slong known);

#endif
