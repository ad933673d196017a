/* The ends of a domain as values of a type. */
#ifndef FROBGEN_PLAN_ENDS_H
#define FROBGEN_PLAN_ENDS_H

#include "enclose/enclosure.h"
#include "plan/request.h"
#include "program/interval.h"

/* Describes the two ends of `inputs`, which are values of the type, in the field's pool. */
const rounded_end *ends_by_rounding(field *K, const format *type, interval inputs);
/* The same for the request's whole domain. */
const rounded_end *ends_rounded(const request *wanted);

/* How an end of the request lies to the solution's `point`, which is finite. */
end_relation ends_relation_to_point(const request *wanted, int end);

/* The domain's inputs, with the infinity itself at an infinite end. */
interval ends_inputs(const request *wanted);

/* The same, with each infinite end drawn in to a moderate number: about 16 times
 * the largest of 1, the other end and `point`, in size. Reports look at this part. */
interval ends_core(const request *wanted);

/* Whether that end of the domain is a limit of a fixed-point format that saturates, and so may not
 * be the end that the spec wrote. */
bool ends_may_be_clamped(const request *wanted, int side);

#endif
