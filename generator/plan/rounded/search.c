/* The inputs are taken in rising stretches, each inside one binade and with one polynomial. A
 * stretch is halved into blocks until each is settled as a whole or is fit to scan. The scans run
 * side by side, and then the inputs that they mark are settled in order. */
#include "plan/rounded/search.h"

#include "base/parallel.h"
#include "plan/rounded/far.h"
#include "plan/rounded/line.h"
#include "plan/rounded/scan.h"
#include "program/estimate.h"
#include "program/run.h"

enum {
    BINADE = 1 << 23,
    SHORTEST_BLOCK = 8,      /* the inputs of a shorter one are settled one by one */
    SHORTEST_LINE = 64,      /* a block that is nearly a line is halved down to this */
    THREAD_INPUTS = 1 << 18, /* fewer are not worth a thread */
    TIGHT_BITS = 44,
    /* The work of settling one input: by a polynomial it is 1. */
    FIELD_WORK = 256,          /* by the exact field, or by the enclosure */
    SHIFT_PRODUCTS_A_STEP = 4, /* in halving a block whose polynomial has more bits */
    RUN_WORK = 1024,           /* which keeps the emitted list short */
    TIE_WORK_LIMIT = 1 << 23
};

static const slong LEVEL_BITS[] = {96, 512, KNOWN_BITS_LIMIT};
enum { LEVELS = sizeof LEVEL_BITS / sizeof *LEVEL_BITS };

typedef struct {
    const search_task *task;
    known_function f;
    far_source *far[LEVELS];
    diag *log;
    tie_list *list;
    slong work;
    slong longest; /* the length to try for the next stretch */
} tie_search;

typedef struct {
    tie_verdict verdict; /* if it is open, the inputs that `scan` marks are to be settled */
    block_scan scan;     /* with no marks, that is all its inputs */
} leaf_block;

typedef struct {
    tie_search *search;
    pool memory;
    input_block inputs;
    const region *tail;   /* of the last stage, if it serves the inputs; or NULL */
    const constant *row;  /* of its table */
    proxy levels[LEVELS]; /* each has the length 0 if there is none */
    bool is_sought[LEVELS];
    bool lacks_exact_values;
    leaf_block *leaves;
    slong leaf_count;
    slong scanned; /* the inputs of the leaves that have a scan */
} input_stretch;

static bool find_proxy(proxy *out, input_stretch *self, slong level) {
    const tie_search *search = self->search;
    const known_function *f = &search->f;
    const far_block far = self->tail != NULL
                              ? far_proxy(out, &self->memory, search->far[level], self->inputs)
                              : FAR_BLOCK_UNREACHED;
    if (far == FAR_BLOCK_TOO_WIDE || far == FAR_BLOCK_REMOTE) {
        return far == FAR_BLOCK_REMOTE;
    }
    if (far == FAR_BLOCK_CALM &&
        (proxy_is_tight(out, 2 * LEVEL_BITS[level] / 3) || proxy_is_flat(out))) {
        return true;
    }
    return proxy_from_series(out, &self->memory, f->y, f->K, f->derivative, self->inputs,
                             LEVEL_BITS[level]);
}

/* NULL if there is none. One that is loose has a wave or a growth left out, which more bits would
 * not mend. */
static const proxy *proxy_at(input_stretch *self, slong level) {
    proxy *own = &self->levels[level];
    if (!self->is_sought[level]) {
        self->is_sought[level] = true;
        const proxy *before = level > 0 ? proxy_at(self, level - 1) : NULL;
        const bool may_help = level == 0 || (before != NULL && proxy_is_tight(before, TIGHT_BITS));
        if (!may_help || self->inputs.count <= SHORTEST_BLOCK || !find_proxy(own, self, level)) {
            own->length = 0;
        }
    }
    return own->length > 0 ? own : NULL;
}

static const char *input_text(const tie_search *self, slong rank) {
    return format_decimal(field_pool(self->f.K), format_of(TYPE_FLOAT), AS_ARF(float_at(rank)));
}

static void check_limit(const tie_search *self, slong rank) {
    if (self->work + RUN_WORK * self->list->count > TIE_WORK_LIMIT &&
        self->log->status == STATUS_OK) {
        self->log->where = self->task->fine->request->tolerance_place;
        diag_fail(self->log, STATUS_CANNOT,
                  "by x = %s, settling the inputs near ties takes more than the limit of %d steps",
                  input_text(self, rank), TIE_WORK_LIMIT);
        diag_remedy(self->log, "shorten the domain, or allow tolerance = { ulp = 1 }");
    }
}

static void add_leaf(input_stretch *self, tie_verdict verdict, block_scan scan) {
    *POOL_APPEND(&self->memory, self->leaves, self->leaf_count) = (leaf_block){verdict, scan};
    self->scanned += scan.marks != NULL ? scan.inputs.count : 0;
}

/* False if the block has to be halved first. */
static bool add_scan(input_stretch *self, const proxy *values) {
    const input_block inputs = values->inputs;
    block_scan scan = {.inputs = inputs};
    if (self->tail != NULL && !proxy_is_tight(values, TIGHT_BITS)) {
        if (inputs.count > SCAN_INPUTS) {
            return false;
        }
        scan = scan_by_kernel(&self->memory, inputs, self->tail->kernel, self->row);
    } else if (!scan_by_polynomial(&scan, &self->memory, values)) {
        return false;
    }
    add_leaf(self, TIES_OPEN, scan);
    return true;
}

static void divide(input_stretch *self, const proxy *whole, input_block inputs, slong level) {
    if (inputs.count <= SHORTEST_BLOCK) {
        add_leaf(self, TIES_OPEN, (block_scan){.inputs = inputs});
        return;
    }
    self->search->work += level * whole->length * whole->length / SHIFT_PRODUCTS_A_STEP;
    check_limit(self->search, inputs.first);
    if (self->search->log->status != STATUS_OK) {
        return;
    }
    pool scratch;
    pool_init(&scratch);
    const proxy values = proxy_restrict(&scratch, whole, inputs);
    line_advice advice = LINE_HOPELESS;
    const tie_verdict verdict =
        proxy_is_flat(&values) ? TIES_NONE : line_ties(&advice, &values, &self->search->f);
    const proxy *finer =
        advice == LINE_BY_MORE_BITS && level + 1 < LEVELS ? proxy_at(self, level + 1) : NULL;
    if (verdict != TIES_OPEN) {
        add_leaf(self, verdict, (block_scan){.inputs = inputs});
    } else if (finer != NULL) {
        divide(self, finer, inputs, level + 1);
    } else if ((advice == LINE_BY_HALVES && inputs.count > SHORTEST_LINE) ||
               !add_scan(self, &values)) {
        const slong half = inputs.count / 2;
        divide(self, &values, (input_block){inputs.first, half}, level);
        divide(self, &values, (input_block){inputs.first + half, inputs.count - half}, level);
    }
    pool_clear(&scratch);
}

static void add_verdict(tie_search *self, slong rank, tie_verdict verdict) {
    tie_list *list = self->list;
    if (verdict == TIES_NONE ||
        (list->count > 0 && list->runs[list->count - 1].way == (tie_way)verdict)) {
        return;
    }
    *POOL_APPEND(field_pool(self->f.K), list->runs, list->count) =
        (tie_run){rank, (tie_way)verdict};
}

/* Once that has failed in a stretch, its other inputs go to more bits first. */
static tie_verdict by_exact_value(input_stretch *self, slong rank) {
    tie_search *search = self->search;
    if (self->lacks_exact_values) {
        return TIES_OPEN;
    }
    fmpq_t value;
    fmpq_init(value);
    search->work += search->f.rational != NULL ? 1 : FIELD_WORK;
    self->lacks_exact_values = !known_function_rational_value(value, &search->f, float_at(rank));
    const tie_verdict verdict = self->lacks_exact_values ? TIES_OPEN : ties_at_rational(value);
    fmpq_clear(value);
    return verdict;
}

static void settle_input(input_stretch *self, slong rank) {
    tie_search *search = self->search;
    arb_t value;
    arb_init(value);
    tie_verdict verdict = TIES_OPEN;
    for (slong level = 0; level < LEVELS && verdict == TIES_OPEN; level++) {
        const proxy *values = proxy_at(self, level);
        if (values == NULL) {
            break;
        }
        search->work++;
        proxy_value(value, values, rank);
        verdict = ties_at_ball(value);
        verdict = verdict == TIES_OPEN && level == 0 ? by_exact_value(self, rank) : verdict;
    }
    arb_clear(value);
    if (verdict == TIES_OPEN) {
        search->work += FIELD_WORK;
        verdict = known_function_ties_at(&search->f, float_at(rank));
    }
    if (verdict != TIES_OPEN) {
        add_verdict(search, rank, verdict);
    } else if (search->log->status == STATUS_OK) {
        known_function_refuse(search->task->fine->request, search->f.derivative, float_at(rank));
    }
    check_limit(search, rank);
}

static bool run_scan(void *context, size_t index) {
    const block_scan *scan = &((const leaf_block *)context)[index].scan;
    if (scan->marks != NULL) {
        scan_run(scan);
    }
    return true;
}

static void settle_leaves(input_stretch *self) {
    tie_search *search = self->search;
    const size_t jobs = FLINT_MIN(search->task->jobs, (size_t)(self->scanned / THREAD_INPUTS));
    if (jobs > 1) {
        parallel_run((size_t)self->leaf_count, jobs, run_scan, self->leaves);
    }
    for (slong k = 0; k < self->leaf_count && search->log->status == STATUS_OK; k++) {
        const block_scan *scan = &self->leaves[k].scan;
        if (self->leaves[k].verdict != TIES_OPEN) {
            add_verdict(search, scan->inputs.first, self->leaves[k].verdict);
            check_limit(search, scan->inputs.first);
            continue;
        }
        if (jobs <= 1) {
            run_scan(self->leaves, (size_t)k);
        }
        for (slong i = scan_next_mark(scan, 0);
             i < scan->inputs.count && search->log->status == STATUS_OK;
             i = scan_next_mark(scan, i + 1)) {
            settle_input(self, scan->inputs.first + i);
        }
    }
}

static slong rank_within(arf_srcptr end, arf_rnd_t mode) {
    const format *type = format_of(TYPE_FLOAT);
    const bound largest = bound_largest(type);
    const bound x = bound_min(bound_max(bound_of(end, mode), bound_neg(largest)), largest);
    return bound_rank(type, bound_round(type, x, mode));
}

/* The region of the last stage that serves the input, or NULL. `last` is lowered to the end of it,
 * and of the input's row, which is stored. */
static const region *region_at(const constant **row, slong *last, const search_task *task,
                               slong rank) {
    const evaluator *source = &task->fine->evaluators[task->derivative];
    const bound x = float_at(rank);
    for (const region *part = source->regions; part < source->regions + source->region_count;
         part++) {
        if (arf_cmp(AS_ARF(x), part->high) > 0) {
            continue;
        }
        if (arf_cmp(AS_ARF(x), part->low) < 0) {
            *last = FLINT_MAX(rank, FLINT_MIN(*last, rank_within(part->low, ARF_RND_CEIL) - 1));
            return NULL;
        }
        *last = FLINT_MIN(*last, rank_within(part->high, ARF_RND_FLOOR));
        for (slong i = 0; part->kind == REGION_TAIL && part->table != NULL &&
                          i < part->table->row_count && *row == NULL;
             i++) {
            const table_row *each = &part->table->rows[i];
            if (each->low != NULL && arf_cmp(each->low, AS_ARF(x)) <= 0 &&
                arf_cmp(AS_ARF(x), each->high) <= 0) {
                *row = each->entries;
                *last = FLINT_MIN(*last, rank_within(each->high, ARF_RND_FLOOR));
            }
        }
        return part;
    }
    return NULL;
}

/* The function is within the stage's error of such a constant, or far beyond the range of float. */
static bool is_clear_constant(const region *part) {
    if (part == NULL || part->kind != REGION_CONSTANT) {
        return false;
    }
    const bound value = bound_of_double(run_program(part->kernel, (datum){0}).hi);
    arb_t range;
    arb_init(range);
    arb_set_arf(range, AS_ARF(value));
    arb_add_error_arf(range, AS_ARF(bound_scale(value, 1 - FINE_BITS)));
    const bool is_clear = !bound_is_finite(value) || ties_are_absent(range);
    arb_clear(range);
    return is_clear;
}

/* Halves the stretch until it has a polynomial. In a tail, the kernel can do without one. */
static void cover_stretch(input_stretch *self) {
    const slong most = self->inputs.count;
    self->inputs.count = FLINT_MIN(most, self->search->longest);
    while (proxy_at(self, 0) == NULL && self->inputs.count > SHORTEST_BLOCK) {
        self->inputs.count /= 2;
        self->is_sought[0] = false;
    }
    if (self->inputs.count < most) {
        self->search->longest = self->inputs.count;
    }
    self->search->longest = FLINT_MIN(self->search->longest * 3 / 2 + SHORTEST_BLOCK, BINADE);
    if (proxy_at(self, 0) != NULL) {
        divide(self, self->levels, self->inputs, 0);
    } else if (self->tail != NULL && most > SHORTEST_BLOCK) {
        self->inputs.count = FLINT_MIN(most, SCAN_INPUTS);
        add_leaf(self, TIES_OPEN,
                 scan_by_kernel(&self->memory, self->inputs, self->tail->kernel, self->row));
    } else {
        add_leaf(self, TIES_OPEN, (block_scan){.inputs = self->inputs});
    }
}

/* Searches some inputs from `first` on, and returns their number. */
static slong search_from(tie_search *self, slong first, slong last) {
    input_stretch own = {.search = self};
    const region *part = region_at(&own.row, &last, self->task, first);
    if (is_clear_constant(part)) {
        return last - first + 1;
    }
    const slong in_binade = BINADE - (first % BINADE + BINADE) % BINADE;
    own.inputs = (input_block){first, first == 0 ? 1 : FLINT_MIN(last - first + 1, in_binade)};
    own.tail = part != NULL && part->kind != REGION_CORE ? part : NULL;
    pool_init(&own.memory);
    cover_stretch(&own);
    settle_leaves(&own);
    pool_clear(&own.memory);
    return own.inputs.count;
}

status search_ties(tie_list *out, const search_task *task) {
    const request *wanted = task->fine->request;
    const bool is_mirrored = task->fine->folded != SYMMETRY_NONE;
    *out = (tie_list){.is_mirrored = is_mirrored};
    tie_search self = {.task = task,
                       .f = known_function_of(wanted, task->y, task->derivative),
                       .log = field_log(wanted->K),
                       .list = out,
                       .longest = BINADE};
    for (slong level = 0; level < LEVELS; level++) {
        self.far[level] = far_source_new(task->y, wanted->K, task->derivative, LEVEL_BITS[level]);
    }
    const slong first = is_mirrored ? 0 : task->first;
    const slong last = is_mirrored ? FLINT_MAX(task->last, -task->first) : task->last;
    for (slong next = first; next <= last && self.log->status == STATUS_OK;) {
        if (task->watcher != NULL) {
            task->watcher->report(task->watcher->context, "searching for ties", next - first,
                                  last - first + 1);
        }
        next += search_from(&self, next, last);
    }
    return self.log->status;
}
