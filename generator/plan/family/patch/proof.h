/* Proves how much of the tolerance one patch takes. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_PROOF_H
#define FROBGEN_PLAN_FAMILY_PATCH_PROOF_H

#include "plan/family/patch/programs.h"
#include "plan/family/patch/survey.h"

/* A bound on the error of the programs' result over the tolerance, for all values of the type in
 * the area, by either way and whatever is fused. It is infinite unless the tiles cover the area. */
bound patch_prove(const request *wanted, const survey *models, const patch_programs *all,
                  const patch_polynomial *own, rectangle area);

#endif
