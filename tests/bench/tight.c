/* Both tolerances are timed in one contest, so that their ratio holds on a busy machine. */
#include "tight.h"

#include <math.h>

#include "samples.h"
#include "subject.h"
#include "table.h"
#include "timing.h"

typedef struct {
    const char *name;
    const char *function; /* the name of its row in rows.c */
    const char *domain;   /* in place of that row's; or NULL */
    value_type type;
    double ulp;
    double target; /* the most that the scalar call may take, over that at the default */
} tight_row;

static const tight_row TIGHT_ROWS[] = {
    {"erf_tight", "erf", NULL, TYPE_DOUBLE, 0.55, 2},
    {"j0_tight", "j0", "0, 50", TYPE_DOUBLE, 0.55, 2},
    {"erf_rounded", "erf", NULL, TYPE_FLOAT, 0.5, 1.7},
    {"j0_rounded", "j0", "0, 50", TYPE_FLOAT, 0.5, 1.7},
};

enum { TIGHT_COUNT = sizeof TIGHT_ROWS / sizeof *TIGHT_ROWS };

/* Each way of calling is timed at the default, and then at the tight tolerance. */
enum { WAYS = BATCH + 1, CONTESTANTS = 2 * WAYS };

typedef struct {
    samples at;
    evaluator evaluators[CONTESTANTS];
} contest;

const char *tight_name(size_t index) {
    return index < TIGHT_COUNT ? TIGHT_ROWS[index].name : NULL;
}

static void run_pass(const void *context, size_t contestant) {
    const contest *self = context;
    samples_evaluate(&self->at, self->evaluators[contestant]);
}

static double worst_error(const samples *at, const emitted *code) {
    return fmax(samples_worst_error(at, (evaluator){.f = code->f, .how = EACH}),
                samples_worst_error(at, (evaluator){.f = code->f_batch, .how = BATCH}));
}

static bool compare(pool *memory, const tight_row *self, const row *function,
                    const emitted code[2]) {
    contest all = {.at = samples_at_random(memory, function, self->type)};
    for (size_t i = 0; i < CONTESTANTS; i++) {
        const calling how = (calling)(i / 2);
        all.evaluators[i] =
            (evaluator){.f = how == BATCH ? code[i % 2].f_batch : code[i % 2].f, .how = how};
    }
    double times[CONTESTANTS];
    time_in_turns(times, CONTESTANTS, run_pass, &all, all.at.count);
    const samples zeros = samples_at_zeros(memory, function, self->type);
    const double error = fmax(worst_error(&all.at, &code[1]), worst_error(&zeros, &code[1]));

    cell_text(pool_format(memory, "%s on [%g, %g], %s, %g ulp", function->title, function->low,
                          function->high, format_of(self->type)->name, self->ulp));
    for (size_t way = 0; way < WAYS; way++) {
        const double usual = times[2 * way], tight = times[2 * way + 1];
        cell_number(tight);
        cell_at_most(tight / usual, way == EACH ? self->target : NAN);
    }
    cell_number(code[1].table_bytes / 1024);
    cell_number(error);
    row_end();
    return subject_is_accurate(self->name, error, self->ulp);
}

static bool measure(pool *memory, const tight_row *self, const tools *with) {
    row function = *row_named(self->function);
    function.domain = self->domain != NULL ? self->domain : function.domain;
    emitted code[2];
    if (!subject_open(&code[0], with, pool_format(memory, "%s_default", self->name), &function,
                      self->type, 0)) {
        return false;
    }
    bool passed = subject_open(&code[1], with, self->name, &function, self->type, self->ulp);
    if (passed) {
        passed = compare(memory, self, &function, code);
        emitted_close(&code[1]);
    }
    emitted_close(&code[0]);
    return passed;
}

bool tight_run(pool *memory, const tools *with) {
    bool passed = true, is_started = false;
    for (const tight_row *each = TIGHT_ROWS; each < TIGHT_ROWS + TIGHT_COUNT; each++) {
        if (!tools_wants(with, each->name)) {
            continue;
        }
        if (!is_started) {
            table_start("Tight tolerances", "function | scalar | over 4 ulp | latency | over 4 ulp "
                                            "| batch | over 4 ulp | table, KB | worst error");
        }
        is_started = true;
        passed &= measure(memory, each, with);
    }
    return passed;
}
