/* The layouts of a fixed-point table, and their costs, for plan/table/search.h. */
#include "plan/fixed/tabulate.h"

#include "plan/table/search.h"

enum { FIRST_WITNESSES = 6, FIXED_MOST_WITNESSES = 24, MOST_GRADE = 7 };

typedef struct {
    const job *work;
    const fixed_task *task;
    fixed_table *out;
    pool *kept; /* holds `out` */
    pool memory;
    fixed_layout *layouts; /* by rising count of rows */
    slong layout_count;
} fixed_tabulator;

static void add_layout(fixed_tabulator *self, fixed_layout cut) {
    const slong count = self->layout_count;
    if (cut.index.row_count <= FIXED_MOST_PIECES &&
        (count == 0 || cut.index.row_count > self->layouts[count - 1].index.row_count)) {
        *POOL_APPEND(&self->memory, self->layouts, self->layout_count) = cut;
    }
}

static void list_layouts(fixed_tabulator *self) {
    const fixed_task *task = self->task;
    const request *wanted = self->work->wanted;
    /* Other even layouts take a 64-bit product to find a row. */
    const bool has_narrow_format =
        FLINT_MIN(wanted->type->precision, wanted->output->precision) == NARROW_BITS;
    pool *memory = &self->memory;
    if (task->direction != 0) {
        for (slong grade = 0; grade <= MOST_GRADE; grade++) {
            add_layout(self, fixed_layout_graded(memory, task->inputs, task->origin,
                                                 task->direction, grade));
        }
    } else if (wanted->optimize == OPTIMIZE_SPEED || has_narrow_format) {
        const ulong farthest = (ulong)(task->inputs.high - task->inputs.low);
        for (slong width = (slong)FLINT_BIT_COUNT(farthest); width >= 0; width--) {
            add_layout(self, fixed_layout_shifted(memory, task->inputs, width));
        }
    } else {
        for (slong rows = 1; rows <= FIXED_MOST_PIECES; rows += 1 + rows / 4) {
            add_layout(self, fixed_layout_even(memory, task->inputs, rows));
        }
    }
}

static slong least_degree(slong style) {
    (void)style;
    return 0;
}

/* An input that the layout leaves out stands for the nearest that it has. */
static interval inputs_at(void *context, slong which, bound x) {
    const fixed_tabulator *self = context;
    const fixed_layout *cut = &self->layouts[which];
    const fixed_inputs served = cut->index.inputs;
    const slong rank =
        FLINT_MIN(FLINT_MAX(bound_rank(self->work->type, x), served.low), served.high);
    return fixed_interval(self->work->type,
                          fixed_layout_row(cut, fixed_layout_number(cut, rank)).inputs);
}

static void open_piece(void *context, slong which, piece *out, pool *memory, interval inputs) {
    (void)which;
    const fixed_tabulator *self = context;
    fixed_piece_open(out, memory, self->work, self->task->seen, inputs);
}

/* The sizes of the coefficients decide which of them can be narrow. */
static slong cost_of(void *context, table_candidate tried, const piece *const *pieces,
                     slong count) {
    fixed_tabulator *self = context;
    const job *work = self->work;
    const fixed_layout *cut = &self->layouts[tried.layout];
    if (count == 0) {
        return cut->index.row_count *
               (work->wanted->output->precision + tried.degree * NARROW_BITS) / 8;
    }
    fixed_piece rows[MOST_WITNESSES];
    for (slong i = 0; i < count; i++) {
        const fixed_inputs inputs = {bound_rank(work->type, pieces[i]->inputs.low),
                                     bound_rank(work->type, pieces[i]->inputs.high)};
        rows[i] = fixed_piece_in(&self->memory, work, pieces[i], fixed_layout_row_of(cut, inputs));
    }
    const fixed_needs needs = fixed_needs_of(work, rows, count, tried.degree);
    return fixed_form_estimate(work, cut, &needs);
}

/* Fits the rows, until one has no fit. Returns the degree that row *worst needs, which is the most.
 */
static slong fit_rows(fixed_piece *out, slong *worst, pool *memory, const fixed_tabulator *self,
                      const fixed_layout *cut) {
    const job *work = self->work;
    slong degree = 0;
    for (slong i = 0; i < cut->index.row_count && degree <= FIXED_MOST_DEGREE; i++) {
        out[i].row = fixed_layout_row(cut, i);
        piece part;
        fixed_piece_open(&part, memory, work, self->task->seen,
                         fixed_interval(work->type, out[i].row.inputs));
        if (part.fit_count > 0) {
            out[i] = fixed_piece_in(memory, work, &part, out[i].row);
        }
        *worst = piece_least_degree(&part) > degree ? i : *worst;
        degree = FLINT_MAX(degree, piece_least_degree(&part));
        if (work->watcher != NULL) {
            work->watcher->report(work->watcher->context, "fitting pieces", i + 1,
                                  cut->index.row_count);
        }
    }
    return degree;
}

static bool adopt(void *context, table_candidate tried, bound *worst) {
    const fixed_tabulator *self = context;
    const fixed_layout *cut = &self->layouts[tried.layout];
    pool scratch;
    pool_init(&scratch);
    fixed_piece *pieces = POOL_NEW(&scratch, fixed_piece, cut->index.row_count);
    slong row = 0;
    const bool is_proved =
        fit_rows(pieces, &row, &scratch, self, cut) <= tried.degree &&
        fixed_table_prove(self->out, &row, self->kept, self->work, cut, pieces, tried.degree);
    *worst = bound_unrank(self->work->type, pieces[row].row.inputs.low);
    pool_clear(&scratch);
    return is_proved;
}

attempt fixed_tabulate(fixed_table *out, bound *worst, pool *memory, const job *work,
                       const fixed_task *task) {
    static const table_kind kind = {.style_count = 1,
                                    .most_degree = FIXED_MOST_DEGREE,
                                    .most_witnesses = FIXED_MOST_WITNESSES,
                                    .least_degree = least_degree,
                                    .inputs_at = inputs_at,
                                    .open = open_piece,
                                    .cost = cost_of,
                                    .adopt = adopt};
    fixed_tabulator self = {.work = work, .task = task, .out = out, .kept = memory};
    pool_init(&self.memory);
    list_layouts(&self);
    table_task wanted = {.kind = &kind,
                         .context = &self,
                         .layout_count = self.layout_count,
                         .cost_limit = task->cost_limit,
                         .witness_count = FIRST_WITNESSES,
                         .worst = bound_unrank(work->type, task->inputs.low)};
    /* The witnesses are spread over the finest layout's rows, so graded ones are seen at each
     * scale. */
    const fixed_layout *finest = &self.layouts[self.layout_count - 1];
    for (slong i = 0; i < FIRST_WITNESSES; i++) {
        const slong row = (finest->index.row_count - 1) * i / (FIRST_WITNESSES - 1);
        wanted.witnesses[i] = bound_unrank(work->type, fixed_layout_row(finest, row).inputs.low);
    }
    const attempt result = table_search(&wanted, work);
    *worst = wanted.worst;
    pool_clear(&self.memory);
    return result == ATTEMPT_DONE && out->cost >= task->cost_limit ? ATTEMPT_MISSED : result;
}
