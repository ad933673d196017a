/* The equation as forms, and particular solutions for its right-hand side. */
#ifndef FROBGEN_CLOSED_FORCING_H
#define FROBGEN_CLOSED_FORCING_H

#include "closed/form/form.h"
#include "ode/equation.h"

typedef struct {
    const equation *ode;
    const form *a; /* the coefficients */
    form right;
} form_equation;

form_equation forcing_read(const equation *ode);
/* The left-hand side at y. */
form forcing_apply(const form_equation *L, form y);

/* Undetermined coefficients: a solution for each term of the right-hand side that has one which
 * differs from it only in its polynomial factor. The other terms are left in `rest`. */
form forcing_match(form *rest, const form_equation *L);

/* The weights of constant_weights, for any basis of an equation of order 1 or 2. */
const form *forcing_weights(const form_equation *L, const form *basis);
/* Variation of parameters, for `right` in place of the right-hand side. */
form forcing_vary(const form_equation *L, const form *basis, const form *weights, form right);

#endif
