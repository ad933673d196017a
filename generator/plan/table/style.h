/* The kernels that are tried for a floating-point table, by number. */
#ifndef FROBGEN_PLAN_TABLE_STYLE_H
#define FROBGEN_PLAN_TABLE_STYLE_H

#include "plan/table/row.h"

/* The first GRID_STYLES hold no centre, so they need a layout on a grid. Among those, and among the
 * others, the first is the cheapest. The last of all is the most careful. */
enum { GRID_STYLES = 5, STYLE_COUNT = 34 };

slong style_least_degree(slong style);

/* `grid_shift` is that of the layout. */
row_shape style_shape(const job *work, slong style, slong degree, bound grid_shift);

#endif
