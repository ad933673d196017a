/* The search over layouts and shapes. Candidates are only probed, on the pieces that hold a few
 * inputs, the witnesses. The cheapest that no probe refutes is proved, first on those pieces and
 * then on every piece, and a piece that refutes it gives another witness. */
#include "plan/table/tabulate.h"

#include <stdlib.h>

#include "plan/cost.h"
#include "plan/table/layout.h"
#include "plan/table/row.h"
#include "plan/taylor.h"

enum { FIRST_WITNESSES = 5, MOST_WITNESSES = 64, MOST_GRADE = 9, HALVINGS = 15 };

/* The work of filling one column of a row, for job_charge. */
enum { COLUMN_STEPS = 32 };

static const scheme SCHEMES[] = {
    {0, 0, false}, {1, 0, false}, {2, 0, false}, {3, 0, false}, {ALL_SERIAL, 0, false},
    {2, 0, true},  {3, 0, true},  {2, 1, false}, {3, 1, true},  {3, 2, false},
    {4, 3, false}, {5, 4, false}, {8, 7, false},
};

/* A style is a scheme, scaled or not. */
enum { SCHEME_COUNT = sizeof SCHEMES / sizeof *SCHEMES, STYLE_COUNT = 2 * SCHEME_COUNT };

typedef enum { VERDICT_OPEN, VERDICT_LIKELY, VERDICT_HOLDS, VERDICT_FAILS } verdict;

typedef struct {
    piece part;
    verdict verdicts[STYLE_COUNT][MOST_DEGREE + 1];
} tried_piece;

typedef struct {
    layout cut;
    slong rank;                          /* in the order of making, to break ties */
    tried_piece *pieces[MOST_WITNESSES]; /* the one that holds each witness, once it is needed */
} option;

typedef struct {
    option *where;
    slong style;
    slong degree;
    slong cost;
} candidate;

typedef struct {
    const job *work;
    const stretch *task;
    pool memory;
    option *options;
    slong option_count;
    tried_piece **tried;
    slong tried_count;
    bound witnesses[MOST_WITNESSES];
    slong witness_count;
    const program *kernels[STYLE_COUNT][MOST_DEGREE + 1];
    slong kernel_costs[STYLE_COUNT][MOST_DEGREE + 1];
    bound worst;
} search;

static shape shape_of(const job *work, slong style, slong degree) {
    scheme order = SCHEMES[style % SCHEME_COUNT];
    order.serial = work->wanted->optimize == OPTIMIZE_SIZE ? ALL_SERIAL : order.serial;
    return (shape){order, style >= SCHEME_COUNT, degree};
}

static const program *kernel_of(search *self, slong style, slong degree) {
    const job *work = self->work;
    const program **code = &self->kernels[style][degree];
    if (*code == NULL) {
        *code = shape_kernel(&self->memory, work->type, shape_of(work, style, degree));
        self->kernel_costs[style][degree] = cost_of_kernel(*code, work->wanted->optimize);
    }
    return *code;
}

static slong cost_of(search *self, const option *where, slong style, slong degree) {
    const job *work = self->work;
    const table outline = {.row_count = where->cut.index.row_count,
                           .column_count = shape_columns(shape_of(work, style, degree))};
    kernel_of(self, style, degree);
    return self->kernel_costs[style][degree] +
           cost_of_table(&outline, where->cut.index.term_count, work->type, work->wanted->optimize);
}

static int by_rows(const void *a, const void *b) {
    const option *first = a;
    const option *second = b;
    const slong order = first->cut.index.row_count != second->cut.index.row_count
                            ? first->cut.index.row_count - second->cut.index.row_count
                            : first->rank - second->rank;
    return (order > 0) - (order < 0);
}

static void add_options(search *self, grid cut, slong most_rows) {
    const slong widest = bound_exponent(up_sub(cut.inputs.high, cut.inputs.low));
    for (cut.width = widest; cut.width >= widest - HALVINGS; cut.width--) {
        layout made;
        if (layout_new(&made, &self->memory, self->work->type, &cut) &&
            made.index.row_count <= most_rows) {
            option *added = POOL_APPEND(&self->memory, self->options, self->option_count);
            added->cut = made;
            added->rank = self->option_count;
        }
    }
}

static void list_options(search *self, slong most_rows) {
    const stretch *task = self->task;
    for (unsigned sides = 0; sides < 4; sides++) {
        grid cut = {.inputs = task->inputs};
        bool is_possible = true;
        for (unsigned side = 0; side < 2; side++) {
            const bool is_graded = (sides >> side & 1U) != 0;
            cut.foci[side] = is_graded ? &task->foci[side] : NULL;
            is_possible = is_possible && (!is_graded || task->has_focus[side]);
        }
        for (; is_possible && cut.grade <= (sides == 0 ? 0 : MOST_GRADE); cut.grade++) {
            add_options(self, cut, most_rows);
        }
    }
    if (self->option_count > 0) {
        qsort(self->options, (size_t)self->option_count, sizeof *self->options, by_rows);
    }
}

/* Layouts share many pieces. After a failure the piece has no fits. */
static tried_piece *piece_at(search *self, option *where, slong witness) {
    if (where->pieces[witness] != NULL) {
        return where->pieces[witness];
    }
    const interval inputs = layout_piece(&where->cut, self->witnesses[witness]);
    for (slong i = 0; i < self->tried_count; i++) {
        const interval *other = &self->tried[i]->part.inputs;
        if (bound_equal(other->low, inputs.low) && bound_equal(other->high, inputs.high)) {
            return where->pieces[witness] = self->tried[i];
        }
    }
    tried_piece *added = POOL_NEW(&self->memory, tried_piece, 1);
    *POOL_APPEND(&self->memory, self->tried, self->tried_count) = added;
    if (self->work->log->status == STATUS_OK) {
        piece_open(&added->part, &self->memory, self->work, inputs, self->task->zero);
    }
    return where->pieces[witness] = added;
}

static bool is_provable(const job *work, proof_effort effort, const program *code, shape form,
                        const piece *part) {
    pool scratch;
    pool_init(&scratch);
    proof state = job_proof(work, effort, 0);
    const bool holds = job_charge(work, COLUMN_STEPS * shape_columns(form)) &&
                       row_prove(&scratch, &state, code, form, part) != NULL;
    pool_clear(&scratch);
    return holds;
}

static bool passes(search *self, proof_effort effort, tried_piece *tried, slong style,
                   slong degree) {
    verdict *known = &tried->verdicts[style][degree];
    const verdict wanted = effort == PROOF_PROBE ? VERDICT_LIKELY : VERDICT_HOLDS;
    if (*known < wanted) {
        const bool holds = is_provable(self->work, effort, kernel_of(self, style, degree),
                                       shape_of(self->work, style, degree), &tried->part);
        *known = holds ? wanted : VERDICT_FAILS;
    }
    return *known != VERDICT_FAILS;
}

static slong enough_degree(const piece *part) {
    slong enough = 0;
    for (slong i = 0; i < part->fit_count; i++) {
        enough = FLINT_MAX(enough, part->fits[i].enough_degree);
    }
    return enough;
}

/* The latest witnesses are the hardest, so they go first. */
static void try_style(search *self, candidate *best, option *where, slong style, slong degree) {
    degree = FLINT_MAX(degree, shape_least_degree(SCHEMES[style % SCHEME_COUNT]));
    slong witness = self->witness_count - 1;
    while (degree <= MOST_DEGREE && cost_of(self, where, style, degree) < best->cost) {
        if (witness < 0) {
            *best = (candidate){where, style, degree, cost_of(self, where, style, degree)};
            return;
        }
        tried_piece *tried = piece_at(self, where, witness--);
        if (!passes(self, PROOF_PROBE, tried, style, degree)) {
            if (degree >= enough_degree(&tried->part)) {
                self->worst = self->witnesses[witness + 1];
                return;
            }
            degree++;
            witness = self->witness_count - 1;
        }
    }
}

/* The least degree that every witness allows, or one that is too high or too costly. */
static slong least_degree(search *self, option *where, slong cost) {
    slong degree = 1;
    for (slong witness = self->witness_count - 1; witness >= 0; witness--) {
        if (cost_of(self, where, 0, degree) >= cost) {
            return MOST_DEGREE + 1;
        }
        degree = FLINT_MAX(degree, piece_least_degree(&piece_at(self, where, witness)->part));
        if (degree > MOST_DEGREE) {
            self->worst = self->witnesses[witness];
            break;
        }
    }
    return degree;
}

static candidate cheapest(search *self) {
    candidate best = {.cost = WORD_MAX};
    for (slong i = 0; i < self->option_count; i++) {
        const slong degree = least_degree(self, &self->options[i], best.cost);
        for (slong style = 0; style < STYLE_COUNT; style++) {
            try_style(self, &best, &self->options[i], style, degree);
        }
    }
    return best;
}

/* Only the floats are kept: the printers need no more. */
static const constant *keep_row(pool *memory, const constant *row, slong columns) {
    constant *entries = POOL_NEW(memory, constant, columns);
    arf_ptr values = pool_arf(memory, columns);
    for (slong i = 0; row != NULL && i < columns; i++) {
        arf_set(values + i, row[i].hi);
    }
    for (slong i = 0; i < columns; i++) {
        entries[i].hi = values + i;
    }
    return entries;
}

/* On a miss, self->worst is an input of the piece. */
static bool prove_row(search *self, table_row *out, pool *memory, proof *state, candidate best,
                      interval inputs) {
    const job *work = self->work;
    const shape form = shape_of(work, best.style, best.degree);
    const program *code = kernel_of(self, best.style, best.degree);
    pool scratch;
    pool_init(&scratch);
    piece part;
    const constant *row = piece_open(&part, &scratch, work, inputs, self->task->zero)
                              ? row_prove(&scratch, state, code, form, &part)
                              : NULL;
    if (row != NULL) {
        *out = (table_row){.low = bound_keep(memory, inputs.low),
                           .high = bound_keep(memory, inputs.high),
                           .entries = keep_row(memory, row, shape_columns(form))};
    }
    self->worst = part.fit_count > 0 ? part.fits[0].centre : inputs.low;
    pool_clear(&scratch);
    return row != NULL;
}

/* The first and last pieces come first, and the others in the order of their reversed bits, so that
 * a stretch on which the candidate fails is soon met. */
static slong scattered(slong turn, slong count) {
    const ulong bits = FLINT_BIT_COUNT((ulong)count);
    return turn == 0 ? count - 1 : (slong)n_revbin((ulong)turn - 1, bits);
}

static bool prove_rows(search *self, table_row *rows, pool *memory, proof *state, candidate best) {
    const progress *watcher = self->work->watcher;
    const layout *cut = &best.where->cut;
    slong count = 0;
    const interval *pieces = layout_pieces(&count, memory, cut);
    for (slong turn = 0, done = 0; done < count; turn++) {
        const slong i = scattered(turn, count);
        if (turn > 0 && i >= count - 1) {
            continue;
        }
        if (!prove_row(self, &rows[layout_row(cut, pieces[i].low)], memory, state, best,
                       pieces[i])) {
            return false;
        }
        done++;
        if (watcher != NULL) {
            watcher->report(watcher->context, "proving pieces", done, count);
        }
    }
    return true;
}

static const table *keep_table(const job *work, const layout *cut, const table_row *rows,
                               slong columns) {
    table_row *kept = POOL_NEW(work->memory, table_row, cut->index.row_count);
    for (slong i = 0; i < cut->index.row_count; i++) {
        kept[i].entries = keep_row(work->memory, rows[i].entries, columns);
        if (rows[i].low != NULL) {
            kept[i].low = bound_keep(work->memory, bound_of(rows[i].low, ARF_RND_NEAR));
            kept[i].high = bound_keep(work->memory, bound_of(rows[i].high, ARF_RND_NEAR));
        }
    }
    table *result = POOL_NEW(work->memory, table, 1);
    const slong stored =
        cost_padded_columns(cut->index.row_count, columns, work->type, work->wanted->optimize);
    *result = (table){.rows = kept,
                      .row_count = cut->index.row_count,
                      .column_count = stored,
                      .row_bytes = stored * work->type->bytes};
    return result;
}

static bool adopt(draft *out, search *self, candidate best) {
    const job *work = self->work;
    const layout *cut = &best.where->cut;
    const shape form = shape_of(work, best.style, best.degree);
    pool scratch;
    pool_init(&scratch);
    table_row *rows = POOL_NEW(&scratch, table_row, cut->index.row_count);
    proof state = job_proof(work, PROOF_TIGHTEN, 0);
    const bool is_proved = prove_rows(self, rows, &scratch, &state, best);
    if (is_proved) {
        const region added = {.low = bound_keep(work->memory, cut->index.inputs.low),
                              .high = bound_keep(work->memory, cut->index.inputs.high),
                              .kernel = shape_kernel(work->memory, work->type, form),
                              .table = keep_table(work, cut, rows, shape_columns(form)),
                              .formula = shape_formula(work->memory, form),
                              .degree = form.degree,
                              .row_number = row_number_new(work->memory, &cut->index)};
        draft_add_region(out, work, added, state.proved);
    }
    pool_clear(&scratch);
    return is_proved;
}

static bool holds_at_witnesses(search *self, candidate best) {
    bool holds = true;
    for (slong witness = self->witness_count - 1; witness >= 0 && holds; witness--) {
        holds = passes(self, PROOF_DECIDE, piece_at(self, best.where, witness), best.style,
                       best.degree);
    }
    return holds;
}

static attempt run(draft *out, slong *cost, search *self) {
    for (;;) {
        const candidate best = cheapest(self);
        if (best.where != NULL && !holds_at_witnesses(self, best)) {
            continue;
        }
        if (best.where != NULL && adopt(out, self, best)) {
            *cost += best.cost;
            return ATTEMPT_DONE;
        }
        if (self->work->log->status != STATUS_OK) {
            return ATTEMPT_FAILED;
        }
        if (best.where == NULL || self->witness_count == MOST_WITNESSES) {
            return ATTEMPT_MISSED;
        }
        self->witnesses[self->witness_count] = self->worst;
        piece_at(self, best.where, self->witness_count++)->verdicts[best.style][best.degree] =
            VERDICT_FAILS;
    }
}

attempt tabulate(draft *out, slong *cost, const job *work, const stretch *task, slong most_rows) {
    search self = {.work = work, .task = task, .witness_count = FIRST_WITNESSES};
    self.worst = task->inputs.low;
    pool_init(&self.memory);
    spread_inputs(self.witnesses, FIRST_WITNESSES, work, task->inputs);
    list_options(&self, most_rows);
    const attempt result = run(out, cost, &self);
    out->worst = self.worst;
    pool_clear(&self.memory);
    return result;
}

attempt tabulate_one(const job *work, const stretch *task, interval inputs) {
    pool scratch;
    pool_init(&scratch);
    piece part;
    attempt result = ATTEMPT_FAILED;
    if (piece_open(&part, &scratch, work, inputs, task->zero)) {
        const shape form = shape_of(work, STYLE_COUNT - 1, MOST_DEGREE);
        const bool holds =
            is_provable(work, PROOF_DECIDE, shape_kernel(&scratch, work->type, form), form, &part);
        result = holds ? ATTEMPT_DONE : ATTEMPT_MISSED;
    }
    pool_clear(&scratch);
    return result;
}
