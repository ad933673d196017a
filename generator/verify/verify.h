/* Compiles emitted code as its user would, runs it, and measures it against the equation.
 * docs/verify.md says what is tried. Unlike generated output, timings depend on the host. */
#ifndef FROBGEN_VERIFY_VERIFY_H
#define FROBGEN_VERIFY_VERIFY_H

#include "emit/emit.h"
#include "verify/subject.h"
#include "verify/words.h"

enum { VERIFY_DEFAULT_SAMPLES = 32768, VERIFY_SAMPLE_LIMIT = 1 << 30 };

typedef struct {
    word_list compiler; /* not empty */
    word_list flags;
    word_list link_flags;
    word_list emulator; /* may be empty */
} toolchain;

typedef struct {
    /* The caller sets these. */
    pool *memory;
    diag *log;
    const char *spec_path;
    word_list defines; /* each NAME=VALUE, for the report */
    const emitted *code;
    bool is_on_disk; /* the files at the paths of `code` are measured, whatever they hold */
    toolchain tools;
    ulong samples; /* for each subject */
    ulong seed;
    bool is_exhaustive;
    size_t jobs;
    progress watcher;
    subject *subjects; /* from subject_new */
    size_t subject_count;

    const char *compiler_version; /* the first line of what it says of itself, or "" */
} verification;

/* Fills in the subjects' tallies and timings. A violation is no failure here, but compiled code
 * that crashes is one, with STATUS_DIFFERENT. */
status verify_run(verification *v);

/* Fails with STATUS_DIFFERENT, and names the input, if some claim was violated. */
status verify_conclude(const verification *v);

#endif
