/* Lowers a number by factoring it, and each factor by its outermost operation. */
#include "plan/family/lower.h"

#include "number/shape.h"
#include "plan/family/removable/removable.h"
#include "program/runtime_bounds.h"

enum { GAMMA_SHIFT_LIMIT = 64 };

typedef struct {
    algebra *code;
    field *K;
    flaw *first_flaw; /* NULL when the number is known to have none */
} lowering;

static step_id lower(const lowering *job, const number *value);

const number *lower_symbol(const request *wanted, step_id input) {
    const slong i = input - INPUT_PARAMETERS;
    return number_parameter(wanted->K,
                            i >= 0 && i < wanted->parameter_count
                                ? wanted->parameters[i].name
                                : pool_format(field_pool(wanted->K), "#%ld", (long)input));
}

static step_id input_for(const lowering *job, const number *symbol) {
    step_id input = 0;
    while (input < job->code->form.input_count - 1 &&
           !number_same(job->K, symbol, lower_symbol(job->code->wanted, input))) {
        input++;
    }
    return input;
}

/* As lower, with a polynomial near each removable point. A rational function has none, as the field
 * keeps it in lowest terms. */
static step_id lower_whole(const lowering *job, const number *value) {
    if (number_is_unrestricted(job->K, value)) {
        return lower(job, value);
    }
    flaw own = {0};
    const step_id id = lower_as_written(job->code, value, &own);
    const bool has_pole = own.hit.found && own.is_pole && field_ok(job->K);
    const step_id mended = has_pole ? removable_lower(job->code, value, &own) : STEP_NONE;
    if (mended == STEP_NONE && job->first_flaw != NULL && !job->first_flaw->hit.found) {
        *job->first_flaw = own;
    }
    return mended != STEP_NONE ? mended : id;
}

/* Notes a flaw in `value` wherever the step does not avoid these values. */
static step_id avoid(const lowering *job, step_id id, const number *value, avoided values) {
    static const char *const faults[] = {
        [AVOID_ZERO] = "0", [AVOID_NEGATIVE] = "negative", [AVOID_NOT_POSITIVE] = "not positive"};
    if (job->first_flaw != NULL && !job->first_flaw->hit.found) {
        *job->first_flaw = (flaw){.hit = box_search(job->code, id, values, box_declared(job->code)),
                                  .reason = pool_format(job->code->memory, "%s is %s",
                                                        number_text(job->K, value), faults[values]),
                                  .subject = value,
                                  .is_pole = values == AVOID_ZERO};
    }
    return id;
}

/* Lowers a number that has to avoid some values. */
static step_id lower_avoiding(const lowering *job, const number *value, avoided values) {
    return avoid(job, lower_whole(job, value), value, values);
}

static interval range_of(const lowering *job, step_id id) {
    return box_range(job->code, id, box_declared(job->code));
}

/* Lowers an operand of a runtime function that takes sizes up to `limit`. */
static step_id lower_limited(const lowering *job, const number *value, slong limit,
                             const char *role) {
    algebra *code = job->code;
    const step_id id = lower_whole(job, value);
    const bool is_flawed = job->first_flaw != NULL && job->first_flaw->hit.found;
    if (is_flawed || !bound_less(bound_si(limit), interval_most(range_of(job, id)))) {
        return id;
    }
    const step_id square = algebra_neg(code, algebra_mul(code, id, id));
    const step_id room = algebra_add(code, algebra_integer(code, limit * limit), square);
    if (box_search(code, room, AVOID_NEGATIVE, box_declared(code)).found) {
        diag_fail(field_log(job->K), STATUS_CANNOT, "the %s %s can pass the limit of %ld", role,
                  number_text(job->K, value), (long)limit);
        diag_remedy(field_log(job->K),
                    "narrow the ranges, or shift a parameter so that its range is near 0");
    }
    return id;
}

static step_id lower_power(const lowering *job, shape power) {
    algebra *code = job->code;
    const step_id exponent = lower_limited(job, power.right, RUNTIME_MAX_POWER, "exponent");
    const interval range = range_of(job, exponent);
    const avoided values = bound_sign(range.low) > 0 ? AVOID_NEGATIVE : AVOID_NOT_POSITIVE;
    return algebra_term(code, code->one, lower_avoiding(job, power.left, values), exponent, 0);
}

static step_id lower_angle(const lowering *job, const number *angle) {
    return lower_limited(job, angle, WORD(1) << runtime_limit(job->code->wanted->type, OP_SIN),
                         "angle");
}

static step_id lower_call(const lowering *job, shape call) {
    algebra *code = job->code;
    if (call.function == FUNCTION_LOG) {
        const step_id base = lower_avoiding(job, call.left, AVOID_NOT_POSITIVE);
        return algebra_term(code, code->one, base, code->zero, 1);
    }
    if (call.function == FUNCTION_ATAN) {
        return algebra_call(code, OP_ATAN, lower_whole(job, call.left));
    }
    return algebra_call(code, call.function == FUNCTION_SIN ? OP_SIN : OP_COS,
                        lower_angle(job, call.left));
}

/* The field writes 1/sin(z) over cos(z) - 1 and cos(z) + 1. Those are squares of the half angle's
 * waves, which do not cancel, and whose zeros are simple. */
static step_id lower_divisor(const lowering *job, const number *value) {
    field *K = job->K;
    algebra *code = job->code;
    const shape sum = shape_of(K, value);
    slong sign = 0;
    if (sum.kind != SHAPE_SUM || !number_get_si(&sign, sum.right) || FLINT_ABS(sign) != 1) {
        return lower_avoiding(job, value, AVOID_ZERO);
    }
    const number_factors left = number_factor(K, sum.left);
    const shape call = number_same(K, left.factors->base, sum.left) ? shape_of(K, sum.left) : sum;
    if (call.kind != SHAPE_CALL || call.function != FUNCTION_COS) {
        return lower_avoiding(job, value, AVOID_ZERO);
    }
    const step_id half = lower_angle(job, number_div_si(K, call.left, 2));
    const step_id wave = algebra_call(code, sign < 0 ? OP_SIN : OP_COS, half);
    const step_id square = algebra_power(code, avoid(job, wave, value, AVOID_ZERO), 2);
    return algebra_mul(code, algebra_integer(code, 2 * sign), square);
}

static step_id lower_sum(const lowering *job, const number *left, const number *right) {
    const step_id rest = lower(job, right);
    const step_id id = lower(job, left);
    const step product = job->code->form.steps[id];
    return product.op == OP_MUL
               ? algebra_muladd(job->code, product.operands[0], product.operands[1], rest)
               : algebra_add(job->code, id, rest);
}

static step_id lower_base(const lowering *job, const number *base) {
    const shape outer = shape_of(job->K, base);
    switch (outer.kind) {
    case SHAPE_PARAMETER:
        return input_for(job, base);
    case SHAPE_SUM:
        return lower_sum(job, outer.left, outer.right);
    case SHAPE_POWER:
        return lower_power(job, outer);
    default:
        return lower_call(job, outer);
    }
}

typedef struct {
    step_id above;
    step_id below;
} quotient;

static void multiply(algebra *code, quotient *product, step_id base, slong power) {
    step_id *side = power > 0 ? &product->above : &product->below;
    *side = algebra_mul(code, *side, algebra_power(code, base, FLINT_ABS(power)));
}

/* Moves each gamma(z) out of `value` as gamma(z + m)/(z*(z + 1)*...*(z + m - 1)), with z + m >=
 * 1/2. Its poles are then factors like any other, which cancel, or are zeros of 1/gamma(z). */
static const number *take_gammas(const lowering *job, quotient *product, const number *value) {
    field *K = job->K;
    const number_factors all = number_factor(K, value);
    for (slong i = 0; i < all.count; i++) {
        const number_power *at = &all.factors[i];
        const shape outer = number_has_parameters(K, at->base) ? shape_of(K, at->base) : (shape){0};
        if (outer.kind != SHAPE_CALL || outer.function != FUNCTION_GAMMA) {
            continue;
        }
        const number *z = outer.left;
        const number *taken = at->base;
        bound low = range_of(job, lower_whole(job, z)).low;
        for (slong m = 0; m < GAMMA_SHIFT_LIMIT && bound_less(low, bound_2exp(-1)); m++) {
            taken = number_mul(K, taken, z);
            z = number_add_si(K, z, 1);
            low = down_add(low, bound_si(1));
        }
        if (bound_less(low, bound_2exp(-1))) {
            diag_fail(field_log(K), STATUS_CANNOT, "the argument of %s can pass the limit of -%d",
                      number_text(K, at->base), GAMMA_SHIFT_LIMIT);
            diag_remedy(field_log(K), "narrow the ranges");
        }
        multiply(job->code, product, algebra_call(job->code, OP_GAMMA, lower_whole(job, z)),
                 at->power);
        value = number_div(K, value, number_pow_si(K, taken, at->power));
    }
    return value;
}

static step_id lower_constant(const lowering *job, const number *value) {
    if (!number_is_real(job->K, value)) {
        diag_fail(field_log(job->K), STATUS_CANNOT,
                  "the series has complex exponents or coefficients, and with run-time parameters "
                  "they must be real");
        diag_remedy(field_log(job->K), "pin the solution down with `initial` at an ordinary point");
    }
    return algebra_constant(job->code, value);
}

static step_id lower(const lowering *job, const number *value) {
    field *K = job->K;
    algebra *code = job->code;
    if (field_status(K) != STATUS_OK) {
        return code->one;
    }
    if (!number_has_parameters(K, value)) {
        return lower_constant(job, value);
    }
    quotient product = {code->one, code->one};
    const number_factors all = number_factor(K, take_gammas(job, &product, value));
    const number *unit = all.unit;
    for (slong i = 0; i < all.count; i++) {
        const number_power *at = &all.factors[i];
        if (!number_has_parameters(K, at->base)) {
            unit = number_mul(K, unit, number_pow_si(K, at->base, at->power));
        } else {
            multiply(code, &product,
                     at->power > 0 ? lower_base(job, at->base) : lower_divisor(job, at->base),
                     at->power);
        }
    }
    return algebra_div(code, algebra_mul(code, lower_constant(job, unit), product.above),
                       product.below);
}

step_id lower_number(algebra *code, const number *value) {
    return lower_whole(&(lowering){.code = code, .K = code->wanted->K}, value);
}

step_id lower_checked(algebra *code, const number *value, flaw *first) {
    return lower_whole(&(lowering){code, code->wanted->K, first}, value);
}

step_id lower_as_written(algebra *code, const number *value, flaw *first) {
    return lower(&(lowering){code, code->wanted->K, first}, value);
}

step_id lower_exponent(algebra *code, const number *value) {
    return lower_limited(&(lowering){.code = code, .K = code->wanted->K}, value, RUNTIME_MAX_POWER,
                         "exponent");
}

static algebra *scratch_program(const request *wanted) {
    return algebra_new(field_pool(wanted->K), wanted, 0);
}

flaw lower_verify(const request *wanted, const number *value) {
    flaw first = {0};
    lower_checked(scratch_program(wanted), value, &first);
    return first;
}

interval lower_range(const request *wanted, const number *value) {
    algebra *code = scratch_program(wanted);
    const step_id id = lower_number(code, value);
    return box_range(code, id, box_declared(code));
}

witness lower_find_zero(const request *wanted, const number *value) {
    algebra *code = scratch_program(wanted);
    const step_id id = lower_number(code, value);
    return box_search(code, id, AVOID_ZERO, box_declared(code));
}
