/* Remembers each piece that a witness lies in, and what is known of each kernel on it. */
#include "plan/table/search.h"

typedef enum { FINDING_NONE, FINDING_LIKELY, FINDING_HOLDS, FINDING_FAILS } kernel_finding;

typedef struct {
    piece part;
    slong layout;                                /* the first that had it */
    kernel_finding (*findings)[MOST_DEGREE + 1]; /* by style and degree */
} tried_piece;

typedef struct {
    table_task *task;
    const table_kind *kind;
    const job *work;
    pool memory;
    tried_piece *(*at_witness)[MOST_WITNESSES]; /* by layout; NULL until it is needed */
    tried_piece **tried;
    slong tried_count;
} table_searcher;

static slong first_style(const table_searcher *self, slong layout) {
    const table_kind *kind = self->kind;
    return kind->first_style != NULL ? kind->first_style(self->task->context, layout) : 0;
}

/* The first styles may depend on the layout, and so may what is found of them. */
static bool is_shared(const table_searcher *self, slong layout, slong other) {
    return layout == other || (first_style(self, layout) > 0 && first_style(self, other) > 0);
}

/* After a failure the piece has no fits. */
static tried_piece *piece_at(table_searcher *self, slong layout, slong witness) {
    const table_task *task = self->task;
    tried_piece **known = &self->at_witness[layout][witness];
    if (*known != NULL) {
        return *known;
    }
    const interval inputs = self->kind->inputs_at(task->context, layout, task->witnesses[witness]);
    for (slong i = 0; i < self->tried_count; i++) {
        const interval *other = &self->tried[i]->part.inputs;
        if (bound_equal(other->low, inputs.low) && bound_equal(other->high, inputs.high) &&
            is_shared(self, self->tried[i]->layout, layout)) {
            return *known = self->tried[i];
        }
    }
    tried_piece *added = POOL_NEW(&self->memory, tried_piece, 1);
    added->layout = layout;
    added->findings =
        pool_alloc(&self->memory, (size_t)self->kind->style_count, sizeof *added->findings);
    *POOL_APPEND(&self->memory, self->tried, self->tried_count) = added;
    if (self->work->log->status == STATUS_OK) {
        self->kind->open(task->context, layout, &added->part, &self->memory, inputs);
    }
    return *known = added;
}

static bool passes(table_searcher *self, proof_effort effort, table_candidate tried,
                   slong witness) {
    tried_piece *at = piece_at(self, tried.layout, witness);
    kernel_finding *known = &at->findings[tried.style][tried.degree];
    const kernel_finding wanted = effort == PROOF_PROBE ? FINDING_LIKELY : FINDING_HOLDS;
    if (*known < wanted && self->kind->serves != NULL) {
        *known = self->kind->serves(self->task->context, tried, effort, &at->part) ? wanted
                                                                                   : FINDING_FAILS;
    }
    return *known != FINDING_FAILS;
}

/* The cost, as the first `count` witnesses show it. */
static slong cost_of(table_searcher *self, table_candidate tried, slong count) {
    const piece *pieces[MOST_WITNESSES] = {0};
    for (slong witness = 0; witness < count; witness++) {
        pieces[witness] = &piece_at(self, tried.layout, witness)->part;
    }
    return self->kind->cost(self->task->context, tried, pieces, count);
}

static slong enough_degree(const piece *part) {
    slong enough = 0;
    for (slong i = 0; i < part->fit_count; i++) {
        enough = FLINT_MAX(enough, part->fits[i].enough_degree);
    }
    return enough;
}

/* Raises the degree until every witness passes. The latest are the hardest, so they go first. */
static void try_style(table_searcher *self, table_candidate *best, table_candidate tried) {
    table_task *task = self->task;
    tried.degree = FLINT_MAX(tried.degree, self->kind->least_degree(tried.style));
    slong witness = task->witness_count - 1;
    while (tried.degree <= self->kind->most_degree && cost_of(self, tried, 0) < best->cost) {
        if (witness < 0) {
            tried.cost = cost_of(self, tried, task->witness_count);
            *best = tried.cost < best->cost ? tried : *best;
            return;
        }
        if (passes(self, PROOF_PROBE, tried, witness)) {
            witness--;
        } else if (tried.degree < enough_degree(&piece_at(self, tried.layout, witness)->part)) {
            tried.degree++;
            witness = task->witness_count - 1;
        } else {
            task->worst = task->witnesses[witness];
            return;
        }
    }
}

/* The least degree that every witness allows, or one that is too high or too costly. */
static slong least_degree(table_searcher *self, slong layout, slong cost_limit) {
    table_task *task = self->task;
    const slong style = first_style(self, layout);
    table_candidate tried = {layout, style, self->kind->least_degree(style), 0};
    for (slong witness = task->witness_count - 1; witness >= 0; witness--) {
        if (cost_of(self, tried, 0) >= cost_limit) {
            return MOST_DEGREE + 1;
        }
        const slong least = piece_least_degree(&piece_at(self, layout, witness)->part);
        tried.degree = FLINT_MAX(tried.degree, least);
        if (tried.degree > self->kind->most_degree) {
            task->worst = task->witnesses[witness];
            break;
        }
    }
    return tried.degree;
}

/* Its cost is the limit when there is none. */
static table_candidate cheapest(table_searcher *self) {
    table_candidate best = {.cost = self->task->cost_limit};
    for (slong layout = 0; layout < self->task->layout_count; layout++) {
        const slong degree = least_degree(self, layout, best.cost);
        for (slong style = first_style(self, layout); style < self->kind->style_count; style++) {
            try_style(self, &best, (table_candidate){layout, style, degree, 0});
        }
    }
    return best;
}

static bool holds_at_witnesses(table_searcher *self, table_candidate best) {
    bool holds = true;
    for (slong witness = self->task->witness_count - 1; witness >= 0 && holds; witness--) {
        holds = passes(self, PROOF_DECIDE, best, witness);
    }
    return holds;
}

static attempt run(table_searcher *self) {
    table_task *task = self->task;
    for (;;) {
        const table_candidate best = cheapest(self);
        const bool is_found = best.cost < task->cost_limit;
        if (is_found && !holds_at_witnesses(self, best)) {
            continue;
        }
        if (is_found && self->kind->adopt(task->context, best, &task->worst)) {
            return ATTEMPT_DONE;
        }
        if (self->work->log->status != STATUS_OK) {
            return ATTEMPT_FAILED;
        }
        if (!is_found || task->witness_count == self->kind->most_witnesses) {
            return ATTEMPT_MISSED;
        }
        task->witnesses[task->witness_count] = task->worst;
        piece_at(self, best.layout, task->witness_count++)->findings[best.style][best.degree] =
            FINDING_FAILS;
    }
}

attempt table_search(table_task *task, const job *work) {
    table_searcher self = {.task = task, .kind = task->kind, .work = work};
    pool_init(&self.memory);
    self.at_witness = pool_alloc(&self.memory, (size_t)task->layout_count, sizeof *self.at_witness);
    const attempt result = run(&self);
    pool_clear(&self.memory);
    return result;
}
