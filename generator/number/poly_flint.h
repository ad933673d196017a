/* Converts between the field's polynomials and FLINT's. */
#ifndef FROBGEN_NUMBER_POLY_FLINT_H
#define FROBGEN_NUMBER_POLY_FLINT_H

#include "base/flint_poly.h"
#include "number/poly.h"

poly poly_from_fmpq_poly(field *K, const fmpq_poly_t p);
/* Whether every coefficient is written as a rational; if so, `out` is set. */
bool poly_get_fmpq_poly(fmpq_poly_t out, poly p);
void poly_enclose(acb_poly_t out, field *K, poly p, slong prec);

#endif
