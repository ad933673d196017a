/* FLINT's integers, rationals and balls. Only this header, flint_poly.h and flint_mpoly.h know
 * where FLINT's are: FLINT 3 is one library, and FLINT 2.9 keeps Arb and Calcium apart. Those two
 * hold two thirds of the text, which the compiler and the linter would else read for every file. */
#ifndef FROBGEN_BASE_FLINT_H
#define FROBGEN_BASE_FLINT_H

#include <gmp.h>

#include <flint/flint.h>

#include <flint/fmpq.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz.h>
#include <flint/fmpz_factor.h>
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

#if __FLINT_RELEASE >= 30000
#include <flint/acb.h>
#include <flint/arb.h>
#include <flint/arf.h>
#include <flint/mag.h>
#else
#include <acb.h>
#include <arb.h>
#include <arf.h>
#include <mag.h>
#endif

#endif
