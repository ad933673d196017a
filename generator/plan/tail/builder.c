/* Powers and logs of the base, and the polynomials of a tail's series. */
#include "plan/tail/builder.h"

#include <string.h>

#include "plan/settle.h"
#include "plan/steps.h"

enum {
    MOST_PLAIN_HALVES = 32, /* a higher power of b goes through its log */
    LETTERS = 26,
    ROUNDING_BITS = 2, /* a term in singles is off by about 2^ROUNDING_BITS roundings */
    RANGE_PART = 2     /* a polynomial's coefficients keep to this part of the exponents */
};

tail_builder builder_new(pool *memory, const job *work, const tail_form *form,
                         const tail_recipe *how) {
    tail_builder self = {.code = program_new(memory, work->type),
                         .K = work->wanted->K,
                         .form = form,
                         .how = how,
                         .is_compact = work->wanted->optimize == OPTIMIZE_SIZE,
                         .single_base = STEP_NONE,
                         .inverse = {STEP_NONE, STEP_NONE},
                         .root = {STEP_NONE, STEP_NONE},
                         .log = {STEP_NONE, STEP_NONE, STEP_NONE},
                         .definitions = text_new(memory),
                         .scaled_base = STEP_NONE};
    const bool is_finite = form->where.centre != NULL;
    const bool is_negated = (form->where.end == 0) != is_finite;
    const step_id signed_x = is_negated ? program_unary(self.code, OP_NEG, STEP_INPUT) : STEP_INPUT;
    self.base =
        is_finite ? steps_offset(self.code, signed_x, form->where.centre, is_negated ? -1 : 1, true)
                  : signed_x;
    self.base_text = self.code->steps[program_name(self.code, self.base, "v")].name;
    self.code->anchor = self.base;
    if (self.base != STEP_INPUT) {
        text_format(&self.definitions, "\nv = %s",
                    self.base == signed_x ? "-x"
                    : is_negated          ? "shift - x"
                                          : "x + shift");
    }
    return self;
}

step_id builder_times(tail_builder *self, step_id a, step_id b, bool is_wide) {
    if (a == STEP_NONE || b == STEP_NONE) {
        return a == STEP_NONE ? b : a;
    }
    return steps_product(self->code, a, b, is_wide);
}

step_id builder_plus(tail_builder *self, step_id a, step_id b, bool is_wide) {
    program *code = self->code;
    if (a == STEP_NONE || b == STEP_NONE) {
        return a == STEP_NONE ? b : a;
    }
    if (is_wide) {
        return program_wide_sum(code, a, b);
    }
    const step_id first = program_single(code, a);
    return program_binary(code, OP_ADD, first, program_single(code, b));
}

step_id builder_number(tail_builder *self, const number *value, bool is_wide) {
    pool *memory = self->code->memory;
    arb_srcptr ideal = settle_number(memory, self->K, value);
    constant rounded = constant_new(memory, self->code->type, ideal, false);
    if (is_wide && !(arb_is_exact(ideal) && arf_equal(arb_midref(ideal), rounded.hi))) {
        rounded = constant_new(memory, self->code->type, ideal, true);
    }
    rounded.note = steps_note(self->K, value);
    return program_constant(self->code, rounded);
}

static step_id base_of(tail_builder *self, bool is_wide) {
    if (!is_wide && self->single_base == STEP_NONE) {
        self->single_base = program_single(self->code, self->base);
    }
    return is_wide ? self->base : self->single_base;
}

/* Only a single has a reciprocal among the operations. */
static step_id wide_inverse(tail_builder *self) {
    program *code = self->code;
    if (code->steps[self->base].kind == KIND_PAIR) {
        const step_id log = builder_log(self, WIDTH_FULL);
        return program_unary(code, OP_PAIR_EXP, program_unary(code, OP_PAIR_NEG, log));
    }
    if (bound_exponent(interval_most(self->how->inputs)) < code->type->max_exponent - 2) {
        return program_unary(code, OP_RECIPROCAL, self->base);
    }
    /* The largest values have no reciprocal in pairs. */
    const step_id quarter = program_float(code, bound_2exp(-2));
    const step_id less = program_rounded(code, program_binary(code, OP_MUL, self->base, quarter));
    return program_wide_product(code, program_unary(code, OP_RECIPROCAL, less), quarter);
}

static step_id inverse_of(tail_builder *self, bool is_wide) {
    program *code = self->code;
    step_id *inverse = &self->inverse[is_wide];
    if (*inverse == STEP_NONE && is_wide) {
        *inverse = program_name(code, wide_inverse(self), "t_pair");
    } else if (*inverse == STEP_NONE && self->inverse[true] != STEP_NONE) {
        *inverse = program_name(code, program_single(code, self->inverse[true]), "t");
    } else if (*inverse == STEP_NONE) {
        const step_id one = program_float(code, bound_si(1));
        *inverse = program_name(code, program_binary(code, OP_DIV, one, base_of(self, false)), "t");
    }
    return *inverse;
}

step_id builder_root(tail_builder *self, bool is_wide) {
    step_id *root = &self->root[is_wide];
    if (*root == STEP_NONE) {
        const step_id base = base_of(self, is_wide);
        *root = program_name(self->code,
                             program_unary(self->code, is_wide ? OP_PAIR_SQRT : OP_SQRT, base),
                             is_wide ? "root_pair" : "root");
    }
    return *root;
}

step_id builder_log(tail_builder *self, word_width width) {
    const bool is_full = width == WIDTH_FULL || self->log[WIDTH_FULL] != STEP_NONE;
    step_id *log = &self->log[is_full ? WIDTH_FULL : WIDTH_PAIR];
    if (*log == STEP_NONE) {
        *log = program_unary(self->code, is_full ? OP_PAIR_LOG : OP_LOG, self->base);
        program_name(self->code, *log, "%slog_%s", is_full ? "full_" : "", self->base_text);
    }
    return *log;
}

const number *builder_exponent(const tail_builder *self, const number *exponent) {
    return self->form->where.centre == NULL ? number_neg(self->K, exponent) : exponent;
}

bool is_half_integer(slong *twice, field *K, const number *a, slong most) {
    return number_get_si(twice, number_mul_si(K, a, 2)) && FLINT_ABS(*twice) <= most;
}

/* The whole part of the exponent is applied last, so that only those products can underflow. */
step_id builder_times_power(tail_builder *self, step_id a, const number *exponent,
                            word_width width) {
    program *code = self->code;
    const bool is_wide = width != WIDTH_SINGLE;
    slong twice = 0;
    slong whole = 0;
    if (is_half_integer(&twice, self->K, exponent, MOST_PLAIN_HALVES)) {
        whole = (twice - (twice & 1)) / 2;
        a = (twice & 1) != 0 ? builder_times(self, a, builder_root(self, is_wide), is_wide) : a;
    } else if (width == WIDTH_FULL) {
        const bound near = ball_most(settle_number(code->memory, self->K, exponent));
        whole =
            bound_less(near, bound_si(MOST_PLAIN_HALVES)) ? bound_integer(near, ARF_RND_NEAR) : 0;
        whole *= number_sign(self->K, exponent);
        const step_id part = builder_number(self, number_add_si(self->K, exponent, -whole), true);
        const step_id log = program_wide_product(code, builder_log(self, width), part);
        a = builder_times(self, a, program_unary(code, OP_PAIR_EXP, log), true);
    } else {
        const step_id factor = a != STEP_NONE ? a : program_float(code, bound_si(1));
        return program_times_power(code, factor, self->base, builder_number(self, exponent, true));
    }
    for (slong k = 0; k < FLINT_ABS(whole); k++) {
        a = builder_times(self, a, whole > 0 ? base_of(self, is_wide) : inverse_of(self, is_wide),
                          is_wide);
    }
    return a;
}

static coefficient_steps fetch_coefficient(program *code, const void *context, slong n,
                                           holding held) {
    arb_srcptr ideal = (arb_srcptr)context + n;
    if (held != HELD_HALVES) {
        const constant whole = constant_new(code->memory, code->type, ideal, held == HELD_PAIR);
        return (coefficient_steps){program_constant(code, whole), STEP_NONE};
    }
    constant halves[2];
    constant_split(halves, code->memory, code->type, ideal);
    const step_id hi = program_constant(code, halves[0]);
    return (coefficient_steps){hi, program_constant(code, halves[1])};
}

/* 2^shift * b^exponent, for the exponent of s^power; the shift is a multiple of the power. Where
 * 2^shift is far out in the type's range or past it, this is a product of two lower powers. */
static step_id shifted_power(tail_builder *self, slong power, slong shift, word_width width) {
    if (power > 1 && FLINT_ABS(shift) > self->code->type->max_exponent / RANGE_PART) {
        const slong half = power / 2;
        const slong each = shift / power;
        const step_id first = shifted_power(self, half, half * each, width);
        const step_id second =
            power % 2 == 0 ? first : shifted_power(self, half + 1, (half + 1) * each, width);
        return builder_times(self, first, second, width != WIDTH_SINGLE);
    }
    const number *exponent =
        builder_exponent(self, number_ratio(self->K, power, self->form->ramification));
    const step_id factor = shift != 0 ? program_float(self->code, bound_2exp(shift)) : STEP_NONE;
    return builder_times_power(self, factor, exponent, width);
}

static scaled_power *power_of_s(tail_builder *self, slong power, slong shift, word_width width) {
    pool *memory = self->code->memory;
    for (slong i = 0; i < self->power_count; i++) {
        scaled_power *known = self->powers[i];
        if (known->power == power && known->shift == shift && known->width >= width) {
            return known;
        }
    }
    const number *exponent =
        builder_exponent(self, number_ratio(self->K, power, self->form->ramification));
    const step_id value = shifted_power(self, power, shift, width);
    const char *plain = power_text(self->K, self->base_text, exponent);
    const char *name =
        self->variable_count++ == 0
            ? "z"
            : pool_format(memory, "z_%c", (int)('a' + (self->variable_count - 2) % LETTERS));
    const bool is_inverse = value == self->inverse[true];
    const step_id single = is_inverse ? inverse_of(self, false) : program_single(self->code, value);
    program_name(self->code, single, "%s", name);
    program_name(self->code, value, "%s_pair", name);
    self->variable_count -= strcmp(self->code->steps[single].name, name) != 0;
    scaled_power *made = POOL_NEW(memory, scaled_power, 1);
    *made =
        (scaled_power){power, shift, variable_new(single, value),
                       shift != 0 ? pool_format(memory, "2^%ld*%s", shift, plain) : plain, width};
    return *POOL_APPEND(memory, self->powers, self->power_count) = made;
}

/* How many of the leading coefficients are too large for singles; also sets the sum of all. */
static slong count_paired(bound *size, const tail_builder *self, const tail_series *series,
                          arb_srcptr c, slong degree, bound error) {
    bound power = series->reach;
    slong paired = 0;
    *size = bound_si(0);
    for (slong n = 0; n <= degree; n++) {
        const bound term = up_mul(ball_most(c + n), power);
        *size = up_add(*size, term);
        if (bound_less(error, bound_scale(term, ROUNDING_BITS - self->code->type->precision))) {
            paired = n + 1;
        }
        for (slong k = 0; k < series->stride; k++) {
            power = up_mul(power, self->form->unit);
        }
    }
    return paired;
}

series_steps builder_series(tail_builder *self, const tail_series *series, const char *letter,
                            bound error, word_width width) {
    program *code = self->code;
    series_steps out = {.rest = STEP_NONE, .start = pool_arb(code->memory, 1), .text = ""};
    arb_set(out.start, series->start);
    const slong degree = tail_degree(series, bound_scale(error, -self->how->spare_bits));
    if (degree < 0) {
        if (series->first > 0) {
            const bound most = up_add(series->rest.rests[0], series->rest.error[0]);
            ball_widen(out.start, up_mul(most, series->reach));
        }
        return out;
    }
    self->degree = FLINT_MAX(self->degree, degree + 1);
    arb_ptr c = tail_coefficients(code->memory, self->form, series, degree);
    slong paired = count_paired(&out.size, self, series, c, degree, error);
    paired = width == WIDTH_SINGLE ? 0 : paired;

    const slong unit = bound_exponent(self->form->unit);
    const slong highest = series->first + degree * series->stride;
    const slong shift =
        FLINT_ABS(unit) * highest > code->type->max_exponent / RANGE_PART ? -unit : 0;
    for (slong n = 0; n <= degree; n++) {
        arb_mul_2exp_si(c + n, c + n, -shift * (series->first + n * series->stride));
    }
    const bool is_shared = series->stride == series->first || degree == 0;
    scaled_power *outer =
        power_of_s(self, series->first, shift * series->first, paired > 0 ? width : WIDTH_SINGLE);
    scaled_power *inner = is_shared ? outer
                                    : power_of_s(self, series->stride, shift * series->stride,
                                                 paired > 1 ? width : WIDTH_SINGLE);
    const polynomial q = {letter, degree + 1, fetch_coefficient, c};
    const scheme order = {self->is_compact ? ALL_SERIAL : 1, paired, false};
    const step_id sum = scheme_evaluate(code, order, &q, &inner->z);
    out.rest =
        builder_times(self, sum, paired > 0 ? outer->z.wide : outer->z.squarings[0], paired > 0);
    out.power = outer->z.squarings[0];
    out.reach = bound_scale(series->reach, shift * series->first);
    const char *z = code->steps[inner->z.squarings[0]].name;
    out.text = pool_format(code->memory, " + %s*(%s)", outer->text,
                           polynomial_text(code->memory, letter, degree + 1, z));
    if (degree > 0 && strcmp(z, inner->text) != 0) {
        out.text = pool_format(code->memory, "%s, with %s = %s", out.text, z, inner->text);
    }
    return out;
}
