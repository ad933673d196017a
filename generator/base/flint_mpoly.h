/* FLINT's polynomials and rational functions in several variables. */
#ifndef FROBGEN_BASE_FLINT_MPOLY_H
#define FROBGEN_BASE_FLINT_MPOLY_H

#include "base/flint_poly.h"

#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>

#if __FLINT_RELEASE >= 30000
#include <flint/fmpz_mpoly_q.h>
#else
#include <calcium/fmpz_mpoly_q.h>
#endif

#endif
