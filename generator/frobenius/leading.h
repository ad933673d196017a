/* Reads a solution's weights from the start of its expansion. */
#ifndef FROBGEN_FROBENIUS_LEADING_H
#define FROBGEN_FROBENIUS_LEADING_H

#include "frobenius/formal.h"

typedef struct {
    const char *name;
    const number *ends[2];
} parameter_range;

typedef struct {
    const expr *order;             /* the g of O(g) in `leading`, or NULL */
    bool is_complete;              /* what it omits is known to be meant as 0 */
    bool is_complex;               /* it need not be in real form */
    const parameter_range *ranges; /* of the parameters that are free */
    slong range_count;
} leading_context;

/* The coefficients of `leading`, a tree in x, on the distinguished monomials.
 * Its other terms must agree with the solution that those give: every term of a finite sum, and
 * otherwise those up to the highest exponent; but none that its O(...) covers. It warns of an
 * omitted monomial that is smaller than every term, unless it is larger than the O(...).
 * It fails if a solution of the homogeneous equation is exponentially smaller than this one. */
const number *const *leading_weights(const formal_basis *formal, const expr *leading,
                                     const leading_context *context);

#endif
