/* "Constants" in docs/proof/tails.md. */
#include "plan/tail/constant.h"

#include "plan/settle.h"
#include "program/build.h"

/* The function may move by 2^-DRIFT_BITS of the tolerance, and by no more than 2^-MARGIN_BITS of
 * what that leaves once the constant is rounded. */
enum { DRIFT_BITS = 4, MARGIN_BITS = 3 };

typedef struct {
    const tail_form *form;
    const tail_term *steady; /* the term whose first coefficient is a constant, or NULL */
    bound drift;             /* the most that the function may differ from that constant, or 0 */
    bound overflow;          /* a value above this rounds to infinity */
} plateau;

static bool is_constant(const tail_form *form, const tail_term *term) {
    bool holds = !term->is_unresolved && !term_oscillates(term->source) &&
                 term->source->log_power == 0 && bound_is_zero(interval_most(term->exponent_range));
    for (slong k = 0; k < form->degree; k++) {
        holds = holds && arb_is_zero(term->growth + k);
    }
    return holds;
}

static const tail_term *steady_term(const tail_form *form) {
    return form->lead != NULL && is_constant(form, form->lead) ? form->lead : NULL;
}

static plateau plateau_of(const job *work, const tail_form *form) {
    plateau made = {form, steady_term(form), bound_si(0), bound_2exp(work->type->max_exponent)};
    const bound size = made.steady != NULL ? term_first_size(made.steady) : bound_si(0);
    const bound allowed = allowance_near(&work->allowed, work->type, size);
    const bound half_ulp = bound_2exp(bound_ulp_exponent(work->type, size) - 1);
    made.drift = bound_min(bound_scale(allowed, -DRIFT_BITS),
                           bound_scale(down_sub(allowed, half_ulp), -MARGIN_BITS));
    made.drift = bound_max(made.drift, bound_scale(allowed, -4 * (slong)DRIFT_BITS));
    return made;
}

/* The size of all but the first coefficient of `first`, in units of the scale of `unit`. */
static bound size_of_rest(const tail_form *form, const tail_term *first, const tail_term *unit,
                          interval t) {
    bound sum = bound_si(0);
    for (slong i = 0; i < form->term_count; i++) {
        const tail_term *term = &form->terms[i];
        sum = up_add(sum, up_mul(term_scale(form, term, unit, t).high,
                                 term_series_size(form, term, term == first, t)));
    }
    return sum;
}

static bool stays_level(const void *context, interval t) {
    const plateau *self = context;
    return bound_less(size_of_rest(self->form, self->steady, NULL, t), self->drift);
}

/* With t below 1, a log keeps its sign. */
static bool overflows(const void *context, interval t) {
    const plateau *self = context;
    const tail_term *lead = self->form->lead;
    if (lead == NULL || self->form->is_complex || term_oscillates(lead->source) ||
        (lead->source->log_power > 0 && !bound_less(t.high, bound_si(1)))) {
        return false;
    }
    const bound least = down_sub(term_first_size(lead), size_of_rest(self->form, lead, lead, t));
    return bound_less(self->overflow, down_mul(least, term_scale(self->form, lead, NULL, t).low));
}

/* A complex function overflows one component at a time, so each is then asked as a real one. */
bound constant_reach(const job *work, const tail_form *form, interval t) {
    if (form->components != NULL) {
        const job real = job_component(work, 0);
        const job imaginary = job_component(work, 1);
        const bound reach = constant_reach(&real, &form->components[0], t);
        return bound_min(reach, constant_reach(&imaginary, &form->components[1], t));
    }
    const plateau self = plateau_of(work, form);
    return claim_reach(overflows(&self, interval_point(t.low)) ? overflows : stays_level, &self, t);
}

static void level_range(arb_t out, const plateau *self, slong component) {
    arb_zero(out);
    if (self->steady != NULL) {
        arb_set(out, self->steady->parts[component]);
        ball_widen(out, self->steady->error);
    }
    ball_widen(out, self->drift);
}

bound constant_range(arb_t out, const tail_form *form, bound drift, interval t) {
    const plateau self = {.form = form, .steady = steady_term(form), .drift = drift};
    level_range(out, &self, 0);
    return claim_reach(stays_level, &self, t);
}

static bound overflow_value(const tail_form *form) {
    const bool has_negative_log = form->where.centre != NULL && form->lead->source->log_power % 2;
    return arb_is_negative(form->lead->parts[0]) != has_negative_log ? bound_neg(bound_infinity())
                                                                     : bound_infinity();
}

bound constant_excess(bound *out, const tail_form *form, bound limit, interval t) {
    const plateau self = {.form = form, .overflow = limit};
    if (!overflows(&self, interval_point(t.low))) {
        return bound_si(0);
    }
    *out = overflow_value(form);
    return claim_reach(overflows, &self, t);
}

/* Finds each component of the constant, and proves those that are finite. */
static bool find_constant(bound *value, proof *state, const job *work, const tail_form *form,
                          interval t) {
    if (form->components != NULL) {
        const job real = job_component(work, 0);
        const job imaginary = job_component(work, 1);
        return find_constant(value, state, &real, &form->components[0], t) &&
               find_constant(value + 1, state, &imaginary, &form->components[1], t);
    }
    const plateau self = plateau_of(work, form);
    if (overflows(&self, interval_point(t.low))) {
        *value = overflow_value(form);
        return true;
    }
    const slong last = job_components(work) - 1;
    arb_ptr range = pool_arb(work->memory, MOST_COMPONENTS);
    for (slong k = 0; k <= last; k++) {
        level_range(range + k, &self, k);
    }
    return job_round_special(value, state, work, bound_si(0), range) == ATTEMPT_DONE &&
           bound_is_finite(value[0]) && bound_is_finite(value[last]);
}

attempt constant_plan(draft *out, const job *work, const tail_form *form, interval inputs) {
    proof state = job_proof(work, PROOF_TIGHTEN, 0);
    bound value[MOST_COMPONENTS] = {0};
    out->worst = form->where.end == 0 ? inputs.high : inputs.low;
    if (!find_constant(value, &state, work, form, site_distances(form->where, inputs))) {
        return ATTEMPT_MISSED;
    }
    program *code = program_new(work->memory, work->type);
    program_finish(code, program_floats(code, value, job_components(work)));
    const region added = {.low = bound_keep(work->memory, inputs.low),
                          .high = bound_keep(work->memory, inputs.high),
                          .kind = REGION_CONSTANT,
                          .kernel = code};
    draft_add_region(out, work, added, state.proved);
    return ATTEMPT_DONE;
}
