/* Settles a whole block on which the function is close to a line whose slope is a simple fraction:
 * "Lines" in docs/proof/correct-rounding.md. Such a block may have millions of ties. */
#ifndef FROBGEN_PLAN_ROUNDED_LINE_H
#define FROBGEN_PLAN_ROUNDED_LINE_H

#include "plan/rounded/exact.h"
#include "plan/rounded/proxy.h"

/* What may yet settle a block that is left open. */
typedef enum { LINE_HOPELESS, LINE_BY_HALVES, LINE_BY_MORE_BITS } line_advice;

/* For at least three inputs. */
tie_verdict line_ties(line_advice *advice, const proxy *values, const known_function *f);

#endif
