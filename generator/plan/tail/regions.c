/* A region ends where a wave becomes negligible, and where a phase outgrows the cheap kernels. */
#include "plan/tail/regions.h"

#include "plan/report.h"
#include "plan/settle.h"

enum {
    DOUBLE_FLOOR_BITS = 40,
    FLOAT_FLOOR_BITS = 20,
    /* A modest phase leaves this many bits of a single for its fraction, but may always reach
     * 2^LEAST_PHASE_BITS. */
    FRACTION_BITS = 16,
    LEAST_PHASE_BITS = 15,
    TABLE_RADIANS = 256 /* a phase that tables follow with ease */
};

const fmpq *usual_floor(const job *work) {
    fmpq *floor = pool_fmpq(work->memory, 1);
    fmpq_one(floor);
    fmpq_div_2exp(floor, floor,
                  work->type->type == TYPE_DOUBLE ? DOUBLE_FLOOR_BITS : FLOAT_FLOOR_BITS);
    return floor;
}

bound half_turns_at(const job *work, const tail_form *form, const tail_term *term, bound t) {
    return down_div(polynomial_size_at(work->wanted->K, form, term->source->phase, t),
                    up_div(bound_si(22), bound_si(7)));
}

static bound far_input(const tail_task *task) {
    return task->form->where.end == 0 ? task->inputs.low : task->inputs.high;
}

static bound near_input(const tail_task *task) {
    return task->form->where.end == 0 ? task->inputs.high : task->inputs.low;
}

/* The task with its inputs cut short before those whose t is at most `t`. They may be none. */
static tail_task short_of(const job *work, const tail_task *task, bound t) {
    const tail_site where = task->form->where;
    const bound first = site_input(where, work->type, t);
    tail_task near = *task;
    if (bound_is_finite(first) && where.end == 0) {
        near.inputs.low = bound_max(near.inputs.low, bound_advance(work->type, first, 1));
    } else if (bound_is_finite(first)) {
        near.inputs.high = bound_min(near.inputs.high, bound_advance(work->type, first, -1));
    }
    return near;
}

/* The least floor from the task's own up, by doubling, that seems provable; NULL if not even 1. */
static const fmpq *likely_floor(const job *work, tail_task task) {
    fmpq *floor = pool_fmpq(work->memory, 1);
    fmpq_one(floor);
    const fmpq *least = task.floor;
    task.floor = floor;
    if (!recipe_is_likely(work, &task)) {
        return NULL;
    }
    slong misses = 0;
    slong enough =
        FLINT_MAX((slong)fmpz_bits(fmpq_denref(least)) - (slong)fmpz_bits(fmpq_numref(least)), 1);
    while (misses + 1 < enough) {
        const slong doublings = (misses + enough) / 2;
        fmpq_mul_2exp(floor, least, (ulong)doublings);
        *(recipe_is_likely(work, &task) ? &enough : &misses) = doublings;
    }
    fmpq_mul_2exp(floor, least, (ulong)enough);
    if (fmpq_cmp_ui(floor, 1) > 0) {
        fmpq_one(floor);
    }
    return floor;
}

/* A power of two for t, at and above which the task seems provable; 0 if there is none. */
static bound likely_end(const job *work, const tail_task *task) {
    const interval t = site_distances(task->form->where, task->inputs);
    slong misses = bound_exponent(t.low) - 1;
    slong enough = bound_exponent(t.high) - 1;
    const slong nearest = enough;
    while (misses + 1 < enough) {
        const slong middle = misses + (enough - misses) / 2;
        const tail_task near = short_of(work, task, bound_2exp(middle));
        *(recipe_is_likely(work, &near) ? &enough : &misses) = middle;
    }
    return enough + 1 < nearest ? bound_2exp(enough + 1) : bound_si(0);
}

/* An end that works, if kernels hold down to t. One that is short of an irregular point has no
 * tail, so tables have to hold all its zeros. */
static const char *served_end(const job *work, const tail_task *task, bound t) {
    const tail_form *form = task->form;
    if (form->where.centre != NULL) {
        /* A wave in log(t) alone fails only by its growth. */
        const asymptotic_term *source = task->wave->term->source;
        const bound by_tables = polynomial_radius(
            work->wanted->K, form, source->phase != NULL ? source->phase : source->growth,
            bound_si(TABLE_RADIANS));
        t = bound_is_finite(by_tables) ? by_tables : t;
        const bound x = site_input(form->where, work->type, bound_shorten(t, 1, ARF_RND_UP));
        return format_decimal(work->memory, work->type, AS_ARF(x));
    }
    fmpq *end = pool_fmpq(work->memory, 1);
    arf_get_fmpq(end, AS_ARF(site_input(form->where, work->type, t)));
    return format_digits(work->memory, end, 2, ARF_RND_DOWN);
}

static void log_phase_failure(const job *work, const tail_task *task, place where) {
    const tail_form *form = task->form;
    const interval far = site_distances(form->where, interval_point(far_input(task)));
    const bool overflows = bound_less(bound_2exp(2 * work->type->max_exponent),
                                      term_scale(form, form->lead, NULL, far).low);
    job_refuse(work, where, "the %s of %s cannot be computed well enough in %s as far as %s = %s",
               overflows ? "growth and the phase" : "phase", job_subject(work), work->type->name,
               task->is_mirrored ? "|x|" : "x",
               format_decimal(work->memory, work->type, AS_ARF(far_input(task))));
}

/* For kernels that hold at the near inputs, but not at the far ones with any floor that is allowed.
 * `provable` is a higher floor that would do, or NULL. */
static attempt refuse_phase(draft *out, const job *work, tail_task task, const fmpq *provable) {
    pool *memory = work->memory;
    if (task.floor != NULL && work->wanted->floor == NULL) {
        fmpq *one = pool_fmpq(memory, 1);
        fmpq_one(one);
        task.floor = one;
    }
    const bound t = likely_end(work, &task);
    if (bound_is_zero(t) && provable == NULL) {
        out->worst = near_input(&task);
        return work->log->status == STATUS_OK ? ATTEMPT_MISSED : ATTEMPT_FAILED;
    }
    log_phase_failure(
        work, &task, provable != NULL ? work->wanted->tolerance_place : work->wanted->domain_place);
    if (provable != NULL) {
        fmpq *ample = pool_fmpq(memory, 1);
        fmpq_mul_2exp(ample, provable, fmpq_is_one(provable) ? 0 : 1);
        diag_remedy(work->log, "floor = %s can be proved",
                    format_digits(memory, ample, 1, ARF_RND_DOWN));
        return ATTEMPT_FAILED;
    }
    const char *end = served_end(work, &task, t);
    if (task.is_mirrored) {
        diag_remedy(work->log, "keep the domain within { -%s, %s }", end, end);
    } else {
        diag_remedy(work->log, "end the domain at %s", end);
    }
    return ATTEMPT_FAILED;
}

/* A floor is used only where it is needed, and is raised only if the spec gave none. */
static attempt plan_region(draft *out, const job *work, tail_task task) {
    const fmpq *floor = task.floor;
    const bool may_be_strict = task.wave != &task.terms[0] || !bound_is_zero(work->allowed.abs) ||
                               !bound_is_zero(task.clearance);
    slong cost = 0;
    task.floor = NULL;
    attempt result = may_be_strict ? recipe_plan(out, &cost, work, &task) : ATTEMPT_MISSED;
    task.floor = floor;
    if (result == ATTEMPT_MISSED && floor != NULL) {
        result = recipe_plan(out, &cost, work, &task);
    }
    while (result == ATTEMPT_MISSED && floor != NULL && work->wanted->floor == NULL &&
           task.floor != NULL && !fmpq_is_one(task.floor)) {
        task.floor = likely_floor(work, task);
        result = task.floor != NULL ? recipe_plan(out, &cost, work, &task) : result;
    }
    draft_add_cost(out, work, result == ATTEMPT_DONE ? cost : 0);
    return result;
}

/* The largest t below the inputs' own at which they should be divided; or 0. */
static bound next_border(const job *work, const tail_task *task) {
    const interval t = site_distances(task->form->where, task->inputs);
    const bound modest =
        bound_2exp(FLINT_MAX(work->type->precision - FRACTION_BITS, LEAST_PHASE_BITS));
    bound border = bound_si(0);
    for (const fitted_term *each = task->terms; each < task->terms + task->term_count; each++) {
        if (!term_oscillates(each->term->source) || !bound_less(each->negligible_reach, t.high)) {
            continue;
        }
        border = bound_max(border, bound_shorten(each->negligible_reach, 1, ARF_RND_DOWN));
        bound at = bound_shorten(bound_scale(t.high, -1), 1, ARF_RND_DOWN);
        if (work->wanted->optimize == OPTIMIZE_SIZE ||
            bound_less(modest, half_turns_at(work, task->form, each->term, at)) ||
            !bound_less(modest, half_turns_at(work, task->form, each->term, t.low))) {
            continue;
        }
        while (
            !bound_less(modest, half_turns_at(work, task->form, each->term, bound_scale(at, -1)))) {
            at = bound_scale(at, -1);
        }
        border = bound_max(border, at);
    }
    return bound_less(t.low, border) ? border : bound_si(0);
}

attempt regions_plan(draft *out, const job *work, const tail_task *task) {
    tail_task rest = *task;
    attempt result = ATTEMPT_DONE;
    while (result == ATTEMPT_DONE && !bound_less(rest.inputs.high, rest.inputs.low)) {
        const bound border = next_border(work, &rest);
        tail_task near = bound_is_zero(border) ? rest : short_of(work, &rest, border);
        near = bound_less(near.inputs.high, near.inputs.low) ? rest : near;
        result = plan_region(out, work, near);
        if (result != ATTEMPT_DONE || bound_equal(far_input(&near), far_input(&rest))) {
            break;
        }
        const int end = task->form->where.end;
        *(end == 0 ? &rest.inputs.high : &rest.inputs.low) =
            bound_advance(work->type, far_input(&near), end == 0 ? -1 : 1);
    }
    if (result != ATTEMPT_MISSED || task->wave == NULL || task_has_bare_zeros(work, task)) {
        return result;
    }
    const bool is_given = task->floor != NULL && work->wanted->floor != NULL;
    return refuse_phase(out, work, *task, is_given ? likely_floor(work, *task) : NULL);
}
