/* The layouts and shapes of a floating-point table, and the proof of its rows, for search.h. */
#include "plan/table/tabulate.h"

#include <stdlib.h>

#include "plan/cost.h"
#include "plan/table/layout.h"
#include "plan/table/row.h"
#include "plan/table/search.h"
#include "plan/table/style.h"
#include "plan/taylor.h"

enum { FIRST_WITNESSES = 5, MOST_GRADE = 9, HALVINGS = 15, FEW_HALVINGS = 3 };

/* The work of filling one column of a row, for job_charge. */
enum { COLUMN_STEPS = 32 };

typedef struct {
    layout cut;
    slong rank; /* in the order of making, to break ties */
} listed_layout;

typedef struct {
    const job *work;
    const stretch *task;
    draft *out;
    slong cost; /* of the table that was adopted */
    pool memory;
    listed_layout *layouts;
    slong layout_count;
    slong kernel_costs[STYLE_COUNT][MOST_DEGREE + 1]; /* 0 until it is needed */
} tabulator;

static bound grid_shift_of(const tabulator *self, slong which) {
    return index_grid_shift(&self->layouts[which].cut.index);
}

static slong first_style(void *context, slong which) {
    return bound_is_zero(grid_shift_of(context, which)) ? GRID_STYLES : 0;
}

static row_shape shape_of(const tabulator *self, table_candidate tried) {
    return style_shape(self->work, tried.style, tried.degree, grid_shift_of(self, tried.layout));
}

/* In floating point the pieces make no difference to it. */
static slong cost_of(void *context, table_candidate tried, const piece *const *pieces,
                     slong count) {
    (void)pieces;
    (void)count;
    tabulator *self = context;
    const job *work = self->work;
    const row_index *index = &self->layouts[tried.layout].cut.index;
    const row_shape form = shape_of(self, tried);
    slong *kernel_cost = &self->kernel_costs[tried.style][tried.degree];
    if (*kernel_cost == 0) {
        *kernel_cost =
            cost_of_kernel(shape_kernel(&self->memory, work->type, form), work->wanted->optimize);
    }
    return *kernel_cost + cost_of_table(index, shape_columns(form), work->wanted->optimize);
}

static int by_rows(const void *a, const void *b) {
    const listed_layout *first = a;
    const listed_layout *second = b;
    const slong order = first->cut.index.row_count != second->cut.index.row_count
                            ? first->cut.index.row_count - second->cut.index.row_count
                            : first->rank - second->rank;
    return (order > 0) - (order < 0);
}

static void add_layout(tabulator *self, const layout *made, slong most_rows) {
    if (made->index.row_count <= most_rows) {
        listed_layout *added = POOL_APPEND(&self->memory, self->layouts, self->layout_count);
        added->cut = *made;
        added->rank = self->layout_count;
    }
}

/* Even pieces are quicker to find on a grid. That takes about one row more, so where rows are few
 * or bytes count they start at an end instead. */
static void add_layouts(tabulator *self, grid cut, slong most_rows) {
    const format *type = self->work->type;
    const slong widest = bound_exponent(up_sub(cut.inputs.high, cut.inputs.low));
    const bool is_even = cut.foci[0] == NULL && cut.foci[1] == NULL;
    for (cut.width = widest; cut.width >= widest - HALVINGS; cut.width--) {
        layout made;
        const bool wants_grid = is_even && self->work->wanted->optimize != OPTIMIZE_SIZE &&
                                cut.width < widest - FEW_HALVINGS;
        if ((wants_grid && layout_on_grid(&made, &self->memory, type, cut.inputs, cut.width)) ||
            layout_new(&made, &self->memory, type, &cut)) {
            add_layout(self, &made, most_rows);
        }
    }
}

static void list_layouts(tabulator *self, slong most_rows) {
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
            add_layouts(self, cut, most_rows);
        }
    }
    if (self->layout_count > 0) {
        qsort(self->layouts, (size_t)self->layout_count, sizeof *self->layouts, by_rows);
    }
}

static interval inputs_at(void *context, slong which, bound x) {
    const tabulator *self = context;
    return layout_piece(&self->layouts[which].cut, x);
}

static void open_piece(void *context, slong which, piece *out, pool *memory, interval inputs) {
    const tabulator *self = context;
    const bool is_grid = first_style(context, which) == 0;
    const bound centre =
        is_grid ? layout_grid_point(&self->layouts[which].cut, inputs.low) : bound_si(0);
    piece_open_about(out, memory, self->work, inputs, self->task->zero, is_grid ? &centre : NULL);
}

static bool is_provable(const job *work, proof_effort effort, row_shape form, const piece *part) {
    pool scratch;
    pool_init(&scratch);
    proof state = job_proof(work, effort, 0);
    const bool holds =
        job_charge(work, COLUMN_STEPS * shape_columns(form)) &&
        row_prove(&scratch, &state, shape_kernel(&scratch, work->type, form), form, part) != NULL;
    pool_clear(&scratch);
    return holds;
}

static bool serves(void *context, table_candidate tried, proof_effort effort, const piece *part) {
    const tabulator *self = context;
    return is_provable(self->work, effort, shape_of(self, tried), part);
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

/* On a miss, state->worst is an input of the piece. */
static bool prove_row(tabulator *self, table_row *out, pool *memory, proof *state,
                      table_candidate best, const program *code, interval inputs) {
    const row_shape form = shape_of(self, best);
    pool scratch;
    pool_init(&scratch);
    piece part;
    open_piece(self, best.layout, &part, &scratch, inputs);
    const constant *row =
        self->work->log->status == STATUS_OK ? row_prove(&scratch, state, code, form, &part) : NULL;
    if (row != NULL) {
        *out = (table_row){.low = bound_keep(memory, inputs.low),
                           .high = bound_keep(memory, inputs.high),
                           .entries = keep_row(memory, row, shape_columns(form))};
    }
    state->worst = part.fit_count > 0 ? part.fits[0].centre : inputs.low;
    pool_clear(&scratch);
    return row != NULL;
}

/* The first and last pieces come first, and the others in the order of their reversed bits, so that
 * a stretch on which the candidate fails is soon met. */
static slong scattered(slong turn, slong count) {
    const ulong bits = FLINT_BIT_COUNT((ulong)count);
    return turn == 0 ? count - 1 : (slong)n_revbin((ulong)turn - 1, bits);
}

static bool prove_rows(tabulator *self, table_row *rows, pool *memory, proof *state,
                       table_candidate best) {
    const progress *watcher = self->work->watcher;
    const layout *cut = &self->layouts[best.layout].cut;
    const program *code = shape_kernel(memory, self->work->type, shape_of(self, best));
    slong count = 0;
    const interval *pieces = layout_pieces(&count, memory, cut);
    for (slong turn = 0, done = 0; done < count; turn++) {
        const slong i = scattered(turn, count);
        if (turn > 0 && i >= count - 1) {
            continue;
        }
        if (!prove_row(self, &rows[layout_row(cut, pieces[i].low)], memory, state, best, code,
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

static const table *keep_table(const tabulator *self, const layout *cut, const table_row *rows,
                               slong columns) {
    const job *work = self->work;
    table_row *kept = POOL_NEW(work->memory, table_row, cut->index.row_count);
    for (slong i = 0; i < cut->index.row_count; i++) {
        kept[i].entries = keep_row(work->memory, rows[i].entries, columns);
        if (rows[i].low != NULL) {
            kept[i].low = bound_keep(work->memory, bound_of(rows[i].low, ARF_RND_NEAR));
            kept[i].high = bound_keep(work->memory, bound_of(rows[i].high, ARF_RND_NEAR));
        }
    }
    table *result = POOL_NEW(work->memory, table, 1);
    const slong stored = cost_padded_columns(columns, work->type, work->wanted->optimize);
    *result = (table){.rows = kept,
                      .row_count = cut->index.row_count,
                      .column_count = stored,
                      .row_bytes = stored * work->type->bytes};
    return result;
}

static bool adopt(void *context, table_candidate best, bound *worst) {
    tabulator *self = context;
    const job *work = self->work;
    const layout *cut = &self->layouts[best.layout].cut;
    const row_shape form = shape_of(self, best);
    pool scratch;
    pool_init(&scratch);
    table_row *rows = POOL_NEW(&scratch, table_row, cut->index.row_count);
    proof state = job_proof(work, PROOF_TIGHTEN, 0);
    const bool is_proved = prove_rows(self, rows, &scratch, &state, best);
    if (is_proved) {
        const region added = {.low = bound_keep(work->memory, cut->index.inputs.low),
                              .high = bound_keep(work->memory, cut->index.inputs.high),
                              .kernel = shape_kernel(work->memory, work->type, form),
                              .table = keep_table(self, cut, rows, shape_columns(form)),
                              .formula = shape_formula(work->memory, work->type, form),
                              .degree = form.degree,
                              .row_number = row_number_new(work->memory, &cut->index)};
        draft_add_region(self->out, work, added, state.proved);
        self->cost = best.cost;
    }
    *worst = state.worst;
    pool_clear(&scratch);
    return is_proved;
}

attempt tabulate(draft *out, slong *cost, const job *work, const stretch *task, slong most_rows) {
    static const table_kind kind = {.style_count = STYLE_COUNT,
                                    .most_degree = MOST_DEGREE,
                                    .most_witnesses = MOST_WITNESSES,
                                    .least_degree = style_least_degree,
                                    .first_style = first_style,
                                    .inputs_at = inputs_at,
                                    .open = open_piece,
                                    .cost = cost_of,
                                    .serves = serves,
                                    .adopt = adopt};
    tabulator self = {.work = work, .task = task, .out = out};
    pool_init(&self.memory);
    list_layouts(&self, most_rows);
    table_task wanted = {.kind = &kind,
                         .context = &self,
                         .layout_count = self.layout_count,
                         .cost_limit = WORD_MAX,
                         .witness_count = FIRST_WITNESSES,
                         .worst = task->inputs.low};
    spread_inputs(wanted.witnesses, FIRST_WITNESSES, work, task->inputs);
    const attempt result = table_search(&wanted, work);
    out->worst = wanted.worst;
    *cost += self.cost;
    pool_clear(&self.memory);
    return result;
}

attempt tabulate_one(const job *work, const stretch *task, interval inputs) {
    pool scratch;
    pool_init(&scratch);
    piece part;
    attempt result = ATTEMPT_FAILED;
    if (piece_open(&part, &scratch, work, inputs, task->zero)) {
        const row_shape form = style_shape(work, STYLE_COUNT - 1, MOST_DEGREE, bound_si(0));
        const bool holds = is_provable(work, PROOF_DECIDE, form, &part);
        result = holds ? ATTEMPT_DONE : ATTEMPT_MISSED;
    }
    pool_clear(&scratch);
    return result;
}
