/* Divides a fixed-point domain into regions. */
#include "plan/fixed/fixed.h"

#include "plan/fixed/refusal.h"
#include "plan/fixed/tabulate.h"
#include "program/run.h"

enum {
    /* Of a segment: graded, even and graded, and one for each input that they leave out. */
    MOST_REGIONS = 3 * (1 + FIXED_FEW_INPUTS),
    NOT_GRADED = -1,
    MOST_STRETCHES = 64 /* that saturate and get regions of their own */
};

/* The inputs between two breakpoints. */
typedef struct {
    fixed_inputs inputs;
    slong gaps[2]; /* of those breakpoints */
} fixed_segment;

typedef struct {
    pool *memory;
    fixed_table tables[MOST_REGIONS];
    slong count;
    slong cost;
} region_list;

typedef struct {
    const job *work;
    const fixed_scan *seen;
    bound worst;
    slong cost_limit; /* of the whole evaluator */
} fixed_planner;

static attempt add_table(region_list *out, fixed_planner *self, fixed_task task, slong cost_limit) {
    task.seen = self->seen;
    task.cost_limit = cost_limit - out->cost;
    fixed_table *next = &out->tables[out->count];
    const attempt result = fixed_tabulate(next, &self->worst, out->memory, self->work, &task);
    if (result == ATTEMPT_DONE) {
        out->count++;
        out->cost += next->cost;
    }
    return result;
}

/* Each input that is not worth a row of the table is planned by itself. */
static attempt add_region(region_list *out, fixed_planner *self, fixed_task task,
                          slong cost_limit) {
    fixed_inputs rest = task.inputs;
    attempt result = ATTEMPT_DONE;
    if (rest.high - rest.low >= FIXED_FEW_INPUTS) {
        result = add_table(out, self, task, cost_limit);
        if (result != ATTEMPT_DONE) {
            return result;
        }
        const fixed_inputs served = out->tables[out->count - 1].made.index->inputs;
        rest = served.low > rest.low ? (fixed_inputs){rest.low, served.low - 1}
                                     : (fixed_inputs){served.high + 1, rest.high};
    }
    for (slong x = rest.low; x <= rest.high && result == ATTEMPT_DONE; x++) {
        result = add_table(out, self, (fixed_task){.inputs = {x, x}}, cost_limit);
    }
    return result;
}

/* A table for one input becomes a special input, with the result that it was proved to give. */
static void keep_table(draft *out, const job *work, const fixed_table *proved) {
    const region *part = &proved->made;
    if (!arf_equal(part->low, part->high)) {
        draft_add_region(out, work, *part, proved->share);
        return;
    }
    const table_row *row = part->table->rows;
    const datum value = run_step(part->kernel, part->kernel->count - 1,
                                 (datum){.integer = row->first_t}, row->entries);
    const bound result = bound_unrank(work->wanted->output, value.integer);
    draft_add_special(out, work, bound_of(part->low, ARF_RND_NEAR), &result);
    out->share = bound_max(out->share, proved->share);
}

/* Graded pieces take the inputs within about 2^-shrink of the segment's length from each focus. */
static attempt divide(region_list *out, fixed_planner *self, const fixed_segment *part,
                      slong shrink, slong cost_limit) {
    const slong length = part->inputs.high - part->inputs.low + 1;
    const slong longest = part->gaps[0] >= 0 && part->gaps[1] >= 0 ? length / 2 + 1 : length;
    const slong cap = WORD(1) << FLINT_MAX((slong)FLINT_BIT_COUNT((ulong)longest) - shrink, 0);
    fixed_inputs rest = part->inputs;
    attempt result = ATTEMPT_DONE;
    for (int side = 0; side < 2 && shrink != NOT_GRADED && result == ATTEMPT_DONE; side++) {
        const slong gap = part->gaps[side];
        const slong taken =
            FLINT_MIN(FLINT_MIN(FLINT_MIN(cap, WORD(1) << FIXED_BITS) - gap, longest),
                      rest.high - rest.low + 1);
        if (gap >= 0 && taken > 0) {
            const fixed_task task =
                side == 0
                    ? (fixed_task){NULL, {rest.low, rest.low + taken - 1}, 1, rest.low - gap, 0}
                    : (fixed_task){
                          NULL, {rest.high - taken + 1, rest.high}, -1, rest.high + gap, 0};
            result = add_region(out, self, task, cost_limit);
            *(side == 0 ? &rest.low : &rest.high) += task.direction * taken;
        }
    }
    return result == ATTEMPT_DONE ? add_region(out, self, (fixed_task){.inputs = rest}, cost_limit)
                                  : result;
}

static attempt cover(draft *out, fixed_planner *self, const fixed_segment *part) {
    static const slong SHRINKS[] = {4, 0, 2, 6, 9, NOT_GRADED};
    const bool has_focus = part->gaps[0] >= 0 || part->gaps[1] >= 0;
    region_list best = {.cost = self->cost_limit - out->cost};
    for (size_t i = 0; i < sizeof SHRINKS / sizeof *SHRINKS; i++) {
        if (!has_focus && SHRINKS[i] != NOT_GRADED) {
            continue;
        }
        region_list next = {.memory = pool_child(self->work->memory)};
        const attempt result = divide(&next, self, part, SHRINKS[i], best.cost);
        pool *loser = result == ATTEMPT_DONE ? best.memory : next.memory;
        best = result == ATTEMPT_DONE ? next : best;
        if (loser != NULL) {
            pool_clear(loser);
        }
        if (result == ATTEMPT_FAILED) {
            return result;
        }
    }
    for (slong i = 0; i < best.count; i++) {
        keep_table(out, self->work, &best.tables[i]);
    }
    out->cost += best.memory != NULL ? best.cost : 0;
    return best.memory != NULL ? ATTEMPT_DONE : ATTEMPT_MISSED;
}

/* With the special input that lies past them, if one does. */
static attempt plan_flat(draft *out, fixed_planner *self, const fixed_scan *seen, int side) {
    const fixed_inputs flat = seen->flats[side];
    if (flat.low > flat.high) {
        return ATTEMPT_DONE;
    }
    const slong end = side == 0 ? flat.low - 1 : flat.high + 1;
    const attempt result = job_end_is_special(self->work, &seen->domain->ends[side])
                               ? cover(out, self, &(fixed_segment){{end, end}, {-1, -1}})
                               : ATTEMPT_DONE;
    return result == ATTEMPT_DONE ? cover(out, self, &(fixed_segment){flat, {-1, -1}}) : result;
}

static attempt plan_flats(draft *out, fixed_planner *self, const fixed_scan *seen) {
    const attempt result = plan_flat(out, self, seen, 0);
    return result == ATTEMPT_DONE ? plan_flat(out, self, seen, 1) : result;
}

static attempt cover_segments(draft *out, fixed_planner *self, const fixed_scan *seen) {
    attempt result = plan_flats(out, self, seen);
    for (slong i = 1; i < seen->breakpoint_count && result == ATTEMPT_DONE; i++) {
        const breakpoint from = seen->breakpoints[i - 1];
        const breakpoint to = seen->breakpoints[i];
        const fixed_segment part = {{from.x + (i > 1), to.x}, {from.gap, to.gap}};
        result = cover(out, self, &part);
    }
    if (result == ATTEMPT_DONE && out->pieces > FIXED_MOST_PIECES) {
        fixed_refuse_pieces(self->work);
        return ATTEMPT_FAILED;
    }
    return result;
}

/* Inputs that lie between stretches that saturate are scanned again, as a domain of their own. */
static attempt cover_between(draft *out, fixed_planner *self, fixed_inputs inputs) {
    if (inputs.high - inputs.low < FIXED_FEW_INPUTS) {
        return cover(out, self, &(fixed_segment){inputs, {-1, -1}});
    }
    fixed_scan part;
    return fixed_scan_part(&part, self->work, self->seen->domain, inputs) == STATUS_OK
               ? cover_segments(out, self, &part)
               : ATTEMPT_FAILED;
}

/* Each stretch that saturates is a region with one constant. */
static attempt cover_around_stretches(draft *out, fixed_planner *self, const fixed_scan *seen) {
    fixed_inputs rest = {seen->breakpoints[0].x, seen->breakpoints[seen->breakpoint_count - 1].x};
    attempt result = plan_flats(out, self, seen);
    for (slong i = 0; i < seen->range_count && result == ATTEMPT_DONE; i++) {
        const fixed_inputs inputs = {FLINT_MAX(seen->ranges[i].inputs.low, rest.low),
                                     FLINT_MIN(seen->ranges[i].inputs.high, rest.high)};
        if (inputs.low > inputs.high || !fixed_is_saturated(self->work, seen->ranges[i].values)) {
            continue;
        }
        if (rest.low < inputs.low) {
            result = cover_between(out, self, (fixed_inputs){rest.low, inputs.low - 1});
        }
        if (result == ATTEMPT_DONE) {
            result = cover(out, self, &(fixed_segment){inputs, {-1, -1}});
        }
        rest.low = inputs.high + 1;
    }
    return result == ATTEMPT_DONE && rest.low <= rest.high ? cover_between(out, self, rest)
                                                           : result;
}

/* A function that passes its limits by a little is cheaper in one table, whose kernel clamps. One
 * that passes them steeply is cheaper cut where it does so. */
static attempt plan_pieces(draft *out, fixed_planner *self, const fixed_scan *seen) {
    slong stretches = 0;
    for (slong i = 0; i < seen->range_count; i++) {
        stretches += fixed_is_saturated(self->work, seen->ranges[i].values);
    }
    out->is_piecewise = true;
    draft cut = *out;
    const bool is_cut = stretches > 0 && stretches <= MOST_STRETCHES &&
                        cover_around_stretches(&cut, self, seen) == ATTEMPT_DONE;
    if (self->work->log->status != STATUS_OK) {
        return ATTEMPT_FAILED;
    }
    self->cost_limit = is_cut ? cut.cost : WORD_MAX;
    const attempt result = cover_segments(out, self, seen);
    if (result == ATTEMPT_DONE || !is_cut) {
        return result;
    }
    diag_forgive(self->work->log);
    *out = cut;
    return ATTEMPT_DONE;
}

static attempt add_series(draft *out, fixed_planner *self, fixed_inputs inputs) {
    const job *work = self->work;
    const fixed_layout cut = fixed_layout_even(work->memory, inputs, 1);
    fixed_piece whole;
    self->worst = bound_unrank(work->type, inputs.high);
    const attempt result =
        fixed_piece_of_series(&whole, work->memory, work, fixed_layout_row(&cut, 0));
    if (result != ATTEMPT_DONE) {
        return result;
    }
    fixed_table made;
    slong row = 0;
    if (!fixed_table_prove(&made, &row, work->memory, work, &cut, &whole,
                           whole.polynomial.count - 1)) {
        return ATTEMPT_MISSED;
    }
    draft_add_region(out, work, made.made, made.share);
    return ATTEMPT_DONE;
}

/* An end that gives the limit at a singular point nearby is a special input, since the series gives
 * the value at the input itself. */
static attempt plan_series(draft *out, fixed_planner *self, const fixed_scan *seen) {
    const job *work = self->work;
    const domain_end *ends = seen->domain->ends;
    if (job_point(work) == NULL || !request_is_analytic_at_point(work->wanted, work->y) ||
        !ends[0].analytic || !ends[1].analytic) {
        work->log->where = work->wanted->method_place;
        diag_fail(
            work->log, STATUS_CANNOT,
            "in fixed point, one series cannot have logs, fractional powers or powers of 1/x");
        diag_remedy(work->log, "leave `method` out to use pieces, which can follow them");
        return ATTEMPT_FAILED;
    }
    slong last[2] = {seen->breakpoints[0].x, seen->breakpoints[seen->breakpoint_count - 1].x};
    attempt result = ATTEMPT_DONE;
    for (int side = 0; side < 2 && result == ATTEMPT_DONE; side++) {
        if (job_end_is_special(work, &ends[side])) {
            result = cover(out, self, &(fixed_segment){{last[side], last[side]}, {-1, -1}});
            last[side] += side == 0 ? 1 : -1;
        }
    }
    if (result != ATTEMPT_DONE) {
        return result;
    }
    const fixed_segment rest = {{last[0], last[1]}, {-1, -1}};
    return last[0] < last[1] ? add_series(out, self, rest.inputs) : cover(out, self, &rest);
}

static attempt plan_regions(draft *out, fixed_planner *self, const fixed_scan *seen) {
    return (self->work->wanted->method == METHOD_SERIES ? plan_series : plan_pieces)(out, self,
                                                                                     seen);
}

/* Near the output's limit a miss may be an overflow. It is, if one more integer bit cures it. */
static bool is_overflow(const fixed_planner *missed, const fixed_scan *seen) {
    const job *work = missed->work;
    const slong integer_bits = work->wanted->output->max_exponent + 1;
    if (!fixed_is_near_limit(work, seen)) {
        return false;
    }
    if (integer_bits == work->wanted->output->precision) {
        return work->wanted->method != METHOD_SERIES;
    }
    request wider = *work->wanted;
    wider.output = format_fixed(wider.output->precision, integer_bits + 1);
    job other = *work;
    other.wanted = &wider;
    other.allowed.abs = bound_scale(other.allowed.abs, 1);
    fixed_planner self = {.work = &other, .seen = seen, .cost_limit = WORD_MAX};
    draft unused = draft_new();
    const bool is_cured = plan_regions(&unused, &self, seen) == ATTEMPT_DONE;
    diag_forgive(work->log);
    return is_cured;
}

status fixed_plan(draft *out, const job *work, const span_of_domain *domain) {
    fixed_scan seen;
    if (fixed_scan_domain(&seen, work, domain) != STATUS_OK ||
        fixed_check_request(work, domain, &seen) != STATUS_OK) {
        return work->log->status;
    }
    fixed_planner self = {.work = work, .seen = &seen, .cost_limit = WORD_MAX};
    out->result.symmetry = job_symmetry(work, domain);
    if (plan_regions(out, &self, &seen) != ATTEMPT_MISSED) {
        return work->log->status;
    }
    return is_overflow(&self, &seen) ? fixed_refuse_size(work, domain, &seen)
                                     : fixed_refuse_tolerance(work, self.worst);
}
