/* Finds the border from which an expansion serves. It starts where tables stop being cheap, and
 * moves outward until one exponential size dominates and the kernels are proved. */
#include "plan/tail/tail.h"

#include "plan/settle.h"
#include "plan/table/tabulate.h"
#include "plan/tail/border.h"
#include "plan/tail/clearance.h"
#include "plan/tail/constant.h"
#include "plan/tail/regions.h"
#include "plan/tail/unresolved.h"

enum {
    SPARE_BITS = 8, /* of the expansion, beyond the type's precision */
    MOST_MOVES = 64,
    MOST_MISSES = 8,
    BORDER_BITS = 5,
    MOST_TABLE_BINADES = 12,
    MOST_TABLE_HALF_TURNS = 256,
    CHEAP_COST = 100,       /* about that of a table */
    PHASE_ROUNDING_BITS = 7 /* a series in pairs is off by about this many bits */
};

/* The accuracies to try for the connection, beyond twice that of the series. The second shows a
 * constant to be below the least subnormal. */
static const slong WEIGHT_BITS[] = {96, 1300, 4400};

typedef enum {
    VERDICT_SERVED,
    VERDICT_AGAIN, /* with the radius or the bits that have been changed */
    VERDICT_MISSED,
    VERDICT_FAILED
} tail_verdict;

typedef struct {
    const job *work;
    tail_site where;
    bool is_required; /* the end is infinite or irregular */
    floor_use *floors;
    interval all;   /* the inputs that the tail could take */
    bound furthest; /* t at the end of the domain */
    bound radius;
    bool is_mirrored; /* as in a task */
    bool is_divergent;
    bool is_algebraic;
    bool is_two_sided; /* the domain is wide on the other side of 0 too */
    bool has_radius;   /* it has been chosen for the tables' sake */
    slong bits;
    size_t weight_turn;
    slong misses;
    draft made;
    interval served;
} tail_planner;

static bound reach_for(const tail_planner *self, slong bits) {
    return expansion_reach(self->work, self->where.end, bits);
}

/* The inputs whose t is at most about `t`, from a round number on. There may be none. */
static interval inputs_within(const tail_planner *self, bound t) {
    const bound round =
        self->where.centre != NULL
            ? bound_shorten(t, BORDER_BITS, ARF_RND_DOWN)
            : up_div(bound_si(1), bound_shorten(up_div(bound_si(1), t), BORDER_BITS, ARF_RND_UP));
    const bound first = site_input(self->where, self->work->type, bound_min(round, t));
    return self->where.end == 0 ? (interval){self->all.low, bound_min(self->all.high, first)}
                                : (interval){bound_max(self->all.low, first), self->all.high};
}

static bool is_empty(interval inputs) {
    return bound_less(inputs.high, inputs.low);
}

static tail_verdict move_to(tail_planner *self, bound radius) {
    self->radius = radius;
    return VERDICT_AGAIN;
}

static bound a_little_under(bound t) {
    return down_sub(t, bound_scale(t, -BORDER_BITS));
}

/* In a formula the term may be what divergent series left out, which is less farther out. */
static tail_verdict resolve_further(tail_planner *self, const tail_form *form) {
    if (++self->weight_turn < sizeof WEIGHT_BITS / sizeof *WEIGHT_BITS) {
        return move_to(self, bound_scale(self->radius, -(self->work->wanted->solution == NULL)));
    }
    refuse_unresolved(self->work, form);
    return VERDICT_FAILED;
}

/* Whether the floor may be used on this side. If not, the side's zeros are left to the tables. */
static bool allows_floor(const tail_planner *self, const tail_form *form, const tail_term *largest,
                         interval t) {
    const fmpq *given = self->work->wanted->floor;
    if (self->where.centre != NULL || given != NULL) {
        return self->where.centre == NULL && !fmpq_is_zero(given);
    }
    const bound zeros = down_sub(half_turns_at(self->work, form, largest, t.low),
                                 half_turns_at(self->work, form, largest, t.high));
    const bool is_allowed =
        self->is_required || *self->floors == FLOOR_WANTED ||
        (largest == form->lead && bound_less(bound_si(2 * (slong)MOST_PIECES), zeros));
    *self->floors = is_allowed ? *self->floors : FLOOR_DECLINED;
    return is_allowed;
}

static tail_verdict refuse_zeros(const tail_planner *self) {
    const job *work = self->work;
    job_refuse(work, work->wanted->tolerance_place,
               "%s oscillates for ever toward %s, so no relative tolerance can "
               "hold next to all its zeros",
               job_subject(work), site_name(self->where));
    diag_remedy(work->log, "%sgive the tolerance an `abs` part",
                self->where.centre == NULL ? "leave `floor` out, or " : "");
    return VERDICT_FAILED;
}

/* Whether a fit is accurate enough, and a wave's phase small enough to be summed in pairs. */
static bool is_usable(const tail_planner *self, const tail_task *task, const fitted_term *fitted) {
    const job *work = self->work;
    const bound accuracy = bound_2exp(SPARE_BITS - 2 - self->bits);
    const tail_series *phase = &fitted->phase;
    if (!term_oscillates(fitted->term->source) ||
        !term_is_level(task->form, work->wanted->K, fitted->term)) {
        return true;
    }
    const bound swing = phase->first > 0 ? up_mul(phase->rest.rests[0], phase->reach) : bound_si(0);
    return bound_less(bound_of_mag(arb_radref(phase->start)), accuracy) &&
           bound_less(bound_scale(swing, PHASE_ROUNDING_BITS - 2 * work->type->precision),
                      bound_scale(accuracy, 3));
}

/* Fits the terms that a kernel needs; the others have to be negligible. */
static tail_verdict fit_terms(tail_task *task, pool *memory, tail_planner *self, interval t) {
    const tail_form *form = task->form;
    fitted_term *terms = POOL_NEW(memory, fitted_term, form->term_count + 1);
    task->terms = terms;
    task->term_count = 1;
    for (const tail_term *term = form->terms; term < form->terms + form->term_count; term++) {
        const bound reach = term == form->lead ? bound_si(0) : term_negligible_reach(form, term, t);
        if (!bound_less(reach, t.high)) {
            continue;
        }
        if (term->growth_rank > form->lead->growth_rank) {
            return move_to(self, a_little_under(bound_max(reach, t.low)));
        }
        if (term->is_unresolved) {
            return resolve_further(self, form);
        }
        fitted_term *fitted = &terms[term == form->lead ? 0 : task->term_count++];
        if (!term_fit(fitted, memory, form, term) || !is_usable(self, task, fitted)) {
            return move_to(self, down_mul(t.high, down_div(bound_si(3), bound_si(4))));
        }
        fitted->negligible_reach = reach;
    }
    return VERDICT_SERVED;
}

static const tail_term *largest_level_wave(const tail_planner *self, const tail_form *form) {
    const tail_term *largest = NULL;
    for (const tail_term *term = form->terms; term < form->terms + form->term_count; term++) {
        if (term_oscillates(term->source) && term_is_level(form, self->work->wanted->K, term) &&
            (largest == NULL || bound_less(term_first_size(largest), term_first_size(term)))) {
            largest = term;
        }
    }
    return largest;
}

typedef struct {
    const tail_form *form;
    bound share; /* of the first coefficient, that the others may come to */
} conditioning;

/* The series of a steady lead must not cancel much, and a log must keep clear of its zero. */
static bool is_conditioned(const void *context, interval t) {
    const conditioning *wanted = context;
    const tail_form *form = wanted->form;
    const tail_term *lead = form->lead;
    return (lead->source->log_power == 0 || !bound_less(bound_2exp(-1), t.high)) &&
           (term_oscillates(lead->source) ||
            bound_less(term_series_size(form, lead, 1, t),
                       down_mul(wanted->share, term_first_size(lead))));
}

static tail_verdict after_miss(tail_planner *self, const tail_task *task, interval t) {
    if (task_has_bare_zeros(self->work, task)) {
        return self->is_required ? refuse_zeros(self) : VERDICT_MISSED;
    }
    const bound worst = site_distances(self->where, interval_point(self->made.worst)).low;
    const bool is_near = task->wave == NULL && bound_less(bound_scale(t.low, 2), worst);
    return is_near && ++self->misses <= MOST_MISSES
               ? move_to(self, bound_scale(bound_min(worst, t.high), -1))
               : VERDICT_MISSED;
}

/* Gives the expansion the bits to hold the tolerance where the function is 2^-below of the lead. */
static tail_verdict require_bits(tail_planner *self, slong below) {
    const job *work = self->work;
    const slong bits = SPARE_BITS + 1 - bound_exponent(relative_leeway(work, bound_infinity())) +
                       FLINT_MIN(below, work->type->precision);
    if (bits <= self->bits) {
        return VERDICT_SERVED;
    }
    self->bits = bits;
    return move_to(self, bound_min(self->radius, reach_for(self, bits)));
}

/* For a function with a wave as large as its lead: sets the task's floor if one is allowed, and its
 * clearance unless that is tiny, or a floor spares the tables a long way to where it starts. */
static tail_verdict allow_for_zeros(tail_task *task, tail_planner *self, const tail_term *largest,
                                    interval t) {
    const job *work = self->work;
    const tail_form *form = task->form;
    const floor_use floors = *self->floors;
    if (allows_floor(self, form, largest, t)) {
        task->floor = work->wanted->floor != NULL ? work->wanted->floor : usual_floor(work);
    }
    if (form->is_complex) {
        bound reach = bound_si(0);
        const bound clearance = form_clearance(&reach, work->wanted->K, form, t);
        const bound share = down_div(clearance, term_first_size(form->lead));
        const bool starts_later = bound_less(reach, t.high);
        reach = bound_max(reach, t.low);
        const bool is_far = starts_later && bound_less(bound_si(MOST_TABLE_HALF_TURNS),
                                                       half_turns_at(work, form, largest, reach));
        if (!(is_far && task->floor != NULL) &&
            bound_less(bound_of_fmpq(usual_floor(work), ARF_RND_FLOOR), share)) {
            task->clearance = clearance;
            *self->floors = is_far ? *self->floors : floors; /* a floor would not move the border */
            return starts_later ? move_to(self, a_little_under(reach))
                                : require_bits(self, -bound_exponent(share));
        }
    }
    return task->floor != NULL
               ? require_bits(self, 1 - bound_exponent(bound_of_fmpq(task->floor, ARF_RND_FLOOR)))
               : VERDICT_SERVED;
}

static tail_verdict plan_kernels(tail_planner *self, pool *memory, const tail_form *form,
                                 interval inputs) {
    const job *work = self->work;
    const interval t = site_distances(self->where, inputs);
    const tail_term *largest = largest_level_wave(self, form);
    tail_task task = {.form = form, .inputs = inputs, .is_mirrored = self->is_mirrored};
    if (largest != NULL && allow_for_zeros(&task, self, largest, t) == VERDICT_AGAIN) {
        return VERDICT_AGAIN;
    }
    const conditioning wanted = {
        form, bound_scale(bound_si(work->wanted->optimize == OPTIMIZE_SIZE ? 3 : 1), -2)};
    const bound conditioned = claim_reach(is_conditioned, &wanted, t);
    if (bound_less(conditioned, t.high)) {
        return move_to(self, a_little_under(bound_max(conditioned, t.low)));
    }
    const tail_verdict fitted = fit_terms(&task, memory, self, t);
    if (fitted != VERDICT_SERVED) {
        return fitted;
    }
    for (slong i = 0; i < task.term_count; i++) {
        task.wave = task.terms[i].term == largest ? &task.terms[i] : task.wave;
    }
    const attempt result = regions_plan(&self->made, work, &task);
    return result == ATTEMPT_DONE     ? VERDICT_SERVED
           : result == ATTEMPT_FAILED ? VERDICT_FAILED
                                      : after_miss(self, &task, t);
}

/* A finite end needs a tail only if it is well past the border. */
static bool is_worthwhile(const tail_planner *self, bound radius) {
    return self->is_required || bound_less(bound_scale(self->furthest, 1), radius);
}

static tail_verdict plan_form(tail_planner *self, pool *memory, const tail_form *form) {
    const job *work = self->work;
    const bound level = constant_reach(work, form, site_distances(self->where, self->served));
    if (form->lead != NULL && !self->has_radius) {
        const bound wider = reach_for(self, ROUGH_BITS);
        self->is_divergent = expansion_diverges(work, form);
        if (!bound_less(level, form->radius) && bound_less(self->radius, wider) &&
            bound_is_finite(wider)) {
            return move_to(self, wider);
        }
        if (!is_worthwhile(self, bound_max(level, preferred_radius(work, form, OPTIMIZE_SPEED,
                                                                   self->is_required)))) {
            return VERDICT_MISSED;
        }
        const bound radius =
            preferred_radius(work, form, work->wanted->optimize, self->is_required);
        self->has_radius = true;
        self->is_algebraic = form->degree == 0 && !self->is_divergent;
        /* A kernel is not worth its code on a short stretch before the constant. */
        const bool is_short =
            bound_less(down_mul(radius, bound_si(2)), down_mul(level, bound_si(3)));
        return move_to(self, is_short ? a_little_under(level) : radius);
    }
    const interval flat = bound_is_zero(level) ? (interval){bound_si(1), bound_si(0)}
                          : !bound_less(level, site_distances(self->where, self->served).high)
                              ? self->served
                              : inputs_within(self, level);
    interval rest = self->served;
    self->made = draft_new();
    if (!is_empty(flat)) {
        if (constant_plan(&self->made, work, form, flat) != ATTEMPT_DONE) {
            return VERDICT_MISSED;
        }
        rest = self->where.end == 0 ? (interval){bound_advance(work->type, flat.high, 1), rest.high}
                                    : (interval){rest.low, bound_advance(work->type, flat.low, -1)};
    }
    if (is_empty(rest)) {
        return VERDICT_SERVED;
    }
    return form->lead == NULL ? resolve_further(self, form)
                              : plan_kernels(self, memory, form, rest);
}

/* The floats may be too sparse for any to lie within the radius of an irregular point. The core
 * then takes all but the end itself. */
static tail_verdict serve_nothing(tail_planner *self) {
    const format *type = self->work->type;
    self->served = self->where.end == 0
                       ? (interval){self->all.low, bound_advance(type, self->all.low, -1)}
                       : (interval){bound_advance(type, self->all.high, 1), self->all.high};
    self->made = draft_new();
    return VERDICT_SERVED;
}

static tail_verdict try_radius(tail_planner *self) {
    self->served = bound_is_zero(self->radius) ? (interval){bound_si(1), bound_si(0)}
                                               : inputs_within(self, self->radius);
    if (is_empty(self->served) && self->where.centre != NULL && !is_empty(self->all) &&
        !bound_is_zero(self->radius)) {
        return serve_nothing(self);
    }
    if (is_empty(self->served) || !is_worthwhile(self, self->radius)) {
        return VERDICT_MISSED;
    }
    pool scratch;
    pool_init(&scratch);
    const bound radius = site_distances(self->where, self->served).high;
    tail_form form;
    const expand_outcome outcome =
        form_open(&form, &scratch, self->work, self->where, radius, self->bits,
                  2 * self->bits + WEIGHT_BITS[self->weight_turn]);
    const tail_verdict verdict =
        outcome == EXPAND_DONE ? plan_form(self, &scratch, &form) : VERDICT_FAILED;
    pool_clear(&scratch);
    return self->work->log->status == STATUS_OK ? verdict : VERDICT_FAILED;
}

/* False when the end has no inputs for a tail. An end that is not plain keeps those next to it. */
static bool planner_init(tail_planner *self, const span_of_domain *core, const job *work, int end) {
    const domain_end *at = &core->ends[end];
    const domain_end *other = &core->ends[1 - end];
    const slong inward = end == 0 ? 1 : -1;
    *self =
        (tail_planner){.work = work, .where.end = end, .all = core->inputs, .made = draft_new()};
    self->is_required = at->position == NULL || at->irregular;
    bound *far = end == 0 ? &self->all.low : &self->all.high;
    self->made.worst = *far;
    if (at->irregular) {
        self->where.centre = settle_number(work->memory, work->wanted->K, at->position);
        *far = bound_advance(work->type, *far, inward);
    } else if (bound_sign(*far) != -inward || at->singular || is_empty(core->inputs)) {
        return false;
    }
    self->furthest = site_distances(self->where, interval_point(*far)).low;
    self->bits =
        SPARE_BITS + FLINT_MAX(work->type->precision,
                               1 - bound_exponent(relative_leeway(work, bound_infinity())));
    self->radius = reach_for(self, self->bits);
    if (!bound_is_finite(self->radius)) {
        self->radius = self->is_required ? bound_si(1) : bound_scale(self->furthest, 2);
    }
    const bound near = end == 0 ? core->inputs.high : core->inputs.low;
    self->is_two_sided = bound_sign(near) == inward &&
                         bound_less(bound_si(2), down_mul(bound_abs(near), self->radius));
    if ((other->singular || other->irregular || other->stops_short) &&
        (at->irregular || bound_sign(near) == -inward)) {
        const bound t = site_distances(self->where, interval_point(near)).low;
        self->all = inputs_within(self, bound_scale(t, -1));
    }
    return true;
}

/* A table that is graded toward 0 takes few rows for each binade of an algebraic function. So on a
 * finite side it is better than a tail, unless that is cheap or the binades are many. But no one
 * table can be graded on both sides of 0. */
static bool beats_tables(const tail_planner *self) {
    const interval t = site_distances(self->where, self->served);
    return self->is_required || !self->is_algebraic ||
           bound_exponent(t.high) - bound_exponent(t.low) > MOST_TABLE_BINADES ||
           self->is_two_sided ||
           (self->work->wanted->optimize == OPTIMIZE_SPEED && self->made.cost <= CHEAP_COST);
}

attempt tail_plan(draft *out, span_of_domain *core, floor_use *floors, const job *work, int end) {
    tail_planner self;
    if (!planner_init(&self, core, work, end)) {
        return ATTEMPT_DONE;
    }
    self.floors = floors;
    self.is_mirrored = core->symmetry != SYMMETRY_NONE;
    tail_verdict verdict = VERDICT_AGAIN;
    for (slong move = 0; move < MOST_MOVES && verdict == VERDICT_AGAIN; move++) {
        verdict = try_radius(&self);
    }
    if (!self.is_required && (verdict != VERDICT_SERVED || !beats_tables(&self))) {
        diag_forgive(work->log);
        return ATTEMPT_DONE;
    }
    if (verdict != VERDICT_SERVED) {
        out->worst = self.made.worst;
        return verdict == VERDICT_FAILED ? ATTEMPT_FAILED : ATTEMPT_MISSED;
    }
    draft_add_all(out, work, &self.made);
    const domain_end at = core->ends[end];
    const bound last = end == 0 ? core->inputs.low : core->inputs.high;
    const bound infinite = end == 0 ? bound_neg(bound_infinity()) : bound_infinity();
    bound *border = end == 0 ? &core->inputs.low : &core->inputs.high;
    *border = end == 0 ? bound_advance(work->type, self.served.high, 1)
                       : bound_advance(work->type, self.served.low, -1);
    core->has_tail = true;
    core->ends[end] = (domain_end){.position = number_arf(work->wanted->K, AS_ARF(*border))};
    return self.is_required
               ? draft_add_limit(out, work, end, at.stops_short, at.irregular ? last : infinite)
               : ATTEMPT_DONE;
}
