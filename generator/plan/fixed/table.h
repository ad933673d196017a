/* Turns the pieces of a fixed-point layout into a proved region: a table of integers, and the
 * kernel that all its rows share. */
#ifndef FROBGEN_PLAN_FIXED_TABLE_H
#define FROBGEN_PLAN_FIXED_TABLE_H

#include "plan/fixed/form.h"

typedef struct {
    region made;
    bound share;
    slong cost; /* as fixed_form_cost counts it */
} fixed_table;

/* `pieces` has one for each row. On a miss, *worst is the number of a row that failed. */
bool fixed_table_prove(fixed_table *out, slong *worst, pool *memory, const job *work,
                       const fixed_layout *cut, const fixed_piece *pieces, slong degree);

#endif
