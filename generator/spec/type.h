/* The field `type`: a format's name, or a table of two. */
#ifndef FROBGEN_SPEC_TYPE_H
#define FROBGEN_SPEC_TYPE_H

#include "program/format.h"
#include "spec/value.h"

/* The two differ only when both are fixed point. Returns whether results are complex; the formats
 * are then that of x and of each part. */
bool type_read(const format **input, const format **output, const value_reader *r);

#endif
