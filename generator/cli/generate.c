/* frobgen generate: a spec becomes a C source file and its header. */
#include <string.h>

#include "base/utf8.h"
#include "cli/commands.h"
#include "cli/generation.h"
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
    ((preview *)values)[index] = preview_of(&g->spec.solutions[index], &g->requests[index]);
}

status command_generate(text *out, const arguments *given, diag *log) {
    static status (*const PASSES[])(generation *) = {choose_paths, generation_plan, render,
                                                     deliver};
    generation g = {.given = given, .memory = out->memory, .log = log};
    for (size_t i = 0; i < sizeof PASSES / sizeof *PASSES; i++) {
        if (PASSES[i](&g) != STATUS_OK) {
            return log->status;
        }
    }
    preview *values = POOL_NEW(g.memory, preview, g.spec.solution_count);
    generation_for_each(&g, find_values, values);
    if (given->format == OUTPUT_JSON) {
        report_json(out, g.plans, values, g.spec.solution_count);
        return STATUS_OK;
    }
    report_text(out, g.plans, values, g.spec.solution_count);
    const char *outcome = pool_format(
        g.memory,
        given->values[OPTION_CHECK] != NULL ? "%s and %s are up to date\n" : "Wrote %s and %s\n",
        g.code.files[EMITTED_SOURCE].path, g.code.files[EMITTED_HEADER].path);
    utf8_add_plain(out, outcome, strlen(outcome));
    return STATUS_OK;
}
