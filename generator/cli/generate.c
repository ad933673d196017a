/* frobgen generate: a spec becomes a C source file and its header. */
#include <string.h>

#include "base/utf8.h"
#include "cli/commands.h"
#include "cli/dump.h"
#include "cli/report.h"

static status write_files(generation *g) {
    output_file files[] = {g->code.files[EMITTED_SOURCE],
                           g->code.files[EMITTED_HEADER],
                           {.path = g->given->values[OPTION_DEPFILE]}};
    output_file *depfile = &files[EMITTED_FILE_COUNT];
    const size_t count = EMITTED_FILE_COUNT + (size_t)(depfile->path != NULL);
    if (depfile->path != NULL) {
        files_dependency_rule(&depfile->content, g->memory, g->log, files, EMITTED_FILE_COUNT,
                              g->inputs, g->input_count);
    }
    return generation_write(g, files, count);
}

static status choose_paths(generation *g) {
    const char *list = g->given->values[OPTION_SIMD];
    if (list == NULL) {
        return STATUS_OK;
    }
    g->simd = POOL_NEW(g->memory, simd_paths, 1);
    return simd_parse(g->simd, g->log, list);
}

static status render(generation *g) {
    const char *folder = g->given->values[OPTION_OUTPUT];
    return generation_render(g, folder != NULL ? folder : ".");
}

static status deliver(generation *g) {
    return g->given->values[OPTION_CHECK] != NULL
               ? files_check(g->log, g->code.files, EMITTED_FILE_COUNT)
               : write_files(g);
}

static void find_values(const generation *g, size_t index, void *values) {
    ((preview *)values)[index] = preview_of(&g->spec.solutions[index], &g->plans[index]);
}

static void report(text *out, generation *g) {
    preview *values = POOL_NEW(g->memory, preview, g->spec.solution_count);
    generation_for_each(g, find_values, values);
    if (g->given->format == OUTPUT_JSON) {
        report_json(out, g->plans, values, g->spec.solution_count);
        return;
    }
    report_text(out, g->plans, values, g->spec.solution_count);
    const char *outcome = pool_format(
        g->memory,
        g->given->values[OPTION_CHECK] != NULL ? "%s and %s are up to date\n" : "Wrote %s and %s\n",
        g->code.files[EMITTED_SOURCE].path, g->code.files[EMITTED_HEADER].path);
    utf8_add_plain(out, outcome, strlen(outcome));
}

typedef struct {
    status (*run)(generation *g);
    const char *result; /* its name for --dump, or NULL */
    solution_dump *dump;
} generation_pass;

static const generation_pass PASSES[] = {
    {choose_paths, NULL, NULL},
    {generation_load, NULL, NULL},
    {generation_resolve, "recurrence", dump_recurrence},
    {generation_plan, "plan", dump_plan},
    {generation_link, "program", dump_program},
    {render, NULL, NULL},
    {deliver, NULL, NULL},
};

enum { PASS_COUNT = sizeof PASSES / sizeof *PASSES };

/* The pass that --dump names, or else the last. NULL after a failure. */
static const generation_pass *last_pass(const arguments *given, diag *log) {
    const char *name = given->values[OPTION_DUMP];
    if (name == NULL) {
        return &PASSES[PASS_COUNT - 1];
    }
    log->where = (place){.field = "--dump"};
    if (given->format == OUTPUT_JSON || given->values[OPTION_CHECK] != NULL) {
        diag_fail(log, STATUS_BAD_INPUT, "a dump is plain text, and checks no file");
        diag_remedy(log, "leave out %s",
                    given->format == OUTPUT_JSON ? "--format json" : "--check");
        return NULL;
    }
    for (const generation_pass *pass = PASSES; pass < PASSES + PASS_COUNT; pass++) {
        if (pass->result != NULL && strcmp(pass->result, name) == 0) {
            log->where = (place){0};
            return pass;
        }
    }
    diag_fail(log, STATUS_BAD_INPUT, "\"%s\" is not the result of a pass", name);
    diag_remedy(log, "--dump takes recurrence, plan or program");
    return NULL;
}

status command_generate(text *out, const arguments *given, diag *log) {
    generation g = {.given = given, .memory = out->memory, .log = log};
    const generation_pass *last = last_pass(given, log);
    if (last == NULL) {
        return log->status;
    }
    for (const generation_pass *pass = PASSES; pass <= last; pass++) {
        if (pass->run(&g) != STATUS_OK) {
            return log->status;
        }
    }
    if (last->dump == NULL) {
        report(out, &g);
    }
    for (size_t i = 0; last->dump != NULL && i < g.spec.solution_count; i++) {
        text_format(out, "%ssolution %s\n", i > 0 ? "\n" : "", g.requests[i].name);
        last->dump(out, &g, i);
    }
    return STATUS_OK;
}
