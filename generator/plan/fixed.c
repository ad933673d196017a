/* Divides a fixed-point domain into regions, and says why when it cannot. */
#include "plan/fixed.h"

#include "frobenius/solution.h"
#include "plan/fixed_search.h"
#include "plan/fixed_survey.h"
#include "plan/report.h"

enum {
    MOST_REGIONS = 3, /* of a stretch: graded, even, graded */
    UNSEEN_BITS = 5,  /* the survey's peak is within 2^-5 of the true one */
    NOT_GRADED = -1
};

/* The inputs between two landmarks. */
typedef struct {
    ranks inputs;
    slong gaps[2];
} stretch;

typedef struct {
    pool *memory;
    fixed_table tables[MOST_REGIONS];
    slong count;
    slong cost;
} division;

typedef struct {
    const job *work;
    const span_of_domain *domain;
    slong worst;
} planner;

static attempt add_region(division *out, planner *self, fixed_task task, slong cost_limit) {
    if (task.inputs.low > task.inputs.high) {
        return ATTEMPT_DONE;
    }
    task.domain = self->domain;
    task.cost_limit = cost_limit - out->cost;
    fixed_table *next = &out->tables[out->count];
    const attempt result = fixed_search(next, &self->worst, out->memory, self->work, &task);
    if (result == ATTEMPT_DONE) {
        out->count++;
        out->cost += next->cost;
    }
    return result;
}

/* Graded pieces take the inputs within about 2^-shrink of the stretch's length from each focus. */
static attempt divide(division *out, planner *self, const stretch *part, slong shrink,
                      slong cost_limit) {
    const slong length = part->inputs.high - part->inputs.low + 1;
    const slong longest = part->gaps[0] >= 0 && part->gaps[1] >= 0 ? length / 2 + 1 : length;
    const slong cap = WORD(1) << FLINT_MAX((slong)FLINT_BIT_COUNT((ulong)longest) - shrink, 0);
    ranks rest = part->inputs;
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

static attempt cover(draft *out, planner *self, const stretch *part) {
    static const slong SHRINKS[] = {4, 0, 2, 6, 9, NOT_GRADED};
    const bool has_focus = part->gaps[0] >= 0 || part->gaps[1] >= 0;
    division best = {.cost = WORD_MAX};
    for (size_t i = 0; i < sizeof SHRINKS / sizeof *SHRINKS; i++) {
        if (!has_focus && SHRINKS[i] != NOT_GRADED) {
            continue;
        }
        division next = {.memory = pool_child(self->work->memory)};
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
        draft_add_region(out, self->work, best.tables[i].made, best.tables[i].share);
    }
    return best.memory != NULL ? ATTEMPT_DONE : ATTEMPT_MISSED;
}

static attempt plan_pieces(draft *out, planner *self, const fixed_survey *seen) {
    attempt result = ATTEMPT_DONE;
    out->is_piecewise = true;
    for (slong i = 1; i < seen->mark_count && result == ATTEMPT_DONE; i++) {
        const landmark from = seen->marks[i - 1];
        const landmark to = seen->marks[i];
        const stretch part = {{from.x + (i > 1), to.x}, {from.gap, to.gap}};
        result = cover(out, self, &part);
    }
    if (result == ATTEMPT_DONE && out->pieces > FIXED_MOST_PIECES) {
        fixed_refuse_pieces(self->work);
        return ATTEMPT_FAILED;
    }
    return result;
}

static attempt plan_series(draft *out, planner *self, const fixed_survey *seen) {
    const job *work = self->work;
    const domain_end *ends = self->domain->ends;
    if (job_point(work) == NULL || !work->wanted->solution->analytic ||
        job_end_is_limit(work, &ends[0]) || job_end_is_limit(work, &ends[1])) {
        work->log->where = work->wanted->method_place;
        diag_fail(
            work->log, STATUS_CANNOT,
            "in fixed point, one series cannot have logs, fractional powers or powers of 1/x");
        diag_remedy(work->log, "leave `method` out to use pieces, which can follow them");
        return ATTEMPT_FAILED;
    }
    const fixed_layout cut =
        fixed_layout_even((ranks){seen->marks[0].x, seen->marks[seen->mark_count - 1].x}, 1);
    fixed_piece whole;
    if (!fixed_piece_of_series(&whole, work->memory, work, fixed_layout_row(&cut, 0))) {
        return ATTEMPT_FAILED;
    }
    fixed_table made;
    slong row = 0;
    self->worst = cut.inputs.high;
    if (whole.degree == FIXED_NO_DEGREE ||
        !fixed_table_prove(&made, &row, work->memory, work, &cut, &whole, whole.degree)) {
        return ATTEMPT_MISSED;
    }
    draft_add_region(out, work, made.made, made.share);
    return ATTEMPT_DONE;
}

/* A value that the results and their errors stay below. */
static bound safe_size(const job *work, const fixed_survey *seen) {
    return up_add(up_add(seen->peak, bound_scale(seen->peak, -UNSEEN_BITS)),
                  allowance_near(&work->allowed, work->wanted->output, seen->peak));
}

static status refuse_size(const job *work, const fixed_survey *seen) {
    const format *output = work->wanted->output;
    const bound size = up_add(seen->peak, bound_scale(seen->peak, -UNSEEN_BITS));
    const format *wider = format_holding(&size);
    wider = wider == output ? NULL : wider;
    fmpq *peak = pool_fmpq(work->memory, 1);
    arf_get_fmpq(peak, &seen->peak);
    work->log->where = work->wanted->type_place;
    diag_fail(work->log, STATUS_CANNOT,
              "%s reaches a size of %s at x = %s, and %s holds only sizes below 2^%ld",
              job_subject(work), format_digits(work->memory, peak, 6, ARF_RND_NEAR),
              format_decimal(work->memory, work->type, &seen->peak_at), output->name,
              output->max_exponent);
    if (wider == NULL) {
        return diag_remedy(work->log, "no 32-bit format holds it: narrow the domain, scale the "
                                      "solution down, or use type = \"float\"");
    }
    return diag_remedy(work->log,
                       "use type = { input = \"%s\", output = \"%s\" }, or narrow the domain",
                       work->type->name, wider->name);
}

static status refuse_below_a_step(const job *work, bound worst) {
    report_miss(work, worst, "any code", "");
    return diag_remedy(work->log,
                       "one step of the output is 2^%ld: ask for { ulp = 1 }, or give the output "
                       "more fraction bits",
                       format_step_exponent(work->wanted->output));
}

static status refuse_tolerance(const job *work, bound worst) {
    const format *output = work->wanted->output;
    const bool is_series = work->wanted->method == METHOD_SERIES;
    if (!is_series && !bound_less(allowance_near(&work->allowed, output, bound_si(0)),
                                  bound_2exp(format_step_exponent(output)))) {
        return fixed_refuse_pieces(work);
    }
    report_miss(work, worst, is_series ? "one series" : "pieces", "");
    return diag_remedy(work->log, is_series
                                      ? "shorten the domain, or leave `method` out to use pieces"
                                      : "ask for { ulp = 1 }, which is one step of the output");
}

/* Rounding alone costs half a step, even where the results are largest. */
static bool is_hopeless(const job *work, const fixed_survey *seen) {
    const bound unit = bound_2exp(format_step_exponent(work->wanted->output));
    const allowance *allowed = &work->allowed;
    const bound most =
        up_add(up_mul(allowed->ulp, unit), up_add(allowed->abs, up_mul(allowed->rel, seen->peak)));
    return !bound_is_zero(seen->peak) && !bound_less(bound_scale(unit, -1), most);
}

status fixed_plan(draft *out, const job *work, const span_of_domain *domain) {
    fixed_survey seen;
    if (fixed_survey_run(&seen, work, domain) != STATUS_OK) {
        return work->log->status;
    }
    const format *output = work->wanted->output;
    const bound largest = bound_2exp(output->max_exponent);
    if (!bound_less(up_add(seen.peak, bound_2exp(format_step_exponent(output))), largest)) {
        return refuse_size(work, &seen);
    }
    if (is_hopeless(work, &seen)) {
        return refuse_below_a_step(work, seen.peak_at);
    }
    planner self = {.work = work, .domain = domain};
    out->result.symmetry = job_symmetry(work, domain);
    const attempt result =
        (work->wanted->method == METHOD_SERIES ? plan_series : plan_pieces)(out, &self, &seen);
    if (result != ATTEMPT_MISSED) {
        return work->log->status;
    }
    return bound_less(safe_size(work, &seen), largest)
               ? refuse_tolerance(work, fixed_input(work, self.worst))
               : refuse_size(work, &seen);
}
