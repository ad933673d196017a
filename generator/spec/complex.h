/* How the commands write a complex value. */
#ifndef FROBGEN_SPEC_COMPLEX_H
#define FROBGEN_SPEC_COMPLEX_H

#include "base/json.h"

/* A value's digits. `im` is NULL for a real one. */
typedef struct {
    const char *re;
    const char *im;
} complex_digits;

/* As a spec would write it: "0.5 - 1.25*I", or just "0.5" for a real value. */
const char *complex_text(pool *memory, complex_digits value);

/* Sets `value` to that text and, for a complex value, `re` and `im` to its parts. */
void complex_set_json(json *object, complex_digits value);

#endif
