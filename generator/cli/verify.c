/* frobgen verify: a spec's C is compiled, run, and measured against its equations. */
#include "verify/verify.h"

#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/generation.h"
#include "cli/progress.h"
#include "verify/summary.h"

enum { SEED_LIMIT = 1000000000 };

/* From the option, or else the environment, or else the default. */
static void read_words(word_list *out, const verification *v, const arguments *given, option which,
                       const char *variable, const char *fallback) {
    const char *value = given->values[which];
    v->log->where = (place){.field = value != NULL ? options_name(which) : variable};
    value = value == NULL && variable != NULL ? getenv(variable) : value;
    words_split(out, v->memory, v->log, value != NULL ? value : fallback);
    v->log->where = (place){0};
}

static status read_options(verification *v, const arguments *given) {
    toolchain *tools = &v->tools;
    read_words(&tools->compiler, v, given, OPTION_CC, "CC", "");
    read_words(&tools->flags, v, given, OPTION_CFLAGS, "CFLAGS", "-O2");
    read_words(&tools->link_flags, v, given, OPTION_LDFLAGS, "LDFLAGS", "");
    read_words(&tools->emulator, v, given, OPTION_EMULATOR, NULL, "");
    if (tools->compiler.count == 0) {
        words_add(&tools->compiler, v->memory, "cc");
    }
    /* An emulator runs in another folder. */
    char *emulator = tools->emulator.count > 0 && strchr(*tools->emulator.items, '/') != NULL
                         ? realpath(".", NULL)
                         : NULL;
    if (emulator != NULL && **tools->emulator.items != '/') {
        *tools->emulator.items = pool_format(v->memory, "%s/%s", emulator, *tools->emulator.items);
    }
    free(emulator);
    slong samples = VERIFY_DEFAULT_SAMPLES;
    slong seed = 1;
    options_count(&samples, v->log, given, OPTION_SAMPLES, VERIFY_SAMPLE_LIMIT);
    options_count(&seed, v->log, given, OPTION_SEED, SEED_LIMIT);
    v->samples = (ulong)samples;
    v->seed = (ulong)seed;
    v->is_exhaustive = given->values[OPTION_EXHAUSTIVE] != NULL;
    v->is_on_disk = given->values[OPTION_GENERATED] != NULL;
    return v->log->status;
}

static status choose_subjects(verification *v, const generation *g) {
    const char *name = g->given->values[OPTION_SOLUTION];
    const spec_solution *only = name != NULL ? spec_find(&g->spec, v->log, name) : NULL;
    for (size_t i = 0; i < g->spec.solution_count; i++) {
        if (only == NULL || only == &g->spec.solutions[i]) {
            *POOL_APPEND(v->memory, v->subjects, v->subject_count) =
                subject_new(&g->spec.solutions[i], &g->plans[i], i);
        }
    }
    v->code = &g->code;
    v->jobs = g->jobs;
    return v->log->status;
}

static status measure(verification *v) {
    progress_line line = progress_open();
    v->watcher = progress_watch(
        &line, v->subject_count == 1 ? v->subjects->wanted->name
                                     : pool_format(v->memory, "%zu solutions", v->subject_count));
    verify_run(v);
    progress_close(&line);
    return v->log->status;
}

status command_verify(text *out, const arguments *given, diag *log) {
    generation g = {.given = given, .memory = out->memory, .log = log};
    verification v = {.memory = out->memory, .log = log, .spec_path = given->operands[0]};
    const char *folder = given->values[OPTION_GENERATED];
    if (read_options(&v, given) != STATUS_OK || generation_plan(&g) != STATUS_OK ||
        generation_render(&g, folder != NULL ? folder : ".") != STATUS_OK ||
        choose_subjects(&v, &g) != STATUS_OK || measure(&v) != STATUS_OK) {
        return log->status;
    }
    (given->format == OUTPUT_JSON ? summary_json : summary_text)(out, &v);
    return verify_conclude(&v);
}
