/* Solves an equation through a change of variable. */
#ifndef FROBGEN_CLOSED_CHANGE_SOLVE_H
#define FROBGEN_CLOSED_CHANGE_SOLVE_H

#include "closed/solve.h"

/* Fills in the homogeneous part of `out` from the change with the best answer, which is written in
 * x and checked there. False when no change leads to a method. */
bool change_solve(closed_forms *out, const form_equation *L);
/* Variation of parameters for that answer, when it has a basis. Like change_back's, the result is
 * only to be written. */
form change_vary(const closed_forms *found, const form_equation *L);

#endif
