/* The vector libraries, at the width that f_batch chooses. */
#ifndef FROBGEN_TESTS_BENCH_VECTOR_PEERS_H
#define FROBGEN_TESTS_BENCH_VECTOR_PEERS_H

#include "samples.h"

typedef enum { LIBMVEC, SLEEF, VECTOR_PEERS } vector_library;

/* The instruction set of the emitted code's vectors, by name. */
const char *vector_peers_width(const tools *with);

/* Its function is NULL when the library has none for the row, or is not installed. */
evaluator vector_peer(vector_library which, const tools *with, const row *function,
                      value_type type);

#endif
