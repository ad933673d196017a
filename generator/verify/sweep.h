/* Measures a solution at every input in its domain. */
#ifndef FROBGEN_VERIFY_SWEEP_H
#define FROBGEN_VERIFY_SWEEP_H

#include "verify/trial.h"

/* A 32-bit type has a fast reference, and is always within reach. A double has only Arb. */
enum { SWEEP_DOUBLE_LIMIT = 1 << 22 };

/* Fails with STATUS_CANNOT when the subject has too many arguments. */
status sweep_check(diag *log, const subject *s);

/* The domain is cut into parts that can be swept side by side. */
size_t sweep_part_count(const subject *s);
status sweep_part(trial *run, size_t part);

#endif
