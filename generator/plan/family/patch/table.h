/* With one parameter, y is a function on a rectangle. A patch table cuts that into patches, and
 * holds a polynomial in x and the parameter for each, which needs no recurrence, step, power or
 * gamma. Every patch is proved to meet the tolerance, as docs/proof/patches.md explains. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_TABLE_H
#define FROBGEN_PLAN_FAMILY_PATCH_TABLE_H

#include "plan/family/patch/programs.h"
#include "plan/family/patch/survey.h"

typedef struct {
    band part;
    patch_polynomial polynomial;
} table_patch;

/* The patches for the x above one end of an interval and up to the other. */
typedef struct {
    interval inputs;
    table_patch *patches; /* rising; they share the axis of x */
    slong patch_count;    /* 0 where the series must serve */
} patch_column;

struct patch_table {
    patch_programs programs;
    const program *cell_number; /* as patch_cell_number gives it */
    bound density;              /* for that, where there are CELLS cells */
    patch_column *columns;      /* rising; they cover the domain, and the first has its low end */
    slong column_count;
    slong patch_count;
    bound share; /* of the tolerance, that the worst patch is proved to stay within */
};

/* The fewest equal parts of the parameter's range of which none has two of the patches. */
slong patch_column_parts(const patch_column *column);

slong patch_table_bytes(const patch_table *patches);

/* `f` has its plain routes, if any. NULL unless a table is quicker, and serves half of the inputs.
 */
const patch_table *patch_table_plan(pool *memory, const family *f, family_source *source);

#endif
