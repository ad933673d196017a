/* The search over schemes and numbers of terms. Candidates are compared at a few inputs, which is
 * cheap; the best is then proved, and an input that refutes it joins those few. */
#include "plan/series/series.h"

#include "plan/cost.h"
#include "plan/series/unroll.h"
#include "plan/settle.h"

enum { MOST_WITNESSES = 24, RADIUS_BITS = 24, HOPELESS_BITS = 1 << 12, LONGEST_STRIDE = 64 };

/* The work of building one step of a kernel, for job_charge. */
enum { BUILD_STEPS = 16 };

/* Roughly by rising cost. Once one is accurate enough, those with more pairs are not tried. */
static const scheme SCHEMES[] = {
    {0, 0, false},
    {1, 0, false},
    {2, 0, false},
    {3, 0, false},
    {ALL_SERIAL, 0, false},
    {1, 1, false},
    {3, 1, false},
    {ALL_SERIAL, 1, false},
    {3, 2, false},
    {5, 3, false},
    {6, 4, false},
    {8, 6, false},
    {10, 8, false},
    {14, 12, false},
    {20, 16, false},
    {28, 24, false},
    {40, 32, false},
    {72, 64, false},
    {ALL_SERIAL, ALL_SERIAL, false},
};

enum { SCHEME_COUNT = sizeof SCHEMES / sizeof *SCHEMES };

typedef struct {
    const job *work;
    const series_task *task;
    pool memory;
    bound origin;
    bool two_sided;
    interval inputs; /* without an end that stands for a singular centre */
    bound witnesses[MOST_WITNESSES];
    slong witness_count;
    bound worst;
    slong steps_left;
} series_search;

typedef struct {
    unrolling how;
    slong cost;
} candidate;

bound series_radius(const job *work, arb_srcptr centre, interval inputs) {
    bound radius = up_div(bound_si(1), interval_least(inputs));
    if (centre != NULL) {
        radius = interval_most(interval_add(inputs, interval_neg(interval_of_ball(centre))));
    }
    radius = bound_max(radius, bound_2exp(format_step_exponent(work->type)));
    radius = bound_shorten(radius, RADIUS_BITS, ARF_RND_UP);
    return radius;
}

static void search_init(series_search *self, const job *work, const series_task *task) {
    *self =
        (series_search){.work = work, .task = task, .origin = bound_si(0), .inputs = task->inputs};
    self->worst = task->inputs.high;
    self->steps_left = task->most_steps;
    pool_init(&self->memory);
    const series_sum *sum = task->sum;
    if (sum->centre == NULL) {
        self->two_sided = sum->whole.direction != bound_sign(task->inputs.low);
        return;
    }
    const bound limit = bound_largest(work->type);
    self->origin = bound_nearest(work->type, arb_midref(sum->centre));
    self->origin = bound_min(self->origin, limit);
    self->origin = bound_max(self->origin, bound_neg(limit));
    if (task->is_singular && bound_equal(self->origin, self->inputs.low)) {
        self->inputs.low = bound_advance(work->type, self->origin, 1);
    } else if (task->is_singular && bound_equal(self->origin, self->inputs.high)) {
        self->inputs.high = bound_advance(work->type, self->origin, -1);
    }
    self->two_sided =
        sum->whole.analytic && arf_cmp(AS_ARF(self->inputs.low), arb_midref(sum->centre)) < 0;
}

static unrolled build(const series_search *self, pool *memory, unrolling how) {
    return unroll_series(memory, self->work, self->task->sum, how, self->two_sided);
}

/* A kernel that cannot take t = 0 is not given it: the centre becomes a special input. */
static bool skips_origin(const series_search *self, const unrolled *built) {
    arb_srcptr centre = self->task->sum->centre;
    return built->needs_nonzero_t && interval_holds(self->inputs, self->origin) && centre != NULL &&
           arb_is_exact(centre) && arf_equal(arb_midref(centre), AS_ARF(self->origin));
}

static bool prove_kernel(const series_search *self, proof *state, const unrolled *built) {
    const wave_claim clear = {.border = self->task->sum->clearance, .is_floor = true};
    kernel_claim about = {.code = built->code,
                          .low = self->inputs.low,
                          .high = self->inputs.high,
                          .origin = self->origin,
                          .wave = bound_is_zero(clear.border) ? NULL : &clear};
    for (slong i = self->witness_count - 1; i >= 0; i--) {
        if (!skips_origin(self, built) || !bound_equal(self->witnesses[i], self->origin)) {
            if (!prove_at(state, &about, self->witnesses[i])) {
                return false;
            }
        }
    }
    if (skips_origin(self, built)) {
        kernel_claim below = about;
        below.high = bound_advance(self->work->type, self->origin, -1);
        about.low = bound_advance(self->work->type, self->origin, 1);
        return prove(state, &about) && prove(state, &below);
    }
    return prove(state, &about);
}

/* The cost of a kernel that no probe refutes, or -1. */
static slong probe(series_search *self, unrolling how) {
    if (self->work->log->status != STATUS_OK) {
        return -1;
    }
    field *K = self->work->wanted->K;
    const size_t mark = field_mark(K);
    pool scratch;
    pool_init(&scratch);
    const unrolled built = build(self, &scratch, how);
    proof state = job_proof(self->work, PROOF_PROBE, 0);
    const bool passes = job_charge(self->work, BUILD_STEPS * built.code->count) &&
                        prove_kernel(self, &state, &built);
    const slong cost = passes ? cost_of_kernel(built.code, self->work->wanted->optimize) : -1;
    self->worst = passes ? self->worst : state.worst;
    pool_clear(&scratch);
    field_release(K, mark, NULL, 0);
    return cost;
}

static slong *all_terms(series_search *self) {
    const series_sum *sum = self->task->sum;
    slong *terms = POOL_NEW(&self->memory, slong, sum->part_count);
    for (slong i = 0; i < sum->part_count; i++) {
        terms[i] = FLINT_MIN(sum->parts[i].count, self->task->most_terms);
    }
    return terms;
}

/* Drops terms from each part in turn, in ever shorter strides. */
static candidate with_fewest_terms(series_search *self, unrolling how) {
    slong *terms = all_terms(self);
    how.terms = terms;
    candidate best = {how, 0};
    best.cost = probe(self, best.how);
    for (slong stride = LONGEST_STRIDE; best.cost >= 0 && stride > 0;) {
        bool dropped = false;
        for (slong i = 0; i < self->task->sum->part_count; i++) {
            terms[i] -= stride;
            const slong cost = terms[i] >= 1 ? probe(self, best.how) : -1;
            if (cost < 0) {
                terms[i] += stride;
            } else {
                best.cost = cost;
                dropped = true;
            }
        }
        stride = dropped ? stride : stride / 2;
    }
    return best;
}

static unrolling most_careful(series_search *self) {
    return (unrolling){SCHEMES[SCHEME_COUNT - 1], true, job_is_exacting(self->work),
                       all_terms(self)};
}

static candidate cheapest(series_search *self) {
    candidate best = {.cost = -1};
    for (slong i = 0; i < SCHEME_COUNT; i++) {
        if (best.cost >= 0 && SCHEMES[i].paired > FLINT_MAX(best.how.order.paired, 1)) {
            break;
        }
        candidate next = {.cost = -1};
        for (int care = 0; care < 2 + job_is_exacting(self->work) && next.cost < 0; care++) {
            next = with_fewest_terms(self, (unrolling){SCHEMES[i], care > 0, care > 1, NULL});
        }
        if (next.cost >= 0 && (best.cost < 0 || next.cost < best.cost)) {
            best = next;
        }
    }
    return best;
}

static status value_at_origin(arb_ptr out, const series_search *self) {
    const job *work = self->work;
    return self->task->stops_short
               ? job_value(out, work, number_arf(work->wanted->K, AS_ARF(self->origin)))
               : sum_limit(out, work, self->task->sum);
}

static attempt round_limit(bound *value, proof *state, series_search *self) {
    arb_ptr limit = pool_arb(&self->memory, MOST_COMPONENTS);
    return value_at_origin(limit, self) == STATUS_OK
               ? job_round_special(value, state, self->work, self->origin, limit)
               : ATTEMPT_FAILED;
}

/* A batch has other inputs to work on while it waits, so there Horner's rule is the fastest order,
 * having no squarings. NULL when that is the order already, or cannot be proved. */
static const program *lean_kernel(proof *state, const series_search *self, unrolling how,
                                  slong steps) {
    how.order.serial = ALL_SERIAL;
    const unrolled built = build(self, self->work->memory, how);
    proof trial = *state;
    if (built.code->count >= steps || !prove_kernel(self, &trial, &built)) {
        return NULL;
    }
    *state = trial;
    return built.code;
}

static attempt adopt(draft *out, series_search *self, unrolling how) {
    const job *work = self->work;
    const unrolled built = build(self, work->memory, how);
    proof state = job_proof(work, PROOF_TIGHTEN, self->steps_left / built.code->count);
    const bool has_special =
        skips_origin(self, &built) || (interval_holds(self->task->inputs, self->origin) &&
                                       !interval_holds(self->inputs, self->origin));
    bound value[MOST_COMPONENTS] = {0};
    attempt result = has_special ? round_limit(value, &state, self) : ATTEMPT_DONE;
    if (result == ATTEMPT_DONE && !prove_kernel(self, &state, &built)) {
        result = ATTEMPT_MISSED;
    }
    self->worst = state.worst;
    self->steps_left = state.boxes_left * built.code->count;
    if (result != ATTEMPT_DONE) {
        return result;
    }
    if (has_special) {
        draft_add_special(out, work, self->origin, value);
    }
    const interval inputs =
        bound_less(self->inputs.high, self->inputs.low) ? self->task->inputs : self->inputs;
    built.code->for_vectors = lean_kernel(&state, self, how, built.code->count);
    const region added = {.low = bound_keep(work->memory, inputs.low),
                          .high = bound_keep(work->memory, inputs.high),
                          .kernel = built.code,
                          .formula = built.formula,
                          .degree = built.degree};
    draft_add_region(out, work, added, state.proved);
    return ATTEMPT_DONE;
}

static bool add_witness(series_search *self, bound x) {
    for (slong i = 0; i < self->witness_count; i++) {
        if (bound_equal(self->witnesses[i], x)) {
            return false;
        }
    }
    if (self->witness_count == MOST_WITNESSES || !interval_holds(self->inputs, x)) {
        return false;
    }
    self->witnesses[self->witness_count++] = x;
    return true;
}

static attempt run(draft *out, slong *cost, series_search *self) {
    arb_ptr limit = pool_arb(&self->memory, MOST_COMPONENTS);
    if (self->task->is_singular && interval_holds(self->task->inputs, self->origin) &&
        value_at_origin(limit, self) != STATUS_OK) {
        return ATTEMPT_FAILED;
    }
    attempt result = ATTEMPT_MISSED;
    do {
        const candidate best = cheapest(self);
        if (best.cost < 0) {
            break;
        }
        result = adopt(out, self, best.how);
        *cost += result == ATTEMPT_DONE ? best.cost : 0;
    } while (result == ATTEMPT_MISSED && self->steps_left > 0 && add_witness(self, self->worst));
    return self->work->log->status != STATUS_OK ? ATTEMPT_FAILED : result;
}

attempt series_plan(draft *out, slong *cost, const job *work, const series_task *task) {
    series_search self;
    search_init(&self, work, task);
    const attempt result = run(out, cost, &self);
    out->worst = self.worst;
    pool_clear(&self.memory);
    return result;
}

bound series_best_share(const job *work, const series_task *task) {
    series_search self;
    search_init(&self, work, task);
    const unrolled built = build(&self, &self.memory, most_careful(&self));
    proof state = job_proof(work, PROOF_TIGHTEN, task->most_steps / built.code->count);
    state.goal = bound_2exp(HOPELESS_BITS);
    const bool is_proved = prove_kernel(&self, &state, &built);
    pool_clear(&self.memory);
    return is_proved ? state.proved : bound_infinity();
}
