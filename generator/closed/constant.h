/* Equations with constant coefficients in t, where t is x, or for Euler's the log of a multiple of
 * x - centre. */
#ifndef FROBGEN_CLOSED_CONSTANT_H
#define FROBGEN_CLOSED_CONSTANT_H

#include "closed/form/form.h"
#include "ode/equation.h"

/* re, or the pair re +- I*im */
typedef struct {
    const number *re;
    const number *im; /* NULL for a single root, which may be complex */
    slong multiplicity;
} characteristic_root;

typedef struct {
    const number *centre; /* NULL when t is x */
    poly characteristic;  /* monic */
    characteristic_root *roots;
    slong root_count;
} constant_equation;

/* Whether the left-hand side is of one of the two kinds. Roots that cannot be written down are a
 * failure. */
bool constant_recognise(constant_equation *out, const equation *ode);

/* Root re + sign*I*im. */
const number *constant_root(field *K, const characteristic_root *root, slong sign);

/* As many solutions as the order. */
const form *constant_basis(field *K, const constant_equation *found);
/* For variation of parameters: the sum of basis[i]*integral(weights[i]*f) solves the equation with
 * 1 as its leading coefficient and f on the right. */
const form *constant_weights(field *K, const constant_equation *found);

#endif
