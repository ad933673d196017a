/* Takes apart a tree that is linear in its unknowns. An `unknown` is a name in a system, and NULL
 * in a single equation. */
#ifndef FROBGEN_ODE_TERMS_H
#define FROBGEN_ODE_TERMS_H

#include "syntax/parse.h"

enum { FREE_PART = -1 }; /* in place of a derivative's order: the terms without an unknown */

/* Refuses a nonlinear equation, with the offending term marked. */
status terms_check_linear(field *K, const parsed_equation *written);

/* The order of the highest derivative that is written; FREE_PART if the unknown is absent. */
slong terms_highest(const parsed_equation *written, const char *unknown);

/* The coefficient of one derivative in one side of a linear equation. */
const expr *terms_part(field *K, const expr *e, const char *unknown, slong derivative);

#endif
