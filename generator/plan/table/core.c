/* Divides the core into regions. */
#include "plan/table/core.h"

#include "plan/series/series.h"
#include "plan/settle.h"
#include "plan/table/piece.h"
#include "plan/table/tabulate.h"
#include "plan/taylor.h"

enum {
    MOST_TABLES_TRIED = 48,
    END_TERMS = 32,
    MOST_SHRINKS = 48,
    /* A series region starts at 2^-RARE_BITS of the domain, so that few inputs take its slow path;
     * or at 2^-WIDE_BITS, to save rows. */
    RARE_BITS = 10,
    WIDE_BITS = 3,
    TAIL_BITS = 3,   /* fewer yet, since inputs crowd toward the near end of a core with a tail */
    ORDER_BITS = 24, /* any small radius shows the order of a zero */
    DENSITY_SAMPLES = 5,
    USUAL_DEGREE = 12,
    FIRST_HALVINGS = 8,
    LAYER_BITS = 3 /* a boundary layer needs pieces this many bits narrower than the middle does */
};

typedef struct {
    draft *out;
    const job *work;
    const span_of_domain *domain;
    bound zero;
    bool has_zero;
    slong series_cost;
    slong table_cost;
    slong tables_tried;
} planner;

static bound length_of(interval inputs) {
    return up_sub(inputs.high, inputs.low);
}

static bound moved(const job *work, bound x, int direction, bound by) {
    return bound_round(work->type, direction > 0 ? up_add(x, by) : up_sub(x, by), ARF_RND_NEAR);
}

/* The inputs less than `radius` above the centre, or at most that far below it: the table's graded
 * index counts from the same borders. */
static interval inputs_near(const job *work, interval all, bound centre, bound radius) {
    const bound low = bound_advance(work->type, moved(work, centre, -1, radius), 1);
    const bound high = bound_advance(work->type, moved(work, centre, 1, radius), -1);
    return (interval){bound_max(all.low, bound_min(low, centre)),
                      bound_min(all.high, bound_max(high, centre))};
}

static attempt try_series(planner *self, site where, interval inputs, arb_srcptr centre,
                          bool is_singular) {
    const job *work = self->work;
    pool scratch;
    pool_init(&scratch);
    series_sum sum;
    attempt result = ATTEMPT_FAILED;
    const expand_outcome outcome =
        sum_expand(&sum, &scratch, work, where, series_radius(work, centre, inputs));
    if (outcome == EXPAND_DONE) {
        const bool stops_short =
            is_singular && self->domain->ends[where.kind == SITE_HIGH_END].stops_short;
        const series_task task = {&sum,       inputs, is_singular, END_TERMS, STEPS_IF_OPTIONAL,
                                  stops_short};
        result = series_plan(self->out, &self->series_cost, work, &task);
    } else if (outcome != EXPAND_FAILED) {
        diag_forgive(work->log);
        self->out->worst = inputs.high;
        result = ATTEMPT_MISSED;
    }
    pool_clear(&scratch);
    return result;
}

/* Plans a series region about the site, shrinking it until it is clear of zeros and cancellation.
 * `covered` holds the inputs that no region has yet, and receives those that this one takes. */
static attempt plan_around(planner *self, interval *covered, site where, const number *position,
                           bool is_singular) {
    const job *work = self->work;
    arb_srcptr centre = settle_number(work->memory, work->wanted->K, position);
    const bound origin = bound_nearest(work->type, arb_midref(centre));
    bound reach = bound_si(0);
    if (job_reach(&reach, work, where) != STATUS_OK) {
        return ATTEMPT_FAILED;
    }
    const slong part = work->wanted->optimize == OPTIMIZE_SIZE
                           ? WIDE_BITS
                           : RARE_BITS + (self->domain->has_tail ? TAIL_BITS : 0);
    slong exponent = FLINT_MIN(bound_exponent(length_of(self->domain->inputs)) - part,
                               bound_exponent(reach) - 3);
    const interval unserved = *covered;
    attempt result = ATTEMPT_MISSED;
    for (slong shrinks = 0; result == ATTEMPT_MISSED && shrinks < MOST_SHRINKS; shrinks++) {
        *covered = inputs_near(work, unserved, origin, bound_2exp(exponent));
        result = try_series(self, where, *covered, centre, is_singular);
        if (interval_is_point(*covered)) {
            break;
        }
        exponent -= 1 + shrinks / 2;
    }
    return result;
}

static status refuse_too_many_pieces(const job *work) {
    job_refuse(work, work->wanted->domain_place,
               "the domain needs more pieces than the limit of %d", MOST_PIECES);
    return diag_remedy(work->log, "shorten the domain or split it among several solutions, or "
                                  "loosen the tolerance");
}

static interval piece_around(const job *work, const stretch *task, bound x, bound half) {
    return (interval){bound_max(task->inputs.low, moved(work, x, -1, half)),
                      bound_min(task->inputs.high, moved(work, x, 1, half))};
}

/* The inputs of one even piece of the finest layout, around x. */
static interval finest_piece(const job *work, const stretch *task, bound x) {
    return piece_around(work, task, x,
                        up_div(length_of(task->inputs), bound_si(2 * (slong)MOST_PIECES)));
}

/* Narrows `spot` to the last piece that misses the tolerance although both its halves meet it. It
 * is a miss when not even a single input meets it. */
static attempt narrow(interval *spot, const job *work, const stretch *task) {
    while (!interval_is_point(*spot)) {
        bound xs[3];
        spread_inputs(xs, 3, work, *spot);
        const bound middle = bound_min(xs[1], bound_advance(work->type, spot->high, -1));
        interval half = {spot->low, middle};
        attempt result = tabulate_one(work, task, half);
        if (result == ATTEMPT_DONE) {
            half = (interval){bound_advance(work->type, middle, 1), spot->high};
            result = tabulate_one(work, task, half);
        }
        if (result != ATTEMPT_MISSED) {
            return result;
        }
        *spot = half;
        /* Toward 0 there are a thousand halvings, so an end that misses by itself is seen first. */
        result = tabulate_one(work, task, interval_point(spot->low));
        if (result != ATTEMPT_DONE) {
            return result;
        }
    }
    return ATTEMPT_DONE;
}

/* Whether even the finest pieces are too wide at most places, while single inputs are fine. */
static bool is_dense_everywhere(const job *work, const stretch *task) {
    bound xs[DENSITY_SAMPLES];
    spread_inputs(xs, DENSITY_SAMPLES, work, task->inputs);
    slong misses = 0;
    for (slong i = 1; i < DENSITY_SAMPLES - 1; i++) {
        misses += tabulate_one(work, task, finest_piece(work, task, xs[i])) == ATTEMPT_MISSED &&
                  tabulate_one(work, task, interval_point(xs[i])) == ATTEMPT_DONE;
    }
    return misses > 1;
}

static attempt cover(planner *self, stretch task);

/* No one table will do, because of one hard spot such as two zeros close together. The two sides
 * get a table each, with pieces that shrink toward the spot. */
static attempt cover_in_two(planner *self, const stretch *task) {
    const job *work = self->work;
    interval spot = finest_piece(work, task, self->out->worst);
    const attempt found = narrow(&spot, work, task);
    if (found != ATTEMPT_DONE || interval_is_point(task->inputs)) {
        self->out->worst = spot.low;
        return found == ATTEMPT_FAILED ? found : ATTEMPT_MISSED;
    }
    bound xs[3];
    spread_inputs(xs, 3, work, spot);
    const bound last = bound_min(xs[1], bound_advance(work->type, task->inputs.high, -1));
    const bound first = bound_advance(work->type, last, 1);
    const bound gap = bound_max(length_of(spot), length_of((interval){last, first}));
    stretch sides[2] = {*task, *task};
    sides[0].inputs.high = last;
    sides[0].has_focus[1] = sides[1].has_focus[0] = true;
    sides[0].foci[1] = moved(work, last, 1, gap);
    sides[1].inputs.low = first;
    sides[1].foci[0] = moved(work, first, -1, gap);
    const attempt result = cover(self, sides[0]);
    return result == ATTEMPT_DONE ? cover(self, sides[1]) : result;
}

static attempt cover(planner *self, stretch task) {
    if (bound_less(task.inputs.high, task.inputs.low)) {
        return ATTEMPT_DONE;
    }
    task.zero = self->has_zero ? &self->zero : NULL;
    if (++self->tables_tried > MOST_TABLES_TRIED || is_dense_everywhere(self->work, &task)) {
        refuse_too_many_pieces(self->work);
    }
    if (self->work->log->status != STATUS_OK) {
        return ATTEMPT_FAILED;
    }
    const attempt result =
        tabulate(self->out, &self->table_cost, self->work, &task, MOST_PIECES - self->out->pieces);
    return result == ATTEMPT_MISSED ? cover_in_two(self, &task) : result;
}

/* Whether a polynomial of a usual degree serves the inputs that are 2^-halvings of the stretch from
 * x. */
static bool is_smooth_near(const job *work, const stretch *task, bound x, slong halvings) {
    const interval inputs =
        piece_around(work, task, x, bound_scale(length_of(task->inputs), -halvings));
    pool scratch;
    pool_init(&scratch);
    piece part;
    const bool is_smooth = piece_open(&part, &scratch, work, inputs, NULL) &&
                           piece_least_degree(&part) <= USUAL_DEGREE;
    pool_clear(&scratch);
    return is_smooth;
}

/* The width of a layer at the end in which the function changes much faster than in the middle, as
 * the solution of a stiff equation does. It is infinite if there is none. The fewest halvings at
 * which the end is smooth lie above `rough` and are at most `smooth`. */
static bound boundary_layer(const job *work, const stretch *task, bound end) {
    bound xs[3];
    spread_inputs(xs, 3, work, task->inputs);
    slong rough = LAYER_BITS;
    slong smooth = FIRST_HALVINGS;
    while (smooth <= work->type->precision && !is_smooth_near(work, task, end, smooth)) {
        rough = smooth;
        smooth *= 2;
    }
    if (!is_smooth_near(work, task, xs[1], smooth - LAYER_BITS - 1)) {
        return bound_infinity();
    }
    while (rough + 1 < smooth) {
        const slong halvings = (rough + smooth) / 2;
        *(is_smooth_near(work, task, end, halvings) ? &smooth : &rough) = halvings;
    }
    return smooth > LAYER_BITS + 1 && is_smooth_near(work, task, xs[1], smooth - LAYER_BITS - 1)
               ? bound_2exp(bound_exponent(length_of(task->inputs)) + LAYER_BITS - smooth)
               : bound_infinity();
}

/* A plain end with a singular point near it, real or complex, gets a focus that far beyond it. One
 * with a boundary layer gets a focus too. */
static status focus_plain_end(const planner *self, stretch *task, int side) {
    const job *work = self->work;
    const bound end = side == 0 ? task->inputs.low : task->inputs.high;
    bound reach = bound_si(0);
    if (job_reach(&reach, work, (site){SITE_CENTRE, AS_ARF(end)}) != STATUS_OK) {
        return work->log->status;
    }
    if (!bound_less(bound_scale(reach, 1), length_of(task->inputs))) {
        reach = bound_min(reach, boundary_layer(work, task, end));
    }
    bound *focus = &task->foci[side];
    *focus = moved(work, end, side == 0 ? -1 : 1, bound_min(reach, length_of(task->inputs)));
    /* The reach is rounded down, and 0 is the focus that costs no subtraction. */
    const bool is_zero_beyond = bound_sign(end) == (side == 0 ? 1 : -1);
    if (is_zero_beyond && bound_exponent(*focus) < bound_exponent(end) - 1) {
        *focus = bound_si(0);
    }
    task->has_focus[side] = bound_less(bound_scale(reach, 1), length_of(task->inputs)) &&
                            bound_is_finite(*focus) && !bound_equal(*focus, end);
    return work->log->status;
}

/* Takes the inputs of a series region, about `focus`, off one side of the stretch. */
static void cut_off(stretch *task, const job *work, int side, interval covered, bound focus) {
    if (side == 0) {
        task->inputs.low = bound_advance(work->type, covered.high, 1);
    } else {
        task->inputs.high = bound_advance(work->type, covered.low, -1);
    }
    task->has_focus[side] = true;
    task->foci[side] = focus;
}

/* The end's input gets a constant, and the pieces shrink toward it. */
static attempt plan_lone_input(planner *self, stretch *task, int side) {
    const job *work = self->work;
    const bound x = side == 0 ? self->domain->inputs.low : self->domain->inputs.high;
    arb_ptr exact = pool_arb(work->memory, MOST_COMPONENTS);
    if (job_value(exact, work, number_arf(work->wanted->K, AS_ARF(x))) != STATUS_OK) {
        return ATTEMPT_FAILED;
    }
    proof state = job_proof(work, PROOF_TIGHTEN, 0);
    bound value[MOST_COMPONENTS] = {0};
    const attempt result = job_round_special(value, &state, work, x, exact);
    self->out->worst = x;
    if (result == ATTEMPT_DONE) {
        draft_add_special(self->out, work, x, value);
        self->out->share = bound_max(self->out->share, state.proved);
        cut_off(task, work, side, interval_point(x), x);
    }
    return result;
}

static attempt plan_end(planner *self, stretch *task, int side) {
    const domain_end *end = &self->domain->ends[side];
    if (!job_end_is_special(self->work, end)) {
        return focus_plain_end(self, task, side) == STATUS_OK ? ATTEMPT_DONE : ATTEMPT_FAILED;
    }
    if (!end->singular) {
        return plan_lone_input(self, task, side);
    }
    const site where = {side == 0 ? SITE_LOW_END : SITE_HIGH_END, NULL};
    const interval all = self->domain->inputs;
    interval covered = task->inputs;
    const attempt result = plan_around(self, &covered, where, end->position, true);
    if (result == ATTEMPT_DONE) {
        cut_off(task, self->work, side, covered, side == 0 ? all.low : all.high);
    }
    return result;
}

/* The least power in the series of any component of an analytic function; 0 if there is none. */
static slong least_exponent(const job *work, const expansion_request *asked) {
    slong least = WORD_MAX;
    for (slong k = 0; k < job_components(work); k++) {
        expansion near;
        if (enclosure_expand(&near, work->memory, job_component(work, k).y, asked) != EXPAND_DONE) {
            return 0;
        }
        if (near.part_count > 0) {
            slong exponent = 0;
            number_get_si(&exponent, near.parts->exponent);
            least = FLINT_MIN(least, exponent);
        }
    }
    return least == WORD_MAX ? 0 : least;
}

/* The order of the function's zero at `point`, if that is among the inputs; self->zero is then the
 * float nearest to it. */
static slong order_at_point(planner *self, interval inputs) {
    const job *work = self->work;
    const number *point = job_point(work);
    if (point == NULL || !request_is_analytic_at_point(work->wanted, work->y)) {
        return 0;
    }
    arb_srcptr centre = settle_number(work->memory, work->wanted->K, point);
    self->zero = bound_nearest(work->type, arb_midref(centre));
    bound reach = bound_si(0);
    if (bound_less(self->zero, inputs.low) || bound_less(inputs.high, self->zero) ||
        job_reach(&reach, work, (site){SITE_POINT, NULL}) != STATUS_OK) {
        return 0;
    }
    const bound radius = bound_scale(bound_min(reach, length_of(inputs)), -ORDER_BITS);
    const expansion_request asked = {
        {SITE_POINT, NULL}, AS_ARF(radius), work->derivative, SETTLE_GUARD};
    const slong order = bound_is_zero(radius) ? 0 : least_exponent(work, &asked);
    self->has_zero = order > 0 && job_is_float(work, point);
    return order;
}

/* Pieces cannot follow t^2 or a higher power down to 0, but its series can. */
static attempt cover_around_point(planner *self, stretch task) {
    const job *work = self->work;
    const slong order = order_at_point(self, task.inputs);
    if (work->log->status != STATUS_OK) {
        return ATTEMPT_FAILED;
    }
    if (order < 2) {
        return cover(self, task);
    }
    interval covered = task.inputs;
    attempt result = plan_around(self, &covered, (site){SITE_POINT, NULL}, job_point(work), false);
    for (int side = 1; side >= 0 && result == ATTEMPT_DONE; side--) {
        stretch rest = task;
        cut_off(&rest, work, side, covered, self->zero);
        result = cover(self, rest);
    }
    return result;
}

attempt core_plan(draft *out, const job *work, const span_of_domain *domain) {
    planner self = {.out = out, .work = work, .domain = domain, .zero = bound_si(0)};
    const bool counts_all = work->wanted->optimize == OPTIMIZE_SIZE;
    stretch task = {.inputs = domain->inputs};
    attempt result = ATTEMPT_DONE;
    for (int side = 0; side < 2 && result == ATTEMPT_DONE; side++) {
        result = plan_end(&self, &task, side);
    }
    result = result == ATTEMPT_DONE ? cover_around_point(&self, task) : result;
    draft_add_cost(out, work,
                   self.table_cost +
                       (counts_all ? self.series_cost : self.series_cost >> WIDE_BITS));
    return result;
}
