/* Solutions share nothing, so each pass runs them side by side and then gathers their messages. */
#include "cli/generation.h"

#include <pthread.h>

#include "base/parallel.h"
#include "cli/progress.h"
#include "plan/choice.h"
#include "plan/family/far/pins.h"
#include "plan/rounded/rounded.h"
#include "spec/decimals.h"
#include "spec/resolve.h"

typedef struct {
    const generation *g;
    solution_task *task;
    void *context;
} pass;

static bool run_task(void *context, size_t index) {
    const pass *current = context;
    diag *log = current->g->logs[index];
    log->where = current->g->spec.solutions[index].where;
    current->task(current->g, index, current->context);
    return log->status == STATUS_OK;
}

static status gather_messages(generation *g) {
    for (size_t i = 0; i < g->spec.solution_count && g->log->status == STATUS_OK; i++) {
        diag_take(g->log, g->logs[i]);
    }
    return g->log->status;
}

status generation_for_each(generation *g, solution_task *task, void *context) {
    parallel_run(g->spec.solution_count, g->jobs, run_task, &(pass){g, task, context});
    return gather_messages(g);
}

status generation_load(generation *g) {
    const arguments *given = g->given;
    slong jobs = (slong)parallel_cores();
    if (options_count(&jobs, g->log, given, OPTION_JOBS, PARALLEL_JOB_LIMIT) != STATUS_OK ||
        spec_load(&g->spec, g->memory, g->log, given->operands[0], given->definitions,
                  given->definition_count) != STATUS_OK) {
        return g->log->status;
    }
    g->jobs = (size_t)jobs;
    for (size_t i = 0; i < given->definition_count; i++) {
        const char *name = given->definitions[i].name;
        if (spec_has_parameter(&g->spec, name)) {
            diag_warn(g->log,
                      pool_format(g->memory, "-D does not fix the run-time parameter %s", name),
                      "only `eval` takes its value so; to bake one in, move it to `constants`");
        }
    }
    return STATUS_OK;
}

static void resolve_one(const generation *g, size_t index, void *pools) {
    const spec_solution *given = &g->spec.solutions[index];
    if (spec_resolve(&g->requests[index], NULL, ((pool **)pools)[index], g->logs[index], given) ==
        STATUS_OK) {
        decimals_warn(g->logs[index], given, &g->requests[index]);
    }
}

/* All before any is planned, so that a slip in the last is reported at once. */
status generation_resolve(generation *g) {
    const size_t count = g->spec.solution_count;
    g->requests = POOL_NEW(g->memory, request, count);
    g->logs = POOL_NEW(g->memory, diag *, count);
    pool **pools = POOL_NEW(g->memory, pool *, count);
    for (size_t i = 0; i < count; i++) {
        g->logs[i] = diag_new(g->memory);
        pools[i] = pool_child(g->memory);
    }
    return generation_for_each(g, resolve_one, pools);
}

/* The terminal shows the stages of a lone solution, or else the share of them that is done. */
typedef struct {
    progress watcher;
    pthread_mutex_t lock;
    slong done;
} planning;

static void plan_one(const generation *g, size_t index, void *context) {
    planning *shown = context;
    const request *wanted = &g->requests[index];
    const slong count = (slong)g->spec.solution_count;
    const progress *watcher = count == 1 ? &shown->watcher : NULL;
    plan *made = &g->plans[index];
    if (rounded_is_wanted(wanted)) {
        rounded_plan(made, wanted, watcher, FLINT_MAX(g->jobs / (size_t)count, 1));
    } else {
        (wanted->parameter_count > 0 ? pins_plan : plan_solution)(made, wanted, watcher);
    }
    pthread_mutex_lock(&shown->lock);
    shown->watcher.report(shown->watcher.context, "planning", ++shown->done, count);
    pthread_mutex_unlock(&shown->lock);
}

status generation_plan(generation *g) {
    const size_t count = g->spec.solution_count;
    const char *subject =
        count == 1 ? g->requests->name : pool_format(g->memory, "%zu solutions", count);
    g->plans = POOL_NEW(g->memory, plan, count);
    progress_line line = progress_open();
    planning shown = {progress_watch(&line, subject), PTHREAD_MUTEX_INITIALIZER, 0};
    generation_for_each(g, plan_one, &shown);
    progress_close(&line);
    return g->log->status;
}

static void link_one(const generation *g, size_t index, void *unused) {
    (void)unused;
    plan_link(&g->plans[index]);
}

status generation_link(generation *g) {
    return generation_for_each(g, link_one, NULL);
}

status generation_render(generation *g, const char *folder) {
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
                          .simd = g->simd,
                          .wanted = g->wanted,
                          .plans = g->plans,
                          .plan_count = g->spec.solution_count};
    emit_spec(&g->code, g->memory, g->log, &job, folder);
    for (size_t i = 0; g->code.trusts_plain_results && i < job.plan_count; i++) {
        g->plans[i].proved = g->plans[i].family != NULL ? (proved_bound){0} : g->plans[i].proved;
    }
    for (size_t i = 0; i < g->spec.file_count; i++) {
        *POOL_APPEND(g->memory, g->inputs, g->input_count) = g->spec.files[i];
    }
    for (size_t i = 0; i < g->code.template_count; i++) {
        *POOL_APPEND(g->memory, g->inputs, g->input_count) = g->code.templates_read[i];
    }
    return gather_messages(g);
}

status generation_write(const generation *g, const output_file *files, size_t count) {
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < g->input_count; j++) {
            if (files_are_same(files[i].path, g->inputs[j])) {
                diag_fail(g->log, STATUS_BAD_INPUT, "the output would replace %s", g->inputs[j]);
                diag_remedy(g->log, "write it elsewhere; a spec's name should end in .lua");
            }
        }
    }
    return g->log->status != STATUS_OK ? g->log->status : files_write(g->log, files, count);
}
