/* Generates, compiles and loads a spec whose solution is named f. */
#ifndef FROBGEN_TESTS_BENCH_EMITTED_H
#define FROBGEN_TESTS_BENCH_EMITTED_H

#include "process.h"

/* To be cast to its true type before it is called. */
typedef void (*any_function)(void);

typedef struct {
    void *library;
    any_function f, f_batch;
    double pieces, degree, table_bytes; /* as frobgen reported them */
} emitted;

/* Of FOLDER/STEM.lua, which it names on standard error to show progress. False, after a message, on
 * a failure. */
bool emitted_open(emitted *out, const tools *with, const char *folder, const char *stem);

void emitted_close(const emitted *code);

#endif
