/* What the two halves of a survey share: march.c follows an operand across the domain, and
 * survey.c judges and words what it finds. */
#ifndef FROBGEN_FORMULA_GUARD_H
#define FROBGEN_FORMULA_GUARD_H

#include "formula/survey.h"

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

#endif
