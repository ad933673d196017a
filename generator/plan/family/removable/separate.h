/* Writes a number as a sum of products, each of a function of one symbol and one of the others. */
#ifndef FROBGEN_PLAN_FAMILY_REMOVABLE_SEPARATE_H
#define FROBGEN_PLAN_FAMILY_REMOVABLE_SEPARATE_H

#include "number/number.h"

typedef struct {
    const number *own;    /* has no parameter but the symbol */
    const number *others; /* does not have the symbol */
} separate_term;

/* `mixed` times the sum of the terms. */
typedef struct {
    const number *mixed; /* the factors that do not come apart */
    separate_term *terms;
    slong count;
} separation;

separation separate(field *K, const number *value, const char *symbol);

#endif
