/* How a fixed-point table is cut into rows, and the steps that find the row of an input and the t
 * that the kernel takes. Inputs go by rank, which is the integer that holds them. */
#ifndef FROBGEN_PLAN_FIXED_INDEX_H
#define FROBGEN_PLAN_FIXED_INDEX_H

#include "plan/plan.h"
#include "program/interval.h"

enum { FIXED_MOST_PIECES = 4096, FIXED_FEW_INPUTS = 2 };

typedef struct {
    slong low;
    slong high;
} fixed_inputs;

static inline interval fixed_interval(const format *type, fixed_inputs inputs) {
    return (interval){bound_unrank(type, inputs.low), bound_unrank(type, inputs.high)};
}

/* For each of the inputs, d = direction*(x - origin) is in [0, 2^32). Then, in integers,
 *
 *     even:    row*2^32 + T = d*multiplier
 *     graded:  (row + first)*2^32 + T = (d*2^-n + n*2^grade)*2^32,
 *              with n the least that is not negative for which d < 2^(n + grade + 1)
 *
 * where 0 <= T < 2^32, and t = T*2^-31 - 1. */
struct fixed_index {
    fixed_inputs inputs;
    slong row_count;
    slong origin;
    int direction;
    slong multiplier; /* from 1 to 2^32; 0 in a graded index */
    slong grade;
    slong first;
};

typedef struct {
    step_id row; /* its number */
    step_id t;
} index_steps;

/* Appends the steps, for the input that `x` holds. Their names end in `suffix`. */
index_steps fixed_index_build(program *code, const fixed_index *index, step_id x,
                              const char *suffix);

/* The w for which the multiplier is 2^(32 - w), so that a shift finds the row; or else -1. */
slong fixed_index_width(const fixed_index *index);

/* An index with its steps, which are run to find the rows. */
typedef struct {
    fixed_index index;
    const program *code;
    index_steps results;
} fixed_layout;

/* The inputs of one row, over which t*2^31 is first_t + slope*(x - inputs.low). */
typedef struct {
    fixed_inputs inputs;
    slong first_t;
    slong slope;
} fixed_row;

/* Each of these three leaves out the last FIXED_FEW_INPUTS inputs or fewer, where they would have a
 * row to themselves after a longer one. This one has even pieces, the widest that make at most
 * `rows` rows. */
fixed_layout fixed_layout_even(pool *memory, fixed_inputs inputs, slong rows);

/* Even pieces of 2^width inputs, which take a shift and no product to find. */
fixed_layout fixed_layout_shifted(pool *memory, fixed_inputs inputs, slong width);

/* 2^grade pieces to each halving of the distance from `origin`, which is an end of the inputs or
 * beyond one, and less than 2^32 from the other. `direction` leads from it to them. */
fixed_layout fixed_layout_graded(pool *memory, fixed_inputs inputs, slong origin, int direction,
                                 slong grade);

slong fixed_layout_number(const fixed_layout *self, slong x);

/* Every row has an input. */
fixed_row fixed_layout_row(const fixed_layout *self, slong row);

/* The same, for a row whose inputs are known. */
fixed_row fixed_layout_row_of(const fixed_layout *self, fixed_inputs inputs);

#endif
