/* Phrases about an equation and its points, for messages and worked solutions. */
#ifndef FROBGEN_ODE_WORDING_H
#define FROBGEN_ODE_WORDING_H

#include "base/text.h"
#include "ode/operator.h"
#include "syntax/print.h"

/* A formula as it stands in a sentence: between dollar signs in LaTeX. */
const char *wording_inline(field *K, const char *formula, notation style);

/* Appends factor*rest to the sum in `out`, with its sign, and without a factor of 1. `factor` was
 * printed at POSITION_FACTOR; `rest` may be empty. */
void wording_add_term(text *out, const char *factor, const char *rest, notation style);

/* A tree in the equation's variable and unknown. */
const char *wording_expr(const equation *ode, const expr *e, notation style);
/* Both sides, with "=" between them. */
const char *wording_equation(field *K, const parsed_equation *written, notation style);
/* The operator's point; "infinity" and "-infinity" too. */
const char *wording_point(const local_operator *op, notation style);
/* "x = 1" */
const char *wording_place(const local_operator *op, notation style);

/* t, as a tree in the equation's variable. */
const expr *wording_local_variable(const local_operator *op);
/* t^exponent likewise; at infinity it is a power of x or -x. */
const expr *wording_local_power(const local_operator *op, const number *exponent);
/* An exponential part likewise. */
const expr *wording_part(const local_operator *op, exponential_part part);

/* The first of the one-letter names in `choices` that neither the equation nor the point uses, or
 * else the first with a number added. */
const char *wording_fresh_name(const local_operator *op, const char *choices);

/* "ordinary", "regular", "irregular" or "undecided". */
const char *wording_kind(point_kind kind);

/* Why the point is irregular or undecided, as a clause. */
const char *wording_fault(const local_operator *op, notation style);

#endif
