/* Ties a model's variables to x and the parameter, and moves a model from one rectangle of those to
 * another. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_FRAME_H
#define FROBGEN_PLAN_FAMILY_PATCH_FRAME_H

#include "plan/family/patch/bimodel.h"
#include "program/interval.h"

typedef struct {
    interval sides[SIDES];
} rectangle;

/* The variable (z - middle)*stretch, of an argument z. */
typedef struct {
    bound middle;
    bound stretch;
} patch_axis;

typedef struct {
    patch_axis axes[SIDES];
} frame;

/* Its variables are within 1 of 0 all over the rectangle. A side may be a point if no model has its
 * variable. */
frame frame_over(rectangle area);

/* False unless they have more than a border in common. */
bool rectangle_meet(rectangle *out, rectangle a, rectangle b);

/* The model of x, or of the parameter, in the rectangle's own frame. */
void bimodel_set_argument(bimodel *out, rectangle area, int side);

/* The same function, in the variables of `to`. */
void bimodel_reframe(bimodel *out, const bimodel *a, frame from, frame to);

/* The polynomial in the variables of `to`, by its coefficients of T_i(u)*T_j(v), with a's
 * remainder. That is no model, but sums of such and their norms mean what they do for models. */
void bimodel_chebyshev(bimodel *out, const bimodel *a, frame from, frame to);

typedef struct {
    const bound *points;
    slong count;
} point_list;

/* What counts as 0 among the model's values and coefficients. */
bound bimodel_noise(const bimodel *a);

/* About the polynomial's value at x number k and parameter number l, as out[l*stride + k]. */
void bimodel_sample(bound *out, slong stride, const bimodel *a, frame own,
                    const point_list at[SIDES]);

#endif
