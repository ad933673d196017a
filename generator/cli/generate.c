/* frobgen generate: a spec becomes a C source file, its header and any bindings. */
#include <string.h>

#include "base/utf8.h"
#include "cli/commands.h"
#include "cli/dump.h"
#include "cli/report.h"
#include "emit/choices.h"

static status write_files(generation *g) {
    const emitted *code = &g->code;
    const size_t count = code->delivered_count;
    output_file *files = POOL_NEW(g->memory, output_file, count + 1);
    memcpy(files, code->delivered, count * sizeof *files);
    output_file *depfile = &files[count];
    depfile->path = g->given->values[OPTION_DEPFILE];
    if (depfile->path != NULL) {
        files_dependency_rule(&depfile->content, g->memory, g->log, files, count, g->inputs,
                              g->input_count);
    }
    return generation_write(g, files, count + (depfile->path != NULL));
}

static status choose_paths(generation *g) {
    const char *list = g->given->values[OPTION_SIMD];
    if (list == NULL) {
        return STATUS_OK;
    }
    g->simd = POOL_NEW(g->memory, simd_paths, 1);
    return simd_parse(g->simd, g->memory, g->log, list);
}

static status choose_files(generation *g) {
    const char *list = g->given->values[OPTION_BINDINGS];
    g->wanted.is_header_only = g->given->values[OPTION_HEADER_ONLY] != NULL;
    const char *unknown =
        choices_read(g->wanted.has_bindings, g->memory, LANGUAGE_NAMES, LANGUAGE_COUNT, list);
    if (unknown != NULL) {
        g->log->where = (place){.field = "--bindings"};
        diag_fail(g->log, STATUS_BAD_INPUT, "there are no bindings for \"%s\"", unknown);
        return diag_remedy(g->log, "give fortran, python or fortran,python");
    }
    if (list != NULL && g->wanted.is_header_only) {
        g->log->where = (place){.field = "--bindings"};
        diag_fail(g->log, STATUS_BAD_INPUT,
                  "bindings call a library, and with --header-only there is none");
        return diag_remedy(g->log, "leave out --header-only");
    }
    return STATUS_OK;
}

static status render(generation *g) {
    const char *folder = g->given->values[OPTION_OUTPUT];
    return generation_render(g, folder != NULL ? folder : ".");
}

static status deliver(generation *g) {
    return g->given->values[OPTION_CHECK] != NULL
               ? files_check(g->log, g->code.delivered, g->code.delivered_count)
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
    const size_t count = g->code.delivered_count;
    const bool checks = g->given->values[OPTION_CHECK] != NULL;
    text_add(out, checks ? "" : "Wrote ");
    for (size_t i = 0; i < count; i++) {
        const char *path = g->code.delivered[i].path;
        text_add(out, i == 0 ? "" : i + 1 < count ? ", " : " and ");
        utf8_add_plain(out, path, strlen(path));
    }
    text_add(out, !checks ? "\n" : count > 1 ? " are up to date\n" : " is up to date\n");
}

typedef struct {
    status (*run)(generation *g);
    const char *result; /* its name for --dump, or NULL */
    solution_dump *dump;
} generation_pass;

static const generation_pass PASSES[] = {
    {choose_paths, NULL, NULL},
    {choose_files, NULL, NULL},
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
