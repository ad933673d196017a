/* Runs frobgen and the compiler in the current folder, and measures them. */
#ifndef FROBGEN_TESTS_BENCH_PROCESS_H
#define FROBGEN_TESTS_BENCH_PROCESS_H

#include <stdbool.h>

/* What both benchmarks take as their first arguments. */
typedef struct {
    const char *frobgen;
    const char *compiler;
    const char *specs; /* the folder of the specs */
} tools;

/* Of a run that failed, `succeeded` is false and every measure NaN. */
typedef struct {
    bool succeeded;
    double seconds;   /* on the clock */
    double megabytes; /* peak resident memory */
    double output_bytes;
} cost;

enum { PATH_SIZE = 4096 };

/* Where the latest run's standard output is. Its standard error is ours. */
#define OUTPUT_FILE "output.txt"

double seconds_now(void);

/* `arguments` ends with NULL. */
cost run_program(const char *const *arguments);

/* Makes STEM.c and STEM.h from STEM.lua, and reports in JSON. */
cost run_generate(const tools *with, const char *stem);

/* Makes STEM.o from STEM.c with plain -O2. */
cost run_compile(const tools *with, const char *stem);

/* Makes STEM.so in the same way. */
cost run_compile_shared(const tools *with, const char *stem);

#endif
