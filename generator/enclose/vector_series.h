/* Taylor series of a first-order system, with bounded tails. With theta = t*d/dt it is
 *
 *     d[i]*theta Y[i] = sum of B[i][j]*Y[j] + B[i][size]    for i < size,
 *     d[size]*y       = sum of B[size][j]*Y[j] + B[size][size],
 *
 * where B[i][j] is 0 at t = 0 for i < size. docs/proof/systems.md derives the bound. */
#ifndef FROBGEN_ENCLOSE_VECTOR_SERIES_H
#define FROBGEN_ENCLOSE_VECTOR_SERIES_H

#include "enclose/model.h"

typedef struct {
    slong size;
    const model *d;
    const model *B; /* by rows of size + 1; one whose `c` is NULL is 0 */
    /* From vector_divide: */
    mag_ptr inverse_norms; /* of 1/d[i] */
    mag_ptr ratio_norms;   /* of B[i][j]/d[i], by rows of `size` */
} vector_equation;

/* Divides by the d[i] with the space's few terms and bits, which proves that the disc holds no
 * singular point. It fails through the space's trouble. */
void vector_divide(vector_equation *system, model_space *space);

/* About the log of how much solutions grow over the disc. */
void vector_growth(mag_t out, const vector_equation *system, pool *scratch);

/* The y of the solution that starts as unit vector number `column`, without the last entries of the
 * rows; or for column = size, of the one that starts as 0, with them. Every model knows the space's
 * terms. Too few of them to bound the tail is trouble. */
model vector_column(model_space *space, const vector_equation *system, slong column);

#endif
