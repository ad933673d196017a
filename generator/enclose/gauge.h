/* The first terms of the formal fundamental matrix, without its exponentials, powers and logs, make
 * a matrix T(s). The gauge transformation Y = T*Z makes the equation nearly diagonal. These are the
 * bounds of "The gauge transformation" in docs/proof/asymptotic.md, as sizes at the radius. */
#ifndef FROBGEN_ENCLOSE_GAUGE_H
#define FROBGEN_ENCLOSE_GAUGE_H

#include "enclose/irregular.h"

enum { IRREGULAR_ORDER_LIMIT = 10 }; /* of the equation: T has 2^order minors to expand */

typedef struct {
    mag_ptr entries;  /* of T, row by row; row k has the order -k*D */
    mag_ptr response; /* v, the last column of the inverse of T */
    slong response_order;
    mag_ptr coupling; /* what is not diagonal, row by row; its order is 0 */
} gauge_transformation;

/* False, with nothing logged, if T is not shown to be invertible for s up to the radius. */
bool gauge_transformation_bound(gauge_transformation *out, pool *memory, irregular_point *at,
                                const mag_t radius);

#endif
