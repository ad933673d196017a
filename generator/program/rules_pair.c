/* The rules for calls into runtime/: the error that the operands bring, plus the call's own from
 * runtime_bounds.h. The names of the rules are those of docs/proof/rounding.md. */
#include "program/rules.h"

#include "program/runtime_bounds.h"

typedef struct {
    bound relative;
    bound absolute;
} call_error;

static call_error error_of(const format *type, opcode op) {
    arf_t relative;
    arf_t absolute;
    arf_init(relative);
    arf_init(absolute);
    runtime_error(relative, absolute, type, op);
    const call_error result = {bound_of(relative, ARF_RND_UP), bound_of(absolute, ARF_RND_UP)};
    arf_clear(relative);
    arf_clear(absolute);
    return result;
}

static bool is_within_limit(scale *box, opcode op, const estimate *a) {
    return estimate_is_known(a) &&
           bound_exponent(estimate_most(box, a)) <= runtime_limit(box->type, op);
}

/* Adds `relative` times the computed size of `size` to the error of `result`. */
static void charge(scale *box, estimate *result, bound relative, const estimate *size) {
    const estimate same_unit = estimate_rebase(box, size, result->order);
    const bound in_units = up_add(interval_most(same_unit.value), same_unit.error);
    result->error = up_add(result->error, up_mul(relative, in_units));
    result->underflow = up_add(result->underflow, up_mul(relative, same_unit.underflow));
}

estimate rule_wide_sum(const rule_input *in) {
    scale *box = in->box;
    const opcode op = in->at->op;
    const estimate *a = in->a;
    const estimate *b = in->b;
    if (!is_within_limit(box, op, a) || !is_within_limit(box, op, b)) {
        return estimate_unknown();
    }
    const call_error own = error_of(box->type, op);
    estimate result = estimate_sum(box, a, b);
    charge(box, &result, own.relative, a);
    charge(box, &result, own.relative, b);
    result.underflow = up_add(result.underflow, own.absolute);
    return result;
}

/* A call whose own error is relative to its exact result. */
static estimate with_own_error(scale *box, opcode op, estimate exact) {
    if (!is_within_limit(box, op, &exact)) {
        return estimate_unknown();
    }
    const call_error own = error_of(box->type, op);
    estimate result = exact;
    charge(box, &result, own.relative, &exact);
    result.underflow = up_add(result.underflow, own.absolute);
    return result;
}

estimate rule_wide_product(const rule_input *in) {
    const opcode op = in->at->op;
    if (!is_within_limit(in->box, op, in->a) || !is_within_limit(in->box, op, in->b)) {
        return estimate_unknown();
    }
    return with_own_error(in->box, op, estimate_product(in->box, in->a, in->b));
}

estimate rule_reciprocal(const rule_input *in) {
    if (!is_within_limit(in->box, OP_RECIPROCAL, in->a)) {
        return estimate_unknown();
    }
    const estimate one = estimate_exact(interval_point(bound_si(1)));
    return with_own_error(in->box, OP_RECIPROCAL, estimate_quotient(in->box, &one, in->a));
}

estimate rule_high(const rule_input *in) {
    return estimate_round(in->box, *in->a, false);
}

static interval order_as_exponent(slong order) {
    return interval_point(up_div(bound_si(order), bound_si(ORDER_ONE)));
}

/* Rule "logarithm", with no rounding: |log(1 + d)| <= |d| / (1 - |d|). */
static estimate exact_log(scale *box, const estimate *a) {
    const bound error = up_add(a->error, up_div(a->underflow, scale_unit(box, a->order).low));
    const bound least = down_sub(a->value.low, error);
    if (bound_is_zero(least)) {
        return estimate_unknown();
    }
    const interval of_unit = interval_mul(order_as_exponent(a->order), interval_log(box->tau));
    estimate result = estimate_exact(interval_add(interval_log(a->value), of_unit));
    result.error = up_div(error, least);
    return result;
}

estimate rule_log(const rule_input *in) {
    return with_own_error(in->box, OP_LOG, exact_log(in->box, in->a));
}

/* Rule "power": b^c is exp(c log b), and exp(w) - 1 <= w + w^2 for w <= 1. */
static estimate exact_power(scale *box, const estimate *b, const estimate *c) {
    const estimate log_b = exact_log(box, b);
    const estimate exponent = estimate_product(box, c, &log_b);
    const bound drift = up_add(exponent.error, exponent.underflow);
    if (!estimate_is_known(&log_b) || c->order != 0 || bound_less(bound_si(1), drift) ||
        bound_less(bound_si(RUNTIME_MAX_POWER), estimate_most(box, c))) {
        return estimate_unknown();
    }
    const interval wanted = interval_mul(c->value, interval_point(bound_si(b->order)));
    const slong order = bound_integer(wanted.low, ARF_RND_NEAR);
    const interval left_over = interval_add(interval_mul(c->value, order_as_exponent(b->order)),
                                            order_as_exponent(-order));
    estimate result =
        estimate_exact(interval_exp(interval_add(interval_mul(c->value, interval_log(b->value)),
                                                 interval_mul(left_over, interval_log(box->tau)))));
    result.order = order;
    result.error = up_mul(result.value.high, up_add(drift, up_mul(drift, drift)));
    return result;
}

estimate rule_power(const rule_input *in) {
    scale *box = in->box;
    const estimate power = exact_power(box, in->b, in->c);
    if (!estimate_is_known(&power)) {
        return power;
    }
    const bound exponent = estimate_most(box, in->c);
    arf_t own;
    arf_init(own);
    runtime_power_error(own, box->type, AS_ARF(exponent));
    const estimate exact = estimate_product(box, in->a, &power);
    estimate result = exact;
    charge(box, &result, bound_of(own, ARF_RND_UP), &exact);
    arf_clear(own);
    result = estimate_round(box, result, true);
    result.last = ROUNDED_TWICE;
    return result;
}

/* Rule "wave": its slope is at most 1. */
estimate rule_wave(const rule_input *in) {
    scale *box = in->box;
    const opcode op = in->at->op;
    const estimate *a = in->a;
    if (!is_within_limit(box, op, a)) {
        return estimate_unknown();
    }
    const estimate angle = estimate_rebase(box, a, 0);
    estimate result = estimate_exact((op == OP_COS ? interval_cos : interval_sin)(angle.value));
    result.error = up_add(up_add(angle.error, angle.underflow), error_of(box->type, op).absolute);
    return result;
}
