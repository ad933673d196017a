/* Fits one patch of a patch table to the solution's values on a grid of Chebyshev's points. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_H
#define FROBGEN_PLAN_FAMILY_PATCH_H

#include "plan/family/patch_table.h"
#include "plan/family/probes.h"

typedef struct patch_fitter patch_fitter;

/* A patch is also held against those of `others` that lie in it. */
patch_fitter *fitter_new(pool *memory, const request *wanted, slong blocks,
                         const program *polynomial, const probes *others);

/* The points that each side of the grid has. */
slong fitter_side(const patch_fitter *f);
patch_axis fitter_axis(const patch_fitter *f, interval range);
/* Point k of the grid along a range, rising from one end to the other. */
bound fitter_point(const patch_fitter *f, interval range, slong k);

typedef struct {
    const bound *coefficients; /* as table_patch has them */
    bound share;               /* of the least tolerance in the patch, that its error takes */
    bool wants_narrower_x;     /* more is left out along x than along the parameter */
} patch_fit;

/* values[l*side + k] is y at point k of x and point l of the parameter. */
patch_fit fitter_fit(const patch_fitter *f, const bound *values, interval inputs, interval part);

#endif
