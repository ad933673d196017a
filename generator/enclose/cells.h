/* A long polynomial as short Taylor series on the cells of a binary tree. Each cell's series is
 * re-centred from its parent's, so the costly moves near the root are shared by all requests. */
#ifndef FROBGEN_ENCLOSE_CELLS_H
#define FROBGEN_ENCLOSE_CELLS_H

#include "enclose/problem.h"
#include "enclose/series_ball.h"

typedef struct cell_tree cell_tree;

/* For the sum of c[n] * u^n. It keeps `c`, and is freed with the field's pool. */
cell_tree *cell_tree_new(problem *eq, const number *const *c, slong length);

/* The Taylor series of t -> the polynomial at centre + direction*t. Its error is about 2^-prec of
 * the norm on a disc a few times as large, or of `least_norm` unless that is NULL. It may fail on a
 * limit. */
series_ball cell_tree_expand(pool *memory, cell_tree *tree, const arb_t centre, int direction,
                             const mag_t radius, slong prec, mag_srcptr least_norm);

#endif
