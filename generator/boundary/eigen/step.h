/* Carries solutions from one point to the next, for every eigenvalue in the field's range. The
 * coordinates at an ordinary point are y^(i)/i!. Each function returns false if it cannot be done,
 * and may then leave a failure in the log. */
#ifndef FROBGEN_BOUNDARY_EIGEN_STEP_H
#define FROBGEN_BOUNDARY_EIGEN_STEP_H

#include "base/flint_poly.h"
#include "enclose/frame.h"

/* As problem_init, but with the equation in the form that allows the longest steps. */
void step_open_equation(problem *eq, const equation *ode);

/* A dyadic number about `length` from x, on this side. It lives in `memory`. */
spot step_beside(pool *memory, field *K, spot x, int direction, const mag_t length);

/* As reach_step from `length`, but also short enough for wide balls; the equation's solutions may
 * grow by about e^growth more over it. */
void step_length(mag_t length, problem *eq, const frame *at, const mag_t most, slong growth);

/* The frame's columns on a disc that holds x, with room for `depth` derivatives; or NULL. `t`
 * receives the local variable at x. */
const germ *step_columns(arb_t t, pool *memory, problem *eq, const frame *at, spot x, slong depth,
                         slong bits);

/* Entry (i, j) becomes y^(i)/i! at t of column j; the particular one is the last. */
void step_evaluate(acb_mat_t out, pool *memory, field *K, const frame *at, const germ *columns,
                   const arb_t t, slong prec);

/* Those two together. */
bool step_matrix(acb_mat_t out, problem *eq, const frame *at, spot x, slong bits);

#endif
