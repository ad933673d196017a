/* One coarse pass over a fixed-point domain, before any table is tried. It only guides and refuses:
 * that no result overflows is proved later. */
#ifndef FROBGEN_PLAN_FIXED_SURVEY_H
#define FROBGEN_PLAN_FIXED_SURVEY_H

#include "plan/job.h"

/* An input at which the domain is cut into stretches: an end, or one where the function is much
 * busier than elsewhere, as it is near a singular point. */
typedef struct {
    slong x;
    slong gap; /* pieces may shrink toward a point this many steps beyond it; or negative */
} landmark;

typedef struct {
    landmark *marks; /* rising, with the domain's ends first and last */
    slong mark_count;
    bound peak; /* the largest |y| that was seen */
    bound peak_at;
} fixed_survey;

/* Refuses a result that has no finite limit, or that waves too often for any table. It stops early
 * at one that no format holds. */
status fixed_survey_run(fixed_survey *out, const job *work, const span_of_domain *domain);

status fixed_refuse_pieces(const job *work);

#endif
