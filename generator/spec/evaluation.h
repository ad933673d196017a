/* Values of one solution, correctly rounded to any number of digits: for `frobgen eval`, and for
 * `frobgen.eval` in a spec. */
#ifndef FROBGEN_SPEC_EVALUATION_H
#define FROBGEN_SPEC_EVALUATION_H

#include "enclose/enclosure.h"
#include "spec/complex.h"
#include "spec/spec.h"
#include "syntax/parse.h"

enum { EVALUATION_DIGIT_LIMIT = 10000 };

typedef struct {
    /* The caller sets these. */
    pool *memory;
    diag *log;
    slong digits;
    slong derivative;

    request wanted;
    scope *names;
    enclosure *y;
    domain_end ends[2];
    const char *const *domain; /* as the spec wrote it */
} evaluation;

/* Resolves a solution whose parameters have values, and checks its domain. */
status evaluation_open(evaluation *run, const spec_solution *given);

/* The value at the input that is `written`, which is stored in `x`, or NULL if it is infinite. A
 * limit may be "inf", "-inf" or "nan". After a failure it means nothing. */
complex_digits evaluation_at(const number **x, evaluation *run, const char *written);

#endif
