/* Walks the domain in strides over which a short Taylor series shows the function. */
#include "plan/fixed/survey.h"

#include "plan/fixed/piece.h"
#include "plan/settle.h"
#include "plan/taylor.h"

enum {
    SURVEY_BITS = 40,  /* enough to tell a peak from the limit of a format */
    SURVEY_TERMS = 11, /* the terms past these are below 2^-SHOWN_BITS of the largest */
    SHOWN_BITS = 12,
    SAMPLES = 33,
    END_BITS = 3,       /* an end is a focus when a singular point is within 2^-3 of the length */
    SPOT_BITS = 6,      /* and an inner input, within 2^-6 */
    FLAT_END_BITS = 2,  /* or when strides are 2^2 times shorter there than elsewhere */
    FLAT_SPOT_BITS = 5, /* and for an inner input, 2^5 times */
    MOST_MARKS = 16
};

typedef struct {
    fixed_survey *out;
    const job *work;
    slong length;  /* of the domain, in steps */
    slong stride;  /* the last that was short enough */
    landmark last; /* where that stride began */
    bool is_nearing;
    landmark busiest; /* where the shortest stride began that had to be cut, and that stride */
    slong longest;    /* of the strides */
} surveyor;

status fixed_refuse_pieces(const job *work) {
    work->log->where = work->wanted->domain_place;
    diag_fail(work->log, STATUS_CANNOT,
              "the domain needs more fixed-point pieces than the limit of %d", FIXED_MOST_PIECES);
    return diag_remedy(work->log, "shorten the domain or split it among several solutions");
}

static void see(fixed_survey *out, bound x, bound size) {
    if (bound_less(out->peak, size)) {
        out->peak = size;
        out->peak_at = x;
    }
}

static status see_limit(fixed_survey *out, const job *work, const domain_end *end, slong x) {
    arb_ptr limit = pool_arb(work->memory, 1);
    if (fixed_end_value(limit, work, end, bound_unrank(work->type, x)) != STATUS_OK) {
        return work->log->status;
    }
    if (arb_is_finite(limit)) {
        see(out, bound_unrank(work->type, x), ball_most(limit));
        return STATUS_OK;
    }
    work->log->where = work->wanted->domain_place;
    diag_fail(work->log, STATUS_CANNOT, "%s %s at x = %s, which no fixed-point format holds",
              job_subject(work), arf_is_inf(arb_midref(limit)) ? "is infinite" : "has no limit",
              number_text(work->wanted->K, end->position));
    return diag_remedy(work->log,
                       "keep the domain at least one step, 2^%ld, away from that point, or use "
                       "type = \"float\"",
                       format_step_exponent(work->type));
}

/* The radius of convergence at x, in whole steps, or the domain's length if that is less. */
static slong reach_at(const surveyor *self, slong x) {
    const job *work = self->work;
    bound centre = bound_unrank(work->type, x);
    bound reach = bound_si(0);
    job_reach(&reach, work, (site){SITE_CENTRE, AS_ARF(centre)});
    reach = bound_scale(reach, -format_step_exponent(work->type));
    reach = bound_min(reach, bound_si(self->length));
    return bound_integer(reach, ARF_RND_DOWN);
}

static bool shows_function(const taylor *series, const job *work) {
    bound rest = bound_si(0);
    for (slong n = SURVEY_TERMS; n < series->count; n++) {
        rest = up_add(rest, ball_most(series->coefficients + n));
    }
    const slong size = FLINT_MAX(series->size, format_step_exponent(work->wanted->output));
    return bound_exponent(rest) < size - SHOWN_BITS;
}

/* False when the inputs are too many for one series. */
static bool see_inputs(const surveyor *self, fixed_inputs inputs) {
    const job *work = self->work;
    const interval ends = fixed_interval(work->type, inputs);
    const bound middle = bound_scale(up_add(ends.low, ends.high), -1);
    const bound width = bound_max(up_sub(ends.high, middle),
                                  bound_2exp(format_step_exponent(work->type) - FIXED_BITS));
    pool scratch;
    pool_init(&scratch);
    taylor series;
    const expand_outcome outcome = taylor_open(&series, &scratch, work, middle, width, SURVEY_BITS);
    const bool is_shown = outcome == EXPAND_DONE && shows_function(&series, work);
    if (is_shown) {
        bound xs[SAMPLES];
        spread_inputs(xs, SAMPLES, work, ends);
        for (slong i = 0; i < SAMPLES; i++) {
            see(self->out, xs[i], taylor_size_at(&series, xs[i]));
        }
    } else if (outcome != EXPAND_FAILED && inputs.low < inputs.high) {
        diag_forgive(work->log);
    }
    pool_clear(&scratch);
    return is_shown || inputs.low == inputs.high;
}

/* A power of two, so that the first row is full. */
static slong gap_within(slong reach) {
    return (WORD(1) << FLINT_BIT_COUNT((ulong)reach)) / 4;
}

static void add_mark(const surveyor *self, slong x, slong reach, slong bits) {
    const bool is_focus = reach < self->length >> bits;
    *POOL_APPEND(self->work->memory, self->out->marks, self->out->mark_count) =
        (landmark){x, is_focus ? gap_within(reach) : -1};
}

/* A singular point is passed where the reach stops falling. `last` holds a reach, not a gap. */
static void note_reach(surveyor *self, slong x, slong reach) {
    if (self->is_nearing && reach > self->last.gap && self->last.gap < self->length >> SPOT_BITS &&
        self->out->mark_count < MOST_MARKS) {
        add_mark(self, self->last.x, self->last.gap, SPOT_BITS);
    }
    self->is_nearing = reach < self->last.gap || (self->is_nearing && reach == self->last.gap);
    self->last = (landmark){x, reach};
}

/* With no singular point in sight, pieces may still grow away from where the function is busiest,
 * as they do along the tail of exp(-x). */
static void mark_busiest(const surveyor *self) {
    fixed_survey *out = self->out;
    const landmark low = out->marks[0];
    const landmark high = out->marks[1];
    const landmark busiest = {self->busiest.x, gap_within(self->busiest.gap)};
    if (out->mark_count > 2 || low.gap >= 0 || high.gap >= 0 ||
        self->busiest.gap >= self->longest >> FLAT_END_BITS) {
        return;
    }
    const int side = busiest.x - low.x > high.x - busiest.x;
    if (FLINT_ABS(out->marks[side].x - busiest.x) <= self->busiest.gap << END_BITS) {
        out->marks[side].gap = busiest.gap;
    } else if (self->busiest.gap < self->longest >> FLAT_SPOT_BITS) {
        out->marks[1] = busiest;
        *POOL_APPEND(self->work->memory, out->marks, out->mark_count) = high;
    }
}

static void walk(surveyor *self, fixed_inputs inputs) {
    const job *work = self->work;
    slong strides = 0;
    for (slong x = inputs.low; x <= inputs.high && work->log->status == STATUS_OK &&
                               bound_exponent(self->out->peak) <= FIXED_BITS;) {
        const slong reach = reach_at(self, x);
        note_reach(self, x, reach);
        slong stride = FLINT_MIN(self->stride + self->stride / 4 + 1, reach / 2);
        stride = FLINT_MIN(stride, inputs.high - x);
        while (work->log->status == STATUS_OK && !see_inputs(self, (fixed_inputs){x, x + stride})) {
            stride /= 2;
            self->busiest = stride < self->busiest.gap ? (landmark){x, stride} : self->busiest;
        }
        self->longest = FLINT_MAX(self->longest, stride);
        self->stride = stride;
        x += stride + 1;
        if (++strides > FIXED_MOST_PIECES) {
            fixed_refuse_pieces(work);
        }
    }
}

static void mark_end(const surveyor *self, const domain_end *end, slong x) {
    if (job_end_is_special(self->work, end)) {
        *POOL_APPEND(self->work->memory, self->out->marks, self->out->mark_count) =
            (landmark){x, 0};
        see_limit(self->out, self->work, end, x);
    } else {
        add_mark(self, x, reach_at(self, x), END_BITS);
    }
}

status fixed_survey_run(fixed_survey *out, const job *work, const span_of_domain *domain) {
    const fixed_inputs all = {bound_rank(work->type, domain->inputs.low),
                              bound_rank(work->type, domain->inputs.high)};
    *out = (fixed_survey){.peak = bound_si(0), .peak_at = domain->inputs.low};
    surveyor self = {.out = out, .work = work, .length = all.high - all.low};
    self.stride = self.busiest.gap = self.length;
    mark_end(&self, &domain->ends[0], all.low);
    mark_end(&self, &domain->ends[1], all.high);
    const landmark high_end = out->marks[--out->mark_count];
    walk(&self, (fixed_inputs){all.low + job_end_is_special(work, &domain->ends[0]),
                               all.high - job_end_is_special(work, &domain->ends[1])});
    *POOL_APPEND(work->memory, out->marks, out->mark_count) = high_end;
    mark_busiest(&self);
    return work->log->status;
}
