/* Says when and why a family's box is too wide. */
#ifndef FROBGEN_PLAN_FAMILY_REFUSAL_H
#define FROBGEN_PLAN_FAMILY_REFUSAL_H

#include "plan/family/careful.h"

/* For a choice on scaled balls that is not enough. It fails, unless the tolerance is missed only
 * narrowly and in a small part of the box; then it warns. */
status refusal_report(const family_source *source, const careful_choice *wide);

/* A share of the tolerance, as a short decimal that is rounded up. */
const char *refusal_share_text(pool *memory, bound share);

#endif
