/* frobgen verify: a spec's C is compiled, run, and measured against its equations. */
#include "verify/verify.h"

#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/generation.h"
#include "cli/progress.h"
#include "verify/page.h"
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

/* An emulator runs in another folder, where a relative path would not name it. */
static void anchor_program(pool *memory, word_list command) {
    if (command.count > 0 && **command.items != '/' && strchr(*command.items, '/') != NULL) {
        char *here = realpath(".", NULL);
        *command.items = pool_format(memory, "%s/%s", here != NULL ? here : ".", *command.items);
        free(here);
    }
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
    anchor_program(v->memory, tools->emulator);
    for (size_t i = 0; i < given->definition_count; i++) {
        const definition *own = &given->definitions[i];
        words_add(&v->defines, v->memory, pool_format(v->memory, "%s=%s", own->name, own->value));
    }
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

/* They are written after a violation too, which then outranks a failure to write them. */
static void write_pages(const verification *v, generation *g) {
    output_file files[2];
    size_t count = 0;
    const char *const *paths = g->given->values;
    if (paths[OPTION_REPORT] != NULL) {
        files[count++] = (output_file){paths[OPTION_REPORT], page_html(v)};
    }
    if (paths[OPTION_PLOT] != NULL) {
        files[count++] = (output_file){paths[OPTION_PLOT], page_svg(v)};
    }
    for (int i = 0; i < EMITTED_FILE_COUNT && v->is_on_disk; i++) {
        *POOL_APPEND(g->memory, g->inputs, g->input_count) = g->code.files[i].path;
    }
    if (count > 0 && generation_write(g, files, count) != STATUS_OK &&
        summary_totals(v).violations > 0) {
        const diag_message failure = v->log->failure;
        diag_warn(v->log, failure.cause, failure.remedy);
        diag_forgive(v->log);
    }
}

status command_verify(text *out, const arguments *given, diag *log) {
    generation g = {.given = given, .memory = out->memory, .log = log};
    verification v = {.memory = out->memory, .log = log, .spec_path = given->operands[0]};
    const char *folder = given->values[OPTION_GENERATED];
    if (read_options(&v, given) != STATUS_OK || generation_load(&g) != STATUS_OK ||
        generation_resolve(&g) != STATUS_OK || generation_plan(&g) != STATUS_OK ||
        generation_link(&g) != STATUS_OK ||
        generation_render(&g, folder != NULL ? folder : ".") != STATUS_OK ||
        choose_subjects(&v, &g) != STATUS_OK || measure(&v) != STATUS_OK) {
        return log->status;
    }
    (given->format == OUTPUT_JSON ? summary_json : summary_text)(out, &v);
    write_pages(&v, &g);
    return verify_conclude(&v);
}
