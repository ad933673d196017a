/* How the solution approaches infinity or an irregular point, from one side: a basis there, and how
 * far it reaches. The solution is not continued here; connection.h finds its weights. */
#ifndef FROBGEN_ENCLOSE_APPROACH_H
#define FROBGEN_ENCLOSE_APPROACH_H

#include "enclose/closed.h"
#include "enclose/levinson.h"

typedef struct connection connection;
typedef struct value_sources value_sources;

typedef struct {
    slong bits;
    mag_ptr radius;
} known_reach;

typedef struct {
    problem *eq;
    ray along;
    /* Just one of these three is not NULL. */
    closed_form *closed;
    const frame *regular;
    irregular_point *irregular;

    const number *point; /* the solution's own, if it is analytic there; else NULL */
    /* The weights that are known, and are the same in every basis, with NULL for the others. */
    const number **known;
    mag_ptr clearance; /* a t short of every real singular point */
    known_reach *reaches;
    slong reach_count;
    connection *links;     /* for connection.c */
    value_sources *values; /* for far_value.c */
    bool pinned;           /* the solution is pinned down here, or is its closed form */
    bool alone;            /* the basis is the solution alone, as it is when that holds */
} approach;

/* `centre` is NULL for infinity, and `closed` is the solution's closed form or NULL. Returns NULL
 * after a failure, which says why there is no expansion. */
approach *approach_open(problem *eq, const local_solution *y, closed_form *closed,
                        const number *centre, int direction);

/* As enclosure_asymptotic_reach. */
mag_srcptr approach_reach(approach *a, slong bits);

/* The same, but 0 is a failure, and the radius is a good place to meet a path: it is finite, and
 * does not take in more than `point`. */
status approach_anchor(mag_t out, approach *a, slong bits);

/* Where to meet a path within a radius: at `point` if that is so near, and else at its edge. */
spot approach_spot(pool *memory, const approach *a, const mag_t radius);

/* A failure means that the radius is too large. */
status approach_basis(ray_basis *out, pool *memory, approach *a, const basis_request *wanted);

/* Whether the share of column j in the solution may change weight i from one basis to another. */
bool approach_may_drift(const approach *a, slong i, slong j);

/* Such as "x = -infinity". */
const char *approach_text(const approach *a);

/* Logs why the solution cannot be followed there. */
status approach_refuse(const approach *a, const char *cause);

#endif
