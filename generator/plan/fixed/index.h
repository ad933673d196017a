/* The index of a fixed-point table, as plan.h defines it, and its inverse. Inputs go by rank. */
#ifndef FROBGEN_PLAN_FIXED_INDEX_H
#define FROBGEN_PLAN_FIXED_INDEX_H

#include "plan/plan.h"

enum { FIXED_MOST_PIECES = 4096 };

typedef struct {
    slong low;
    slong high;
} ranks;

typedef struct {
    ranks inputs;
    fixed_index index;
    slong row_count;
} fixed_layout;

/* The inputs of one row, over which t*2^31 is first_t + slope*(X - inputs.low). */
typedef struct {
    ranks inputs;
    slong first_t;
    slong slope;
} fixed_row;

/* Even pieces, the widest that make at most `rows` rows. */
fixed_layout fixed_layout_even(ranks inputs, slong rows);

/* Even pieces of 2^width inputs, which take a shift and no product to find. */
fixed_layout fixed_layout_shifted(ranks inputs, slong width);

/* 2^grade pieces to each halving of the distance from `origin`, which is an end of the inputs or
 * beyond one, and less than 2^32 from the other. `direction` leads from it to them. */
fixed_layout fixed_layout_graded(ranks inputs, slong origin, int direction, slong grade);

slong fixed_layout_number(const fixed_layout *self, slong x);

/* Every row has an input. */
fixed_row fixed_layout_row(const fixed_layout *self, slong row);

#endif
