/* Compares the computed results with the reference, sample by sample. */
#include "plan/family/check.h"

#include "plan/family/samples.h"
#include "plan/family/zeros.h"
#include "program/share.h"

enum {
    STEP_BUDGET = 4000000, /* steps to run in each mode, which sets how many samples */
    LEAST_PARAMETER_SAMPLES = 24,
    MOST_PARAMETER_SAMPLES = 256,
    BALL_INTERVAL = 4, /* the running bound is smooth: past the corners, one in these is enough */
    LOOP_STEPS_A_TERM = 8, /* of the worst case's terms, on average */
    ZERO_SEARCHES = 6,
    PAIR_STATED_LIMIT = 1000, /* tolerances */
    PLAIN_STATED_LIMIT = 16
};

typedef struct {
    const family *f;
    sample_list inputs;
    slong columns; /* of the reference */
    arf_srcptr exact;
    const bound *parameters;
    arf_ptr scratch;
    family_runner *reference, *unfused, *fused, *balls;
} comparison;

/* Rounding errors scatter, so those of plain arithmetic get twice the room. On pairs the last
 * rounding is nearly all of the error, and that has a sharp limit. Loops afford fewer samples. */
static bound error_limit(const family *f) {
    return bound_scale(bound_si(f->in_pairs ? 3 : f->start.shape.in_loop ? 1 : 2), -2);
}

/* A sample shows one draw of the rounding errors, where the running bound shows their scale. Over
 * many operations the largest errors are about a thirtieth of it, so it limits them as well. */
static bound stated_limit(const family *f) {
    return bound_si(f->in_pairs ? PAIR_STATED_LIMIT : PLAIN_STATED_LIMIT);
}

bound check_allowed(const request *wanted, bound size) {
    const allowance allowed = allowance_of(wanted->tolerance);
    return bound_max(allowance_near(&allowed, wanted->type, size),
                     bound_2exp(wanted->type->min_exponent));
}

bound check_tightest(const request *wanted) {
    const allowance allowed = allowance_of(wanted->tolerance);
    const bound parts[] = {bound_scale(allowed.ulp, -wanted->type->precision), allowed.rel,
                           allowed.abs};
    bound least = bound_2exp(-4);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        least = bound_is_zero(parts[i]) ? least : bound_min(least, parts[i]);
    }
    return least;
}

/* About the size up to which a result is allowed little more than 0 is. */
static bound small_result(const request *wanted) {
    const allowance allowed = allowance_of(wanted->tolerance);
    const bound slope = up_add(allowed.rel, bound_scale(allowed.ulp, 1 - wanted->type->precision));
    return up_div(check_allowed(wanted, bound_si(0)), slope);
}

/* |x|, rounded up; infinite for NaN. */
static bound magnitude(const arf_t x) {
    return arf_is_nan(x) ? bound_infinity() : bound_abs(bound_of(x, ARF_RND_UP));
}

static bool changes_sign(const comparison *c, slong i, slong d) {
    arf_srcptr own = c->exact + i * c->columns + d;
    const int before = i > 0 ? arf_sgn(own - c->columns) : 0;
    const int after = i + 1 < c->inputs.count ? arf_sgn(own + c->columns) : 0;
    return arf_sgn(own) * before < 0 || arf_sgn(own) * after < 0;
}

/* Next to a change of sign, an error stands for the one at the zero between the samples. */
static void note(extreme *worst, const comparison *c, slong i, slong d, bound amount) {
    const bool at_zero = changes_sign(c, i, d);
    const bound size = at_zero ? bound_si(0) : magnitude(c->exact + i * c->columns + d);
    const bound share = up_div(amount, check_allowed(c->f->wanted, size));
    if (worst->parameters == NULL || bound_less(worst->share, share)) {
        *worst = (extreme){share, c->inputs.samples[i], c->parameters, d, at_zero};
    }
}

static bool is_too_large(const comparison *c, const arf_t exact) {
    format_round(c->scratch, c->f->wanted->type, exact, ARF_RND_NEAR);
    return arf_is_inf(c->scratch);
}

static void compare(extreme *worst, const comparison *c, arf_srcptr results) {
    const format *type = c->f->wanted->type;
    const slong width = family_result_count(c->f);
    for (slong i = 0; i < c->inputs.count * width; i++) {
        const slong d = i % width % c->columns;
        arf_srcptr exact = c->exact + i / width * c->columns + d;
        if (is_too_large(c, exact) && arf_equal(c->scratch, results + i)) {
            continue;
        }
        /* What a pair loses in its last rounding shrinks toward a zero, so it is left out there. */
        if (changes_sign(c, i / width, d)) {
            arf_set(c->scratch, results + i);
        } else {
            format_round(c->scratch, type, results + i, ARF_RND_NEAR);
        }
        arf_sub(c->scratch, c->scratch, exact, type->precision, ARF_RND_UP);
        if (arf_is_finite(c->scratch) && arf_is_finite(exact)) {
            note(worst, c, i / width, d, magnitude(c->scratch));
        } else {
            *worst =
                (extreme){bound_infinity(), c->inputs.samples[i / width], c->parameters, d, false};
        }
    }
}

static void compare_radii(extreme *worst, const comparison *c, arf_srcptr radii) {
    for (slong i = 0; i < c->inputs.count; i++) {
        arf_srcptr exact = c->exact + i * c->columns;
        if (!is_too_large(c, exact) && !arf_is_nan(exact)) {
            note(worst, c, i, 0, magnitude(radii + i * family_result_count(c->f)));
        }
    }
}

static slong affordable_samples(const family *f, sample_list inputs) {
    const algebra *code = f->segment_count > 0 ? f->step.code : f->start.code;
    const slong terms = f->segment_count > 0 ? f->step.shape.terms : f->start.shape.terms;
    const slong cost = f->start.shape.in_loop
                           ? (f->segment_count + inputs.count) * terms * LOOP_STEPS_A_TERM
                           : (f->segment_count + 1) * code->form.count +
                                 inputs.count * terms * family_result_count(f);
    const slong count = FLINT_MIN(STEP_BUDGET / cost, MOST_PARAMETER_SAMPLES);
    return FLINT_MAX(count, samples_corner_count(f->wanted) + LEAST_PARAMETER_SAMPLES);
}

static void check_set(check_result *out, comparison *c, const bound *parameters, bool on_balls) {
    c->parameters = parameters;
    c->exact = family_run(c->reference, parameters);
    compare(&out->error, c, family_run(c->unfused, parameters));
    compare(&out->error, c, family_run(c->fused, parameters));
    if (on_balls) {
        compare_radii(&out->stated, c, family_run(c->balls, parameters));
    }
    out->errs = !bound_less(out->error.share, error_limit(c->f));
    out->limit = out->errs ? error_limit(c->f) : stated_limit(c->f);
    out->passed = !out->errs && bound_less(out->stated.share, out->limit);
}

check_result check_family(pool *memory, const family *f, const family *longer,
                          thoroughness effort) {
    const request *wanted = f->wanted;
    const sample_list inputs = samples_of_inputs(memory, f);
    comparison c = {.f = f,
                    .inputs = inputs,
                    .columns = wanted->derivatives + 1,
                    .scratch = pool_arf(memory, 1),
                    .reference = family_runner_new(memory, longer, inputs, RUN_EXACT),
                    .unfused = family_runner_new(memory, f, inputs, RUN_UNFUSED),
                    .fused = family_runner_new(memory, f, inputs, RUN_FUSED),
                    .balls = family_runner_on_balls(memory, f, inputs)};
    const slong count = affordable_samples(f, inputs);
    check_result out = {.passed = true,
                        .error.share = bound_si(0),
                        .stated.share = bound_si(0),
                        .parameter_samples = count,
                        .input_samples = inputs.count};
    const bound *all = samples_of_parameters(memory, wanted, count);
    /* The last third climb from the worst so far: a zero near an end of the domain, where errors
     * are largest, takes up a thin sheet of the ranges. */
    const slong spread = (2 * count + samples_corner_count(wanted)) / 3;
    zero_search *zeros =
        zeros_new(memory, wanted, c.reference, inputs.count * c.columns, small_result(wanted));
    for (slong i = 0; i < count && (out.passed || effort == CHECK_ALL); i++) {
        const bool on_balls = i < samples_corner_count(wanted) || i % BALL_INTERVAL == 0;
        const extreme *worst = on_balls ? &out.stated : &out.error;
        check_set(&out, &c,
                  i < spread || worst->parameters == NULL
                      ? all + i * wanted->parameter_count
                      : samples_around(memory, wanted, worst->parameters, i),
                  on_balls);
        zeros_note(zeros, c.parameters, c.exact);
        const bool is_due = i < spread && (i + 1) * ZERO_SEARCHES % spread < ZERO_SEARCHES;
        const bound *zero = is_due ? zeros_locate(zeros) : NULL;
        if (zero != NULL) {
            check_set(&out, &c, zero, true);
            out.parameter_samples++;
        }
    }
    return out;
}
