/* Hermite reduction, and the integrals of rational functions. */
#ifndef FROBGEN_CLOSED_INTEGRATE_HERMITE_H
#define FROBGEN_CLOSED_INTEGRATE_HERMITE_H

#include "closed/form/form.h"
#include "closed/integrate/logs.h"

/* done + the integral of rest */
typedef struct {
    form done;
    form rest;
} antiderivative;

/* For a term whose form_log_derivative is the rational function given: `done` is a rational
 * multiple of the term, and `rest` is one with only simple poles and a low degree, or else the term
 * itself. */
antiderivative integrate_reduce(field *K, const form_term *term, ratfun log_derivative);
antiderivative integrate_rational(field *K, ratfun f);
/* The rational part of f's integral, with no constant term; `logs` gets the remainder. */
ratfun integrate_rational_part(logarithms *logs, field *K, ratfun f);
/* The item's term with an arctangent. */
form logarithm_angle(field *K, const logarithm *item);

#endif
