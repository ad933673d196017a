/* Holds results of compiled code against balls from the reference. */
#include "verify/trial.h"

#include <math.h>

#include "plan/family/family.h"
#include "verify/rounding.h"
#include "verify/tails.h"

status trial_open(trial *out, session talk, const subject *about, const double *parameters) {
    *out = (trial){.talk = talk,
                   .about = about,
                   .tallies = POOL_NEW(talk.memory, tally, about->claim_count),
                   .results = POOL_NEW(talk.memory, char *, about->routine_count)};
    if (reference_open(&out->exact, talk.memory, talk.log, about, parameters) == STATUS_OK &&
        about->plan->rounded != NULL) {
        out->known = POOL_NEW(talk.memory, known_function, about->wanted->derivatives + 1);
        for (slong k = 0; k <= about->wanted->derivatives; k++) {
            out->known[k] = known_function_of(&out->exact.wanted, out->exact.y, k);
        }
    }
    return talk.log->status;
}

status trial_call(trial *run, value_list inputs) {
    const subject *s = run->about;
    run->talk.log->where = s->given->where;
    run->inputs = inputs;
    session_load(&run->talk, s, run->exact.parameters, inputs);
    for (size_t i = 0; i < s->routine_count; i++) {
        if (inputs.count > run->capacity) {
            run->results[i] = pool_alloc(run->talk.memory, inputs.count * s->routines[i].width,
                                         (size_t)s->wanted->output->bytes);
        }
        session_call(run->results[i], &run->talk, s, &s->routines[i], inputs.count);
    }
    run->capacity = FLINT_MAX(run->capacity, inputs.count);
    return run->talk.log->status;
}

void trial_results(double *out, const trial *run, size_t routine_index, size_t first,
                   size_t count) {
    const format *type = run->about->wanted->output;
    const size_t width = run->about->routines[routine_index].width;
    values_decode(out, type, run->results[routine_index] + first * width * (size_t)type->bytes,
                  count * width);
}

/* f_e's bound is NaN outside the domain. Inside, an infinite one is true of any result. */
static double returned_share(const trial *run, double x, const double *returned,
                             const arb_t exact) {
    const double error = returned[1];
    if (!value_is_in(run->about->domain, x) && (!isinf(x) || isnan(returned[0]))) {
        return isnan(error) ? 0 : INFINITY;
    }
    if (error == INFINITY || (arf_is_nan(arb_midref(exact)) && isnan(returned[0]))) {
        return 0;
    }
    return error >= 0 && isfinite(returned[0])
               ? tally_share(run->about->wanted->output, &(leeway){.abs = error}, *returned, exact)
               : INFINITY;
}

/* That of a complex solution is the sum of those of its parts. */
static bound amplitude_at(const reference *exact, double x, slong derivative) {
    const bound own = tails_amplitude(exact, x, derivative);
    if (!exact->wanted.is_complex) {
        return own;
    }
    const reference imaginary = reference_imaginary_part(exact);
    return up_add(own, tails_amplitude(&imaginary, x, derivative));
}

/* With its bound, if it is f_e's. */
static bool is_allowed_nan(const subject *s, const claim *c, const finding *seen) {
    return s->plan->family != NULL && !s->plan->family->is_never_nan &&
           s->claims->kind == CLAIM_PROVED && (value_is_in(s->domain, seen->x) || isinf(seen->x)) &&
           isnan(seen->result) && !bound_is_nan(seen->exact) &&
           (c->kind != CLAIM_RETURNED || isnan(seen->returned_bound));
}

bool trial_observe(const trial *run, size_t claim_index, size_t index, const acb_t exact) {
    const subject *s = run->about;
    const claim *c = &s->claims[claim_index];
    double results[2 * (SPEC_DERIVATIVE_LIMIT + 1)];
    trial_results(results, run, c->routine, index, 1);
    const double *own = results + (size_t)c->derivative * subject_parts(s);
    finding seen = {.x = run->inputs.items[index],
                    .result = own[0],
                    .returned_bound = c->kind == CLAIM_RETURNED ? results[1] : 0,
                    .exact = bound_of(arb_midref(acb_realref(exact)), ARF_RND_NEAR),
                    .imaginary_result = s->wanted->is_complex ? own[1] : 0,
                    .imaginary_exact = bound_of(arb_midref(acb_imagref(exact)), ARF_RND_NEAR)};
    for (slong i = 0; i < s->wanted->parameter_count; i++) {
        seen.parameters[i] = run->exact.parameters[i];
    }
    leeway allowed = c->allowed;
    if (c->floor > 0 && fabs(seen.x) >= c->floor_from && value_is_in(s->domain, seen.x)) {
        allowed.least_size =
            up_mul(bound_of_double(c->floor), amplitude_at(&run->exact, seen.x, c->derivative));
    }
    if (is_allowed_nan(s, c, &seen)) {
        run->tallies[claim_index].nans++;
    } else if (c->kind == CLAIM_RETURNED) {
        seen.share = returned_share(run, seen.x, results, acb_realref(exact));
    } else if (s->plan->rounded != NULL) {
        seen.share = rounding_share(run, c, seen.x, seen.result, acb_realref(exact));
    } else if (s->wanted->is_complex) {
        seen.share = tally_complex_share(s->wanted->output, &allowed, own, exact);
    } else {
        seen.share = tally_share(s->wanted->output, &allowed, seen.result, acb_realref(exact));
    }
    tally_observe(&run->tallies[claim_index], &seen, subject_bin(s, seen.x));
    return seen.share > 1;
}

status trial_judge(const trial *run, size_t index, slong derivative) {
    acb_t exact;
    acb_init(exact);
    if (reference_complex_value(exact, &run->exact, run->inputs.items[index], derivative) ==
        STATUS_OK) {
        for (size_t i = 0; i < run->about->claim_count; i++) {
            if (run->about->claims[i].derivative == derivative) {
                run->tallies[i].count++;
                run->tallies[i].violations += trial_observe(run, i, index, exact);
            }
        }
    }
    acb_clear(exact);
    return run->talk.log->status;
}

status trial_measure(trial *run, value_list inputs) {
    trial_call(run, inputs);
    for (size_t i = 0; i < inputs.count && run->talk.log->status == STATUS_OK; i++) {
        for (slong k = 0; k <= run->about->wanted->derivatives; k++) {
            trial_judge(run, i, k);
        }
    }
    return run->talk.log->status;
}
