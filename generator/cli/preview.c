/* The values come from the equation, and not from the generated code. */
#include "cli/preview.h"

#include "cli/digits.h"
#include "plan/ends.h"
#include "spec/sampler.h"

enum { SHOWN_DIGITS = 6, VALUE_BITS = 48 };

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
    arb_ptr value = pool_arb(&scratch, 1);
    for (slong i = 0; y != NULL && i < PREVIEW_POINTS; i++) {
        choose_input(x, wanted, i);
        out.points[out.count].x = format_decimal(memory, wanted->type, x);
        const bool is_found = sampler_value(value, y, x, VALUE_BITS);
        if (is_found && wanted->saturates) {
            format_saturate(value, wanted->output);
        }
        out.points[out.count].value = is_found ? value_text(memory, value) : NULL;
        out.count += out.points[out.count].value != NULL;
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
