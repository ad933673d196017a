/* Solutions whose logarithmic derivatives are the two roots of a quadratic. */
#ifndef FROBGEN_CLOSED_KOVACIC_DIHEDRAL_H
#define FROBGEN_CLOSED_KOVACIC_DIHEDRAL_H

#include "closed/form/form.h"
#include "closed/kovacic/kovacic.h"

/* Stores two that span exp of the integrals of the roots, with a cosine and a sine for imaginary
 * exponents. */
void dihedral_solutions(form *pair, field *K, riccati_roots w);

#endif
