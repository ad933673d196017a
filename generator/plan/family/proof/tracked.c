/* The rules for arithmetic. Each first carries its operands' errors through the exact operation,
 * and then adds its own. The constants for pairs are those of program/runtime_bounds.h. */
#include "plan/family/proof/tracked.h"

#include <float.h>
#include <string.h>

enum { PAIR_ADD_UNITS = 4, PAIR_MUL_UNITS = 9, PAIR_INVERSE_UNITS = 16, PAIR_UNDERFLOWS = 8 };

/* An absolute part is made relative only if that adds less than this. */
#define LARGEST_FOLD 0x1p-10
/* Far below u^2. It covers the host's underflow in a relative bound. */
#define LEAST_RELATIVE 0x1p-200

static double two_to(slong exponent) {
    const uint64_t bits = (uint64_t)(exponent + DBL_MAX_EXP - 1) << (DBL_MANT_DIG - 1);
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

/* A size with only its first `bits` bits. */
static double leading_bits(double size, slong bits) {
    uint64_t word;
    memcpy(&word, &size, sizeof word);
    word &= ~UINT64_C(0) << (DBL_MANT_DIG - bits);
    memcpy(&size, &word, sizeof size);
    return size;
}

rounding_model rounding_model_of(const format *type) {
    const double least = two_to(FLINT_MAX(format_step_exponent(type), DBL_MIN_EXP));
    return (rounding_model){type, two_to(-type->precision), size_max(least, AFFINE_TINY),
                            two_to(type->max_exponent - 3)};
}

tracked tracked_input(affine exact) {
    return (tracked){.exact = exact};
}

tracked tracked_unknown(void) {
    return (tracked){affine_unknown(), INFINITY, 0, INFINITY, true};
}

void tracked_tighten(tracked *a) {
    const double least = affine_least(&a->exact);
    const double by_parts = size_times(a->relative, affine_most(&a->exact)) + a->absolute;
    a->error = size_min(size_up(by_parts) + AFFINE_TINY, size_min(a->error, INFINITY));
    if (!(a->relative < 1 && a->absolute < a->error)) {
        a->relative = 0;
        a->absolute = a->error;
    }
    if (a->absolute > 0 && a->absolute < least * LARGEST_FOLD) {
        a->relative = size_up(a->relative + a->absolute / least + LEAST_RELATIVE);
        a->absolute = 0;
    }
    if (a->error < a->relative * least) {
        a->relative = size_up(a->error / least + LEAST_RELATIVE);
        a->absolute = 0;
    }
}

void tracked_add_error(tracked *a, double size) {
    a->error = size_up(a->error + size);
    a->absolute = size_up(a->absolute + size);
    tracked_tighten(a);
}

/* The error is rounded up to a few bits, so that the ideal value's radius does not show in it. */
tracked tracked_constant(const constant *value) {
    enum { ERROR_BITS = 8, BITS = 256 };
    arb_t off;
    arf_t size;
    arb_init(off);
    arf_init(size);
    arb_sub_arf(off, value->ideal, value->hi, BITS);
    const bool is_single = arb_is_zero(off);
    if (value->lo != NULL) {
        arb_sub_arf(off, off, value->lo, BITS);
    }
    arb_get_abs_ubound_arf(size, off, ERROR_BITS);
    const double error = arf_get_d(size, ARF_RND_UP), hi = arf_get_d(value->hi, ARF_RND_NEAR);
    const double lo = value->lo != NULL ? arf_get_d(value->lo, ARF_RND_NEAR) : 0;
    arb_clear(off);
    arf_clear(size);
    if (!(fabs(hi) + error <= DBL_MAX)) {
        return tracked_unknown();
    }
    tracked out = tracked_input(affine_point(hi));
    if (!is_single) {
        const double slack = error + fabs(hi) * 0x1p-150 + AFFINE_TINY;
        affine_widen(&out.exact, size_up(fabs(lo) + slack));
        tracked_add_error(&out, slack);
    }
    return out;
}

static bool is_exact(const tracked *a) {
    return a->error == 0 && !a->may_overflow;
}

static bool is_zero(const tracked *a) {
    return is_exact(a) && affine_most(&a->exact) == 0;
}

/* Whether it is one number all over the cell, of moderate size and with at most this many bits. */
static bool is_short(const tracked *a, slong bits) {
    const double size = fabs(a->exact.mid);
    return is_exact(a) && a->exact.range.low == a->exact.mid &&
           a->exact.range.high == a->exact.mid && size > 0x1p-40 && size < 0x1p40 &&
           leading_bits(size, bits) == size;
}

/* `change` bounds the new error, and so does `relative` times the computed size plus `absolute`. */
static void add_rounding(tracked *a, const rounding_model *model, double change, double relative,
                         double absolute) {
    a->error = size_up(a->error + change + absolute) + AFFINE_TINY;
    a->relative = size_up(a->relative + relative * (1 + a->relative));
    a->absolute = size_up(a->absolute * (1 + relative) + absolute);
    tracked_tighten(a);
    a->may_overflow = a->may_overflow || !(tracked_most(a) <= model->largest);
}

void tracked_perturb(tracked *a, const rounding_model *model, double relative, double steps) {
    add_rounding(a, model, size_times(relative, tracked_most(a)), relative,
                 steps * model->underflow);
}

/* Rounding to nearest errs by at most u times the power of two below. */
static void round_to_single(tracked *a, const rounding_model *model, double steps) {
    add_rounding(a, model, model->unit * leading_bits(tracked_most(a), 1), model->unit,
                 steps * model->underflow);
}

static tracked negated(const tracked *a) {
    tracked out = *a;
    out.exact = affine_neg(&a->exact);
    return out;
}

static tracked sum_of(const tracked *a, const tracked *b) {
    tracked out = {.exact = affine_add(&a->exact, &b->exact),
                   .error = size_up(a->error + b->error),
                   .may_overflow = a->may_overflow || b->may_overflow};
    const extent p = a->exact.range, q = b->exact.range;
    if ((p.low >= 0 && q.low >= 0) || (p.high <= 0 && q.high <= 0)) {
        out.relative = size_max(a->relative, b->relative);
        out.absolute = size_up(a->absolute + b->absolute);
        return out;
    }
    const bool is_first = affine_most(&a->exact) > affine_most(&b->exact);
    const tracked *large = is_first ? a : b, *small = is_first ? b : a;
    const double shifted = size_times(large->relative, affine_most(&small->exact));
    out.relative = large->relative;
    out.absolute = size_up(large->absolute + shifted + small->error);
    out.absolute += large->relative > 0 ? AFFINE_TINY : 0;
    return out;
}

/* A difference of floats that is no larger than either is exact (Sterbenz). */
static tracked single_sum(const rounding_model *model, const tracked *a, const tracked *b) {
    if (is_zero(a) || is_zero(b)) {
        return is_zero(a) ? *b : *a;
    }
    tracked out = sum_of(a, b);
    const double least = size_min(affine_least(&a->exact), affine_least(&b->exact));
    if (!(is_exact(&out) && affine_most(&out.exact) <= least)) {
        round_to_single(&out, model, 0);
    }
    return out;
}

tracked tracked_product(const tracked *a, const tracked *b) {
    const double most_a = affine_most(&a->exact), most_b = affine_most(&b->exact);
    const double error = size_times(a->error, most_b + b->error) + size_times(b->error, most_a);
    const double absolute = size_times(a->absolute, most_b * (1 + b->relative) + b->absolute) +
                            size_times(b->absolute, most_a * (1 + a->relative));
    return (tracked){.exact = affine_mul(&a->exact, &b->exact),
                     .error = size_up(error) + AFFINE_TINY,
                     .relative = size_up(a->relative + b->relative * (1 + a->relative)),
                     .absolute = size_up(absolute) + AFFINE_TINY,
                     .may_overflow = a->may_overflow || b->may_overflow};
}

static tracked single_product(const rounding_model *model, const tracked *a, const tracked *b) {
    const slong half = model->type->precision / 2;
    if ((is_zero(a) && !b->may_overflow) || (is_zero(b) && !a->may_overflow) ||
        (is_short(a, half) && is_short(b, half))) {
        return tracked_input(affine_point(size_times(a->exact.mid, b->exact.mid)));
    }
    tracked out = tracked_product(a, b);
    if (is_short(a, 1) || is_short(b, 1)) {
        tracked_perturb(&out, model, 0, 1);
    } else {
        round_to_single(&out, model, 1);
    }
    return out;
}

/* A divisor that overflows would leave a finite quotient that is wrong. */
static tracked inverse_of(const tracked *a) {
    const double least = affine_least(&a->exact);
    if (a->may_overflow || least < AFFINE_TINY) {
        return tracked_unknown();
    }
    if (is_short(a, 1)) {
        return tracked_input(affine_point(1 / a->exact.mid));
    }
    const double off = size_up(size_min(a->relative + a->absolute / least, a->error / least));
    if (!(off < 0.5)) {
        return tracked_unknown();
    }
    tracked out = {.exact = affine_inverse(&a->exact),
                   .relative = size_up(off / (1 - off) + LEAST_RELATIVE)};
    out.error = size_up(out.relative * affine_most(&out.exact)) + AFFINE_TINY;
    return out;
}

static tracked single_quotient(const rounding_model *model, const tracked *a, const tracked *b) {
    const tracked inverse = inverse_of(b);
    if (is_exact(&inverse) || (is_zero(a) && !inverse.may_overflow)) {
        return single_product(model, a, &inverse);
    }
    tracked out = tracked_product(a, &inverse);
    round_to_single(&out, model, 1);
    return out;
}

/* Nothing is claimed of pairs once they may have overflowed. */
static tracked as_pair(tracked a) {
    return a.may_overflow ? tracked_unknown() : a;
}

static tracked pair_sum(const rounding_model *model, const tracked *a, const tracked *b) {
    if (is_zero(a) || is_zero(b)) {
        return as_pair(is_zero(a) ? *b : *a);
    }
    tracked left = *a, right = *b;
    if (!is_exact(a) || !is_exact(b)) {
        tracked_perturb(&left, model, PAIR_ADD_UNITS * model->unit * model->unit, 0);
        tracked_perturb(&right, model, PAIR_ADD_UNITS * model->unit * model->unit, 0);
    }
    tracked out = sum_of(&left, &right);
    tracked_perturb(&out, model, 0, 0);
    const bool is_in_range = size_max(tracked_most(a), tracked_most(b)) <= model->largest;
    return is_in_range ? as_pair(out) : tracked_unknown();
}

static tracked pair_product(const rounding_model *model, const tracked *a, const tracked *b) {
    if (a->may_overflow || b->may_overflow ||
        !(size_max(tracked_most(a), tracked_most(b)) <= model->largest)) {
        return tracked_unknown();
    }
    if (is_zero(a) || is_zero(b)) {
        return tracked_input(affine_point(0));
    }
    tracked out = tracked_product(a, b);
    tracked_perturb(&out, model, PAIR_MUL_UNITS * model->unit * model->unit, PAIR_UNDERFLOWS);
    return as_pair(out);
}

static tracked pair_inverse(const rounding_model *model, const tracked *a) {
    tracked out = inverse_of(a);
    tracked_perturb(&out, model, PAIR_INVERSE_UNITS * model->unit * model->unit, PAIR_UNDERFLOWS);
    return tracked_most(a) <= model->largest ? as_pair(out) : tracked_unknown();
}

/* The exact value moves by up to the exact |by|, and the computed one stays. */
static tracked widened(const tracked *a, const tracked *by) {
    const double size = affine_most(&by->exact);
    tracked out = *a;
    if (size > 0) {
        affine_widen(&out.exact, size);
        out.absolute = size_up(a->absolute + size * (1 + a->relative));
        out.error = size_up(a->error + size);
        tracked_tighten(&out);
    }
    return out;
}

tracked tracked_operate(const rounding_model *model, const step *at,
                        const tracked *const operands[MOST_OPERANDS]) {
    const tracked *a = operands[0], *b = operands[1];
    tracked part;
    switch (at->op) {
    case OP_NEG:
    case OP_PAIR_NEG:
        return negated(a);
    case OP_ABS:
        part = *a;
        part.exact = affine_abs(&a->exact);
        return part;
    case OP_ADD:
    case OP_PREVAIL:
        return single_sum(model, a, b);
    case OP_SUB:
        part = negated(b);
        return single_sum(model, a, &part);
    case OP_MUL:
        return single_product(model, a, b);
    case OP_MULADD:
        part = single_product(model, a, b);
        return single_sum(model, &part, operands[2]);
    case OP_DIV:
        return single_quotient(model, a, b);
    case OP_EXACT_SUM:
    case OP_PAIR_ADD:
        return pair_sum(model, a, b);
    case OP_PAIR_SUB:
        part = negated(b);
        return pair_sum(model, a, &part);
    case OP_PAIR_MUL:
        return pair_product(model, a, b);
    case OP_PAIR_MULADD:
        part = pair_product(model, a, b);
        return pair_sum(model, &part, operands[2]);
    case OP_PAIR_INVERSE:
        return pair_inverse(model, a);
    case OP_HIGH:
        part = *a;
        if (!is_exact(a)) {
            round_to_single(&part, model, 0);
        }
        return part;
    case OP_WIDEN:
        return widened(a, b);
    default:
        return tracked_function(model, at, operands);
    }
}
