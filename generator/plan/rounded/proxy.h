/* A polynomial that stands for the function on a block of inputs: "Polynomials" in
 * docs/proof/correct-rounding.md. */
#ifndef FROBGEN_PLAN_ROUNDED_PROXY_H
#define FROBGEN_PLAN_ROUNDED_PROXY_H

#include "enclose/enclosure.h"
#include "plan/rounded/ties.h"

/* At the input j places from the centre, the function is the sum of c[n]*j^n for some numbers in
 * the balls, which may depend on j. */
typedef struct {
    input_block inputs;
    arb_ptr c;
    slong length; /* at least 1 */
    slong bits;   /* that it aims at, beside its norm */
} proxy;

/* From the Taylor series about the centre, for at least two inputs. False, with nothing logged, if
 * that does not converge quickly. */
bool proxy_from_series(proxy *out, pool *memory, enclosure *y, field *K, slong derivative,
                       input_block inputs, slong bits);

/* Moves the last terms, as far as they are below the aim, into the ball of the first. */
void proxy_trim(proxy *self);

/* For some of its inputs. */
proxy proxy_restrict(pool *memory, const proxy *whole, input_block inputs);

/* At least the sum of |c[n]*j^n| over n >= `from`, at every input. */
void proxy_norm(mag_t out, const proxy *self, slong from);

/* The same for the radii alone, over all n. */
void proxy_noise(mag_t out, const proxy *self);

/* Whether that is below 2^-bits of the norm, or far below any float. */
bool proxy_is_tight(const proxy *self, slong bits);

void proxy_value(arb_t out, const proxy *self, slong rank);

/* Holds the values at all the inputs. */
void proxy_range(arb_t out, const proxy *self);

/* Whether no input is near a tie, because all the values lie between the same two. */
bool proxy_is_flat(const proxy *self);

#endif
