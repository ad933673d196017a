/* Loads and resolves specs that are given as text, in a scratch folder. */
#ifndef FROBGEN_TESTS_SPECS_H
#define FROBGEN_TESTS_SPECS_H

#include "base/text.h"
#include "spec/resolve.h"
#include "support/check.h"
#include "support/scratch.h"

typedef struct {
    pool memory;
    diag log;
    const definition *definitions;
    size_t definition_count;
    spec loaded;
    request resolved; /* the first solution */
    scope *names;
    char home[PATH_MAX];
} spec_bench;

/* The scratch folder is the current one until bench_clear. */
static inline void bench_init(spec_bench *bench) {
    *bench = (spec_bench){0};
    pool_init(&bench->memory);
    diag_init(&bench->log);
    CHECK(getcwd(bench->home, sizeof bench->home) != NULL);
    CHECK(chdir(scratch_folder(&bench->memory)) == 0);
}

static inline void bench_clear(spec_bench *bench) {
    CHECK(chdir(bench->home) == 0);
    pool_clear(&bench->memory);
    diag_clear(&bench->log);
}

static inline void bench_reset(spec_bench *bench) {
    diag_clear(&bench->log);
    diag_init(&bench->log);
}

/* The status and the messages, as the program would print them; "" when there are none. */
static inline const char *bench_messages(spec_bench *bench) {
    char *printed = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&printed, &length);
    diag_print(stream, &bench->log);
    fclose(stream);
    const char *messages =
        length > 0 ? pool_format(&bench->memory, "%d %s", bench->log.status, printed) : "";
    free(printed);
    return messages;
}

static inline const char *bench_load(spec_bench *bench, const char *lua) {
    bench_reset(bench);
    scratch_write(".", "spec.lua", lua);
    spec_load(&bench->loaded, &bench->memory, &bench->log, "spec.lua", bench->definitions,
              bench->definition_count);
    return bench_messages(bench);
}

/* The same for solution "f" { FIELDS }, which is resolved too. */
static inline const char *bench_resolve(spec_bench *bench, const char *fields) {
    bench_load(bench, pool_format(&bench->memory, "solution 'f' { %s }", fields));
    if (bench->log.status == STATUS_OK) {
        spec_resolve(&bench->resolved, &bench->names, &bench->memory, &bench->log,
                     bench->loaded.solutions);
    }
    return bench_messages(bench);
}

#endif
