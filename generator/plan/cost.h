/* The cost model that chooses between plans. It counts steps and bytes, and never times anything.
 * For speed a cost is in units of about half an addition; for size it is in bytes. */
#ifndef FROBGEN_PLAN_COST_H
#define FROBGEN_PLAN_COST_H

#include "plan/plan.h"
#include "plan/table/row_number.h"

slong cost_of_kernel(const program *code, optimize goal);

/* Of finding a row and of keeping the table; the kernel's cost covers the loads. */
slong cost_of_table(const row_index *index, slong columns, optimize goal);

/* The columns to store. For speed, a row is padded to whole vector loads, which then never straddle
 * a cache line. */
slong cost_padded_columns(slong columns, const format *type, optimize goal);

#endif
