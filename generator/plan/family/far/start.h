/* The start of a family that is pinned at infinity: its expansion there, with a proved remainder,
 * which serves from some |x| on. Steps run inward from there. docs/proof/family-infinity.md says
 * what is proved. */
#ifndef FROBGEN_PLAN_FAMILY_FAR_START_H
#define FROBGEN_PLAN_FAMILY_FAR_START_H

#include "plan/family/far/remainder.h"
#include "plan/family/tail.h"

/* exp(Q) is a power of e^FAR_EXP_BASE, which takes any Q of up to FAR_EXP_LIMIT in size. */
enum { FAR_EXP_BASE = 64, FAR_EXP_LIMIT = 65000 };

struct far_start {
    far_expansion all;
    cell_list cells;
    const far_remainder *remainder;
    /* Estimates of |c[n]|, by part, at cell*FAR_TERM_LIMIT + n. They only choose where to cut. */
    const bound **sizes;
    bool is_entire; /* each part is exp of a polynomial in x, and serves any x */
};

/* NULL after a failure: those of far_expand, or a far end that cannot be served. */
const far_start *far_open(const request *wanted);

/* Whether it serves every x on that side of 0 that is large enough. `start` may be NULL. */
static inline bool far_serves_end(const far_start *start, int side) {
    return start != NULL && (start->is_entire || start->all.direction == 2 * side - 1);
}

typedef struct {
    bound from; /* the least value of direction*x that is served */
    slong terms;
} far_cut;

/* Finds the nearest place, short of the domain's near end, from which a sum of up to `term_limit`
 * terms stays within the limits, for this many derivatives. False when there is none. */
bool far_place(far_cut *out, const far_start *start, slong term_limit, slong derivative,
               truncation_limits most);

/* A short R with s <= R wherever direction*x >= from > 0. */
bound far_radius(const far_start *start, bound from);

#endif
