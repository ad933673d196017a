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
} ratio;

/* `above` and `below` are polynomials in the parameter `index`. */
ratio ratio_factor(field *K, const number *above, const number *below, const number *index);

/* A ratio as nodes, which is  constant * common * above/below. */
typedef struct {
    const number *constant;
    node_id common;
    node_id above;
    node_id below;
} ratio_nodes;

/* Writes `r` times `scale`, which n is not in, for any n. */
typedef struct {
    graph *code;
    const ratio *source;
    const number *constant;
    node_id common;
    node_id **coefficients; /* of each factor; NULL for one with no parameters */
} ratio_writer;

ratio_writer ratio_open(graph *code, const ratio *r, const number *scale);
ratio_nodes ratio_at(const ratio_writer *writer, slong n);

/* The least polynomial in n whose product with each of the ratios is one too. */
ratio ratio_common_denominator(field *K, const ratio *all, slong count);
ratio ratio_product(field *K, const ratio *a, const ratio *b);

/* t^j times a ratio that is a polynomial in n, for a term in the loop. */
node_id ratio_in_loop(graph *code, const ratio *r, node_id t, slong j);

/* The ratio as a function of the node w = 1/n; it stays finite at w = 0. */
node_id ratio_far_out(graph *code, const ratio *r, node_id w);

#endif
