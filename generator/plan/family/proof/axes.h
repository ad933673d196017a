/* The axes of a family's box: x, and then each parameter. Emitted code finds its cell along each.
 */
#ifndef FROBGEN_PLAN_FAMILY_PROOF_AXES_H
#define FROBGEN_PLAN_FAMILY_PROOF_AXES_H

#include "plan/family/family.h"
#include "plan/family/proof/affine.h"

enum { AXIS_MOST_CELLS = 1024 };

/* Of `count` cells, a power of two, v is in number  trunc((v - range.low)*(count*factor)),  which
 * is computed in the type after v is clamped to the range. All of these are values of the type. */
typedef struct {
    extent range;  /* the declared one, but for x in a domain that has no end */
    double factor; /* 0 if there can be only one cell */
    const format *type;
} box_axis;

box_axis axis_over(const format *type, extent range);
box_axis *axes_of(pool *memory, const family *f);

/* That number, which never falls as v rises. */
slong axis_cell(const box_axis *self, slong count, double v);

/* Two ranges that share out the doubles of one, about evenly, and at a boundary between cells if
 * one is near the middle. False if it has too few. */
bool axis_split(extent halves[2], const box_axis *self, extent whole);

#endif
