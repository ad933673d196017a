/* The rules for the steps of a fixed-point kernel: docs/proof/fixed-point.md. */
#include "program/rules.h"

static interval limits_of(scaling held) {
    const slong size = WORD(1) << (held.bits - 1);
    return (interval){bound_scale(bound_si(-size), -held.fraction),
                      bound_scale(bound_si(size - 1), -held.fraction)};
}

static bool is_within(interval a, interval limits) {
    return interval_holds(limits, a.low) && interval_holds(limits, a.high);
}

/* The least integer of the width is left out, so that any value can be negated. */
static bool fits(scaling held, bound size) {
    return bound_exponent(size) < held.bits - held.fraction;
}

static estimate with_error(interval value, interval signed_error) {
    estimate result = estimate_exact(value);
    result.signed_error = signed_error;
    result.error = interval_most(signed_error);
    return result;
}

static estimate within_width(scaling held, interval value, interval signed_error) {
    return fits(held, interval_most(interval_add(value, signed_error)))
               ? with_error(value, signed_error)
               : estimate_unknown();
}

estimate estimate_stored(const step *load, const constant *entry) {
    if (!arf_is_finite(entry->hi) || !arf_is_int_2exp_si(entry->hi, -load->held.fraction) ||
        load->held.bits > FIXED_BITS) {
        return estimate_unknown();
    }
    const interval ideal = interval_of_ball(entry->ideal);
    const interval stored = {bound_of(entry->hi, ARF_RND_FLOOR), bound_of(entry->hi, ARF_RND_CEIL)};
    if (!is_within(stored, limits_of(load->held))) {
        return estimate_unknown();
    }
    return with_error(ideal, interval_add(stored, interval_neg(ideal)));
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

static bool is_sum(const rule_input *in) {
    const slong fraction = in->at->held.fraction;
    return is_in_words(in) && fraction == held_by(in, 0).fraction &&
           fraction == held_by(in, 1).fraction;
}

estimate rule_fixed_add(const rule_input *in) {
    if (!is_sum(in)) {
        return estimate_unknown();
    }
    return within_width(in->at->held, interval_add(in->a->value, in->b->value),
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
    const slong zeros = in->steps[in->at->operands[0]].op == OP_INPUT ? in->zero_bits : 0;
    const interval dropped = shift_error(from.fraction - FLINT_MIN(zeros, shift), held.fraction);
    return within_width(held, in->a->value, interval_add(in->a->signed_error, dropped));
}

estimate rule_fixed_shift(const rule_input *in) {
    return shifted(in, FIXED_BITS);
}

estimate rule_long_shift(const rule_input *in) {
    return shifted(in, 2 * (slong)FIXED_BITS);
}

/* Clamping keeps the order of two numbers and does not move them apart, so clamp(v + d) - clamp(v)
 * lies between 0 and d. */
static estimate clamped(scaling held, interval value, interval signed_error) {
    return with_error(interval_clamp(value, limits_of(held)),
                      interval_hull(signed_error, interval_point(bound_si(0))));
}

estimate rule_saturate(const rule_input *in) {
    const scaling held = in->at->held;
    if (held.bits != NARROW_BITS || held_by(in, 0).bits > FIXED_BITS ||
        held.fraction != held_by(in, 0).fraction) {
        return estimate_unknown();
    }
    return clamped(held, in->a->value, in->a->signed_error);
}

estimate rule_saturated_sum(const rule_input *in) {
    if (!is_sum(in)) {
        return estimate_unknown();
    }
    return clamped(in->at->held, interval_add(in->a->value, in->b->value),
                   interval_add(in->a->signed_error, in->b->signed_error));
}

/* Only a kernel that saturates may clamp, or give the least value, which cannot be negated. */
estimate estimate_fixed_result(const program *code, const estimate *last) {
    const step *at = &code->steps[code->count - 1];
    const scaling output = {code->output->precision, -format_step_exponent(code->output)};
    if (at->kind != KIND_FIXED || at->held.bits > FIXED_BITS ||
        at->held.fraction != output.fraction || !estimate_is_known(last)) {
        return estimate_unknown();
    }
    for (const step *other = code->steps; other <= at; other++) {
        const bool clamps = other->op == OP_SATURATE || other->op == OP_SATURATED_SUM;
        if (clamps && !(code->saturates && other == at && at->held.bits == output.bits)) {
            return estimate_unknown();
        }
    }
    if (!code->saturates) {
        return within_width(output, last->value, last->signed_error);
    }
    const bool is_held =
        at->held.bits <= output.bits ||
        is_within(interval_add(last->value, last->signed_error), limits_of(output));
    return is_held ? clamped(output, last->value, last->signed_error) : estimate_unknown();
}
