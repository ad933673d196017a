/* The function on the inputs of one fixed-point row, as polynomials in the row's t. */
#ifndef FROBGEN_PLAN_FIXED_PIECE_H
#define FROBGEN_PLAN_FIXED_PIECE_H

#include "plan/fixed/scan.h"
#include "plan/table/piece.h"

enum { FIXED_MOST_DEGREE = 16, FIXED_MOST_TERMS = 64 };

/* The fit is in s = at + t / unit, which is in [-1, 1] at each input. */
typedef struct {
    fixed_row row;
    fit polynomial;
    arb_ptr at;
    arf_ptr unit;
    bound budget; /* about the error that is allowed, less the half step of the last rounding */
} fixed_piece;

/* The result at an end for which job_end_is_special holds: a ball, an infinity or NaN. */
status fixed_end_value(arb_t out, const job *work, const domain_end *end, bound input);

/* The error that is allowed at a result of this size, less the half step of the last rounding. */
bound fixed_budget(const job *work, bound size);

/* As piece_open. The least degree is the least that seems to leave enough of the budget for
 * rounding. There is no fit if none does, or if the inputs hold such an end and more. */
void fixed_piece_open(piece *out, pool *memory, const job *work, const fixed_scan *seen,
                      interval inputs);

/* For a piece that has a fit, and the inputs of `row`. */
fixed_piece fixed_piece_in(pool *memory, const job *work, const piece *part, fixed_row row);

/* The series about `point`, cut short. It misses when FIXED_MOST_TERMS are too few. */
attempt fixed_piece_of_series(fixed_piece *out, pool *memory, const job *work, fixed_row row);

/* fit_powers, for powers of t. If the output saturates, a constant is clamped to it. */
void fixed_piece_coefficients(arb_ptr out, const job *work, const fixed_piece *self, slong degree);

#endif
