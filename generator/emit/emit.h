/* Turns the plans of one spec into the text of STEM.c, STEM.h and any bindings. Nothing is written:
 * see emit/files.h. */
#ifndef FROBGEN_EMIT_EMIT_H
#define FROBGEN_EMIT_EMIT_H

#include "emit/bindings.h"
#include "emit/files.h"
#include "emit/simd.h"
#include "plan/plan.h"

/* Which files are wanted. A header alone has no bindings. */
typedef struct {
    bool is_header_only;
    bool has_bindings[LANGUAGE_COUNT];
} delivery;

typedef struct {
    const char *spec_path;      /* as given; the output shows only its base name */
    const char *const *defines; /* each -D option's NAME=VALUE, in the order given */
    size_t define_count;
    const char *template_folder; /* its files replace the built-in templates; or NULL */
    const simd_paths *simd;      /* NULL for all */
    const plan *plans;           /* at least one; their names are C identifiers that do not clash */
    size_t plan_count;
    delivery wanted;
} emit_job;

enum { EMITTED_SOURCE, EMITTED_HEADER, EMITTED_FILE_COUNT };

typedef struct {
    output_file files[EMITTED_FILE_COUNT]; /* their paths are STEM.c and STEM.h, in `folder` */
    output_file *delivered;                /* those of the job's delivery; from POOL_APPEND */
    size_t delivered_count;
    const char **templates_read; /* the paths of the overriding templates that were used */
    size_t template_count;
    bool trusts_plain_results; /* those are of version 1, so a family's tolerance is not proved */
} emitted;

/* STEM is the spec's base name without its extension, and `folder` is where the files are to go.
 * The result lives in `memory`. Fails with STATUS_BAD_INPUT on a fault in the user's templates, a
 * STEM that no #include can name, or a solution named as emitted code's own identifiers are. */
status emit_spec(emitted *out, pool *memory, diag *log, const emit_job *job, const char *folder);

#endif
