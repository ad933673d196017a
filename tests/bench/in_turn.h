/* Eight functions called in turn, so that their tables compete for the cache. */
#ifndef FROBGEN_TESTS_BENCH_IN_TURN_H
#define FROBGEN_TESTS_BENCH_IN_TURN_H

#include "base/pool.h"
#include "process.h"

#define IN_TURN_NAME "in_turn"

/* Measures and prints it in both types, if it is wanted. False, after a message, when code cannot
 * be made. */
bool in_turn_run(pool *memory, const tools *with);

#endif
