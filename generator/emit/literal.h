/* Values of a floating-point type, as C and as text for people. */
#ifndef FROBGEN_EMIT_LITERAL_H
#define FROBGEN_EMIT_LITERAL_H

#include "base/json.h"
#include "program/interval.h"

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

/* The values in an interval, as "0 < x <= 0.5": an end is open where that is shorter. With infinite
 * ends it is as "x >= 64" or "all x". */
const char *literal_range(pool *memory, const format *type, interval inputs, const char *variable);

/* The same for the finite inputs of a region or row. The type's last value is not shown as an end.
 */
const char *literal_interval(pool *memory, const format *type, const arf_t low, const arf_t high,
                             const char *variable);

/* The C condition that `variable` is at least (side = -1) or at most (side = 1) `end`. */
const char *literal_comparison(pool *memory, const format *type, const char *variable,
                               const arf_t end, int side);

#endif
