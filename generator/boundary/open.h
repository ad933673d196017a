/* Conditions with run-time parameters. What is exact is solved now. The rest stays *open*: the
 * solution is then a sum of multiples of a few solutions, which are found at run time.
 * docs/proof/family-conditions.md has the argument. */
#ifndef FROBGEN_BOUNDARY_OPEN_H
#define FROBGEN_BOUNDARY_OPEN_H

#include "boundary/boundary.h"

enum { OPEN_MULTIPLE_LIMIT = 6 };

/* The solutions that meet the conditions at one station: column 0 plus any multiples of the others.
 * A column is a solution's weights there, and only the first has the right-hand side. */
typedef struct {
    const formal_basis *formal;
    const number *const **columns;
    slong count;
} solution_space;

/* `factor` times a derivative below the order, at an ordinary point. */
typedef struct {
    const number *point;
    slong order;
    const number *factor;
} open_term;

/* For the solution, the terms and the multiples of `exact` add up to 0. */
typedef struct {
    const open_term *terms;
    slong count;
    const number *const *exact; /* one for each column of the pin's space */
} open_row;

typedef struct open_conditions {
    solution_space pin;
    /* At a second singular point or infinity, which the solution is in too; else it has no columns.
     */
    solution_space other;
    const open_row *rows;
    slong row_count;
    const local_solution *parts; /* space_solution of all the pin's columns */
    const slong *part_columns;   /* the column that each of those parts is from */
    const char *text;            /* the conditions, for messages */
    place where;
} open_conditions;

/* As boundary_solve, in a field that has ranges (number/ranges.h). `*open` is NULL if the weights
 * are exact. Otherwise those of `pin` are the sum of the columns, and only stand for the solution.
 */
status boundary_solve_open(conditions *pin, const open_conditions **open,
                           const boundary_problem *problem);

/* One column as a solution. It has no parts if it is 0. */
const local_solution *space_solution(const solution_space *space, slong column);

#endif
