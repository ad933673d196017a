/* Puts bounds into words and digits. */
#ifndef FROBGEN_PLAN_REPORT_H
#define FROBGEN_PLAN_REPORT_H

#include "plan/job.h"

/* That share of the tolerance, rounded up to two digits, but never past the tolerance. */
proved_bound report_bound(pool *memory, tolerance asked, bound share);

/* As a spec would write it. */
const char *report_tolerance(pool *memory, tolerance asked);

/* A tolerance that a proof with this share of `unit` meets with room to spare, as a spec writes
 * it: "{ rel = 2.4e-16 }". */
const char *report_reachable(pool *memory, tolerance unit, bound share);

/* Logs that the job's tolerance is out of reach of `means`, near the input `worst`. */
status report_miss(const job *work, bound worst, const char *means, const char *reason);

/* What a kernel is proved with, so that a short decimal of at most `floor` can be reported. */
bound floor_to_prove(const fmpq *floor);

/* Gives a bound the floor that covers those of the regions, if any has one. */
void report_floor(proved_bound *out, pool *memory, const region *parts, slong count);

#endif
