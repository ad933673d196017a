/* The passes from a spec's file to the text of its C, which `generate` and `verify` share. */
#ifndef FROBGEN_CLI_GENERATION_H
#define FROBGEN_CLI_GENERATION_H

#include "cli/options.h"
#include "emit/emit.h"
#include "spec/spec.h"

typedef struct {
    /* The caller sets these. The first operand is the spec. */
    const arguments *given;
    pool *memory;
    diag *log;
    simd_paths *simd; /* or NULL for all */
    delivery wanted;

    size_t jobs; /* --jobs, or else the cores */
    spec spec;
    /* One for each solution. A request's field has a pool and a log of its own. */
    request *requests;
    plan *plans;
    diag **logs;
    emitted code;
    const char **inputs; /* the files that were read; from POOL_APPEND */
    size_t input_count;
} generation;

/* The passes, in their order. */

/* Runs the spec, and sets `spec`. */
status generation_load(generation *g);

/* Derives each solution's recurrence and finds the solution that is meant: `requests`. */
status generation_resolve(generation *g);

/* Divides each domain into regions, and builds and proves their kernels: `plans`. */
status generation_plan(generation *g);

/* Joins the regions of each function into one program, and proves its choice among them. */
status generation_link(generation *g);

/* Sets `code`, whose files are to go in `folder`, and `inputs`. */
status generation_render(generation *g, const char *folder);

/* As files_write, but it refuses to replace one of the inputs. */
status generation_write(const generation *g, const output_file *files, size_t count);

/* Work on one solution. It allocates in that solution's field, and fails in logs[index]. */
typedef void solution_task(const generation *g, size_t index, void *context);

/* Runs the task on each solution, `jobs` at a time. Then g->log gets the warnings and the failure
 * that it would have got from running them in order. */
status generation_for_each(generation *g, solution_task *task, void *context);

#endif
