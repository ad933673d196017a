/* Exact linear equations in reduced echelon form. Each remembers the conditions that it came from.
 */
#ifndef FROBGEN_BOUNDARY_ROWS_H
#define FROBGEN_BOUNDARY_ROWS_H

#include "number/poly.h"

/* c[0]*w[0] + ... + c[width - 1]*w[width - 1] + c[width] = 0 */
typedef struct {
    const number **c;
    bool *sources; /* one for each condition */
} exact_row;

typedef struct {
    field *K;
    slong width;
    slong source_count;
    /* Where solved[u].c is not NULL, it has 1 for unknown u, and 0 for every other that is solved
     * for. The rest are free. */
    exact_row *solved;
} row_set;

row_set rows_new(field *K, slong width, slong source_count);

/* 0 = 0, from the condition with this index, or from none if that is negative. */
exact_row rows_blank(const row_set *set, slong source);

/* Takes every unknown that is solved for out of the row. */
void rows_reduce(const row_set *set, exact_row row);

/* Uses the row up. False if it conflicts with the others; its sources then say with which. */
bool rows_add(row_set *set, exact_row row);

/* Whether the row is shown to follow from the others. It is used up. */
bool rows_imply(const row_set *set, exact_row row);

/* The value of an unknown that depends on no free one; else NULL. */
const number *rows_value(const row_set *set, slong unknown);

#endif
