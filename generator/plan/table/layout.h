/* How a table cuts an interval into pieces. The pieces are found by running the program of the row
 * number, so the two cannot disagree at a border. */
#ifndef FROBGEN_PLAN_TABLE_LAYOUT_H
#define FROBGEN_PLAN_TABLE_LAYOUT_H

#include "plan/table/row_number.h"

typedef struct {
    interval inputs;
    slong width; /* the widest pieces are 2^width wide */
    /* Toward a focus, a float beyond one end, they shrink: 2^grade to each halving of the distance
     * from it. Either may be NULL. */
    const bound *foci[2];
    slong grade;
} grid;

typedef struct {
    row_index index;
    const program *number; /* its program */
} layout;

/* False when a count would not fit, or a focus would play no part. */
bool layout_new(layout *out, pool *memory, const format *type, const grid *cut);

/* The same with a row for the inputs nearest to each multiple of 2^width. False also when that is
 * a single row. */
bool layout_on_grid(layout *out, pool *memory, const format *type, interval inputs, slong width);

/* The same with a row for each 2^grade binades. The inputs are normal, and have one sign. */
bool layout_by_binades(layout *out, pool *memory, const format *type, interval inputs, slong grade);

slong layout_row(const layout *self, bound x);

/* The inputs that share the row of x. */
interval layout_piece(const layout *self, bound x);

/* In a layout on a grid, the multiple that is nearest to x. */
bound layout_grid_point(const layout *self, bound x);

/* The inputs of every row that has any, in order. */
const interval *layout_pieces(slong *count, pool *memory, const layout *self);

#endif
