/* A formula with a derived equation can also be enclosed from its parts. This says when to do so.
 */
#ifndef FROBGEN_PLAN_FALLBACK_H
#define FROBGEN_PLAN_FALLBACK_H

#include "plan/request.h"

/* The same request without its derived equation; NULL after a failure. */
const request *fallback_parts(const request *wanted);

/* That, if it is likely to be planned much sooner or in fewer pieces; otherwise NULL. Nothing is
 * logged. */
const request *fallback_preferred(const request *wanted);

/* For a request whose field has a failure. If it has a derived equation, which the user never
 * wrote, the failure is dropped, and the result is that of fallback_parts. If the result is NULL,
 * the log holds a failure in the user's own terms. */
const request *fallback_to_parts(const request *wanted);

#endif
