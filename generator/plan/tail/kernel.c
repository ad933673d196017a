/* The factor that dominates is applied last, so that no other step can overflow or underflow. */
#include "plan/tail/kernel.h"

#include "plan/settle.h"
#include "plan/tail/builder.h"

enum {
    MOST_OUTER_HALVES = 4, /* a higher power has too many roundings, a factor at a time */
    MOST_WIDE_HALVES = 16,
    NEGLIGIBLE_BITS = 3,
    LEAST_GUARD_BITS = 10,
    WORD_LOSS_BITS = 4, /* the small words of a phase are off by this many bits, times pi */
    SIZE_PART = 4       /* the sum keeps to this part of the exponents */
};

static word_width width_of(const tail_builder *self) {
    const tail_care care = self->how->care;
    return care == CARE_SINGLES ? WIDTH_SINGLE : care == CARE_FULL ? WIDTH_FULL : WIDTH_PAIR;
}

slong kernel_shift(const tail_form *form, const format *type) {
    const slong size = bound_exponent(term_first_size(form->lead));
    return FLINT_ABS(size) > type->max_exponent / SIZE_PART ? size : 0;
}

/* About the most that a term's scale is, in that of the lead. */
static bound weight_of(const tail_builder *self, const tail_term *term) {
    const tail_form *form = self->form;
    const interval t = site_distances(form->where, self->how->inputs);
    return bound_max(term_scale(form, term, form->lead, interval_point(t.low)).high,
                     term_scale(form, term, form->lead, interval_point(t.high)).high);
}

static const char *letter_of(const tail_builder *self, const char *stem, slong index) {
    return self->how->term_count == 1 ? stem
                                      : pool_format(self->code->memory, "%s%ld_", stem, index + 1);
}

static tail_series shifted(pool *memory, const tail_series *series, slong shift) {
    tail_series out = *series;
    out.start = pool_arb(memory, 1);
    arb_mul_2exp_si(out.start, series->start, -shift);
    if (series->first > 0) {
        out.rest.chebyshev = pool_arb(memory, out.rest.count);
        _arb_vec_scalar_mul_2exp_si(out.rest.chebyshev, series->rest.chebyshev, out.rest.count,
                                    -shift);
        out.rest.rests = POOL_NEW(memory, bound, out.rest.count + 1);
        for (slong n = 0; n <= out.rest.count; n++) {
            out.rest.rests[n] = bound_scale(series->rest.rests[n], -shift);
        }
        out.rest.error[0] = bound_scale(series->rest.error[0], -shift);
    }
    return out;
}

/* The start of the series is held in two singles, unless one is near enough. */
static step_id build_size(tail_builder *self, const tail_series *given, const char *letter,
                          const char *name, bound error) {
    program *code = self->code;
    const slong shift = kernel_shift(self->form, code->type);
    const tail_series series = shifted(code->memory, given, shift);
    error = bound_scale(error, -shift);
    const series_steps made = builder_series(self, &series, letter, error, width_of(self));
    text_format(&self->definitions, "\n%s = %s_start%s", name, name, made.text);
    constant halves[2];
    constant_split(halves, code->memory, code->type, made.start);
    const bool is_wide = width_of(self) != WIDTH_SINGLE;
    const bool is_short =
        arf_cmpabs(halves[1].hi, AS_ARF(bound_scale(error, -NEGLIGIBLE_BITS))) < 0;
    step_id rest = made.rest;
    if (is_short || rest == STEP_NONE || code->steps[rest].kind == KIND_PAIR) {
        halves[0] = constant_new(code->memory, code->type, made.start, is_wide && !is_short);
    } else {
        const step_id lo =
            program_name(code, program_constant(code, halves[1]), "%s_start_lo", name);
        rest = program_binary(code, OP_ADD, rest, lo);
    }
    const step_id start = program_name(code, program_constant(code, halves[0]), "%s_start", name);
    return program_name(code, builder_plus(self, start, rest, is_wide), "%s", name);
}

/* STEP_NONE if its phase cannot be built. */
static step_id build_term(tail_builder *self, text *formula, slong index) {
    program *code = self->code;
    const fitted_term *fitted = &self->how->terms[index];
    const tail_term *term = fitted->term;
    const bool is_wave = term_oscillates(term->source);
    const bool is_wide = width_of(self) != WIDTH_SINGLE;
    const char *suffix =
        self->how->term_count > 1 ? pool_format(code->memory, "%ld", index + 1) : "";
    const char *name = pool_format(code->memory, "%s%s", is_wave ? "modulus" : "series", suffix);
    const bound leeway = down_div(term_first_size(self->form->lead), weight_of(self, term));

    step_id sine = STEP_NONE;
    if (is_wave) {
        const bound error = down_div(down_mul(self->how->phase_error, leeway), term->sizes[0]);
        text_format(&self->definitions, "\nphase%s =", suffix);
        const step_id phase = builder_phase(self, fitted, suffix, letter_of(self, "p", index),
                                            bound_scale(bound_min(error, bound_2exp(-4)), -2));
        if (phase == STEP_NONE) {
            return STEP_NONE;
        }
        program_name(code, phase, "phase%s", suffix);
        sine =
            program_unary(code, width_of(self) == WIDTH_FULL ? OP_PAIR_SIN_PI : OP_SIN_PI, phase);
        code->wave = program_name(code, sine, "sine%s", suffix);
    }
    step_id value = build_size(self, &fitted->size, letter_of(self, "c", index), name,
                               down_mul(self->how->error, leeway));
    const number *gap =
        builder_exponent(self, number_sub(self->K, term->exponent, self->form->lead->exponent));
    if (!number_is_zero(self->K, gap)) {
        value = builder_times_power(self, value, gap, width_of(self));
        text_format(formula, "%s*", power_text(self->K, self->base_text, gap));
    }
    for (slong k = 0; k < term->source->log_power; k++) {
        value = builder_times(self, value, builder_log(self, width_of(self)), is_wide);
        text_format(formula, "log(%s)*", self->base_text);
    }
    text_add(formula, name);
    text_add(formula, is_wave ? pool_format(code->memory, "*sin(pi*phase%s)", suffix) : "");
    return builder_times(self, value, sine, is_wide);
}

/* A factor of 1 or -1 costs nothing, and is applied before the products that are exact. */
static step_id growth_term(tail_builder *self, const number *factor, const number *exponent) {
    slong sign = 0;
    slong twice = 0;
    if (number_get_si(&sign, factor) && FLINT_ABS(sign) == 1 &&
        is_half_integer(&twice, self->K, exponent, MOST_WIDE_HALVES) && twice >= 2) {
        const step_id first = sign > 0 ? self->base : program_unary(self->code, OP_NEG, self->base);
        return builder_times_power(self, first, number_add_si(self->K, exponent, -1), WIDTH_FULL);
    }
    return builder_times_power(self, builder_number(self, factor, true), exponent, WIDTH_FULL);
}

/* STEP_NONE when it is 0. */
static step_id build_growth(tail_builder *self, text *formula) {
    field *K = self->K;
    const tail_form *form = self->form;
    step_id sum = STEP_NONE;
    for (slong k = form->degree - 1; k >= 0; k--) {
        const number *factor = form->lead->source->growth[k];
        if (!arb_is_zero(form->lead->growth + k)) {
            const number *exponent =
                builder_exponent(self, number_ratio(K, -k - 1, form->ramification));
            text_format(
                formula, "%s%s", sum != STEP_NONE ? " + " : "",
                monomial_text(self->K, factor, power_text(self->K, self->base_text, exponent)));
            sum = builder_plus(self, sum, growth_term(self, factor, exponent), true);
        }
    }
    const slong shift = kernel_shift(form, self->code->type);
    if (shift != 0) {
        const number *log = number_mul_si(K, number_apply(K, FUNCTION_LOG, number_si(K, 2)), shift);
        text_format(formula, "%s%s", sum != STEP_NONE ? " + " : "", number_text(K, log));
        sum = builder_plus(self, sum, builder_number(self, log, true), true);
    }
    return sum;
}

/* A quotient has one rounding fewer than a product with the reciprocal. */
static step_id times_plain_power(tail_builder *self, step_id a, slong twice) {
    program *code = self->code;
    const opcode op = twice > 0 ? OP_MUL : OP_DIV;
    a = twice != 0 ? program_single(code, a) : a;
    if (twice % 2 != 0) {
        a = program_binary(code, op, a, builder_root(self, false));
    }
    for (slong k = 0; k < FLINT_ABS(twice) / 2; k++) {
        a = program_binary(code, op, a, program_single(code, self->base));
    }
    return a;
}

static step_id times_factors(tail_builder *self, step_id sum, text *formula) {
    program *code = self->code;
    const tail_care care = self->how->care;
    const number *exponent = builder_exponent(self, self->form->lead->exponent);
    text growth_text = text_new(code->memory);
    step_id growth = build_growth(self, &growth_text);
    if (growth != STEP_NONE) {
        text_format(formula, "exp(%s) * ", growth_text.data);
    }
    slong twice = 0;
    const bool is_plain = is_half_integer(&twice, self->K, exponent, MOST_WIDE_HALVES);
    if (!is_plain || twice != 0) {
        text_format(formula, "%s * ", power_text(self->K, self->base_text, exponent));
    }
    if (is_plain && (twice == 0 || (care < CARE_FACTOR && FLINT_ABS(twice) <= MOST_OUTER_HALVES))) {
        sum = times_plain_power(self, sum, twice);
    } else if (care < CARE_FULL && growth == STEP_NONE) {
        sum = program_times_power(code, sum, self->base, builder_number(self, exponent, true));
    } else if (care < CARE_FULL && is_plain) {
        sum = builder_times_power(self, sum, exponent, WIDTH_PAIR);
    } else {
        const step_id log = builder_log(self, width_of(self));
        const step_id power = program_wide_product(code, log, builder_number(self, exponent, true));
        growth = builder_plus(self, growth, power, true);
    }
    if (growth == STEP_NONE) {
        return program_single(code, sum);
    }
    const step_id factor = program_rounded(code, sum);
    return program_binary(code, OP_EXP, factor, program_name(code, growth, "growth"));
}

/* guard + a multiple of `a`, which comes to the recipe's guard where `a` is `most`. */
static step_id raise_guard(tail_builder *self, step_id guard, step_id a, bound most) {
    const bound slope = bound_shorten(up_div(self->how->guard, most), 1, ARF_RND_UP);
    return program_ternary(self->code, OP_MULADD, a, program_float(self->code, slope), guard);
}

/* The error of a phase is that of its series near the border, and that of its largest word far out.
 * The guard follows both, so that few inputs are declined in between. */
static step_id build_guard(tail_builder *self) {
    program *code = self->code;
    const series_steps *series = &self->phase_series;
    const slong far_bits =
        bound_exponent(self->most_turns) - code->type->precision + WORD_LOSS_BITS;
    step_id guard = program_float(code, bound_2exp(-LEAST_GUARD_BITS));
    if (far_bits > -LEAST_GUARD_BITS) {
        guard =
            raise_guard(self, guard, program_unary(code, OP_ABS, self->turns), self->most_turns);
    }
    if (series->rest != STEP_NONE) {
        guard = raise_guard(self, guard, series->power, series->reach);
    }
    return program_name(code, guard, "guard");
}

tail_kernel kernel_build(pool *memory, const job *work, const tail_form *form,
                         const tail_recipe *how) {
    tail_builder self = builder_new(memory, work, form, how);
    program *code = self.code;
    text terms = text_new(memory);
    step_id *values = POOL_NEW(memory, step_id, how->term_count);
    for (slong i = 0; i < how->term_count; i++) {
        text_add(&terms, i > 0 ? " + " : "");
        values[i] = build_term(&self, &terms, i);
        if (values[i] == STEP_NONE) {
            return (tail_kernel){0};
        }
    }
    step_id sum = STEP_NONE;
    for (slong i = how->term_count - 1; i >= 0; i--) {
        sum = builder_plus(&self, values[i], sum, how->care != CARE_SINGLES);
    }
    if (how->term_count > 1) {
        code->wave = program_name(code, sum, "sum");
    }
    text formula = text_new(memory);
    step_id result = times_factors(&self, sum, &formula);
    if (!bound_is_zero(how->guard)) {
        const step_id sine = program_single(code, code->wave);
        result = program_ternary(code, OP_UNLESS_SMALL, program_name(code, result, "y"), sine,
                                 build_guard(&self));
    }
    program_finish(code, result);
    text_format(&formula, how->term_count > 1 && formula.length > 0 ? "(%s)" : "%s", terms.data);
    text_format(&formula, ", where%s", self.definitions.data);
    return (tail_kernel){code, formula.data, self.degree, self.columns, self.column_count};
}
