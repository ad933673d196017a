/* The solution near infinity or an irregular point: the basis of an approach, with the weights that
 * a path finds for it. "Connection" in docs/proof/asymptotic.md explains how. */
#ifndef FROBGEN_ENCLOSE_CONNECTION_H
#define FROBGEN_ENCLOSE_CONNECTION_H

#include "enclose/approach.h"

typedef struct continuation continuation;

/* Derivatives 0 to wanted->depth, into `memory`; NULL after a failure. */
const factored_sum *connection_expand(pool *memory, continuation *y, approach *a,
                                      const basis_request *wanted, slong weight_bits);

typedef enum {
    FAR_SERVED,  /* to about the bits, of its terms or the least norm; or as well as by a path */
    FAR_VAGUE,   /* a weight cannot be told from 0, and no path could go so far */
    FAR_UNSERVED /* a path has to find the value */
} far_outcome;

/* A derivative at x, from expansions that are kept. Nothing is logged. */
far_outcome connection_value(acb_t out, continuation *y, approach *a, spot x, slong derivative,
                             slong bits);

#endif
