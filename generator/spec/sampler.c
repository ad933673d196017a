/* Takes the plan's enclosure, or resolves the solution again with its parameters fixed. */
#include "spec/sampler.h"

#include "plan/ends.h"
#include "spec/resolve.h"

/* Away from a limit, a value may be tiny because a zero is just beside its input. */
enum { VALUE_ZERO_BITS = 1000 };

void sampler_between(arf_t out, const arf_srcptr ends[2], slong numerator, slong scale) {
    arf_sub(out, ends[1], ends[0], ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_mul_si(out, out, numerator, ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_mul_2exp_si(out, out, -scale);
    arf_add(out, out, ends[0], ARF_PREC_EXACT, ARF_RND_NEAR);
}

/* Each goes to `sixteenths` of the way up its range. */
static spec_solution with_values(pool *memory, const spec_solution *given, const request *wanted,
                                 slong sixteenths) {
    spec_solution fixed = *given;
    fixed.parameters = POOL_NEW(memory, spec_parameter, given->parameter_count);
    arf_ptr value = pool_arf(memory, 1);
    const parameter *range = wanted->parameters;
    for (size_t i = 0; i < given->parameter_count; i++) {
        fixed.parameters[i] = given->parameters[i];
        if (given->parameters[i].value == NULL) {
            sampler_between(value, range++->rounded_ends, sixteenths, 4);
            format_round(value, wanted->type, value, ARF_RND_NEAR);
            fixed.parameters[i].value = format_decimal(memory, wanted->type, value);
        }
    }
    return fixed;
}

static bool try_open(sampler *s, pool *memory) {
    request *wanted = &s->wanted;
    if (spec_resolve(wanted, NULL, memory, diag_new(memory), &s->given) != STATUS_OK) {
        return false;
    }
    const interval ends = ends_core(wanted);
    for (int end = 0; end < 2; end++) {
        if (wanted->ends[end] == NULL) {
            wanted->rounded_ends[end] = bound_keep(memory, end == 0 ? ends.low : ends.high);
            wanted->ends[end] = number_arf(wanted->K, wanted->rounded_ends[end]);
        }
    }
    const rounded_end *rounded = ends_by_rounding(wanted->K, wanted->type, ends);
    s->y = request_open(wanted, wanted->ends);
    s->inputs[0] = wanted->rounded_ends[0];
    s->inputs[1] = wanted->rounded_ends[1];
    return enclosure_check_domain(s->ends, s->y, rounded) == STATUS_OK;
}

sampler *sampler_open(pool *memory, const spec_solution *given, const request *wanted) {
    /* The middle is often 0, where a family says little. The conditions may fail at any value. */
    static const slong SIXTEENTHS[] = {12, 11};
    sampler *s = POOL_NEW(memory, sampler, 1);
    for (int i = 0; i < (wanted->parameter_count > 0 ? 2 : 1); i++) {
        s->given = with_values(memory, given, wanted, SIXTEENTHS[i]);
        if (try_open(s, memory)) {
            return s;
        }
    }
    return NULL;
}

sampler *sampler_of_plan(pool *memory, const spec_solution *given, const plan *made) {
    const request *wanted = made->request;
    if (made->enclosed == NULL) {
        return sampler_open(memory, given, wanted);
    }
    sampler *s = POOL_NEW(memory, sampler, 1);
    *s = (sampler){.given = *given,
                   .wanted = *wanted,
                   .y = made->enclosed,
                   .folded = made->folded,
                   .inputs = {wanted->rounded_ends[0], wanted->rounded_ends[1]}};
    if (s->folded != SYMMETRY_NONE) {
        s->inputs[0] = pool_arf(memory, 1);
        s->inputs[1] = bound_keep(memory, interval_most(interval_between(wanted->rounded_ends)));
    }
    enclosure_renew_budget(s->y);
    return enclosure_check_domain(s->ends, s->y, NULL) == STATUS_OK ? s : NULL;
}

bool sampler_takes_limit(const sampler *s, int end) {
    return (s->ends[end].singular || s->ends[end].irregular) && !s->ends[end].stops_short;
}

static bool part_at(arb_t out, const sampler *s, enclosure *y, const arf_t x, slong bits) {
    field *K = s->wanted.K;
    if (arf_is_inf(x)) {
        const status found = enclosure_limit(out, y, arf_sgn(x) > 0, 0, bits, -SAMPLER_ZERO_BITS);
        diag_forgive(field_log(K));
        return found == STATUS_OK;
    }
    const number *at = number_arf(K, x);
    slong floor = -VALUE_ZERO_BITS;
    for (int end = 0; end < 2; end++) {
        if (sampler_takes_limit(s, end) && arf_equal(x, s->inputs[end])) {
            at = s->ends[end].position;
            floor = -SAMPLER_ZERO_BITS;
        }
    }
    const bool is_found = enclosure_value_within(out, y, at, 0, bits, floor) == STATUS_OK;
    diag_forgive(field_log(K));
    return is_found;
}

static bool value_at(acb_t out, const sampler *s, const arf_t x, slong bits) {
    enclosure *imaginary = enclosure_imaginary_part(s->y);
    acb_zero(out);
    return part_at(acb_realref(out), s, s->y, x, bits) &&
           (imaginary == NULL || part_at(acb_imagref(out), s, imaginary, x, bits));
}

bool sampler_value(acb_t out, const sampler *s, const arf_t x, slong bits) {
    if (s->folded == SYMMETRY_NONE || arf_sgn(x) >= 0) {
        return value_at(out, s, x, bits);
    }
    arf_t mirrored;
    arf_init(mirrored);
    arf_neg(mirrored, x);
    const bool is_found = value_at(out, s, mirrored, bits);
    if (s->folded == SYMMETRY_ODD) {
        acb_neg(out, out);
    }
    arf_clear(mirrored);
    return is_found;
}
