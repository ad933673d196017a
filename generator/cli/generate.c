/* frobgen generate: a spec becomes a C source file and its header. */
#include <sys/stat.h>

#include "cli/commands.h"
#include "cli/generation.h"
#include "cli/report.h"

static bool is_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static status write_files(generation *g) {
    const char **inputs = NULL;
    size_t input_count = 0;
    for (size_t i = 0; i < g->spec.file_count; i++) {
        *POOL_APPEND(g->memory, inputs, input_count) = g->spec.files[i];
    }
    for (size_t i = 0; i < g->code.template_count; i++) {
        *POOL_APPEND(g->memory, inputs, input_count) = g->code.templates_read[i];
    }
    output_file files[] = {g->code.files[EMITTED_SOURCE],
                           g->code.files[EMITTED_HEADER],
                           {.path = g->given->values[OPTION_DEPFILE]}};
    output_file *depfile = &files[EMITTED_FILE_COUNT];
    const size_t count = EMITTED_FILE_COUNT + (size_t)(depfile->path != NULL);
    if (depfile->path != NULL) {
        files_dependency_rule(&depfile->content, g->memory, g->log, files, EMITTED_FILE_COUNT,
                              inputs, input_count);
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < input_count; j++) {
            if (is_same_file(files[i].path, inputs[j])) {
                diag_fail(g->log, STATUS_BAD_INPUT, "the output would replace %s", inputs[j]);
                diag_remedy(g->log, "write it elsewhere; a spec's name should end in .lua");
            }
        }
    }
    return g->log->status != STATUS_OK ? g->log->status : files_write(g->log, files, count);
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

status command_generate(text *out, const arguments *given, diag *log) {
    static status (*const PASSES[])(generation *) = {generation_plan, render, deliver};
    generation g = {.given = given, .memory = out->memory, .log = log};
    for (size_t i = 0; i < sizeof PASSES / sizeof *PASSES; i++) {
        if (PASSES[i](&g) != STATUS_OK) {
            return log->status;
        }
    }
    if (given->format == OUTPUT_JSON) {
        report_json(out, g.plans, g.spec.solution_count);
        return STATUS_OK;
    }
    report_text(out, g.plans, g.spec.solution_count);
    text_format(out,
                given->values[OPTION_CHECK] != NULL ? "%s and %s are up to date\n"
                                                    : "Wrote %s and %s\n",
                g.code.files[EMITTED_SOURCE].path, g.code.files[EMITTED_HEADER].path);
    return STATUS_OK;
}
