/* What `leading` leaves unsaid: its O(...), and the distinguished monomials that it leaves open.
 *
 * Monomials are compared by their size as t tends to 0. Where exponents hold run-time parameters,
 * they are compared at the corners and the middle of the ranges. No weight depends on that. */
#ifndef FROBGEN_FROBENIUS_REMAINDER_H
#define FROBGEN_FROBENIUS_REMAINDER_H

#include "frobenius/leading.h"
#include "number/local.h"

/* The terms of `leading` that belong to one block, in the block's variable. */
typedef struct {
    const expr *factor;
    local_series series;
} block_start;

/* The O(...) of a `leading`, which may have none. */
typedef struct remainder_term remainder_term;

/* Sets `terms` to `leading` without its O(...). Both results are valid after a failure too. */
const remainder_term *remainder_split(const expr **terms, const formal_basis *formal,
                                      const expr *leading, const leading_context *context);

/* Whether the term is no larger than the O(...), for any value of the parameters. */
bool remainder_covers(const remainder_term *rest, const formal_block *block,
                      const local_monomial *term);
/* Refuses a distinguished term that it covers for some value. */
void remainder_check_outside(const remainder_term *rest, const formal_block *block,
                             const local_monomial *term);

/* Marks each distinguished monomial of weight 0 that, for some value of the parameters, is smaller
 * than every term of its own exponential size and no larger than the O(...). Returns whether there
 * is one. `starts` has an entry for each block. */
bool remainder_find_open(bool *is_open, const remainder_term *rest, const block_start *starts,
                         const number *const *weights);
void remainder_warn(const remainder_term *rest, const bool *is_open);

#endif
