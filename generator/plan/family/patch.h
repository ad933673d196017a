/* Fits one patch of a chart to the solution's values on a grid of Chebyshev's points. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_H
#define FROBGEN_PLAN_FAMILY_PATCH_H

#include "plan/family/chart.h"
#include "plan/family/probes.h"

typedef struct fitter fitter;

/* A patch is also held against those of `others` that lie in it. */
fitter *fitter_new(pool *memory, const request *wanted, slong blocks, const probes *others);

/* The points that each side of the grid has. */
slong fitter_side(const fitter *f);
chart_axis fitter_axis(const fitter *f, interval range);
/* Point k of the grid along a range, rising from one end to the other. */
bound fitter_point(const fitter *f, interval range, slong k);

typedef struct {
    const bound *coefficients; /* as chart_patch has them */
    bound share;               /* of the least tolerance in the patch, that its error takes */
    bool wants_narrower_x;     /* more is left out along x than along the parameter */
} fit;

/* values[l*side + k] is y at point k of x and point l of the parameter. */
fit fitter_fit(const fitter *f, const bound *values, interval inputs, interval part);

#endif
