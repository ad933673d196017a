/* The rows g and v of a regular basis, as steps: their first terms, and a loop that sums them. */
#ifndef FROBGEN_PLAN_FAMILY_END_ROWS_H
#define FROBGEN_PLAN_FAMILY_END_ROWS_H

#include "plan/family/end/basis.h"

enum { ROW_G, ROW_V, ROW_COUNT };

/* The basis in the variable t/radius. */
typedef struct {
    algebra *code;
    const regular_basis *basis;
    exponent_steps of;
    step_id radius;
} basis_rows;

/* kappa is final from term m on. Before that v is 0. */
typedef struct {
    step_id rows[ROW_COUNT];
    step_id kappa;
} basis_term;

const basis_term *rows_first_terms(const basis_rows *self, slong count);

/* Entry d is the sum of n*(n - 1)*...*(n - d + 1) times term n of the row, widened by its tail. */
typedef struct {
    const step_id *at_radius[ROW_COUNT];
    const step_id *at_s[ROW_COUNT]; /* with each term times s^n */
    step_id kappa;
} row_sums;

/* Adds the program's one loop, for d up to regular_basis_derivative. The radius is at most one
 * that regular_basis_radius gave, and 0 <= s <= 1. The loop stops once it leaves out less than
 * about `tail`. */
row_sums rows_sum(const basis_rows *self, step_id s, bound tail);

#endif
