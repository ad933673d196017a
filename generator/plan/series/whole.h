/* Plans an evaluator as one series about `point`, over the whole domain. */
#ifndef FROBGEN_PLAN_SERIES_WHOLE_H
#define FROBGEN_PLAN_SERIES_WHOLE_H

#include "plan/job.h"

/* For method = "series": anything but success is a failure, which says what can be reached. */
status whole_series_require(draft *out, const job *work);

/* For method = "auto": a series that is long, or near its radius of convergence, is a miss. */
attempt whole_series_try(draft *out, const job *work);

#endif
