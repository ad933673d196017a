/* The cost model that chooses between plans. It counts steps and bytes, and never times anything.
 * For speed a cost is in units of about half an addition; for size it is in bytes. */
#ifndef FROBGEN_PLAN_COST_H
#define FROBGEN_PLAN_COST_H

#include "plan/plan.h"

slong cost_of_kernel(const program *code, optimize goal);

typedef enum {
    TABLE_FAST,
    /* It reaches out to where a divergent expansion holds. Most inputs are expected nearer in, so
     * it may be twice the size of the cache, but hardly more. */
    TABLE_BEFORE_TAIL,
    TABLE_SMALL
} table_use;

/* Of finding a row and of keeping the table; the kernel's cost covers the loads. */
slong cost_of_table(const table *rows, slong terms, const format *type, table_use use);

/* The columns to store. A row is padded to whole vector loads, which then never straddle a cache
 * line, if the table still fits the first-level cache. */
slong cost_padded_columns(slong rows, slong columns, const format *type, table_use use);

#endif
