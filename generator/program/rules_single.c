/* The rules for steps on singles, with the cases in which a step is exact. The names of the rules
 * are those of docs/proof/rounding.md. */
#include "program/rules.h"

/* The computed value is the ideal one, and is a float. */
static bool is_exact(const estimate *a) {
    return a->order == 0 && !a->is_bare && bound_is_zero(a->error) && bound_is_zero(a->underflow);
}

/* An exact value is a multiple of 2 to this power. */
static slong grain(const format *type, const estimate *a) {
    const bound least = interval_least(a->value);
    if (interval_is_point(a->value) && !bound_is_zero(least)) {
        return bound_exponent(least) - bound_bits(least);
    }
    return bound_ulp_exponent(type, least);
}

static bool is_power_of_two(const estimate *a) {
    return is_exact(a) && interval_is_point(a->value) && bound_bits(a->value.low) == 1;
}

static estimate negated(const estimate *a) {
    estimate result = *a;
    result.value = interval_neg(a->value);
    return result;
}

/* Rule "small term": a sum is never further from a float than its smaller term is from 0. */
static void cap_rounding(scale *box, estimate *sum, const estimate *term) {
    const slong lower = bound_exponent(interval_most(term->value)) +
                        bound_exponent(scale_unit(box, term->order - sum->order).high) - 2;
    if (lower > bound_exponent(sum->error)) {
        return;
    }
    const estimate same_unit = estimate_rebase(box, term, sum->order);
    const bound size = up_add(interval_most(same_unit.value), same_unit.error);
    const bound capped = up_add(sum->error_before, size);
    if (bound_less(capped, sum->error)) {
        sum->error = capped;
        sum->underflow = up_add(sum->underflow, term->underflow);
    }
}

static estimate add(scale *box, const estimate *a, const estimate *b) {
    const format *type = box->type;
    const estimate exact = estimate_sum(box, a, b);
    estimate result = estimate_round(box, exact, false);
    /* Rule "exact sum": a multiple of 2^g below 2^(g + precision) is a float. */
    if (is_exact(a) && is_exact(b) && !result.may_overflow &&
        bound_exponent(interval_most(exact.value)) <=
            FLINT_MIN(grain(type, a), grain(type, b)) + type->precision) {
        return exact;
    }
    cap_rounding(box, &result, a);
    cap_rounding(box, &result, b);
    return result;
}

/* Rule "scaling": a float times a power of two is exact, unless it leaves the normal range. */
static estimate rescale(scale *box, const estimate *a, const estimate *factor) {
    const estimate exact = estimate_product(box, a, factor);
    const bound size = interval_most(factor->value);
    estimate result = estimate_round(box, exact, bound_less(size, bound_si(1)));
    result.error = exact.error;
    result.is_bare = result.may_overflow || !bound_is_zero(result.last_underflow);
    if (!result.is_bare) {
        result.underflow = exact.underflow;
    }
    const bool was_normal = bound_exponent(estimate_least(box, a)) > box->type->min_exponent + 1;
    if (a->last != ROUNDED_NEVER && was_normal) {
        result.last = ROUNDED_TWICE;
        result.error_before = up_mul(a->error_before, size);
    }
    return result;
}

estimate rule_neg(const rule_input *in) {
    return negated(in->a);
}

estimate rule_abs(const rule_input *in) {
    estimate result = *in->a;
    result.value = interval_abs(result.value);
    return result;
}

estimate rule_flip(const rule_input *in) {
    if (!bound_is_zero(estimate_least(in->box, in->b))) {
        return bound_is_negative(in->b->value.low) ? negated(in->a) : *in->a;
    }
    /* The sign of a zero is not tracked. */
    return bound_is_zero(estimate_most(in->box, in->a)) ? *in->a : estimate_unknown();
}

estimate rule_add(const rule_input *in) {
    return add(in->box, in->a, in->b);
}

estimate rule_sub(const rule_input *in) {
    const estimate opposite = negated(in->b);
    return add(in->box, in->a, &opposite);
}

/* How many bits a high half has. */
static slong half_bits(const format *type) {
    return type->precision / 2;
}

/* Rule "short product": a float of few bits times a high half is a float, unless it leaves the
 * normal range. */
static bool is_short_product(const rule_input *in) {
    const format *type = in->box->type;
    const slong spare = type->precision - half_bits(type);
    if (in->steps[in->at->operands[1]].op != OP_HIGH_HALF || !is_exact(in->a) ||
        !interval_is_point(in->a->value) || bound_bits(in->a->value.low) > spare) {
        return false;
    }
    const bound size = interval_most(in->a->value);
    const bound least = down_mul(size, estimate_least(in->box, in->b));
    const bound most = up_mul(size, estimate_most(in->box, in->b));
    return bound_exponent(most) < type->max_exponent &&
           (bound_is_zero(most) || grain(type, in->a) + spare >= 0 ||
            bound_exponent(least) > type->min_exponent);
}

estimate rule_mul(const rule_input *in) {
    if (is_short_product(in)) {
        return estimate_product(in->box, in->a, in->b);
    }
    if (is_power_of_two(in->a) || is_power_of_two(in->b)) {
        return is_power_of_two(in->b) ? rescale(in->box, in->a, in->b)
                                      : rescale(in->box, in->b, in->a);
    }
    estimate result = estimate_round(in->box, estimate_product(in->box, in->a, in->b), true);
    result.is_bare = true;
    return result;
}

estimate rule_div(const rule_input *in) {
    return estimate_round(in->box, estimate_quotient(in->box, in->a, in->b), true);
}

estimate rule_muladd(const rule_input *in) {
    const estimate product = rule_mul(in);
    return product.may_overflow ? estimate_unknown() : add(in->box, &product, in->c);
}

/* What OP_NEAREST computes; NaN if a sum overflows. */
static bound nearest_multiple(const format *type, bound a, bound shift) {
    arf_t sum;
    arf_init(sum);
    arf_add(sum, AS_ARF(a), AS_ARF(shift), type->precision, ARF_RND_NEAR);
    const bool fits = arf_cmpabs_2exp_si(sum, type->max_exponent) < 0;
    arf_sub(sum, sum, AS_ARF(shift), type->precision, ARF_RND_NEAR);
    const bound result = fits && arf_cmpabs_2exp_si(sum, type->max_exponent) < 0
                             ? bound_of(sum, ARF_RND_NEAR)
                             : bound_nan();
    arf_clear(sum);
    return result;
}

/* Rule "nearest": it never falls as a rises, so it is known where the ends agree. */
estimate rule_nearest(const rule_input *in) {
    const format *type = in->box->type;
    if (!is_exact(in->a) || !is_exact(in->b) || !interval_is_point(in->b->value)) {
        return estimate_unknown();
    }
    const bound low = nearest_multiple(type, in->a->value.low, in->b->value.low);
    const bound high = nearest_multiple(type, in->a->value.high, in->b->value.low);
    return bound_equal(low, high) && !bound_is_nan(low) ? estimate_exact(interval_point(low))
                                                        : estimate_unknown();
}

/* Rule "halves": in the unit of a, how far its high half can be from its ideal value. It is
 * infinite unless a is a float well short of overflow. */
static bound half_gap(scale *box, const estimate *a) {
    const format *type = box->type;
    if (a->is_bare || bound_exponent(estimate_most(box, a)) >= type->max_exponent) {
        return bound_infinity();
    }
    const bound unit = scale_unit(box, a->order).low;
    const bound error = up_add(a->error, up_div(a->underflow, unit));
    const bound size = up_add(interval_most(a->value), error);
    const slong bits = half_bits(type);
    const bound subnormal = up_div(bound_2exp(type->min_exponent - bits), unit);
    return up_add(error, bound_min(size, bound_max(bound_scale(size, -bits), subnormal)));
}

estimate rule_high_half(const rule_input *in) {
    const bound gap = half_gap(in->box, in->a);
    if (!bound_is_finite(gap)) {
        return estimate_unknown();
    }
    estimate result = estimate_exact(interval_widen(in->a->value, gap));
    result.order = in->a->order;
    return result;
}

estimate rule_low_half(const rule_input *in) {
    const step *high = &in->steps[in->at->operands[1]];
    const bound gap = half_gap(in->box, in->a);
    if (high->op != OP_HIGH_HALF || high->operands[0] != in->at->operands[0] ||
        !bound_is_finite(gap)) {
        return estimate_unknown();
    }
    estimate result = estimate_exact((interval){bound_neg(gap), gap});
    result.order = in->a->order;
    result.error = in->a->error;
    result.underflow = in->a->underflow;
    return result;
}
