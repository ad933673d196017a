/* Runs frobgen and the compiler in the current folder, and measures them. */
#ifndef FROBGEN_TESTS_BENCH_PROCESS_H
#define FROBGEN_TESTS_BENCH_PROCESS_H

#include <stdbool.h>
#include <stddef.h>

enum { PATH_SIZE = 4096 };

/* What every benchmark takes as its arguments: FROBGEN COMPILER SOURCES [ROW...]. */
typedef struct {
    const char *frobgen;
    const char *compiler;  /* a command for the shell */
    const char *sources;   /* this folder */
    char specs[PATH_SIZE]; /* its folder of specs */
    char **rows;           /* those to run, up to a NULL; with none, all */
} tools;

/* Of a run that failed, `succeeded` is false and every measure NaN. */
typedef struct {
    bool succeeded;
    double seconds;           /* on the clock */
    double processor_seconds; /* on all cores together, with its children */
    double megabytes;         /* peak resident memory */
    double output_bytes;
} cost;

/* Where the latest run's standard output is. Its standard error is ours. */
#define OUTPUT_FILE "output.txt"

/* False, after a message, when arguments are missing or name a row that is not in `names`. */
bool tools_read(tools *out, int count, char **arguments, const char *const *names, size_t rows);

bool tools_wants(const tools *with, const char *name);

/* `arguments` ends with NULL. */
cost run_program(const char *const *arguments);

/* The number after "key": in the latest run's JSON; NaN when there is none. */
double reported_number(const char *key);

/* Makes STEM.c and STEM.h from FOLDER/STEM.lua, and reports in JSON. */
cost run_generate(const tools *with, const char *folder, const char *stem);

/* Makes STEM.o from STEM.c with plain -O2. */
cost run_compile(const tools *with, const char *stem);

/* Makes STEM.so in the same way. */
cost run_compile_shared(const tools *with, const char *stem);

#endif
