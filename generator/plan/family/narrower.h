/* Finds a part of a box that is too wide, for its refusal to name. */
#ifndef FROBGEN_PLAN_FAMILY_NARROWER_H
#define FROBGEN_PLAN_FAMILY_NARROWER_H

#include "plan/family/careful.h"

/* The fields that give a narrower box which is accepted, as a spec has them; or NULL if none was
 * found. `wide` is the choice on scaled balls for the whole box. It leaves nothing in the log. */
const char *narrower_fields(const family_source *source, const careful_choice *wide);

#endif
