/* The program that sums a braid: its coefficients, then the solution and its derivatives at x. */
#ifndef FROBGEN_PLAN_FAMILY_SUM_H
#define FROBGEN_PLAN_FAMILY_SUM_H

#include "plan/family/braid.h"

/* A loop sums at least  least + (|t|/scale)^power  terms; a step has the input in place of `scale`.
 */
typedef struct {
    slong least;
    bound scale;
    slong power; /* of two */
    bound tail;  /* what it may leave out, relative to its first terms */
} loop_shape;

typedef struct {
    slong terms;           /* with a loop, about as many as the worst case takes */
    slong scale;           /* the sum is in s = t/2^scale; a step has the input instead */
    bound *const *factors; /* of each strand's tail, as tail.h defines them; NULL for no bound */
    bool passes_on;        /* a step starts from its state */
    bool may_nest;
    bool in_pairs;
    bool in_loop; /* then `scale` and `factors` are unused, and derivatives need t other than 0 */
    loop_shape loop;
} sum_shape;

typedef struct {
    graph *code;
    sum_shape shape;
    node_list derivatives; /* y, and as many as the request asks for */
    node_list state;       /* just y, unless it passes on */
    /* y once more, as one nested fraction with a single division: quicker for one x, when the
     * recurrence has two terms. NODE_NONE otherwise. */
    node_id nested;
} series_sum;

series_sum sum_build(pool *memory, const braid *all, sum_shape shape);

#endif
