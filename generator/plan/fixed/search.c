/* Layouts are compared on the rows of a few inputs, the witnesses. The best is then fitted and
 * proved on every row, and a row that needs more than the witnesses did becomes one of them. */
#include "plan/fixed/search.h"

enum {
    FIRST_WITNESSES = 6,
    MOST_WITNESSES = 16,
    MOST_GRADE = 7,
    MOST_OPTIONS = 64,
    LEAST_ROW_BYTES = 4
};

typedef struct {
    fixed_layout cut;
    fixed_piece pieces[MOST_WITNESSES];
    slong piece_count;
    slong degree; /* the least that is not known to fail */
} option;

typedef struct {
    const job *work;
    const fixed_task *task;
    pool memory;
    option *options; /* by rising count of rows */
    slong option_count;
    slong witnesses[MOST_WITNESSES];
    slong witness_count;
    slong worst;
} search;

static void add_option(search *self, fixed_layout cut) {
    const slong count = self->option_count;
    if (cut.index.row_count <= FIXED_MOST_PIECES &&
        (count == 0 || cut.index.row_count > self->options[count - 1].cut.index.row_count)) {
        self->options[self->option_count++].cut = cut;
    }
}

static void list_options(search *self) {
    const fixed_task *task = self->task;
    self->options = POOL_NEW(&self->memory, option, MOST_OPTIONS);
    if (task->direction != 0) {
        for (slong grade = 0; grade <= MOST_GRADE; grade++) {
            add_option(self, fixed_layout_graded(&self->memory, task->inputs, task->origin,
                                                 task->direction, grade));
        }
    } else if (self->work->wanted->optimize == OPTIMIZE_SPEED) {
        const ulong farthest = (ulong)(task->inputs.high - task->inputs.low);
        for (slong width = (slong)FLINT_BIT_COUNT(farthest); width >= 0; width--) {
            add_option(self, fixed_layout_shifted(&self->memory, task->inputs, width));
        }
    } else {
        for (slong rows = 1; rows <= FIXED_MOST_PIECES; rows += 1 + rows / 4) {
            add_option(self, fixed_layout_even(&self->memory, task->inputs, rows));
        }
    }
}

/* Spread over the rows of the finest layout, so that graded ones are seen at every scale. */
static void spread_witnesses(search *self) {
    const fixed_layout *finest = &self->options[self->option_count - 1].cut;
    for (slong i = 0; i < FIRST_WITNESSES; i++) {
        const slong row = (finest->index.row_count - 1) * i / (FIRST_WITNESSES - 1);
        self->witnesses[self->witness_count++] = fixed_layout_row(finest, row).inputs.low;
    }
}

static slong estimate_cost(search *self, option *tried) {
    const job *work = self->work;
    while (tried->degree <= FIXED_MOST_DEGREE && tried->piece_count < self->witness_count) {
        const fixed_inputs served = tried->cut.index.inputs;
        const slong x =
            FLINT_MIN(FLINT_MAX(self->witnesses[tried->piece_count], served.low), served.high);
        fixed_piece *part = &tried->pieces[tried->piece_count++];
        fixed_piece_open(part, &self->memory, work, self->task->domain,
                         fixed_layout_row(&tried->cut, fixed_layout_number(&tried->cut, x)));
        tried->degree = FLINT_MAX(tried->degree, part->degree);
        self->worst = part->degree > FIXED_MOST_DEGREE ? x : self->worst;
    }
    if (tried->degree > FIXED_MOST_DEGREE) {
        return WORD_MAX;
    }
    const fixed_needs needs =
        fixed_needs_of(work, tried->pieces, tried->piece_count, tried->degree);
    return fixed_form_estimate(work, &tried->cut, &needs);
}

static option *cheapest(search *self) {
    option *best = NULL;
    slong least = self->task->cost_limit;
    for (option *next = self->options; next < self->options + self->option_count &&
                                       next->cut.index.row_count * LEAST_ROW_BYTES < least &&
                                       self->work->log->status == STATUS_OK;
         next++) {
        const slong cost = estimate_cost(self, next);
        best = cost < least ? next : best;
        least = FLINT_MIN(cost, least);
    }
    return best;
}

/* On a miss, self->worst is an input of the row that needed the most. */
static bool adopt(fixed_table *out, pool *memory, search *self, const option *chosen) {
    const job *work = self->work;
    const fixed_layout *cut = &chosen->cut;
    pool scratch;
    pool_init(&scratch);
    fixed_piece *pieces = POOL_NEW(&scratch, fixed_piece, cut->index.row_count);
    slong worst = 0;
    for (slong i = 0; i < cut->index.row_count && pieces[worst].degree <= FIXED_MOST_DEGREE; i++) {
        fixed_piece_open(&pieces[i], &scratch, work, self->task->domain, fixed_layout_row(cut, i));
        worst = pieces[i].degree > pieces[worst].degree ? i : worst;
        if (work->watcher != NULL) {
            work->watcher->report(work->watcher->context, "fitting pieces", i + 1,
                                  cut->index.row_count);
        }
    }
    const bool is_proved =
        pieces[worst].degree <= chosen->degree &&
        fixed_table_prove(out, &worst, memory, work, cut, pieces, chosen->degree);
    self->worst = pieces[worst].row.inputs.low;
    pool_clear(&scratch);
    return is_proved;
}

static attempt run(fixed_table *out, pool *memory, search *self) {
    while (self->witness_count < MOST_WITNESSES) {
        option *best = cheapest(self);
        if (best == NULL || self->work->log->status != STATUS_OK) {
            break;
        }
        if (adopt(out, memory, self, best)) {
            return out->cost < self->task->cost_limit ? ATTEMPT_DONE : ATTEMPT_MISSED;
        }
        /* A second miss at one row is not for want of terms. */
        const bool is_known = self->worst == self->witnesses[self->witness_count - 1];
        best->degree = is_known ? FIXED_NO_DEGREE : best->degree + 1;
        self->witnesses[self->witness_count++] = self->worst;
    }
    return self->work->log->status == STATUS_OK ? ATTEMPT_MISSED : ATTEMPT_FAILED;
}

attempt fixed_search(fixed_table *out, slong *worst, pool *memory, const job *work,
                     const fixed_task *task) {
    search self = {.work = work, .task = task, .worst = task->inputs.low};
    pool_init(&self.memory);
    list_options(&self);
    spread_witnesses(&self);
    const attempt result = run(out, memory, &self);
    *worst = self.worst;
    pool_clear(&self.memory);
    return result;
}
