/* Turns the pieces of a fixed-point layout into a proved region: a width and a scale for each
 * coefficient, the kernel that all rows share, and their integers. */
#ifndef FROBGEN_PLAN_FIXED_TABLE_H
#define FROBGEN_PLAN_FIXED_TABLE_H

#include "plan/fixed_piece.h"

typedef struct {
    region made;
    bound share;
    slong cost; /* in bytes, with time counted as bytes too when the goal is speed */
} fixed_table;

/* What some pieces need, which is a guide to the cost of a layout that has them. */
typedef struct {
    slong degree;
    bound sizes[FIXED_MOST_TERMS]; /* sizes[k] bounds the sum of |c[j]| over j >= k */
    bound room;
} fixed_needs;

fixed_needs fixed_needs_of(const job *work, const fixed_piece *pieces, slong count, slong degree);

/* WORD_MAX when 32 bits seem too few for pieces this wide. */
slong fixed_table_estimate(const job *work, const fixed_layout *cut, const fixed_needs *needs);

/* `pieces` has one for each row. On a miss, *worst is the number of a row that failed. */
bool fixed_table_prove(fixed_table *out, slong *worst, pool *memory, const job *work,
                       const fixed_layout *cut, const fixed_piece *pieces, slong degree);

#endif
