/* The rules for the steps of a fixed-point kernel: docs/proof/fixed-point.md. */
#include "program/rules.h"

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

static scaling held_by(const rule_input *in, slong operand) {
    return in->steps[in->at->operands[operand]].held;
}

static bool takes_words(const rule_input *in, slong result_words) {
    return held_by(in, 0).bits <= FIXED_BITS && held_by(in, 1).bits <= FIXED_BITS &&
           in->at->held.bits <= result_words * FIXED_BITS;
}

estimate rule_fixed_add(const rule_input *in) {
    const scaling held = in->at->held;
    if (!takes_words(in, 1) || held.fraction != held_by(in, 0).fraction ||
        held.fraction != held_by(in, 1).fraction) {
        return estimate_unknown();
    }
    return within_width(held, interval_add(in->a->value, in->b->value),
                        interval_add(in->a->drift, in->b->drift));
}

/* Rule "product": (a + da)(b + db) - ab = da (b + db) + a db. */
estimate rule_fixed_mul(const rule_input *in) {
    const estimate *a = in->a;
    const estimate *b = in->b;
    if (!takes_words(in, 2) ||
        in->at->held.fraction != held_by(in, 0).fraction + held_by(in, 1).fraction) {
        return estimate_unknown();
    }
    const interval drift = interval_add(interval_mul(a->drift, interval_add(b->value, b->drift)),
                                        interval_mul(a->value, b->drift));
    return within_width(in->at->held, interval_mul(a->value, b->value), drift);
}

/* Rule "shift": it drops less than one new step, and a whole number of old ones. */
estimate rule_fixed_shift(const rule_input *in) {
    const scaling held = in->at->held;
    const scaling from = held_by(in, 0);
    const step *amount = &in->steps[in->at->operands[1]];
    const slong shift = from.fraction - held.fraction;
    if (amount->op != OP_INTEGER || amount->integer != shift || held.bits > FIXED_BITS ||
        shift < 0 || shift >= FLINT_MAX(from.bits, FIXED_BITS)) {
        return estimate_unknown();
    }
    const bound dropped = up_sub(bound_2exp(-held.fraction), bound_2exp(-from.fraction));
    return within_width(held, in->a->value,
                        interval_add(in->a->drift, (interval){bound_neg(dropped), bound_si(0)}));
}
