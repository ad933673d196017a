/* The rules for calls into runtime/: the error that the operands bring, plus the call's own from
 * runtime_bounds.h. The names of the rules are those of docs/proof/rounding.md. */
#include "program/rules.h"

#include "program/runtime_bounds.h"

enum { NEGLIGIBLE_BITS = 20 };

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

/* The whole error, that of underflow included, in the estimate's unit. */
static bound error_in_units(scale *box, const estimate *a) {
    return up_add(a->error, up_div(a->underflow, scale_unit(box, a->order).low));
}

/* Rule "logarithm", with no rounding: |log(1 + d)| <= |d| / (1 - |d|). */
static estimate exact_log(scale *box, const estimate *a) {
    const bound error = error_in_units(box, a);
    const bound least = down_sub(a->value.low, error);
    if (bound_is_zero(least) || order_has_factor(a->order)) {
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

/* Its absolute error comes from no underflow, so it may be measured in the unit. */
estimate rule_pair_log(const rule_input *in) {
    const estimate exact = exact_log(in->box, in->a);
    const call_error own = error_of(in->box->type, OP_PAIR_LOG);
    estimate result = exact;
    charge(in->box, &result, own.relative, &exact);
    result.error = up_add(result.error, own.absolute);
    return result;
}

/* Rule "exponential", for an exponent with the error `drift`: exp(w) - 1 <= w + w^2 for w <= 1. */
static estimate exponential(interval exponent, bound drift) {
    if (!bound_less(drift, bound_si(1))) {
        return estimate_unknown();
    }
    estimate result = estimate_exact(interval_exp(exponent));
    result.error = up_mul(result.value.high, up_add(drift, up_mul(drift, drift)));
    return result;
}

/* The components of a complex result have one exponential, and so one unit. */
static slong exponential_order(scale *box, const estimate *exponent, interval size) {
    if (box->exponent != exponent) {
        box->exponent = exponent;
        box->exponential = scale_add_factor(box, size);
    }
    return box->exponential;
}

/* Only a factor of the result needs `as_unit`, and a box has room for few such. */
static estimate exact_exp(scale *box, const estimate *a, bool as_unit) {
    const estimate plain = estimate_rebase(box, a, 0);
    const bound drift = error_in_units(box, &plain);
    const estimate whole = exponential(plain.value, drift);
    const slong order =
        as_unit && estimate_is_known(&whole) ? exponential_order(box, a, whole.value) : 0;
    if (order == 0) {
        return whole;
    }
    /* The exponential is a unit of its own. */
    estimate one = estimate_exact(interval_point(bound_si(1)));
    one.order = order;
    one.error = up_add(drift, up_mul(drift, drift));
    return one;
}

/* a*factor, with the relative error `own` and then rounded twice. */
static estimate scaled_product(scale *box, const estimate *a, const estimate *factor, bound own) {
    if (!estimate_is_known(factor)) {
        return estimate_unknown();
    }
    const estimate exact = estimate_product(box, a, factor);
    estimate result = exact;
    charge(box, &result, own, &exact);
    result = estimate_round(box, result, true);
    result.last = ROUNDED_TWICE;
    return result;
}

estimate rule_exp(const rule_input *in) {
    if (!is_within_limit(in->box, in->at->op, in->b)) {
        return estimate_unknown();
    }
    /* An error of underflow would grow with the largest exponential of the box. */
    estimate a = *in->a;
    const bound whole = error_in_units(in->box, &a);
    if (bound_less(whole, up_add(a.error, bound_scale(a.error, -NEGLIGIBLE_BITS)))) {
        a.error = whole;
        a.underflow = bound_si(0);
    }
    const estimate factor = exact_exp(in->box, in->b, true);
    return scaled_product(in->box, &a, &factor, error_of(in->box->type, in->at->op).relative);
}

estimate rule_pair_exp(const rule_input *in) {
    const estimate exact = exact_exp(in->box, in->a, false);
    const slong limit = runtime_limit(in->box->type, OP_PAIR_EXP);
    if (!estimate_is_known(&exact) || bound_exponent(estimate_least(in->box, &exact)) <= -limit) {
        return estimate_unknown();
    }
    return with_own_error(in->box, OP_PAIR_EXP, exact);
}

/* Rule "power": b^c is exp(c log b). */
static estimate exact_power(scale *box, const estimate *b, const estimate *c) {
    const estimate log_b = exact_log(box, b);
    const estimate exponent = estimate_product(box, c, &log_b);
    if (!estimate_is_known(&log_b) || c->order != 0 ||
        bound_less(bound_si(RUNTIME_MAX_POWER), estimate_most(box, c))) {
        return estimate_unknown();
    }
    const interval wanted = interval_mul(c->value, interval_point(bound_si(b->order)));
    const slong order = bound_integer(wanted.low, ARF_RND_NEAR);
    const interval left_over = interval_add(interval_mul(c->value, order_as_exponent(b->order)),
                                            order_as_exponent(-order));
    estimate result = exponential(interval_add(interval_mul(c->value, interval_log(b->value)),
                                               interval_mul(left_over, interval_log(box->tau))),
                                  up_add(exponent.error, exponent.underflow));
    result.order = order;
    return result;
}

estimate rule_power(const rule_input *in) {
    scale *box = in->box;
    const estimate power = exact_power(box, in->b, in->c);
    const bound exponent = estimate_most(box, in->c);
    arf_t own;
    arf_init(own);
    runtime_power_error(own, box->type, AS_ARF(exponent));
    const estimate result = scaled_product(box, in->a, &power, bound_of(own, ARF_RND_UP));
    arf_clear(own);
    return result;
}

/* Rule "square root", with no rounding: |sqrt(a + d) - sqrt(a)| <= |d| / (2 sqrt(a - |d|)). */
static estimate exact_sqrt(scale *box, const estimate *a) {
    const estimate even = estimate_rebase(box, a, a->order / 2 * 2);
    const bound error = error_in_units(box, &even);
    const bound least = down_sub(even.value.low, error);
    if (bound_is_zero(least) || order_has_factor(a->order)) {
        return estimate_unknown();
    }
    estimate result = estimate_exact(interval_sqrt(even.value));
    result.order = even.order / 2;
    result.error = up_div(error, bound_scale(interval_sqrt(interval_point(least)).low, 1));
    return result;
}

estimate rule_sqrt(const rule_input *in) {
    return estimate_round(in->box, exact_sqrt(in->box, in->a), false);
}

estimate rule_pair_sqrt(const rule_input *in) {
    return with_own_error(in->box, OP_PAIR_SQRT, exact_sqrt(in->box, in->a));
}

static bool takes_own_root(const step *rest, const step *steps) {
    const step *root = &steps[rest->operands[1]];
    if (root->op == OP_LEAD) {
        root = &steps[root->operands[0]];
    }
    return root->op == OP_SQRT && root->operands[0] == rest->operands[0];
}

/* Rule "rest of a root": the ideal value is the ideal root less the computed one. */
estimate rule_sqrt_rest(const rule_input *in) {
    const estimate root = exact_sqrt(in->box, in->a);
    if (!takes_own_root(in->at, in->steps) || !estimate_is_known(&root)) {
        return estimate_unknown();
    }
    const bound size = estimate_round(in->box, root, false).error;
    estimate result = with_own_error(in->box, OP_SQRT_REST, root);
    result.value = (interval){bound_neg(size), size};
    return result;
}

static interval up_to_one(void) {
    return (interval){bound_si(-1), bound_si(1)};
}

/* Rule "wrap": the ideal value loses the even number that the computed one does. */
estimate rule_wrap(const rule_input *in) {
    if (in->a->is_bare) {
        return estimate_unknown();
    }
    const estimate angle = estimate_rebase(in->box, in->a, 0);
    estimate result = estimate_exact(interval_widen(up_to_one(), error_in_units(in->box, &angle)));
    result.error = angle.error;
    result.underflow = angle.underflow;
    return result;
}

/* Rule "wave", in half turns: its slope is at most pi, which is below 355/113. */
estimate rule_sin_pi(const rule_input *in) {
    if (!is_within_limit(in->box, in->at->op, in->a)) {
        return estimate_unknown();
    }
    const estimate angle = estimate_rebase(in->box, in->a, 0);
    estimate exact = estimate_exact(up_to_one());
    exact.error = up_mul(up_div(bound_si(355), bound_si(113)), error_in_units(in->box, &angle));
    exact = in->at == in->box->wave_step ? estimate_wave(in->box, &exact) : exact;
    return with_own_error(in->box, in->at->op, exact);
}

/* Rule "words". The first is a float, and is its own ideal value. */
estimate rule_lead(const rule_input *in) {
    const estimate rounded = estimate_round(in->box, *in->a, false);
    const bool is_pair = in->steps[in->at->operands[0]].kind == KIND_PAIR;
    estimate result = estimate_exact(
        interval_widen(in->a->value, error_in_units(in->box, is_pair ? &rounded : in->a)));
    result.order = in->a->order;
    return result;
}

estimate rule_rest(const rule_input *in) {
    const estimate rounded = estimate_round(in->box, *in->a, false);
    estimate result = estimate_exact(
        interval_widen(interval_point(bound_si(0)), error_in_units(in->box, &rounded)));
    result.order = in->a->order;
    result.error = in->a->error;
    result.underflow = in->a->underflow;
    return result;
}

/* Rule "declining": where it may give NaN instead, a result is no worse than a. */
estimate rule_unless_small(const rule_input *in) {
    if (!in->box->may_decline || in->at != &in->steps[in->count - 1]) {
        return estimate_unknown();
    }
    const bool declines =
        !bound_less(estimate_least(in->box, in->c), estimate_most(in->box, in->b)) &&
        bound_sign(in->c->value.low) > 0;
    return declines ? estimate_exact(interval_point(bound_si(0))) : *in->a;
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
