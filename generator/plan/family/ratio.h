/* One multiplier of a recurrence: a rational function of the index n and the parameters, factored
 * once and then written out for each n. */
#ifndef FROBGEN_PLAN_FAMILY_RATIO_H
#define FROBGEN_PLAN_FAMILY_RATIO_H

#include "number/poly.h"
#include "plan/family/lower.h"

typedef struct {
    const number *common; /* the factors that n is not in; zero for the ratio 0 */
    poly_power *factors;  /* polynomials in n, with negative powers for the denominator */
    slong count;
} term_ratio;

/* `above` and `below` are polynomials in the parameter `index`. */
term_ratio ratio_factor(field *K, const number *above, const number *below, const number *index);

/* A ratio as steps, which is  constant * common * above/below. */
typedef struct {
    const number *constant;
    step_id common;
    step_id above;
    step_id below;
} ratio_steps;

/* Writes `r` times `scale`, which n is not in, for any n. */
typedef struct {
    algebra *code;
    const term_ratio *source;
    const number *constant;
    step_id common;
    step_id **coefficients; /* of each factor; NULL for one with no parameters */
} ratio_writer;

ratio_writer ratio_open(algebra *code, const term_ratio *r, const number *scale);
ratio_steps ratio_at(const ratio_writer *writer, slong n);

/* The least polynomial in n whose product with each of the ratios is one too. */
term_ratio ratio_common_denominator(field *K, const term_ratio *all, slong count);
term_ratio ratio_product(field *K, const term_ratio *a, const term_ratio *b);

/* t^j times a ratio that is a polynomial in n, for a term in the loop. */
step_id ratio_in_loop(algebra *code, const term_ratio *r, step_id t, slong j);

/* The ratio as a function of the step w = 1/n; it stays finite at w = 0. */
step_id ratio_far_out(algebra *code, const term_ratio *r, step_id w);

#endif
