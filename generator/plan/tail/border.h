/* Where a tail should take over from the tables, if it can. */
#ifndef FROBGEN_PLAN_TAIL_BORDER_H
#define FROBGEN_PLAN_TAIL_BORDER_H

#include "plan/tail/form.h"

/* An expansion with this few bits holds well inside its usual radius, unless it converges. */
enum { ROUGH_BITS = 12 };

/* enclosure_asymptotic_reach, for the job's solution. */
bound expansion_reach(const job *work, int end, slong bits);

bool expansion_diverges(const job *work, const tail_form *form);

/* In t, for a form that has a lead. With `is_required`, the end cannot do without a tail. */
bound preferred_radius(const job *work, const tail_form *form, optimize goal, bool is_required);

#endif
