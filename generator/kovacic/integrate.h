/* Antiderivatives of forms. docs/solve.md lists what is done in closed form. The rest is left as an
 * integral, which is no claim that it has none. */
#ifndef FROBGEN_KOVACIC_INTEGRATE_H
#define FROBGEN_KOVACIC_INTEGRATE_H

#include "kovacic/form.h"

form integrate(field *K, form f);
/* exp of an antiderivative, times whichever constant makes it simplest. */
form integrate_exp(field *K, form f);

/* What the methods share. */

/* done + the integral of rest */
typedef struct {
    form done;
    form rest;
} antiderivative;

/* Leaves the integral as it is, but for constant factors. */
form integrate_unevaluated(field *K, form f);

/* hermite.c */

/* For a term whose growth is the rational function given: `done` is a rational multiple of the
 * term, and `rest` is one with only simple poles and a low degree, or else the term itself. */
antiderivative integrate_reduce(field *K, const form_term *term, ratio growth);
antiderivative integrate_rational(field *K, ratio f);

/* radical.c */

/* For a term that integrate_reduce left over: whether it is done as a root of a linear function, of
 * a quotient of two, or as the square root of a quadratic. */
bool integrate_radical(form *out, field *K, const form_term *term);

#endif
