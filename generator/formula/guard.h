/* What the parts of a survey share: march.c follows an operand across the domain, survey.c judges
 * what it finds, and refusal.c words that. */
#ifndef FROBGEN_FORMULA_GUARD_H
#define FROBGEN_FORMULA_GUARD_H

#include "formula/survey.h"

enum { MARCH_STEP_LIMIT = 20000 }; /* discs that are tried in one march */

/* Something that has to keep away from 0, for the sake of a node. */
typedef struct {
    const graph_node *operand;
    bool needs_sign;  /* otherwise it need only be analytic */
    const expr *tree; /* that vanishes where it does, or NULL */
} guard;

/* Between two neighbours among the special points and the ends. */
typedef struct {
    enum {
        MARCH_CLEAR,
        MARCH_FOUND,   /* the operand vanishes at a new special point */
        MARCH_STALLED, /* at a place that has no exact name */
        MARCH_ENDLESS, /* it has no transseries that shows a sign toward an infinite end */
        MARCH_SPENT    /* the limit on steps is met there */
    } outcome;
    int sign; /* of the operand, up to where the march ended; 0 if it did not start */
    const number *found;
    arb_ptr where;
} march_result;

/* From special point `from` to `to`, where NULL is a plain or infinite end. */
march_result march_between(survey *s, const guard *own, special_point *from, special_point *to);

/* A point that is the end, or rounds as it does, at which the guard fails; or NULL. */
const number *march_zero_at_end(survey *s, const guard *own, int end);

/* The guard's sign at a point, or 1 if it needs none; 0 where it fails. */
int march_sign_at(survey *s, const guard *own, const arf_t x);

/* A node that is being judged. */
typedef struct {
    survey *s;
    const graph_node *n;
    const expr *origin;
    guard own;
    bool must_be_positive;
    bool must_keep_sign;
    const number *singular; /* for a named function, the point that its argument has to avoid */
} inspection;

/* The place x: exact, or else a ball. */
typedef struct {
    const number *exact;
    arb_srcptr near;
} location;

/* `what` is a predicate, such as "has a pole". */
void refuse_place(const inspection *job, const char *what, location x);
/* The node is real on side 0 or 1 of the place, and not on the other. */
void refuse_unreal(const inspection *job, location x, int side);
/* One of those two, as the node's values on either side suggest. */
void refuse_flaw(const inspection *job, const char *flaw, location x);
void refuse_nowhere_real(const inspection *job);
/* For a march that did not get through. */
void refuse_stall(const inspection *job, const march_result *found);

#endif
