/* What no code can beat on this machine. */
#ifndef FROBGEN_TESTS_BENCH_MACHINE_H
#define FROBGEN_TESTS_BENCH_MACHINE_H

#include <stddef.h>

/* The limit for scalar code: they return their argument. */
double empty_call(double x);
float empty_callf(float x);

/* One limit for a batch: they copy x to y. */
void empty_batch(size_t n, const double *x, double *y);
void empty_batchf(size_t n, const float *x, float *y);

/* The other: the nanoseconds that a multiply-add takes for each double of the widest
 * vector, when none waits for another. A float takes half of that. */
double multiply_add_nanoseconds(void);

/* The name of those vectors. */
const char *widest_vectors(void);

#endif
