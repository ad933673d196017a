/* Fits one patch to a survey's models, on a grid of Chebyshev's points. It proves nothing. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_FIT_H
#define FROBGEN_PLAN_FAMILY_PATCH_FIT_H

#include "plan/family/patch/programs.h"
#include "plan/family/patch/survey.h"

typedef struct patch_fitter patch_fitter;

const patch_fitter *fitter_new(pool *memory, const request *wanted, const survey *models,
                               slong blocks);

typedef struct {
    patch_polynomial polynomial; /* set only if it is promising */
    bool is_promising;           /* it may well meet the tolerance */
    bool is_hopeless;            /* rounding alone would miss it, in any patch that holds y here */
    int rougher_side;            /* the one to halve */
} patch_fit;

patch_fit fitter_fit(pool *memory, const patch_fitter *f, rectangle area);

#endif
