/* Values of a floating-point type, as C and as text for people. */
#ifndef FROBGEN_EMIT_LITERAL_H
#define FROBGEN_EMIT_LITERAL_H

#include "base/json.h"
#include "program/format.h"

/* Scalar code computes on one value. Vector code serves every vector lane. Both are written with
 * the placeholders and rt_ names of runtime/, which the templates fill in. */
typedef enum { DIALECT_SCALAR, DIALECT_VECTOR } dialect;

/* A C expression that has exactly this value and type: a hex float, unless it is infinite or NaN.
 */
const char *literal_text(pool *memory, const format *type, const arf_t value);

/* The scalar expression `scalar`, in every element of a value of the dialect. */
const char *literal_spread(pool *memory, dialect kind, const char *scalar);

/* { c, decimal }. */
json *literal_describe(pool *memory, const format *type, const arf_t value);

/* The values from `low` to `high`, as "0 < x <= 0.5": an end is open where that is shorter. */
const char *literal_interval(pool *memory, const format *type, const arf_t low, const arf_t high,
                             const char *variable);

/* The C condition that `variable` is at least (side = -1) or at most (side = 1) `end`. */
const char *literal_comparison(pool *memory, const format *type, const char *variable,
                               const arf_t end, int side);

#endif
