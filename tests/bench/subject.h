/* The emitted code of a row. */
#ifndef FROBGEN_TESTS_BENCH_SUBJECT_H
#define FROBGEN_TESTS_BENCH_SUBJECT_H

#include "emitted.h"
#include "program/format.h"
#include "rows.h"

/* Writes NAME.lua in the current folder, and opens it as emitted_open does. `ulp` is the tolerance,
 * or 0 for the row's own. */
bool subject_open(emitted *out, const tools *with, const char *name, const row *function,
                  value_type type, double ulp);

/* False, after a message, when the error is over the tolerance. Both are in ulp. */
bool subject_is_accurate(const char *name, double error, double tolerance);

#endif
