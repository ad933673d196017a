/* Opens the enclosure of a solution, or of one member of a family, and asks it for values. */
#include "verify/reference.h"

#include <math.h>

#include "frobenius/solution.h"
#include "plan/ends.h"
#include "plan/fallback.h"
#include "spec/resolve.h"
#include "syntax/parse.h"
#include "verify/tails.h"

enum { EXTRA_BITS = 32, NUDGE_TRIES = 4 };

/* The spec's own solution, with each parameter at its value. The range is given as it was rounded,
 * since that is what the value lies in. */
static const spec_solution *with_values(pool *memory, const reference *exact) {
    const subject *about = exact->about;
    spec_solution *member = POOL_NEW(memory, spec_solution, 1);
    *member = *about->given;
    member->parameters = POOL_NEW(memory, spec_parameter, member->parameter_count);
    fmpq *rational = pool_fmpq(memory, 1);
    for (size_t i = 0; i < member->parameter_count; i++) {
        const value_range range = value_range_of(about->wanted->parameters[i].rounded_ends);
        const double values[] = {range.low, range.high, exact->parameters[i]};
        const char *texts[3];
        for (size_t k = 0; k < 3; k++) {
            const bound value = bound_of_double(values[k]);
            arf_get_fmpq(rational, AS_ARF(value));
            texts[k] = fmpq_get_str(POOL_NEW(memory, char, 2 * fmpq_height_bits(rational) + 8), 10,
                                    rational);
        }
        member->parameters[i] = about->given->parameters[i];
        member->parameters[i].range[0] = texts[0];
        member->parameters[i].range[1] = texts[1];
        member->parameters[i].value = texts[2];
    }
    return member;
}

/* The coefficients after the first that the recurrence leaves free. `leading` makes them 0, but in
 * a family they are whatever is continuous in the parameters. A formula may have no solution. */
static slong later_free_terms(const local_solution *y) {
    slong count = 0;
    for (slong part_index = 0; y != NULL && part_index < y->part_count; part_index++) {
        const recipe *part = &y->parts[part_index];
        for (slong i = 0; i < part->resonance_count; i++) {
            count += part->resonances[i].offset > 0;
        }
    }
    return count;
}

static status try_to_open(reference *exact, pool *memory, diag *log) {
    const request *planned = exact->about->wanted;
    request *wanted = &exact->wanted;
    scope *names = NULL;
    if (spec_resolve(wanted, &names, memory, log, with_values(memory, exact)) != STATUS_OK) {
        return log->status;
    }
    if (planned->formula != NULL && planned->solution == NULL && wanted->solution != NULL) {
        const request *plain = fallback_parts(wanted);
        if (plain == NULL) {
            return log->status;
        }
        *wanted = *plain;
    }
    /* Conditions leave nothing free, and a catalog entry's two pins cannot be compared. */
    if (planned->parameter_count > 0 && planned->formula == NULL &&
        exact->about->given->conditions == NULL &&
        (request_point(wanted) == NULL) == (request_point(planned) == NULL) &&
        later_free_terms(wanted->solution) > later_free_terms(planned->solution)) {
        return diag_fail(log, STATUS_CANNOT, "no reference value is known for these parameters");
    }
    for (int end = 0; end < 2; end++) {
        const char *written = exact->about->given->domain[end];
        const bool is_moved = spec_infinity_sign(written) != 0 || ends_may_be_clamped(wanted, end);
        exact->written[end] = is_moved ? wanted->ends[end] : parse_constant(names, written);
    }
    exact->tails = tails_new(memory, wanted->derivatives);
    exact->imaginary_tails = wanted->is_complex ? tails_new(memory, wanted->derivatives) : NULL;
    exact->y = request_open(wanted, exact->written);
    return enclosure_check_domain(exact->ends, exact->y, ends_rounded(wanted));
}

/* Toward the middle of each range, by unlike amounts, so that differences change too. */
static void nudge(reference *exact) {
    const request *planned = exact->about->wanted;
    for (slong i = 0; i < planned->parameter_count; i++) {
        const value_range range = value_range_of(planned->parameters[i].rounded_ends);
        const double value = exact->parameters[i];
        const double size = fmax(fabs(value), range.high / 2 - range.low / 2);
        const double shift = ldexp(size, 4 - (int)planned->type->precision) * (double)(2 * i + 1);
        exact->parameters[i] = value_nearest(
            planned->type, range, value < value_along(range, 0.5) ? value + shift : value - shift);
    }
}

status reference_open(reference *out, pool *memory, diag *log, const subject *about,
                      const double *parameters) {
    const slong count = about->wanted->parameter_count;
    *out = (reference){.about = about};
    for (slong i = 0; i < count; i++) {
        out->parameters[i] = parameters[i];
    }
    for (int tries = 1; try_to_open(out, memory, log) != STATUS_OK; tries++) {
        if (count == 0 || tries == NUDGE_TRIES) {
            break;
        }
        diag_forgive(log);
        nudge(out);
    }
    return log->status;
}

/* enclosure_value sums a series that ends exactly, and would add a root to the field for each x. */
static bool try_without_exact_sum(arb_t out, const reference *exact, double x, slong derivative,
                                  slong bits) {
    const bound centre = bound_of_double(x);
    const bound radius = bound_2exp(bound_ulp_exponent(exact->wanted.type, centre) - bits);
    const expansion_request wanted = {
        {SITE_CENTRE, AS_ARF(centre)}, AS_ARF(radius), derivative, bits + 8};
    pool scratch;
    pool_init(&scratch);
    expansion e;
    const bool is_found = enclosure_expand(&e, &scratch, exact->y, &wanted) == EXPAND_DONE &&
                          e.analytic && e.part_count == 1 &&
                          number_is_plainly_zero(e.parts->exponent) && e.parts->length > 0 &&
                          arb_rel_accuracy_bits(e.parts->coefficients) >= bits;
    if (is_found) {
        arb_set(out, e.parts->coefficients);
    }
    diag_forgive(field_log(exact->wanted.K));
    pool_clear(&scratch);
    return is_found;
}

/* Whether an end gives the limit at the singular point that lies next to it. The rule is that of
 * docs/spec.md, applied afresh to the end as it was written, so that a planner that applies it
 * wrongly is caught. */
static bool takes_limit(const reference *exact, int side, const number *input) {
    field *K = exact->wanted.K;
    const domain_end *end = &exact->ends[side];
    if (!end->singular && !end->irregular) {
        return false;
    }
    const int inward = side == 0 ? 1 : -1;
    const int written = number_compare(K, exact->written[side], end->position);
    const bool is_reached = written != inward || number_compare(K, input, end->position) != inward;
    return written == 0 || (is_reached && !end->analytic);
}

status reference_value_to(arb_t out, const reference *exact, double x, slong derivative,
                          slong bits) {
    field *K = exact->wanted.K;
    const value_range domain = exact->about->domain;
    if (exact->wanted.type->type == TYPE_FIXED) {
        x = fmin(fmax(x, domain.low), domain.high);
    }
    const bool is_infinite_end = isinf(x) && exact->written[x > 0] == NULL;
    if (field_status(K) != STATUS_OK || !(value_is_in(domain, x) || is_infinite_end)) {
        arb_indeterminate(out);
        return field_status(K);
    }
    enclosure_renew_budget(exact->y);
    const format *output = exact->wanted.output;
    const slong floor = format_step_exponent(output) + output->precision - bits;
    if (is_infinite_end) {
        return enclosure_limit(out, exact->y, x > 0, derivative, bits, floor);
    }
    const bound at = bound_of_double(x);
    const number *input = number_arf(K, AS_ARF(at));
    const int side = x == domain.high;
    if (x == domain.low || x == domain.high) {
        const number *where = takes_limit(exact, side, input) ? exact->ends[side].position : input;
        return enclosure_value_within(out, exact->y, where, derivative, bits, floor);
    }
    if (exact->wanted.solution != NULL && exact->wanted.solution->ends &&
        value_is_in(exact->about->core, x) &&
        try_without_exact_sum(out, exact, x, derivative, bits)) {
        return STATUS_OK;
    }
    return enclosure_value_within(out, exact->y, input, derivative, bits, floor);
}

status reference_value(arb_t out, const reference *exact, double x, slong derivative) {
    const slong bits = exact->wanted.output->precision + EXTRA_BITS;
    const status result = reference_value_to(out, exact, x, derivative, bits);
    if (result == STATUS_OK && exact->wanted.saturates) {
        format_saturate(out, exact->wanted.output);
    }
    return result;
}

reference reference_imaginary_part(const reference *exact) {
    reference part = *exact;
    part.y = enclosure_imaginary_part(exact->y);
    part.tails = exact->imaginary_tails;
    return part;
}

status reference_complex_value(acb_t out, const reference *exact, double x, slong derivative) {
    acb_zero(out);
    const status result = reference_value(acb_realref(out), exact, x, derivative);
    if (result != STATUS_OK || !exact->wanted.is_complex) {
        return result;
    }
    const reference imaginary = reference_imaginary_part(exact);
    return reference_value(acb_imagref(out), &imaginary, x, derivative);
}
