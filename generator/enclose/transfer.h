/* Follows a whole basis of solutions from one point to another, where enclosure.h follows one
 * solution. Failures go to the log of the equation's field. */
#ifndef FROBGEN_ENCLOSE_TRANSFER_H
#define FROBGEN_ENCLOSE_TRANSFER_H

#include "base/flint_poly.h"
#include "frobenius/formal.h"

typedef struct transfer transfer;

/* From the solutions of `from` whose weights agree with `known`, which has NULL for one that is
 * open. With `is_analytic` they all are, and are followed to either side. `to` is at an ordinary
 * point; or it is asymptotic, and then `from` is at one. All must outlast the transfer. */
transfer *transfer_open(const local_basis *from, const number *const *known, bool is_analytic,
                        const formal_basis *to);

/* Each matrix takes (weights, 1) to the first Taylor coefficients at one x: `near` for the weights
 * of `from`, ignoring those that are known, and `far` for those of `to`. That x is the point of
 * `to` if it is ordinary. Otherwise it is as far out as `bits` take, and the true solutions behind
 * `far` may differ from one call to the next by exponentially smaller ones.
 *
 * Returns the bits of `near`, which are more than asked if the columns of `far` differ in size. */
slong transfer_matrices(acb_mat_t near, acb_mat_t far, transfer *way, slong bits);

#endif
