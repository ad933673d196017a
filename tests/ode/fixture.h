/* A field with an equation read into it, for the tests of ode/, frobenius/ and explain/. */
#ifndef FROBGEN_TESTS_ODE_FIXTURE_H
#define FROBGEN_TESTS_ODE_FIXTURE_H

#include "ode/equation.h"
#include "support/check.h"
#include "syntax/print.h"

typedef struct {
    pool memory;
    diag log;
    field *K;
    scope *names;
    equation ode;
} fixture;

static inline status fixture_open(fixture *f, const char *source) {
    pool_init(&f->memory);
    diag_init(&f->log);
    f->K = field_new(&f->memory, &f->log, &PLAIN_PRINTER);
    f->names = scope_new(f->K, SCOPE_OPEN);
    return equation_read(&f->ode, f->K, f->names, source, NULL, NULL);
}

static inline void fixture_close(fixture *f) {
    pool_clear(&f->memory);
    diag_clear(&f->log);
}

/* NULL for "infinity". */
static inline const number *fixture_number(fixture *f, const char *source) {
    return strcmp(source, "infinity") == 0 ? NULL : parse_constant(f->names, source);
}

/* Reports the value when it is not the one written in `wanted`. */
static inline bool fixture_equals(fixture *f, const number *got, const char *wanted) {
    const number *value = fixture_number(f, wanted);
    const bool equal = got == NULL || value == NULL ? got == value : number_equal(f->K, got, value);
    if (!equal) {
        fprintf(stderr, "    %s is not %s\n", got != NULL ? number_text(f->K, got) : "infinity",
                wanted);
    }
    return equal;
}

/* Reports the failure, if there is one. */
static inline bool fixture_is_clean(const fixture *f) {
    diag_print(stderr, &f->log);
    return f->log.status == STATUS_OK;
}

#endif
