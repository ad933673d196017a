/* The exact number that a Lua number stands for. */
#ifndef FROBGEN_SPEC_NUMERAL_H
#define FROBGEN_SPEC_NUMERAL_H

#include "lua/sandbox.h"

typedef struct {
    const char *text; /* in the equation syntax */
    bool is_rounded;  /* it has so many digits that some other number was probably meant */
} numeral;

/* The simplest fraction with a denominator up to 10^6 that rounds to the finite `value`, or else
 * its shortest decimal. */
numeral numeral_of_float(pool *memory, double value);

/* The Lua number or string at `index`, copied to the sandbox's pool. The text is NULL for any other
 * value, for NaN and the infinities, and for a string that holds a NUL. */
numeral numeral_read(lua_State *L, int index);

/* Warns, at the log's present place, that a rounded float is taken at its word. */
void numeral_warn(diag *log, numeral value);

/* A number in a text that has a point or a negative exponent, such as 0.25 or 25e-2. */
typedef struct {
    const char *start;
    size_t length;
    const char *last_digit; /* before any exponent */
    slong digits;           /* from the first that is not 0 */
    slong scale;            /* the last digit counts 10^scale */
} decimal_numeral;

/* Finds the first in a text that the equation syntax accepts. */
bool numeral_find_decimal(decimal_numeral *out, const char *source);

#endif
