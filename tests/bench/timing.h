/* Times code fairly on a machine whose speed drifts. */
#ifndef FROBGEN_TESTS_BENCH_TIMING_H
#define FROBGEN_TESTS_BENCH_TIMING_H

#include <stddef.h>

/* Makes one pass over the inputs with the contestant of this number. */
typedef void pass_function(const void *context, size_t contestant);

/* Sets nanoseconds[i] to the time that contestant i takes for one of a pass's `values`, at its
 * fastest. The contestants take turns, so that a slow spell falls on all alike. */
void time_in_turns(double *nanoseconds, size_t contestants, pass_function *pass,
                   const void *context, size_t values);

#endif
