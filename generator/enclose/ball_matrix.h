/* Matrices of balls that live in a pool; ball.c makes them. */
#ifndef FROBGEN_ENCLOSE_BALL_MATRIX_H
#define FROBGEN_ENCLOSE_BALL_MATRIX_H

#include "base/flint_poly.h"
#include "base/pool.h"

/* A matrix of zeros. */
acb_mat_struct *ball_matrix(pool *memory, slong rows, slong columns);

#endif
