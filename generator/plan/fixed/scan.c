/* Walks the domain in strides over which a short Taylor series approximates the function. */
#include "plan/fixed/scan.h"

#include "plan/fixed/flat.h"
#include "plan/fixed/piece.h"
#include "plan/settle.h"
#include "plan/taylor.h"

enum {
    SCAN_BITS = 40,  /* enough to tell a peak from the limit of a format */
    SCAN_TERMS = 11, /* the terms past these are below 2^-REST_BITS of the largest */
    REST_BITS = 12,
    SAMPLES = 33,
    PLACE_BITS = 48,     /* of an input's place within a stride */
    END_BITS = 3,        /* an end is a focus when a singular point is within 2^-3 of the length */
    INNER_BITS = 6,      /* the same for an inner input */
    FLAT_END_BITS = 2,   /* an end is also one when its stride is 2^-2 of the longest */
    FLAT_INNER_BITS = 5, /* the same for an inner input */
    MOST_BREAKPOINTS = 16
};

/* Distances are in steps of the input. */
typedef struct {
    fixed_scan *out;
    const job *work;
    slong length;     /* of the domain */
    slong stride;     /* the last that was short enough */
    slong last_x;     /* where that stride began */
    slong last_reach; /* the radius of convergence there */
    bool is_nearing;  /* that radius was falling */
    slong shortest;   /* of the strides that had to be halved */
    slong shortest_x; /* where that one began */
    slong longest;    /* of all strides */
} domain_scanner;

status fixed_refuse_pieces(const job *work) {
    job_refuse(work, work->wanted->domain_place,
               "the domain needs more fixed-point pieces than the limit of %d", FIXED_MOST_PIECES);
    return diag_remedy(work->log, "shorten the domain or split it among several solutions");
}

static interval as_result(const job *work, interval values) {
    const request *wanted = work->wanted;
    return wanted->saturates ? interval_clamp(values, interval_of_format(wanted->output)) : values;
}

bool fixed_is_saturated(const job *work, interval values) {
    const interval limits = interval_of_format(work->wanted->output);
    return work->wanted->saturates && interval_is_point(values) &&
           (bound_equal(values.low, limits.low) || bound_equal(values.low, limits.high));
}

static void note_size(fixed_scan *out, const job *work, bound x, bound size) {
    size = as_result(work, interval_point(size)).low;
    if (bound_less(out->peak, size)) {
        out->peak = size;
        out->peak_at = x;
    }
}

static void add_range(fixed_scan *out, const job *work, fixed_inputs inputs, interval values) {
    scanned_range *last = out->range_count > 0 ? &out->ranges[out->range_count - 1] : NULL;
    values = as_result(work, values);
    if (last != NULL && last->inputs.high + 1 == inputs.low &&
        fixed_is_saturated(work, interval_hull(last->values, values))) {
        last->inputs.high = inputs.high;
    } else {
        *POOL_APPEND(work->memory, out->ranges, out->range_count) = (scanned_range){inputs, values};
    }
}

/* The result at a special end. */
static status sample_limit(interval *value, fixed_scan *out, const job *work, const domain_end *end,
                           slong x) {
    arb_ptr limit = pool_arb(work->memory, 1);
    if (fixed_end_value(limit, work, end, bound_unrank(work->type, x)) != STATUS_OK) {
        return work->log->status;
    }
    const bool is_infinite = arf_is_inf(arb_midref(limit));
    if (arb_is_finite(limit) || (is_infinite && work->wanted->saturates)) {
        *value = is_infinite ? interval_point(bound_of(arb_midref(limit), ARF_RND_NEAR))
                             : interval_of_ball(limit);
        note_size(out, work, bound_unrank(work->type, x), interval_most(*value));
        return STATUS_OK;
    }
    job_refuse(work, work->wanted->domain_place,
               "%s %s at x = %s, which no fixed-point format holds", job_subject(work),
               is_infinite ? "is infinite" : "has no limit",
               number_text(work->wanted->K, end->position));
    return diag_remedy(work->log,
                       "keep the domain at least one step, 2^%ld, away from that point, or use "
                       "type = \"float\"%s",
                       format_step_exponent(work->type), is_infinite ? FIXED_OR_SATURATE : "");
}

/* The radius of convergence at x, in whole steps, or the domain's length if that is less. */
static slong reach_at(const domain_scanner *self, slong x) {
    const job *work = self->work;
    bound centre = bound_unrank(work->type, x);
    bound reach = bound_si(0);
    job_reach(&reach, work, (site){SITE_CENTRE, AS_ARF(centre)});
    reach = bound_scale(reach, -format_step_exponent(work->type));
    reach = bound_min(reach, bound_si(self->length));
    return bound_integer(reach, ARF_RND_DOWN);
}

static bool is_short_enough(const taylor *series, const job *work) {
    bound rest = bound_si(0);
    for (slong n = SCAN_TERMS; n < series->count; n++) {
        rest = up_add(rest, ball_most(series->coefficients + n));
    }
    const slong size = FLINT_MAX(series->size, format_step_exponent(work->wanted->output));
    return bound_exponent(rest) < size - REST_BITS;
}

/* For |s| <= 1, no term is larger than its coefficient. */
static interval values_of(const taylor *series) {
    bound rest = series->error;
    for (slong n = 1; n < series->count; n++) {
        rest = up_add(rest, ball_most(series->coefficients + n));
    }
    return interval_add(interval_of_ball(series->coefficients), (interval){bound_neg(rest), rest});
}

/* The same over some of the series' inputs, from the series written about the first of them. */
static interval values_within(const domain_scanner *self, const taylor *series,
                              fixed_inputs inputs) {
    pool scratch;
    pool_init(&scratch);
    arb_ptr s = pool_arb(&scratch, 1);
    interval ends[2];
    for (int side = 0; side < 2; side++) {
        const bound x = bound_unrank(self->work->type, side == 0 ? inputs.low : inputs.high);
        taylor_position(s, series, x);
        settle(s, s, -PLACE_BITS);
        ends[side] = interval_of_ball(s);
    }
    const interval start = interval_point(ends[0].low);
    const interval offsets = {bound_si(0), up_sub(ends[1].high, start.low)};
    interval *c = POOL_NEW(&scratch, interval, series->count);
    for (slong n = 0; n < series->count; n++) {
        c[n] = interval_of_ball(series->coefficients + n);
    }
    for (slong done = 0; done < series->count; done++) {
        for (slong n = series->count - 2; n >= done; n--) {
            c[n] = interval_add(c[n], interval_mul(c[n + 1], start));
        }
    }
    interval sum = interval_point(bound_si(0));
    for (slong n = series->count - 1; n >= 0; n--) {
        sum = interval_add(c[n], interval_mul(sum, offsets));
    }
    pool_clear(&scratch);
    return interval_widen(sum, series->error);
}

/* Halves the inputs on which the function may cross a limit at which it saturates, for as long as
 * the series is precise enough to tell them apart. */
static void add_ranges(const domain_scanner *self, const taylor *series, fixed_inputs inputs,
                       interval values) {
    const interval result = as_result(self->work, values);
    const bool is_inside =
        bound_equal(result.low, values.low) && bound_equal(result.high, values.high);
    if (is_inside || interval_is_point(result) || inputs.low == inputs.high ||
        !bound_less(bound_scale(series->error, 2), up_sub(values.high, values.low))) {
        add_range(self->out, self->work, inputs, values);
        return;
    }
    const slong middle = inputs.low + (inputs.high - inputs.low) / 2;
    const fixed_inputs halves[] = {{inputs.low, middle}, {middle + 1, inputs.high}};
    for (size_t i = 0; i < 2; i++) {
        add_ranges(self, series, halves[i], values_within(self, series, halves[i]));
    }
}

bool fixed_scan_values(interval *out, const fixed_scan *seen, fixed_inputs inputs) {
    slong next = inputs.low;
    for (slong i = 0; i < seen->range_count && next <= inputs.high; i++) {
        const scanned_range *part = &seen->ranges[i];
        if (part->inputs.low <= next && next <= part->inputs.high) {
            *out = next == inputs.low ? part->values : interval_hull(*out, part->values);
            next = part->inputs.high + 1;
        }
    }
    return next > inputs.high;
}

/* False when the inputs are too many for one series. */
static bool sample_inputs(const domain_scanner *self, fixed_inputs inputs) {
    const job *work = self->work;
    const interval ends = fixed_interval(work->type, inputs);
    const bound middle = bound_scale(up_add(ends.low, ends.high), -1);
    const bound width = bound_max(up_sub(ends.high, middle),
                                  bound_2exp(format_step_exponent(work->type) - FIXED_BITS));
    pool scratch;
    pool_init(&scratch);
    taylor series;
    const expand_outcome outcome = taylor_open(&series, &scratch, work, middle, width, SCAN_BITS);
    const bool is_short = outcome == EXPAND_DONE && is_short_enough(&series, work);
    if (is_short) {
        add_ranges(self, &series, inputs, values_of(&series));
        bound xs[SAMPLES];
        spread_inputs(xs, SAMPLES, work, ends);
        for (slong i = 0; i < SAMPLES; i++) {
            note_size(self->out, work, xs[i], taylor_size_at(&series, xs[i]));
        }
    } else if (outcome != EXPAND_FAILED && inputs.low < inputs.high) {
        diag_forgive(work->log);
    }
    pool_clear(&scratch);
    return is_short || inputs.low == inputs.high;
}

/* The gap to a focus: a power of two, so that the first graded row has its whole width. */
static slong gap_within(slong reach) {
    return (WORD(1) << FLINT_BIT_COUNT((ulong)reach)) / 4;
}

static void add_breakpoint(const domain_scanner *self, slong x, slong reach, slong bits) {
    const bool is_focus = reach < self->length >> bits;
    *POOL_APPEND(self->work->memory, self->out->breakpoints, self->out->breakpoint_count) =
        (breakpoint){x, is_focus ? gap_within(reach) : -1};
}

/* A singular point is passed where the reach stops falling. */
static void note_reach(domain_scanner *self, slong x, slong reach) {
    if (self->is_nearing && reach > self->last_reach &&
        self->last_reach < self->length >> INNER_BITS &&
        self->out->breakpoint_count < MOST_BREAKPOINTS) {
        add_breakpoint(self, self->last_x, self->last_reach, INNER_BITS);
    }
    self->is_nearing = reach < self->last_reach || (self->is_nearing && reach == self->last_reach);
    self->last_x = x;
    self->last_reach = reach;
}

/* Where no singular point is near, pieces may still widen away from the shortest stride, as they do
 * along the tail of exp(-x). */
static void add_focus_of_tail(const domain_scanner *self) {
    fixed_scan *out = self->out;
    const breakpoint low = out->breakpoints[0];
    const breakpoint high = out->breakpoints[1];
    const breakpoint focus = {self->shortest_x, gap_within(self->shortest)};
    if (out->breakpoint_count > 2 || low.gap >= 0 || high.gap >= 0 ||
        self->shortest >= self->longest >> FLAT_END_BITS) {
        return;
    }
    const int side = focus.x - low.x > high.x - focus.x;
    if (FLINT_ABS(out->breakpoints[side].x - focus.x) <= self->shortest << END_BITS) {
        out->breakpoints[side].gap = focus.gap;
    } else if (self->shortest < self->longest >> FLAT_INNER_BITS) {
        out->breakpoints[1] = focus;
        *POOL_APPEND(self->work->memory, out->breakpoints, out->breakpoint_count) = high;
    }
}

static void walk(domain_scanner *self, fixed_inputs inputs) {
    const job *work = self->work;
    slong strides = 0;
    for (slong x = inputs.low; x <= inputs.high && work->log->status == STATUS_OK &&
                               bound_exponent(self->out->peak) <= FIXED_BITS;) {
        const slong reach = reach_at(self, x);
        note_reach(self, x, reach);
        slong stride = FLINT_MIN(self->stride + self->stride / 4 + 1, reach / 2);
        stride = FLINT_MIN(stride, inputs.high - x);
        while (work->log->status == STATUS_OK &&
               !sample_inputs(self, (fixed_inputs){x, x + stride})) {
            stride /= 2;
            self->shortest_x = stride < self->shortest ? x : self->shortest_x;
            self->shortest = FLINT_MIN(self->shortest, stride);
        }
        self->longest = FLINT_MAX(self->longest, stride);
        self->stride = stride;
        x += stride + 1;
        if (++strides > FIXED_MOST_PIECES) {
            fixed_refuse_pieces(work);
        }
    }
}

static void add_end(const domain_scanner *self, bool is_special, slong x) {
    if (is_special) {
        *POOL_APPEND(self->work->memory, self->out->breakpoints, self->out->breakpoint_count) =
            (breakpoint){x, 0};
    } else {
        add_breakpoint(self, x, reach_at(self, x), END_BITS);
    }
}

static fixed_inputs ranks_of(const job *work, const span_of_domain *domain) {
    return (fixed_inputs){bound_rank(work->type, domain->inputs.low),
                          bound_rank(work->type, domain->inputs.high)};
}

/* Takes the inputs at which the function is flat out of `rest`, with the special one past them. */
static bool cut_flat(scanned_range *found, fixed_inputs *rest, fixed_scan *out, const job *work,
                     int side) {
    const domain_end *ends = out->domain->ends;
    const fixed_inputs inner = {rest->low + job_end_is_special(work, &ends[0]),
                                rest->high - job_end_is_special(work, &ends[1])};
    if (work->log->status != STATUS_OK || work->wanted->method == METHOD_SERIES ||
        !fixed_find_flat(found, work, &ends[side], side, inner)) {
        return false;
    }
    out->flats[side] = found->inputs;
    const bound level = bound_scale(up_add(found->values.low, found->values.high), -1);
    note_size(out, work, bound_unrank(work->type, found->inputs.low), bound_abs(level));
    *rest = side == 0 ? (fixed_inputs){found->inputs.high + 1, rest->high}
                      : (fixed_inputs){rest->low, found->inputs.low - 1};
    return true;
}

static void scan_inputs(fixed_scan *out, const job *work, fixed_inputs inputs) {
    const fixed_inputs all = ranks_of(work, out->domain);
    const bool is_special[] = {
        inputs.low == all.low && job_end_is_special(work, &out->domain->ends[0]),
        inputs.high == all.high && job_end_is_special(work, &out->domain->ends[1])};
    domain_scanner self = {.out = out, .work = work, .length = inputs.high - inputs.low};
    self.stride = self.shortest = self.length;
    add_end(&self, is_special[0], inputs.low);
    add_end(&self, is_special[1], inputs.high);
    const breakpoint high_end = out->breakpoints[--out->breakpoint_count];
    walk(&self, (fixed_inputs){inputs.low + is_special[0], inputs.high - is_special[1]});
    *POOL_APPEND(work->memory, out->breakpoints, out->breakpoint_count) = high_end;
    add_focus_of_tail(&self);
}

static fixed_scan empty_scan(const span_of_domain *domain) {
    return (fixed_scan){.domain = domain, .flats = {{1, 0}, {1, 0}}, .peak_at = domain->inputs.low};
}

status fixed_scan_part(fixed_scan *out, const job *work, const span_of_domain *domain,
                       fixed_inputs inputs) {
    *out = empty_scan(domain);
    scan_inputs(out, work, inputs);
    return work->log->status;
}

status fixed_scan_domain(fixed_scan *out, const job *work, const span_of_domain *domain) {
    const fixed_inputs all = ranks_of(work, domain);
    *out = empty_scan(domain);
    out->opened = POOL_NEW(work->memory, piece_cache, 1);
    out->opened->work = work;
    fixed_inputs rest = all;
    /* By rising x: a special end and a flat part on each side, where there are such. */
    scanned_range outer[4] = {{.inputs = {all.low, all.low}}, [3].inputs = {all.high, all.high}};
    bool is_there[4];
    for (int side = 0; side < 2; side++) {
        const int end = 3 * side;
        is_there[end] = job_end_is_special(work, &domain->ends[side]);
        if (is_there[end]) {
            sample_limit(&outer[end].values, out, work, &domain->ends[side], outer[end].inputs.low);
        }
        is_there[1 + side] = cut_flat(&outer[1 + side], &rest, out, work, side);
    }
    for (int i = 0; i < 4 && work->log->status == STATUS_OK; i++) {
        if (i == 2) {
            scan_inputs(out, work, rest);
        }
        if (is_there[i]) {
            add_range(out, work, outer[i].inputs, outer[i].values);
        }
    }
    return work->log->status;
}
