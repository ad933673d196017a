/* Polynomials as sums of Chebyshev's T_j(s). Since |T_j(s)| <= 1 for |s| <= 1, dropping terms of
 * such a sum costs at most the size of their coefficients, and is close to the best that the lower
 * degree can do. */
#ifndef FROBGEN_PLAN_CHEBYSHEV_H
#define FROBGEN_PLAN_CHEBYSHEV_H

#include "base/pool.h"

/* The precision of work on polynomials. */
enum { FIT_BITS = 256 };

arb_ptr chebyshev_from_powers(pool *memory, arb_srcptr monomial, slong count);

/* The coefficients of the powers of d = s - at, into `out`, which holds zeros. */
void chebyshev_to_powers(arb_ptr out, arb_srcptr chebyshev, slong count, const arb_t at);

#endif
