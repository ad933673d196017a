/* What a tight tolerance costs: the same function at that and at the default, side by side. */
#ifndef FROBGEN_TESTS_BENCH_TIGHT_H
#define FROBGEN_TESTS_BENCH_TIGHT_H

#include "base/pool.h"
#include "process.h"

/* The name of each row, and NULL past the last. */
const char *tight_name(size_t index);

/* Measures and prints the rows that are wanted. False, after a message, when code cannot be made or
 * is outside its tolerance. */
bool tight_run(pool *memory, const tools *with);

#endif
