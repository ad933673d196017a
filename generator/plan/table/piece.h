/* In floating point and in fixed point, the function on one short interval, as near-minimax
 * polynomials of every degree, about the centres that are worth trying. */
#ifndef FROBGEN_PLAN_TABLE_PIECE_H
#define FROBGEN_PLAN_TABLE_PIECE_H

#include "plan/job.h"

enum { MOST_DEGREE = 24, MOST_FITS = 4, MOST_KEPT = 3 };

/* With s = (x - middle) / width in [-1, 1] and d = (x - centre) / width, the function is
 *
 *     sum over k < kept of leading[k] * d^k  +  d^kept * sum over j of chebyshev[j] * T_j(s)
 *
 * Dropping Chebyshev terms then makes an error that shrinks with d^kept, as the function does
 * around a zero of that order. */
typedef struct {
    bound centre; /* a float of the piece, or one that was asked for */
    slong kept;
    arb_ptr leading;
    arb_ptr chebyshev;
    slong count;
    bound *rests;        /* rests[j] bounds the sum of |chebyshev| from j on; count + 1 of them */
    bound error[2];      /* the function is within error[0] + error[1] * |d| of the above */
    slong least_degree;  /* below this the approximation alone misses the tolerance */
    slong enough_degree; /* above this it is negligible */
} fit;

typedef struct {
    interval inputs;
    bound middle;
    bound width;
    slong size;   /* the values are below about 2^size */
    int overflow; /* the sign of the values if every one is too large for the type, and else 0 */
    fit fits[MOST_FITS]; /* the likelier first; none when the piece is too wide, or overflows */
    slong fit_count;
    /* For a complex job, the above are of the real part and these of the imaginary. A pair of fits
     * has one centre, and the real one has the degrees of both. */
    int imaginary_overflow;
    fit imaginary_fits[MOST_FITS];
} piece;

/* `zero` is a float at which the function is known to be exactly 0, or NULL. False after a
 * failure. In fixed point there is at most one fit, and the caller chooses its degrees. */
bool piece_open(piece *out, pool *memory, const job *work, interval inputs, const bound *zero);

/* The same, with a fit about the float `centre` too, unless that is NULL. */
bool piece_open_about(piece *out, pool *memory, const job *work, interval inputs, const bound *zero,
                      const bound *centre);

/* The sum of powers[n] * s^n, which is within `error` of the function. It has no centre or degrees,
 * and keeps no leading term. */
fit fit_of_powers(pool *memory, arb_srcptr powers, slong count, bound error, bound negligible);

/* The least degree of any fit; over MOST_DEGREE when there is none. */
slong piece_least_degree(const piece *self);

/* Balls c[0] to c[degree] such that, at each input, the function is the sum of c[k] * v^k for some
 * numbers in them, where s = at + v / unit. Their midpoints are multiples of 2^grid. The degree is
 * at least `kept`; if that is not 0, `at` is the s of the centre. */
void fit_powers(arb_ptr out, const fit *self, slong degree, const arb_t at, const arf_t unit,
                slong grid);

/* The same for v = x - centre. */
void fit_coefficients(arb_ptr out, const piece *whole, const fit *self, slong degree);

#endif
