/* The largest radius at which something holds. */
#ifndef FROBGEN_FORMULA_SEARCH_H
#define FROBGEN_FORMULA_SEARCH_H

#include "base/flint.h"

typedef enum { RADIUS_HOLDS, RADIUS_TOO_WIDE, RADIUS_HOPELESS } radius_verdict;

typedef struct {
    radius_verdict (*test)(void *context, const mag_t radius);
    void *context;
    slong first; /* the radius 2^first is tried first, */
    slong least; /* and none below 2^least */
    slong most;  /* or above 2^most */
    slong bits;  /* that the result has after its first */
} radius_search;

/* The result has passed the test, or is 0. It is the largest if smaller ones pass too. */
void search_radius(mag_t out, radius_search wanted);

#endif
