/* The rules for the runtime's functions. None says anything if an operand that it needs may have
 * overflowed. */
#include "plan/family/proof/tracked.h"

#include "program/runtime_bounds.h"

/* Errors, in units of u. A wave's is the runtime's 1.25, and more for an angle that is fused. */
enum { WAVE_UNITS = 3, ATAN_UNITS = 6, GAMMA_UNITS = 6, PRODUCT_UNITS = 9, LOG_UNDERFLOWS = 16 };

/* No positive float has a logarithm below this, even after an error of half its size. */
#define LEAST_LOG (-746.0)

/* exp(a), without rounding. For d <= 1,  exp(d) - 1 <= d*(1 + d). */
static tracked exponential(const affine *a, double error) {
    if (!(error <= 0.25)) {
        return tracked_unknown();
    }
    tracked out = {.exact = affine_exp(a), .error = INFINITY};
    out.relative = size_up(error * (1 + error));
    tracked_tighten(&out);
    return out;
}

/* log(t) without rounding, where t is not 0. */
static tracked logarithm(const tracked *t) {
    const double least = affine_least(&t->exact);
    const double off = size_up(t->relative + (t->absolute > 0 ? t->absolute / least : 0));
    if (!(t->exact.range.low >= 0 && off < 0.5)) {
        return tracked_unknown();
    }
    tracked out = tracked_input(affine_log(&t->exact));
    if (least == 0) {
        const affine top = affine_point(size_max(t->exact.range.high, AFFINE_TINY));
        const affine middle = affine_point(size_max(t->exact.mid, AFFINE_TINY));
        out.exact = affine_unknown();
        out.exact.mid = affine_log(&middle).mid;
        affine_restrict(&out.exact, (extent){LEAST_LOG, affine_log(&top).range.high});
    }
    tracked_add_error(&out, off > 0 ? size_up(off / (1 - off)) + AFFINE_TINY : 0);
    return out;
}

/* Makes `power` hold t^c at t = 0 too. False if the computed term may be finite there and wrong. */
static bool allow_for_zero(tracked *power, const tracked *a, const tracked *c, slong log_power) {
    const extent exponent = c->exact.range;
    const bool may_diverge = exponent.low < 0 || (exponent.low == 0 && log_power > 0);
    const extent range = {exponent.high > 0 ? 0 : power->exact.range.low,
                          may_diverge ? INFINITY : power->exact.range.high};
    const double mid = power->exact.mid;
    power->exact = affine_unknown();
    power->exact.mid = mid;
    affine_restrict(&power->exact, range);
    power->may_overflow = power->may_overflow || may_diverge;
    return tracked_keeps_sign(c) && (!may_diverge || tracked_keeps_sign(a));
}

/* a * t^c * log(t)^k */
static tracked term(const rounding_model *model, const tracked *const operands[MOST_OPERANDS],
                    slong log_power) {
    const tracked *t = operands[1], *c = operands[2];
    const double u = model->unit, steepness = tracked_most(c);
    tracked log_t = logarithm(t);
    const tracked exponent = tracked_product(c, &log_t);
    tracked power = exponential(&exponent.exact, exponent.error);
    const bool meets_zero = affine_least(&t->exact) == 0;
    if (!(steepness <= RUNTIME_MAX_POWER) || log_t.may_overflow ||
        (meets_zero && !allow_for_zero(&power, operands[0], c, log_power))) {
        return tracked_unknown();
    }
    tracked front = *operands[0];
    tracked_perturb(&log_t, model, u / 64, LOG_UNDERFLOWS);
    for (slong k = 0; k < log_power; k++) {
        front = tracked_product(&front, &log_t);
        tracked_perturb(&front, model, PRODUCT_UNITS * u * u, LOG_UNDERFLOWS);
    }
    if (front.may_overflow) {
        return tracked_unknown();
    }
    tracked out = tracked_product(&front, &power);
    tracked_perturb(&out, model, size_up(u / 8 + steepness * u / 256), 0);
    tracked_perturb(&out, model, u, 1);
    return out;
}

static tracked gamma_of(const rounding_model *model, const tracked *a) {
    double steepest = 0;
    affine computed = a->exact;
    affine_widen(&computed, a->error);
    const affine log_gamma = affine_log_gamma(&steepest, &computed);
    if (!(computed.range.low >= 0.25)) {
        return tracked_unknown();
    }
    tracked out = exponential(&log_gamma, size_up(size_times(steepest, a->error)));
    tracked_perturb(&out, model, size_up((computed.range.high + GAMMA_UNITS) * model->unit), 0);
    return out;
}

static tracked wave_of(const rounding_model *model, opcode op, const tracked *a) {
    if (!(tracked_most(a) <= (double)(WORD(1) << runtime_limit(model->type, op)))) {
        return tracked_unknown();
    }
    tracked out = tracked_input((op == OP_SIN ? affine_sin : affine_cos)(&a->exact));
    tracked_add_error(&out, size_up(a->error + WAVE_UNITS * model->unit));
    return out;
}

static tracked atan_of(const rounding_model *model, const tracked *a) {
    tracked out = tracked_input(affine_atan(&a->exact));
    tracked_add_error(&out, a->error);
    tracked_perturb(&out, model, ATAN_UNITS * model->unit, 1);
    return out;
}

/* Each point takes one of the two, exact and computed alike. */
static tracked either(const tracked *a, const tracked *b) {
    tracked out = {a->exact, size_max(a->error, b->error), size_max(a->relative, b->relative),
                   size_max(a->absolute, b->absolute), a->may_overflow || b->may_overflow};
    const affine less_a = affine_neg(&a->exact), gap = affine_add(&b->exact, &less_a);
    affine_widen(&out.exact, affine_most(&gap));
    affine_restrict(&out.exact, (extent){size_min(a->exact.range.low, b->exact.range.low),
                                         size_max(a->exact.range.high, b->exact.range.high)});
    return out;
}

/* Where rounding may change the choice, the gap between the two is an error as well. */
static tracked choice_of(const tracked *a, const tracked *b, const tracked *c) {
    const bool is_faithful = tracked_keeps_sign(a);
    if (a->may_overflow) {
        return tracked_unknown();
    }
    if (is_faithful && (a->exact.range.high < 0 || a->exact.range.low >= 0)) {
        return a->exact.range.high < 0 ? *b : *c;
    }
    tracked out = either(b, c);
    if (!is_faithful) {
        const affine less_b = affine_neg(&b->exact), gap = affine_add(&c->exact, &less_b);
        out.absolute = INFINITY;
        tracked_add_error(&out, affine_most(&gap));
    }
    return out;
}

tracked tracked_function(const rounding_model *model, const step *at,
                         const tracked *const operands[MOST_OPERANDS]) {
    if (at->op == OP_CHOOSE || at->op == OP_PAIR_CHOOSE) {
        return choice_of(operands[0], operands[1], operands[2]);
    }
    for (slong k = 0; k < step_arity(at); k++) {
        if (operands[k]->may_overflow) {
            return tracked_unknown();
        }
    }
    switch (at->op) {
    case OP_TERM:
        return term(model, operands, at->integer);
    case OP_GAMMA:
        return gamma_of(model, operands[0]);
    case OP_SIN:
    case OP_COS:
        return wave_of(model, at->op, operands[0]);
    case OP_ATAN:
        return atan_of(model, operands[0]);
    default:
        return tracked_unknown();
    }
}
