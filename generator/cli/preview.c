/* The values come from the equation, and not from the generated code. */
#include "cli/preview.h"

#include "plan/ends.h"
#include "spec/digits.h"
#include "spec/sampler.h"

enum { SHOWN_DIGITS = 6, VALUE_BITS = 48, HIDDEN_BITS = 64 };

/* NULL for a ball that tells nothing. */
static const char *value_text(pool *memory, const arb_t value) {
    arf_srcptr middle = arb_midref(value);
    if (!arf_is_finite(middle)) {
        return format_decimal(memory, format_of(TYPE_DOUBLE), middle);
    }
    if (arb_contains_zero(value)) {
        return mag_cmp_2exp_si(arb_radref(value), -SAMPLER_ZERO_BITS) <= 0 ? "0" : NULL;
    }
    const char *digits = NULL;
    digits_of_ball(&digits, memory, value, SHOWN_DIGITS);
    return digits;
}

/* A part that is too small beside the other for any type to hold is 0. */
static const char *part_text(pool *memory, const arb_t part, const arb_t other) {
    mag_ptr size = pool_mag(memory, 2);
    arb_get_mag(size, part);
    mag_mul_2exp_si(size, size, HIDDEN_BITS);
    arb_get_mag_lower(size + 1, other);
    return arb_is_finite(other) && mag_cmp(size, size + 1) < 0 ? "0" : value_text(memory, part);
}

/* False if some part has no digits. */
static bool find_digits(complex_digits *out, pool *memory, const sampler *y, const arf_t x) {
    const request *wanted = &y->wanted;
    acb_ptr value = pool_acb(memory, 1);
    const slong bits = VALUE_BITS + (wanted->is_complex ? HIDDEN_BITS : 0);
    if (!sampler_value(value, y, x, bits)) {
        return false;
    }
    if (wanted->saturates) {
        format_saturate(acb_realref(value), wanted->output);
    }
    out->re = part_text(memory, acb_realref(value), acb_imagref(value));
    out->im = wanted->is_complex ? part_text(memory, acb_imagref(value), acb_realref(value)) : NULL;
    return out->re != NULL && (out->im != NULL || !wanted->is_complex);
}

/* An end or the middle. That of an unbounded domain is 1 or -1, or else twice its finite end. */
static void choose_input(arf_t out, const request *wanted, slong index) {
    const interval inputs = ends_inputs(wanted);
    if (interval_is_finite(inputs)) {
        sampler_between(out, wanted->rounded_ends, index, 1);
        format_round(out, wanted->type, out, ARF_RND_NEAR);
        return;
    }
    const interval core = ends_core(wanted);
    const bound middle =
        bound_is_finite(inputs.high)
            ? bound_max(bound_min(bound_si(-1), bound_scale(core.high, 1)), core.low)
            : bound_min(bound_max(bound_si(1), bound_scale(core.low, 1)), core.high);
    arf_set(out, AS_ARF(index == 1 ? middle : index == 0 ? inputs.low : inputs.high));
}

preview preview_of(const spec_solution *given, const plan *made) {
    const request *wanted = made->request;
    pool *memory = field_pool(wanted->K);
    pool scratch;
    pool_init(&scratch);
    preview out = {0};
    const sampler *y = sampler_of_plan(&scratch, given, made);
    arf_ptr x = pool_arf(&scratch, 1);
    for (slong i = 0; y != NULL && i < PREVIEW_POINTS; i++) {
        choose_input(x, wanted, i);
        out.points[out.count].x = format_decimal(memory, wanted->type, x);
        out.count += find_digits(&out.points[out.count].value, memory, y, x);
    }
    definition *parameters = POOL_NEW(memory, definition, given->parameter_count);
    for (size_t i = 0; y != NULL && i < given->parameter_count; i++) {
        parameters[i] = (definition){given->parameters[i].name,
                                     pool_format(memory, "%s", y->given.parameters[i].value)};
    }
    out.parameters = parameters;
    pool_clear(&scratch);
    return out;
}
