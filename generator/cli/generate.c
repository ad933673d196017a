/* frobgen generate: a spec becomes a C source file and its header. */
#include <sys/stat.h>

#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/report.h"
#include "emit/emit.h"
#include "family/family.h"
#include "spec/resolve.h"

typedef struct {
    const arguments *given;
    pool *memory;
    diag *log;
    spec spec;
    request *requests; /* one for each solution, as are the plans */
    plan *plans;
    emitted code;
} generation;

static status load(generation *g) {
    if (spec_load(&g->spec, g->memory, g->log, g->given->operands[0], g->given->definitions,
                  g->given->definition_count) != STATUS_OK) {
        return g->log->status;
    }
    for (size_t i = 0; i < g->given->definition_count; i++) {
        const char *name = g->given->definitions[i].name;
        if (spec_has_parameter(&g->spec, name)) {
            diag_warn(g->log,
                      pool_format(g->memory, "-D does not fix the run-time parameter %s", name),
                      "only `eval` takes its value so; to bake one in, move it to `constants`");
        }
    }
    return STATUS_OK;
}

/* All before any is planned, so that a slip in the last is reported at once. */
static status resolve(generation *g) {
    const size_t count = g->spec.solution_count;
    g->requests = POOL_NEW(g->memory, request, count);
    for (size_t i = 0; i < count && g->log->status == STATUS_OK; i++) {
        spec_resolve(&g->requests[i], NULL, pool_child(g->memory), g->log, &g->spec.solutions[i]);
    }
    return g->log->status;
}

static status make_plans(generation *g) {
    g->plans = POOL_NEW(g->memory, plan, g->spec.solution_count);
    progress_line line = progress_open();
    for (size_t i = 0; i < g->spec.solution_count && g->log->status == STATUS_OK; i++) {
        const progress watcher = progress_watch(&line, g->requests[i].name);
        g->log->where = g->spec.solutions[i].where;
        const request *wanted = &g->requests[i];
        (wanted->parameter_count > 0 ? family_plan : plan_solution)(&g->plans[i], wanted, &watcher);
        progress_close(&line);
    }
    g->log->where = (place){0};
    return g->log->status;
}

static status render(generation *g) {
    const arguments *given = g->given;
    const char **defines = POOL_NEW(g->memory, const char *, given->definition_count);
    for (size_t i = 0; i < given->definition_count; i++) {
        defines[i] = pool_format(g->memory, "%s=%s", given->definitions[i].name,
                                 given->definitions[i].value);
    }
    const emit_job job = {.spec_path = given->operands[0],
                          .defines = defines,
                          .define_count = given->definition_count,
                          .template_folder = given->values[OPTION_TEMPLATES],
                          .plans = g->plans,
                          .plan_count = g->spec.solution_count};
    const char *folder = given->values[OPTION_OUTPUT];
    return emit_spec(&g->code, g->memory, g->log, &job, folder != NULL ? folder : ".");
}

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

static status deliver(generation *g) {
    return g->given->values[OPTION_CHECK] != NULL
               ? files_check(g->log, g->code.files, EMITTED_FILE_COUNT)
               : write_files(g);
}

status command_generate(text *out, const arguments *given, diag *log) {
    static status (*const PASSES[])(generation *) = {load, resolve, make_plans, render, deliver};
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
