/* How far a complex function with waves stays from 0. Its *clearance* is a lower bound on its
 * modulus, over the scale of the lead. */
#ifndef FROBGEN_PLAN_TAIL_CLEARANCE_H
#define FROBGEN_PLAN_TAIL_CLEARANCE_H

#include "plan/tail/form.h"

/* A little less than the clearance at t.low, or 0 if none is shown. The form is complex, and has a
 * lead. `reach` receives how far toward t.high it holds. */
bound form_clearance(bound *reach, field *K, const tail_form *form, interval t);

#endif
