/* The factor that dominates is applied last, so that no other step can overflow or underflow. */
#include "plan/tail/kernel.h"

#include "plan/settle.h"
#include "plan/steps.h"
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
    return care == CARE_SINGLES ? WIDTH_SINGLE : care >= CARE_FULL ? WIDTH_FULL : WIDTH_PAIR;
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

static slong components_of(const tail_builder *self) {
    return self->form->is_complex ? MOST_COMPONENTS : 1;
}

static void set_waves(tail_builder *self, const step_id *waves) {
    self->code->wave = waves[0];
    self->code->imaginary_wave = self->form->is_complex ? waves[1] : STEP_INPUT;
}

/* One for each component. False if the phase cannot be built. */
static bool build_sines(step_id *sines, tail_builder *self, slong index, const char *suffix,
                        bound error) {
    program *code = self->code;
    const bool is_full = width_of(self) == WIDTH_FULL;
    text_format(&self->definitions, "\nphase%s =", suffix);
    const step_id phase =
        builder_phase(self, &self->how->terms[index], suffix, letter_of(self, "p", index),
                      bound_scale(bound_min(error, bound_2exp(-4)), -2));
    if (phase == STEP_NONE) {
        return false;
    }
    program_name(code, phase, "phase%s", suffix);
    sines[0] = program_name(code, steps_sine(code, phase, is_full), "sine%s", suffix);
    if (self->form->is_complex) {
        sines[1] = steps_turned_sine(code, phase, -1, is_full);
        program_name(code, sines[1], "minus_cosine%s", suffix);
    }
    set_waves(self, sines);
    return true;
}

/* Multiplies by the term's logs, and by its power of b over that of the lead. */
static void times_scale(step_id *values, slong count, tail_builder *self, text *formula,
                        const tail_term *term) {
    const word_width width = width_of(self);
    const number *gap =
        builder_exponent(self, number_sub(self->K, term->exponent, self->form->lead->exponent));
    if (!number_is_zero(self->K, gap)) {
        for (slong k = 0; k < count; k++) {
            values[k] = builder_times_power(self, values[k], gap, width);
        }
        text_format(formula, "%s*", power_text(self->K, self->base_text, gap));
    }
    for (slong n = 0; n < term->source->log_power; n++) {
        const step_id log = builder_log(self, width);
        for (slong k = 0; k < count; k++) {
            values[k] = builder_times(self, values[k], log, width != WIDTH_SINGLE);
        }
        text_format(formula, "log(%s)*", self->base_text);
    }
}

static void build_steady(step_id *values, tail_builder *self, text *formula, slong index,
                         const char *suffix, bound error) {
    pool *memory = self->code->memory;
    const fitted_term *fitted = &self->how->terms[index];
    const slong count = components_of(self);
    for (slong k = 0; k < count; k++) {
        const char *stem = count == 1 ? "c" : k == 0 ? "re" : "im";
        const char *name = pool_format(memory, "series%s%s", suffix, component_suffix(k, count));
        values[k] = build_size(self, k == 0 ? &fitted->size : &fitted->imaginary,
                               letter_of(self, stem, index), name, error);
    }
    times_scale(values, count, self, formula, fitted->term);
    if (count == 1) {
        text_format(formula, "series%s", suffix);
    } else {
        text_format(formula, "(series%s_re + i*series%s_im)", suffix, suffix);
    }
}

/* Sets a value for each component. False if the term's phase cannot be built. */
static bool build_term(step_id *values, tail_builder *self, text *formula, slong index) {
    pool *memory = self->code->memory;
    const fitted_term *fitted = &self->how->terms[index];
    const tail_term *term = fitted->term;
    const char *suffix = self->how->term_count > 1 ? pool_format(memory, "%ld", index + 1) : "";
    const bound leeway = down_div(term_first_size(self->form->lead), weight_of(self, term));
    const bound error = down_mul(self->how->error, leeway);
    if (!term_oscillates(term->source)) {
        build_steady(values, self, formula, index, suffix, error);
        return true;
    }
    if (!build_sines(values, self, index, suffix,
                     down_div(down_mul(self->how->phase_error, leeway), term->sizes[0]))) {
        return false;
    }
    const char *name = pool_format(memory, "modulus%s", suffix);
    step_id modulus = build_size(self, &fitted->size, letter_of(self, "c", index), name, error);
    times_scale(&modulus, 1, self, formula, term);
    if (self->form->is_complex) {
        text_format(formula, "%s*(sin(pi*phase%s) - i*cos(pi*phase%s))", name, suffix, suffix);
    } else {
        text_format(formula, "%s*sin(pi*phase%s)", name, suffix);
    }
    for (slong k = 0; k < components_of(self); k++) {
        values[k] = builder_times(self, modulus, values[k], width_of(self) != WIDTH_SINGLE);
    }
    return true;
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

/* The components of a complex sum share the power. The cheaper kernel shares the exponential too,
 * which leaves no growth to apply; it cannot be proved near overflow or underflow. */
static void times_wide_power(step_id *sums, step_id *growth, tail_builder *self,
                             const number *exponent) {
    if (!self->form->is_complex) {
        sums[0] = builder_times_power(self, sums[0], exponent, WIDTH_PAIR);
        return;
    }
    program *code = self->code;
    step_id factor = builder_times_power(self, STEP_NONE, exponent, WIDTH_PAIR);
    program_name(code, factor, "power");
    if (self->how->care == CARE_SUM && *growth != STEP_NONE) {
        factor = program_binary(code, OP_EXP, factor, program_name(code, *growth, "growth"));
        program_name(code, factor, "envelope");
        *growth = STEP_NONE;
    }
    for (slong k = 0; k < MOST_COMPONENTS; k++) {
        sums[k] = builder_times(self, sums[k], factor, true);
        program_name(code, sums[k], "product%s", component_suffix(k, MOST_COMPONENTS));
    }
}

/* Multiplies each component by the lead's power of b; or, for the most careful kernels, adds its
 * log to the growth. Roots and reciprocals in pairs cost a complex kernel less than two powers. */
static void times_lead_power(step_id *sums, step_id *growth, tail_builder *self,
                             const number *exponent) {
    program *code = self->code;
    const tail_care care = self->how->care;
    slong twice = 0;
    const bool is_plain = is_half_integer(&twice, self->K, exponent, MOST_WIDE_HALVES);
    const bool in_pairs = is_plain && self->form->is_complex && care == CARE_SUM;
    const bool in_singles = is_plain && care < CARE_FACTOR && !in_pairs;
    if ((is_plain && twice == 0) || (in_singles && FLINT_ABS(twice) <= MOST_OUTER_HALVES)) {
        for (slong k = 0; k < components_of(self); k++) {
            sums[k] = times_plain_power(self, sums[k], twice);
        }
    } else if (care < CARE_FULL && *growth == STEP_NONE && !in_pairs) {
        const step_id power = builder_number(self, exponent, true);
        for (slong k = 0; k < components_of(self); k++) {
            sums[k] = program_times_power(code, sums[k], self->base, power);
        }
    } else if (care < CARE_FULL && is_plain) {
        times_wide_power(sums, growth, self, exponent);
    } else {
        const step_id log = builder_log(self, width_of(self));
        const step_id power = program_wide_product(code, log, builder_number(self, exponent, true));
        *growth = builder_plus(self, *growth, power, true);
    }
}

static step_id times_factors(tail_builder *self, step_id *sums, text *formula) {
    program *code = self->code;
    const number *exponent = builder_exponent(self, self->form->lead->exponent);
    text growth_text = text_new(code->memory);
    step_id growth = build_growth(self, &growth_text);
    if (growth != STEP_NONE) {
        text_format(formula, "exp(%s) * ", growth_text.data);
    }
    slong twice = 0;
    if (!is_half_integer(&twice, self->K, exponent, 0)) {
        text_format(formula, "%s * ", power_text(self->K, self->base_text, exponent));
    }
    times_lead_power(sums, &growth, self, exponent);
    for (slong k = 0; k < components_of(self); k++) {
        if (growth == STEP_NONE) {
            sums[k] = program_single(code, sums[k]);
        } else {
            const step_id factor = program_rounded(code, sums[k]);
            const opcode op = self->how->care == CARE_UTMOST ? OP_FULL_EXP : OP_EXP;
            sums[k] = program_binary(code, op, factor, program_name(code, growth, "growth"));
        }
    }
    return program_join(code, sums, components_of(self));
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
    const slong count = components_of(&self);
    step_id *values = POOL_NEW(memory, step_id, count * how->term_count);
    for (slong i = 0; i < how->term_count; i++) {
        text_add(&terms, i > 0 ? " + " : "");
        if (!build_term(values + count * i, &self, &terms, i)) {
            return (tail_kernel){0};
        }
    }
    step_id sums[MOST_COMPONENTS] = {STEP_NONE, STEP_NONE};
    for (slong k = 0; k < count; k++) {
        for (slong i = how->term_count - 1; i >= 0; i--) {
            sums[k] =
                builder_plus(&self, values[count * i + k], sums[k], how->care != CARE_SINGLES);
        }
        if (how->term_count > 1 || count > 1) {
            program_name(code, sums[k], "sum%s", component_suffix(k, count));
        }
    }
    if (how->term_count > 1) {
        set_waves(&self, sums);
    }
    text formula = text_new(memory);
    step_id result = times_factors(&self, sums, &formula);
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
