/* The rules for the steps of a fixed-point kernel: docs/proof/fixed-point.md. */
#include "kernel/estimate.h"

/* The least integer of the width is left out, so that any value can be negated. */
static bool fits(scaling held, bound size) {
    return bound_exponent(size) < held.bits - held.fraction;
}

static estimate within_width(scaling held, interval value, interval drift) {
    if (!fits(held, interval_most(interval_add(value, drift)))) {
        return estimate_unknown();
    }
    estimate result = estimate_exact(value);
    result.drift = drift;
    result.error = interval_most(drift);
    return result;
}

estimate estimate_stored(const step *load, const constant *entry) {
    if (!arf_is_finite(entry->hi) || !arf_is_int_2exp_si(entry->hi, -load->held.fraction) ||
        load->held.bits > FIXED_BITS) {
        return estimate_unknown();
    }
    const interval ideal = interval_of_ball(entry->ideal);
    const interval stored = {bound_of(entry->hi, ARF_RND_FLOOR), bound_of(entry->hi, ARF_RND_CEIL)};
    estimate result = estimate_exact(ideal);
    result.drift = interval_add(stored, interval_neg(ideal));
    result.error = interval_most(result.drift);
    return fits(load->held, interval_most(stored)) ? result : estimate_unknown();
}

/* Rule "product": (a + da)(b + db) - ab = da (b + db) + a db. */
static estimate multiply(scaling held, const estimate *a, const estimate *b) {
    const interval drift = interval_add(interval_mul(a->drift, interval_add(b->value, b->drift)),
                                        interval_mul(a->value, b->drift));
    return within_width(held, interval_mul(a->value, b->value), drift);
}

/* Rule "shift": it drops less than one new step, and a whole number of old ones. */
static estimate rescale(scaling held, scaling from, const estimate *a) {
    const slong shift = from.fraction - held.fraction;
    if (shift < 0 || shift >= FLINT_MAX(from.bits, FIXED_BITS)) {
        return estimate_unknown();
    }
    const bound dropped = up_sub(bound_2exp(-held.fraction), bound_2exp(-from.fraction));
    return within_width(held, a->value,
                        interval_add(a->drift, (interval){bound_neg(dropped), bound_si(0)}));
}

estimate estimate_integer(const kernel *code, const step *next, const estimate *earlier) {
    if (next->op != OP_RESCALE && next->op != OP_MUL && next->op != OP_ADD) {
        return estimate_unknown();
    }
    const step_id second = next->operands[opcode_arity(next->op) - 1];
    const estimate *a = &earlier[next->operands[0]];
    const estimate *b = &earlier[second];
    const scaling of_a = code->steps[next->operands[0]].held;
    const scaling of_b = code->steps[second].held;
    const scaling held = next->held;
    if (!estimate_is_known(a) || !estimate_is_known(b) ||
        held.bits > (next->op == OP_MUL ? 2 : 1) * (slong)FIXED_BITS) {
        return estimate_unknown();
    }
    if (next->op == OP_RESCALE) {
        return rescale(held, of_a, a);
    }
    if (of_a.bits > FIXED_BITS || of_b.bits > FIXED_BITS) {
        return estimate_unknown();
    }
    if (next->op == OP_MUL && held.fraction == of_a.fraction + of_b.fraction) {
        return multiply(held, a, b);
    }
    if (next->op == OP_ADD && held.fraction == of_a.fraction && held.fraction == of_b.fraction) {
        return within_width(held, interval_add(a->value, b->value),
                            interval_add(a->drift, b->drift));
    }
    return estimate_unknown();
}
