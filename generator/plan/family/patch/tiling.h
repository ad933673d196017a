/* Cuts the inputs into columns, and each column into patches that are proved. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_TILING_H
#define FROBGEN_PLAN_FAMILY_PATCH_TILING_H

#include "plan/family/patch/table.h"

/* A table of whatever the survey has models of, without its cell number and density. */
patch_table patch_tiling(pool *memory, const patch_area *all, const survey *models, slong blocks);

#endif
