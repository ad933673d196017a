/* The program that sums the series at one place: their coefficients, then y and its derivatives. */
#ifndef FROBGEN_PLAN_FAMILY_SUM_H
#define FROBGEN_PLAN_FAMILY_SUM_H

#include "plan/family/functions.h"
#include "plan/family/symbolic.h"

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
    bound *const *factors; /* of each series's tail, as tail.h defines them; NULL for no bound */
    bound tail;            /* about what the sum leaves out, relative to its first terms */
    bool passes_on;        /* a step starts from its state */
    bool may_nest;
    bool in_pairs;
    bool in_loop; /* then `scale` and `factors` are unused; a plain one's derivatives need t != 0 */
    value_kind careful; /* as in functions.h */
    loop_shape loop;
} sum_shape;

typedef struct {
    algebra *code;
    sum_shape shape;
    slong state_size; /* 1 unless it passes on */
    series_functions functions;
} family_series;

family_series sum_build(pool *memory, const symbolic_solution *all, sum_shape shape);

#endif
