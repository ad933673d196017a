/* The function on the inputs of one fixed-point row, as polynomials in t of every degree. */
#ifndef FROBGEN_PLAN_FIXED_PIECE_H
#define FROBGEN_PLAN_FIXED_PIECE_H

#include "plan/fixed/index.h"
#include "plan/job.h"

enum { FIXED_MOST_DEGREE = 16, FIXED_MOST_TERMS = 64, FIXED_NO_DEGREE = FIXED_MOST_TERMS };

/* With s = stretch*t + offset, which is in [-1, 1] at each input, the function is within rests[n]
 * of the sum of chebyshev[j] * T_j(s) over j < n. */
typedef struct {
    fixed_row row;
    arb_ptr chebyshev;
    bound *rests; /* count + 1 of them */
    slong count;  /* 0 when the piece is too wide */
    arb_ptr stretch;
    arb_ptr offset;
    bound room;   /* about the error that is allowed, less the half step of the last rounding */
    slong degree; /* the least that seems to leave enough room for rounding, or FIXED_NO_DEGREE */
} fixed_piece;

bound fixed_input(const job *work, slong rank);

/* The result at an end for which job_end_is_special holds: a ball, an infinity or NaN. */
status fixed_end_value(arb_t out, const job *work, const domain_end *end, bound input);

/* A row that holds such an end and more gets no degree. Both are false after a failure. */
bool fixed_piece_open(fixed_piece *out, pool *memory, const job *work, const span_of_domain *domain,
                      fixed_row row);

/* The polynomials are then the series about `point`, cut short. */
bool fixed_piece_of_series(fixed_piece *out, pool *memory, const job *work, fixed_row row);

/* Balls c[0] to c[degree] such that, at each input, the function is the sum of c[k] * t^k for
 * some numbers in them. */
void fixed_piece_coefficients(arb_ptr out, const job *work, const fixed_piece *self, slong degree);

#endif
