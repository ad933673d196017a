/* A formula with a derived equation can also be enclosed from its parts. This says when to do so.
 */
#ifndef FROBGEN_PLAN_FALLBACK_H
#define FROBGEN_PLAN_FALLBACK_H

#include "plan/request.h"

/* The same request without its derived equation, if that is likely to be planned much sooner or in
 * fewer pieces; otherwise NULL. Nothing is logged. */
const request *fallback_preferred(const request *wanted);

/* For a request whose field has a failure. If that speaks of an equation which the user never
 * wrote, it is dropped, and the result is the same request without that equation. Otherwise, or if
 * the formula cannot be served from its parts either, it is NULL, and the failure that is left in
 * the log speaks of the formula. */
const request *fallback_to_parts(const request *wanted);

#endif
