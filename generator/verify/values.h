/* The values of a format as the host's doubles, which hold those of every format exactly. */
#ifndef FROBGEN_VERIFY_VALUES_H
#define FROBGEN_VERIFY_VALUES_H

#include "program/interval.h"

typedef struct {
    double *items; /* from POOL_APPEND */
    size_t count;
} value_list;

/* Both ends are included. */
typedef struct {
    double low;
    double high;
} value_range;

void values_add(value_list *out, pool *memory, double x);

double value_of(const arf_t x);
value_range value_range_of(arf_srcptr const ends[2]);
bool value_is_in(value_range range, double x);

/* The nearest value of the format to x, among those in the range. */
double value_nearest(const format *type, value_range range, double x);
/* The point that is this share of the way along the range. */
double value_along(value_range range, double share);

/* The finite values of the format. */
value_range value_limits(const format *type);

/* format_rank and format_unrank. */
slong value_rank(const format *type, double x);
double value_at(const format *type, slong rank);
/* How many steps lead from the low end to the high one. */
ulong value_steps(const format *type, value_range range);

/* To and from the bytes that compiled code works on. */
void values_encode(void *out, const format *type, const double *values, size_t count);
void values_decode(double *out, const format *type, const void *bytes, size_t count);

/* The shortest decimal that names the value. For fixed point, also its integer. */
const char *value_text(pool *memory, const format *type, double x);

#endif
