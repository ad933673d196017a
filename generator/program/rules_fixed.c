/* The rules for the steps of a fixed-point kernel: docs/proof/fixed-point.md. */
#include "program/rules.h"

/* The least integer of the width is left out, so that any value can be negated. */
static bool fits(scaling held, bound size) {
    return bound_exponent(size) < held.bits - held.fraction;
}

static estimate within_width(scaling held, interval value, interval signed_error) {
    if (!fits(held, interval_most(interval_add(value, signed_error)))) {
        return estimate_unknown();
    }
    estimate result = estimate_exact(value);
    result.signed_error = signed_error;
    result.error = interval_most(signed_error);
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
    result.signed_error = interval_add(stored, interval_neg(ideal));
    result.error = interval_most(result.signed_error);
    return fits(load->held, interval_most(stored)) ? result : estimate_unknown();
}

static scaling held_by(const rule_input *in, slong operand) {
    return in->steps[in->at->operands[operand]].held;
}

static slong operand_bits(const rule_input *in) {
    return FLINT_MAX(held_by(in, 0).bits, held_by(in, 1).bits);
}

/* C then computes in 32 bits, even where an int has 16. */
static bool is_in_words(const rule_input *in) {
    return operand_bits(in) == FIXED_BITS && in->at->held.bits == FIXED_BITS;
}

estimate rule_fixed_add(const rule_input *in) {
    const scaling held = in->at->held;
    if (!is_in_words(in) || held.fraction != held_by(in, 0).fraction ||
        held.fraction != held_by(in, 1).fraction) {
        return estimate_unknown();
    }
    return within_width(held, interval_add(in->a->value, in->b->value),
                        interval_add(in->a->signed_error, in->b->signed_error));
}

/* A shift drops less than one new step, and a whole number of old ones. */
static interval shift_error(slong from, slong to) {
    return (interval){bound_neg(up_sub(bound_2exp(-to), bound_2exp(-from))), bound_si(0)};
}

/* (a + da)(b + db) - ab = da (b + db) + a db. The product then loses its lowest `shift` bits. */
static estimate product(const rule_input *in, slong bits, slong shift) {
    const estimate *a = in->a;
    const estimate *b = in->b;
    const scaling held = in->at->held;
    const slong fraction = held_by(in, 0).fraction + held_by(in, 1).fraction;
    if (operand_bits(in) != FIXED_BITS || held.bits != bits || held.fraction != fraction - shift) {
        return estimate_unknown();
    }
    const interval signed_error =
        interval_add(interval_mul(a->signed_error, interval_add(b->value, b->signed_error)),
                     interval_mul(a->value, b->signed_error));
    return within_width(held, interval_mul(a->value, b->value),
                        interval_add(signed_error, shift_error(fraction, held.fraction)));
}

estimate rule_fixed_mul(const rule_input *in) {
    return product(in, FIXED_BITS, 0);
}

estimate rule_long_product(const rule_input *in) {
    return product(in, 2 * (slong)FIXED_BITS, 0);
}

estimate rule_high_product(const rule_input *in) {
    return product(in, FIXED_BITS, FIXED_BITS);
}

static estimate shifted(const rule_input *in, slong bits) {
    const scaling held = in->at->held;
    const scaling from = held_by(in, 0);
    const step *amount = &in->steps[in->at->operands[1]];
    const slong shift = from.fraction - held.fraction;
    if (amount->op != OP_INTEGER || amount->integer != shift || from.bits != bits ||
        held.bits != FIXED_BITS || shift < 0 || shift >= bits) {
        return estimate_unknown();
    }
    return within_width(
        held, in->a->value,
        interval_add(in->a->signed_error, shift_error(from.fraction, held.fraction)));
}

estimate rule_fixed_shift(const rule_input *in) {
    return shifted(in, FIXED_BITS);
}

estimate rule_long_shift(const rule_input *in) {
    return shifted(in, 2 * (slong)FIXED_BITS);
}
