/* Kernels are tried by rising cost. Where the function has zeros, a quick kernel that declines the
 * inputs close to them goes before the careful one. */
#include "plan/tail/recipe.h"

#include "plan/cost.h"
#include "plan/report.h"
#include "plan/settle.h"
#include "plan/table/layout.h"
#include "plan/tail/kernel.h"
#include "program/build.h"

enum {
    MOST_BOXES = 2000,
    ROW_BOXES = 200,
    BUILD_STEPS = 64,  /* the work of building one step, for job_charge */
    LOOSEST_BITS = 8,  /* no approximation is coarser than this */
    DECLINE_COST = 200 /* of the branch to the careful kernel, which is not predicted */
};

/* How many bits below the leeway a kernel aims: in rounding, and further in cutting series short.
 */
typedef struct {
    slong rounding;
    slong cutting;
} tail_aim;

static const tail_aim AIMS[] = {{0, 2}, {0, 5}, {2, 3}, {4, 2}, {6, 2}};
/* A quick kernel declines where the sine is below 2 to the minus this. */
static const slong GUARD_BITS[] = {8, 7, 6, 5, 4};
/* The binades that a row serves, as a power of two; or -1 for no rows. */
static const slong ROW_GRADES[] = {-1, 6, 5, 4, 2, 0};

enum {
    AIM_COUNT = sizeof AIMS / sizeof *AIMS,
    GUARD_COUNT = sizeof GUARD_BITS / sizeof *GUARD_BITS,
    GRADE_COUNT = sizeof ROW_GRADES / sizeof *ROW_GRADES
};

typedef struct {
    const job *work;
    const tail_task *task;
    pool *memory;
    tail_recipe base; /* with the errors that would just do */
    bound leeway;
    wave_claim zeros;
    layout rows;
    const interval *pieces; /* one for each row, or all the inputs */
    bound worst;
} recipe_search;

bool task_has_bare_zeros(const job *work, const tail_task *task) {
    return task->wave != NULL && task->floor == NULL && bound_is_zero(task->clearance) &&
           bound_is_zero(work->allowed.abs);
}

bound relative_leeway(const job *work, bound size) {
    const allowance *allowed = &work->allowed;
    const bound unit = bound_2exp(-work->type->precision);
    const bound mixed = down_add(allowed->rel, down_div(allowed->abs, size));
    const bound left = bound_is_zero(allowed->ulp)
                           ? bound_max(down_sub(mixed, unit), bound_scale(mixed, -LOOSEST_BITS))
                           : down_mul(down_sub(allowed->ulp, bound_2exp(-1)), unit);
    return bound_min(bound_max(left, bound_scale(unit, -2 * (slong)LOOSEST_BITS)),
                     bound_2exp(-LOOSEST_BITS));
}

/* The least that a size, in the lead's scale, comes to in the kernel's sum. */
static bound in_sum(const recipe_search *self, bound size, interval t) {
    const tail_task *task = self->task;
    bound least = bound_scale(size, -kernel_shift(task->form, self->work->type));
    for (slong k = 0; k < task->wave->term->source->log_power; k++) {
        least = down_mul(least, interval_least(interval_log(t)));
    }
    return least;
}

/* A lower bound on the amplitude of the kernel's `wave` step. */
static bound wave_amplitude(const recipe_search *self, interval t) {
    const tail_task *task = self->task;
    if (self->base.term_count == 1) {
        return bound_si(1);
    }
    /* A real wave is two complex ones. */
    bound least = task->wave->size.least;
    for (slong i = 0; i < task->term_count && task->form->is_complex; i++) {
        const fitted_term *other = &task->terms[i];
        if (other != task->wave && term_oscillates(other->term->source) &&
            term_is_level(task->form, self->work->wanted->K, other->term)) {
            least = down_add(least, other->size.least);
        }
    }
    return in_sum(self, least, t);
}

/* The waves of a complex kernel are never small together, so its modulus serves as a floor. */
static void aim_at_clearance(recipe_search *self, interval t) {
    const tail_task *task = self->task;
    self->zeros = (wave_claim){.border = bound_si(1), .is_floor = true};
    if (self->base.term_count > 1) {
        const bound share = down_div(task->clearance, term_first_size(task->form->lead));
        self->base.error = down_mul(self->leeway, bound_min(share, bound_si(1)));
        self->base.phase_error = self->base.error;
        self->zeros.border = in_sum(self, task->clearance, t);
    }
}

/* Next to a zero, only `abs` or the floor leaves any room. */
static void aim_at_zeros(recipe_search *self, interval t, bound size) {
    const tail_task *task = self->task;
    const allowance *allowed = &self->work->allowed;
    const bound by_abs = bound_min(down_div(allowed->abs, size), self->leeway);
    const bound floor = task->floor != NULL ? floor_to_prove(task->floor) : bound_si(0);
    const bound near = bound_max(by_abs, down_mul(self->leeway, floor));
    if (!bound_is_zero(near)) {
        self->base.phase_error = near;
        self->base.error = self->base.term_count > 1 ? near : self->leeway;
        self->zeros.is_floor = task->floor != NULL;
        self->zeros.border = down_mul(task->floor != NULL ? floor : down_div(near, self->leeway),
                                      wave_amplitude(self, t));
    }
}

static void search_init(recipe_search *self, pool *memory, const job *work, const tail_task *task) {
    const tail_form *form = task->form;
    const interval t = site_distances(form->where, task->inputs);
    fitted_term *kept = POOL_NEW(memory, fitted_term, task->term_count);
    slong count = 0;
    for (slong i = 0; i < task->term_count; i++) {
        if (i == 0 || bound_less(task->terms[i].negligible_reach, t.high)) {
            kept[count++] = task->terms[i];
        }
    }
    const bound size =
        up_mul(form->lead->sizes[0],
               bound_max(term_scale(form, form->lead, NULL, interval_point(t.low)).high,
                         term_scale(form, form->lead, NULL, interval_point(t.high)).high));
    const bound leeway = relative_leeway(work, size);
    *self = (recipe_search){.work = work,
                            .task = task,
                            .memory = memory,
                            .base = {.terms = kept,
                                     .term_count = count,
                                     .inputs = task->inputs,
                                     .error = leeway,
                                     .phase_error = leeway},
                            .leeway = leeway,
                            .pieces = &task->inputs,
                            .worst = task->inputs.low};
    if (task->wave != NULL && task->floor == NULL && !bound_is_zero(task->clearance)) {
        aim_at_clearance(self, t);
    } else if (task->wave != NULL) {
        aim_at_zeros(self, t, size);
    }
}

static bool has_phase(const recipe_search *self) {
    bool found = false;
    for (slong i = 0; i < self->base.term_count; i++) {
        found = found || term_oscillates(self->base.terms[i].term->source);
    }
    return found;
}

/* False if such rows are of no use. */
static bool choose_rows(recipe_search *self, slong grade) {
    const tail_task *task = self->task;
    const format *type = self->work->type;
    self->base.row_count = 0;
    self->pieces = &task->inputs;
    if (grade < 0) {
        return true;
    }
    /* Wider rows are fewer, but need more words. */
    const slong most_binades =
        (self->work->wanted->optimize == OPTIMIZE_SIZE ? 2 : 1) * type->precision;
    if (task->form->where.centre != NULL || !has_phase(self) || WORD(1) << grade > most_binades ||
        !layout_by_binades(&self->rows, self->memory, type, task->inputs, grade)) {
        return false;
    }
    self->pieces = layout_pieces(&self->base.row_count, self->memory, &self->rows);
    slong *exponents = POOL_NEW(self->memory, slong, self->base.row_count);
    for (slong i = 0; i < self->base.row_count; i++) {
        exponents[i] = bound_exponent(interval_least(self->pieces[i])) - 1;
    }
    self->base.row_exponents = exponents;
    self->base.row_binades = WORD(1) << grade;
    return self->base.row_count == self->rows.index.row_count;
}

static constant *entries_of(pool *memory, const tail_kernel *built, slong row) {
    constant *entries = POOL_NEW(memory, constant, built->column_count);
    for (slong k = 0; k < built->column_count; k++) {
        entries[k] = built->columns[k][row];
    }
    return entries;
}

static bool holds(recipe_search *self, proof *state, const tail_kernel *built,
                  const tail_recipe *how) {
    const job *work = self->work;
    if (built->code == NULL || !job_charge(work, BUILD_STEPS * built->code->count)) {
        return false;
    }
    const wave_claim declines = {.may_decline = true};
    const wave_claim *zeros = bound_is_zero(how->guard) ? &self->zeros : &declines;
    /* A kernel that has left its wave out is held to the tolerance everywhere. */
    const bool has_zeros =
        zeros->may_decline || (!bound_is_zero(zeros->border) && built->code->wave != STEP_INPUT);
    const arb_srcptr centre = self->task->form->where.centre;
    const slong count = FLINT_MAX(how->row_count, 1);
    bool is_proved = true;
    for (slong row = 0; row < count && is_proved; row++) {
        if (state->effort == PROOF_PROBE && row > 1 && row < count - 2) {
            continue;
        }
        const kernel_claim about = {
            .code = built->code,
            .row = entries_of(self->memory, built, row),
            .low = self->pieces[row].low,
            .high = self->pieces[row].high,
            .origin = centre != NULL ? bound_nearest(work->type, arb_midref(centre)) : bound_si(0),
            .wave = has_zeros ? zeros : NULL};
        state->boxes_left = count > 1 ? ROW_BOXES : MOST_BOXES;
        is_proved = prove(state, &about);
    }
    self->worst = is_proved ? self->worst : state->worst;
    return is_proved;
}

static tail_recipe recipe_of(const recipe_search *self, tail_care care, tail_aim aim, bound guard) {
    tail_recipe how = self->base;
    how.care = care;
    how.guard = guard;
    how.spare_bits = aim.cutting;
    if (!bound_is_zero(guard)) {
        how.phase_error = down_mul(self->leeway, guard);
    }
    how.error = bound_scale(how.error, -aim.rounding);
    how.phase_error = bound_scale(how.phase_error, -aim.rounding);
    return how;
}

static tail_care most_care(const recipe_search *self) {
    return job_is_exacting(self->work) ? CARE_UTMOST : CARE_FULL;
}

/* The cost of a kernel that no probe refutes, or -1. */
static slong probe(recipe_search *self, const tail_recipe *how) {
    field *K = self->work->wanted->K;
    const size_t mark = field_mark(K);
    pool scratch;
    pool_init(&scratch);
    const tail_kernel built = kernel_build(&scratch, self->work, self->task->form, how);
    proof state = job_proof(self->work, PROOF_PROBE, 0);
    const slong cost = holds(self, &state, &built, how)
                           ? cost_of_kernel(built.code, self->work->wanted->optimize)
                           : -1;
    pool_clear(&scratch);
    field_release(K, mark, NULL, 0);
    return cost;
}

/* Leaves the search with the fewest rows that might do, trying ROW_GRADES from `*grade` on. A phase
 * with no rows needs a word for each precision's worth of its size. */
static bool find_rows(recipe_search *self, slong *grade) {
    const format *type = self->work->type;
    const bool is_vast = bound_exponent(interval_most(self->task->inputs)) > 3 * type->precision;
    for (; *grade < GRADE_COUNT; ++*grade) {
        const slong turn = is_vast ? (*grade + 1) % GRADE_COUNT : *grade;
        if (choose_rows(self, ROW_GRADES[turn])) {
            const tail_recipe how =
                recipe_of(self, most_care(self), AIMS[AIM_COUNT - 1], bound_si(0));
            if (probe(self, &how) >= 0) {
                return true;
            }
        }
    }
    return false;
}

bool recipe_is_likely(const job *work, const tail_task *task) {
    pool scratch;
    pool_init(&scratch);
    recipe_search self;
    search_init(&self, &scratch, work, task);
    slong grade = 0;
    const bool is_likely = find_rows(&self, &grade);
    pool_clear(&scratch);
    return is_likely;
}

/* Its code is NULL unless it is proved. */
static tail_kernel proved_kernel(recipe_search *self, proof *state, const tail_recipe *how) {
    const tail_kernel built = kernel_build(self->work->memory, self->work, self->task->form, how);
    proof trial = *state;
    if (!holds(self, &trial, &built, how)) {
        return (tail_kernel){0};
    }
    *state = trial;
    return built;
}

/* The first, by rising care and accuracy, that is proved and costs less than `*cost`. */
static tail_kernel cheapest(recipe_search *self, proof *state, slong *cost, bound guard) {
    for (tail_care care = CARE_SINGLES; care <= most_care(self); care++) {
        for (slong i = 0; i < AIM_COUNT; i++) {
            const tail_recipe how = recipe_of(self, care, AIMS[i], guard);
            const slong found = probe(self, &how);
            if (found >= *cost) {
                return (tail_kernel){0};
            }
            const tail_kernel built =
                found >= 0 ? proved_kernel(self, state, &how) : (tail_kernel){0};
            if (built.code != NULL) {
                *cost = found;
                return built;
            }
        }
    }
    return (tail_kernel){0};
}

/* `*cost` is that of the careful kernel, and becomes that of the two. */
static tail_kernel quick_kernel(recipe_search *self, proof *state, slong *cost) {
    const slong careful = *cost;
    const proof before = *state;
    tail_kernel best = {0};
    for (slong i = 0; i < GUARD_COUNT; i++) {
        const slong declining = (careful + DECLINE_COST) >> (GUARD_BITS[i] + 2);
        slong own = FLINT_MIN(*cost, careful - careful / 8) - declining;
        proof trial = before;
        const tail_kernel built = cheapest(self, &trial, &own, bound_2exp(-GUARD_BITS[i]));
        if (built.code != NULL) {
            best = built;
            *cost = own + declining;
            *state = trial;
        }
    }
    return best;
}

static void add_table(region *added, const recipe_search *self, const tail_kernel *built) {
    pool *memory = self->work->memory;
    const slong count = self->base.row_count;
    table_row *rows = POOL_NEW(memory, table_row, count);
    for (slong i = 0; i < count; i++) {
        rows[i] = (table_row){.low = bound_keep(memory, self->pieces[i].low),
                              .high = bound_keep(memory, self->pieces[i].high),
                              .entries = entries_of(memory, built, i)};
    }
    table *kept = POOL_NEW(memory, table, 1);
    *kept =
        (table){rows, count, built->column_count, built->column_count * self->work->type->bytes};
    added->table = kept;
    added->row_number = row_number_new(memory, &self->rows.index);
}

static void adopt(draft *out, slong *cost, recipe_search *self, proof *state,
                  const tail_kernel *built) {
    const job *work = self->work;
    const tail_task *task = self->task;
    region added = {.low = bound_keep(work->memory, task->inputs.low),
                    .high = bound_keep(work->memory, task->inputs.high),
                    .kind = REGION_TAIL,
                    .kernel = built->code,
                    .formula = built->formula,
                    .degree = built->degree,
                    .floor = self->zeros.is_floor ? task->floor : NULL};
    if (built->column_count > 0) {
        add_table(&added, self, built);
    } else if (work->wanted->optimize == OPTIMIZE_SPEED && self->base.row_count == 0 &&
               self->base.term_count == 1 && !bound_is_zero(self->zeros.border) &&
               !work->is_complex) {
        added.quick = quick_kernel(self, state, cost).code;
    }
    draft_add_region(out, work, added, state->proved);
}

attempt recipe_plan(draft *out, slong *cost, const job *work, const tail_task *task) {
    pool scratch;
    pool_init(&scratch);
    recipe_search self;
    search_init(&self, &scratch, work, task);
    attempt result = ATTEMPT_MISSED;
    for (slong grade = 0; result == ATTEMPT_MISSED && find_rows(&self, &grade); grade++) {
        proof state = job_proof(work, PROOF_TIGHTEN, 0);
        *cost = WORD_MAX;
        const tail_kernel built = cheapest(&self, &state, cost, bound_si(0));
        if (built.code != NULL) {
            adopt(out, cost, &self, &state, &built);
            result = ATTEMPT_DONE;
        }
    }
    out->worst = self.worst;
    pool_clear(&scratch);
    return work->log->status != STATUS_OK ? ATTEMPT_FAILED : result;
}
