/* The function near the middle of a piece, as a polynomial in s = (x - middle) / width with exact
 * coefficients, and the search for the input at which it is least or greatest. */
#ifndef FROBGEN_PLAN_TAYLOR_H
#define FROBGEN_PLAN_TAYLOR_H

#include "plan/job.h"

typedef struct {
    bound middle;
    bound width;
    arb_ptr coefficients; /* exact */
    arb_ptr imaginary;    /* their imaginary parts, for a complex job; else NULL */
    slong count;
    slong size;  /* the largest coefficient is about 2^size */
    slong bits;  /* the coefficients are multiples of 2^(size - bits) */
    bound error; /* of each component, for complex |s| <= 1 */
} taylor;

expand_outcome taylor_open(taylor *out, pool *memory, const job *work, bound middle, bound width,
                           slong bits);

static inline arb_ptr taylor_component(const taylor *self, slong component) {
    return component == 0 ? self->coefficients : self->imaginary;
}

static inline slong taylor_components(const taylor *self) {
    return self->imaginary != NULL ? MOST_COMPONENTS : 1;
}

/* The s of the input x. */
void taylor_position(arb_t out, const taylor *self, bound x);

/* About the absolute value at x. */
bound taylor_size_at(const taylor *self, bound x);

/* `count` floats spread evenly over the inputs, the two ends among them. */
void spread_inputs(bound *out, slong count, const job *work, interval inputs);

typedef enum { EXTREMUM_LEAST = -1, EXTREMUM_GREATEST = 1 } extremum;

/* The input at which the absolute value seems least, or greatest: an end, or the float nearest to a
 * zero, a dip or a peak. Nothing rests on this being right but the chance that the proof succeeds.
 */
bound taylor_extremum(const taylor *self, const job *work, interval inputs, extremum wanted);

#endif
