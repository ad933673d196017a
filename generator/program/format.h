/* The formats that kernels compute in, and exact arithmetic on their values.
 *
 * A fixed-point format is described as a floating-point one whose values are all subnormal, so an
 * ulp is always one step and a value's rank is the integer that holds it. It alone has the value
 * -2^max_exponent. */
#ifndef FROBGEN_PROGRAM_FORMAT_H
#define FROBGEN_PROGRAM_FORMAT_H

#include <stdbool.h>

#include "base/pool.h"

typedef enum { TYPE_DOUBLE, TYPE_FLOAT, TYPE_FIXED } value_type;

/* The two widths of fixed point. Kernels compute in the first, whatever their formats. */
enum { FIXED_BITS = 32, NARROW_BITS = 16 };

typedef struct {
    value_type type;
    const char *name;   /* in specs */
    slong bytes;        /* of one value */
    slong precision;    /* bits, with the leading one; the unit roundoff u is 2^-precision */
    slong min_exponent; /* the least normal value is 2^min_exponent */
    slong max_exponent; /* every finite value is below 2^max_exponent */
} format;

/* A floating-point format. */
const format *format_of(value_type type);

/* The fixed-point format of this width, with 1 to `bits` integer bits, the sign among them. Its
 * precision is its width. */
const format *format_fixed(slong bits, slong integer_bits);

/* The fixed-point format with the smallest step that holds x: of this width if there is one, and
 * else of FIXED_BITS, or NULL. */
const format *format_holding(slong bits, const arf_t x);

/* The rank of a fixed-point format's least value, for side 0, or of its greatest. */
slong format_limit(const format *type, int side);

/* Makes the ball, or the infinity, hold its numbers clamped to a fixed-point format. NaN stays. */
void format_saturate(arb_t x, const format *type);

const char *format_c_type(const format *type);

/* The least positive value, one step of the subnormal range, is 2 to this power. */
slong format_step_exponent(const format *type);

/* The ulp of the real number x is 2 to this power. */
slong format_ulp_exponent(const format *type, const arf_t x);

/* Rounds as IEEE 754 does, with subnormals; past the largest value the result is infinite. */
void format_round(arf_t out, const format *type, const arf_t x, arf_rnd_t mode);

/* Rounds every point of the ball to nearest; false when they do not all give the same value. */
bool format_round_ball(arf_t out, const format *type, const arb_t x);

/* Numbers the format's values in order, with 0 at 0, and back. */
slong format_rank(const format *type, const arf_t value);
void format_unrank(arf_t out, const format *type, slong rank);

/* The value `steps` places above `value`. */
void format_advance(arf_t out, const format *type, const arf_t value, slong steps);

/* A finite value as a C hex float with no suffix, such as -0x1.8p-3. */
const char *format_hex(pool *memory, const arf_t value);

/* The shortest decimal that rounds to `value`, such as 0.4 or 1e-15; or inf, -inf or nan. In
 * fixed point it is also within 1/64 of a step. */
const char *format_decimal(pool *memory, const format *type, const arf_t value);

/* A finite x in at most `digits` significant decimal digits, rounded as `mode` says. */
const char *format_digits(pool *memory, const fmpq_t x, slong digits, arf_rnd_t mode);

#endif
