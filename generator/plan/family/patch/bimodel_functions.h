/* Functions of Taylor models, under the rules of bimodel.h. The result is unknown unless the
 * operand is shown to be in the function's domain. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_BIMODEL_FUNCTIONS_H
#define FROBGEN_PLAN_FAMILY_PATCH_BIMODEL_FUNCTIONS_H

#include "plan/family/patch/bimodel.h"

void bimodel_abs(bimodel *out, const bimodel *a);
void bimodel_inverse(bimodel *out, const bimodel *a);
void bimodel_exp(bimodel *out, const bimodel *a);
void bimodel_log(bimodel *out, const bimodel *a);
void bimodel_sin(bimodel *out, const bimodel *a);
void bimodel_cos(bimodel *out, const bimodel *a);
void bimodel_atan(bimodel *out, const bimodel *a);
void bimodel_gamma(bimodel *out, const bimodel *a); /* of a positive operand */

#endif
