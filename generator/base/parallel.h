/* Runs numbered tasks on several threads. */
#ifndef FROBGEN_BASE_PARALLEL_H
#define FROBGEN_BASE_PARALLEL_H

#include <stdbool.h>
#include <stddef.h>

enum { PARALLEL_JOB_LIMIT = 1024 };

/* False means that tasks with higher numbers need not run. Tasks share no pool, log or field. FLINT
 * objects may be read by all, and may outlive the task that made them. */
typedef bool parallel_task(void *context, size_t index);

/* The cores that this process may use: from 1 to PARALLEL_JOB_LIMIT. */
size_t parallel_cores(void);

/* Starts the tasks from 0 to count - 1 in that order, up to `jobs` at a time, and waits for them.
 * So every task up to the first that gives false has run, and perhaps some after it. Each starts
 * with FLINT's caches empty, so that no ball depends on what its thread computed before. */
void parallel_run(size_t count, size_t jobs, parallel_task *task, void *context);

#endif
