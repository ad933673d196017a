/* Integrals of Gaussians, in real form. */
#ifndef FROBGEN_CLOSED_INTEGRATE_GAUSSIAN_H
#define FROBGEN_CLOSED_INTEGRATE_GAUSSIAN_H

#include "closed/form/form.h"

/* For a term that integrate_reduce left over: whether it is a constant times exp(c*v^2)*v', with a
 * real c and v. Its integral is written with erf where sqrt(-c) is evidently real, and otherwise
 * with v*M(1/2, 3/2, c*v^2), which is real for either sign of c. */
bool integrate_gaussian(form *out, field *K, const form_term *term);

/* That v for the atom M(1/2, 3/2, c*v^2), since their product has the simpler derivative; 1 for any
 * other atom. */
form gaussian_cofactor(field *K, const form_atom *atom);

#endif
