/* Cuts the work into tasks, runs them side by side, and adds up what they find. The cut depends on
 * the spec and the options alone, so the findings do not depend on the number of jobs. */
#include "verify/verify.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

#include "base/parallel.h"
#include "verify/build.h"
#include "verify/inputs.h"
#include "verify/summary.h"
#include "verify/sweep.h"

enum {
    TASK_SAMPLES = 4096,
    FAMILY_TASK_SAMPLES = 512, /* for one set of parameters */
    ZERO_CELLS = 1024,
    FAMILY_ZERO_CELLS = 48,
    TIMED_INPUTS = 65536 /* too many for a branch predictor to learn */
};

/* What is done to each subject, in parts. */
typedef struct {
    const char *name;
    size_t (*part_count)(const verification *v, const subject *s);
    void (*measure)(trial *out, session talk, const subject *s, size_t part);
} stage;

typedef struct {
    verification *v;
    workspace *space;
    const stage *doing;
    size_t *ends; /* for each subject, the count of its tasks and of those before it */

    pthread_mutex_t lock; /* for the rest, the subjects, the watcher and v's pool */
    size_t done;
    diag *failure; /* of the first task that has one, or NULL */
    size_t failed_task;
} campaign;

static size_t task_samples(const subject *s) {
    return s->plan->family != NULL ? FAMILY_TASK_SAMPLES : TASK_SAMPLES;
}

static size_t sample_part_count(const verification *v, const subject *s) {
    return (v->samples + task_samples(s) - 1) / task_samples(s);
}

/* Each part of a family has its own parameters, and so its own zeros. */
static void measure_samples(trial *run, session talk, const subject *s, size_t part) {
    const bool is_family = s->plan->family != NULL;
    dice source = inputs_dice(talk.v->seed, part);
    double parameters[SPEC_PARAMETER_LIMIT];
    inputs_parameters(parameters, s, talk.v->seed, part);
    if (trial_open(run, talk, s, parameters) != STATUS_OK) {
        return;
    }
    value_list inputs = {0};
    const size_t left = talk.v->samples - part * task_samples(s);
    inputs_random(&inputs, talk.memory, s, &source, FLINT_MIN(left, task_samples(s)));
    if (is_family || part == 0) {
        inputs_landmarks(&inputs, talk.memory, s);
        inputs_at_zeros(&inputs, &run->zeros, talk.memory, &run->exact,
                        is_family ? FAMILY_ZERO_CELLS : ZERO_CELLS);
    }
    if (s->wanted->is_complex && part == 0) {
        const reference imaginary = reference_imaginary_part(&run->exact);
        inputs_at_zeros(&inputs, &run->zeros, talk.memory, &imaginary, ZERO_CELLS);
    }
    inputs_shuffle(inputs, &source);
    trial_measure(run, inputs);
}

static size_t every_part_count(const verification *v, const subject *s) {
    (void)v;
    return sweep_part_count(s);
}

static void measure_every(trial *run, session talk, const subject *s, size_t part) {
    if (trial_open(run, talk, s, NULL) == STATUS_OK) {
        sweep_part(run, part);
    }
}

static void gather(campaign *all, subject *s, const trial *run) {
    for (size_t i = 0; i < s->claim_count; i++) {
        tally_merge(&s->claims[i].found, &run->tallies[i]);
    }
    s->parameter_sets += s->plan->family != NULL;
    for (size_t i = 0; i < run->zeros.count && s->plan->family == NULL; i++) {
        values_add(&s->zeros, all->v->memory, run->zeros.items[i]);
    }
}

static bool run_task(void *context, size_t index) {
    campaign *all = context;
    verification *v = all->v;
    size_t which = 0;
    while (all->ends[which] <= index) {
        which++;
    }
    pool memory;
    pool_init(&memory);
    diag *log = diag_new(&memory);
    const session talk = {.v = v,
                          .space = all->space,
                          .memory = &memory,
                          .log = log,
                          .folder = workspace_make_folder(all->space, &memory, log)};
    trial run = {0};
    if (talk.folder != NULL) {
        const size_t part = index - (which > 0 ? all->ends[which - 1] : 0);
        all->doing->measure(&run, talk, &v->subjects[which], part);
        workspace_remove_folder(talk.folder);
    }
    const bool is_done = log->status == STATUS_OK;
    pthread_mutex_lock(&all->lock);
    if (is_done) {
        gather(all, &v->subjects[which], &run);
    } else if (all->failure == NULL || index < all->failed_task) {
        log->warning_count = 0; /* they are the spec's, and were given when it was planned */
        all->failure = diag_new(v->memory);
        all->failed_task = index;
        diag_take(all->failure, log);
    }
    v->watcher.report(v->watcher.context, all->doing->name, (slong)++all->done,
                      (slong)all->ends[v->subject_count - 1]);
    pthread_mutex_unlock(&all->lock);
    pool_clear(&memory);
    return is_done;
}

static status run_stage(verification *v, workspace *space, const stage *doing) {
    campaign all = {.v = v,
                    .space = space,
                    .doing = doing,
                    .ends = POOL_NEW(v->memory, size_t, v->subject_count),
                    .lock = PTHREAD_MUTEX_INITIALIZER};
    size_t count = 0;
    for (size_t i = 0; i < v->subject_count; i++) {
        count += doing->part_count(v, &v->subjects[i]);
        all.ends[i] = count;
    }
    v->watcher.report(v->watcher.context, doing->name, 0, 1);
    parallel_run(count, v->jobs, run_task, &all);
    if (all.failure != NULL) {
        diag_take(v->log, all.failure);
    }
    return v->log->status;
}

/* One routine at a time, so that none slows another. */
static status time_routines(verification *v, workspace *space) {
    const char *folder = workspace_make_folder(space, v->memory, v->log);
    for (size_t i = 0; i < v->subject_count && v->log->status == STATUS_OK; i++) {
        v->watcher.report(v->watcher.context, "timing", (slong)i, (slong)v->subject_count);
        subject *s = &v->subjects[i];
        session talk = {.v = v,
                        .space = space,
                        .memory = pool_child(v->memory),
                        .log = v->log,
                        .folder = folder};
        dice source = inputs_dice(v->seed, 0);
        double parameters[SPEC_PARAMETER_LIMIT];
        value_list inputs = {0};
        inputs_parameters(parameters, s, v->seed, 0);
        inputs_uniform(&inputs, talk.memory, s, &source, TIMED_INPUTS);
        v->log->where = s->given->where;
        session_load(&talk, s, parameters, inputs);
        for (size_t k = 0; k < s->routine_count; k++) {
            session_time(&s->routines[k], &talk, s);
        }
        pool_clear(talk.memory);
    }
    return v->log->status;
}

static status build_and_measure(verification *v, workspace *space) {
    static const stage SAMPLING = {"sampling", sample_part_count, measure_samples};
    static const stage SWEEPING = {"trying every input", every_part_count, measure_every};
    v->watcher.report(v->watcher.context, "compiling", 0, 1);
    simd_level *levels = NULL;
    const size_t level_count = build_levels(&levels, v, space);
    if (level_count == 0) {
        return v->log->status;
    }
    for (size_t i = 0; i < v->subject_count; i++) {
        subject_list_claims(&v->subjects[i], v->memory, levels, level_count);
    }
    if (run_stage(v, space, &SAMPLING) != STATUS_OK ||
        (v->is_exhaustive && run_stage(v, space, &SWEEPING) != STATUS_OK)) {
        return v->log->status;
    }
    return time_routines(v, space);
}

static status check_request(const verification *v) {
    for (size_t i = 0; i < v->subject_count && v->is_exhaustive; i++) {
        sweep_check(v->log, &v->subjects[i]);
    }
    v->log->where = (place){0};
    for (int i = 0; i < EMITTED_FILE_COUNT && v->is_on_disk; i++) {
        const char *path = v->code->files[i].path;
        if (access(path, R_OK) != 0) {
            diag_fail(v->log, STATUS_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
            diag_remedy(v->log, "run `frobgen generate` first, or leave out --generated");
        }
    }
    return v->log->status;
}

status verify_run(verification *v) {
    workspace *space = check_request(v) == STATUS_OK ? workspace_open(v->memory, v->log) : NULL;
    if (space != NULL) {
        build_and_measure(v, space);
        workspace_close(space);
    }
    v->log->where = (place){0};
    return v->log->status;
}

static const char *likely_remedy(const verification *v, const claim *c) {
    if (v->is_on_disk &&
        files_check(diag_new(v->memory), v->code->files, EMITTED_FILE_COUNT) != STATUS_OK) {
        return "the files are not what this spec and these options give: generate them again";
    }
    return c->kind == CLAIM_MEASURED
               ? "with these templates a family's tolerance is not proved: leave them out"
               : "check that no flag changes IEEE 754 arithmetic; if none does, please report "
                 "this spec";
}

status verify_conclude(const verification *v) {
    for (const subject *s = v->subjects; s < v->subjects + v->subject_count; s++) {
        const claim *c = subject_worst_claim(s);
        if (c->found.violations > 0) {
            v->log->where = s->given->where;
            v->log->where.written = (span){0}; /* no text of the spec is at fault */
            diag_fail(v->log, STATUS_DIFFERENT, "%s", summary_violation(v->memory, s, c));
            return diag_remedy(v->log, "%s", likely_remedy(v, c));
        }
    }
    return v->log->status;
}
