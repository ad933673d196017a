/* The kernel of a series: t from x, a polynomial for each part, then the powers, logs and waves.
 * The power of t that dominates is taken out and applied last, so that no step but the last can
 * overflow and no two infinities meet. */
#include "plan/series/unroll.h"

#include <string.h>

#include "base/text.h"
#include "plan/settle.h"
#include "plan/steps.h"

enum {
    MOST_PLAIN_POWER = 6, /* higher whole powers of t go through the runtime */
    LIFT_BITS = 8,        /* keeps the underflow of pair products below the subnormal step */
    FULL_LIFT_BITS = 24,  /* and far below the thousandth of an ulp */
    RANGE_MARGIN = 8,
    LETTERS = 8,
    /* A careful complex kernel with this many paired sums has its log, or its sines too, to twice
     * the precision. */
    FULL_LOG_PAIRS = 2,
    FULL_SINE_PAIRS = 3
};

typedef struct {
    program *code;
    field *K;
    const series_sum *sum;
    unrolling how;
    slong components;
    slong component; /* that is being built */
    step_id *waves;  /* of each part of a complex sum, or STEP_NONE */
    bool two_sided;
    bool needs_nonzero_t;
    slong shrink; /* z is (t / 2^shrink)^stride */
    step_id t;    /* a single */
    step_id wide_t;
    step_id log_t; /* a pair */
    step_id root;
    variable z;
    text formula;
    text definitions;
} series_builder;

typedef struct {
    const series_builder *whole;
    const sum_part *part;
    slong terms;
} part_context;

static const char *name_of(const series_builder *self, step_id id) {
    return self->code->steps[id].name;
}

static step_id number_step(const series_builder *self, const number *value, bool is_pair) {
    pool *memory = self->code->memory;
    constant rounded =
        constant_new(memory, self->code->type, settle_number(memory, self->K, value), is_pair);
    rounded.note = steps_note(self->K, value);
    return program_constant(self->code, rounded);
}

static step_id times(const series_builder *self, step_id a, step_id b) {
    return steps_product(self->code, a, b, self->how.careful);
}

static void describe_t(series_builder *self) {
    const expansion *whole = &self->sum->whole;
    const bool forward = whole->direction > 0;
    if (whole->centre == NULL) {
        text_format(&self->definitions, ", t = %s1/x", forward ? "" : "-");
    } else if (self->t != STEP_INPUT) {
        const number *shift = forward ? number_neg(self->K, whole->centre) : whole->centre;
        const char *by = number_is_plainly_zero(shift) ? "" : number_text(self->K, shift);
        const char *joint = *by == '-' ? " - " : " + ";
        text_format(&self->definitions, ", t = %sx%s%s", forward ? "" : "-",
                    *by != '\0' ? joint : "", by + (*by == '-'));
    }
}

static void build_t(series_builder *self) {
    program *code = self->code;
    const step_id signed_x =
        self->sum->whole.direction > 0 ? STEP_INPUT : program_unary(code, OP_NEG, STEP_INPUT);
    if (self->sum->centre != NULL) {
        self->wide_t = code->anchor = steps_offset(self->code, signed_x, self->sum->centre,
                                                   self->sum->whole.direction, self->how.careful);
    } else if (self->how.careful) {
        self->wide_t = program_unary(code, OP_RECIPROCAL, signed_x);
    } else {
        self->wide_t = program_binary(code, OP_DIV, program_float(code, bound_2exp(0)), signed_x);
    }
    const bool is_pair = code->steps[self->wide_t].kind == KIND_PAIR;
    self->t = is_pair ? program_unary(code, OP_HIGH, self->wide_t) : self->wide_t;
    program_name(code, self->t, "t");
    program_name(code, self->wide_t, "t_pair");
    describe_t(self);
}

/* Whether a power of z, or a coefficient, would come near the ends of the type's range. */
static bool leaves_range(const series_builder *self) {
    const format *type = self->code->type;
    const slong growth = bound_exponent(self->sum->radius) * self->sum->stride;
    for (slong i = 0; i < self->sum->part_count; i++) {
        const slong last = self->how.terms[i] - 1;
        const arb_struct *c = self->sum->parts[i].coefficients + last;
        const slong size = arb_contains_zero(c) ? 0 : bound_exponent(ball_most(c));
        if (last > 0 && (size > type->max_exponent - RANGE_MARGIN ||
                         (growth > 0 && size < type->min_exponent + RANGE_MARGIN) ||
                         growth * last > type->max_exponent - RANGE_MARGIN)) {
            return true;
        }
    }
    return false;
}

static void build_z(series_builder *self) {
    program *code = self->code;
    const slong stride = self->sum->stride;
    const bool is_wide = self->how.order.paired > 1;
    step_id base = is_wide ? self->wide_t : self->t;
    const char *base_text = name_of(self, self->t);
    if (leaves_range(self)) {
        self->shrink = bound_exponent(self->sum->radius);
        const step_id factor = program_float(code, bound_2exp(-self->shrink));
        base = is_wide ? program_wide_product(code, base, factor)
                       : program_binary(code, OP_MUL, base, factor);
        base_text = pool_format(code->memory, "(%s*2^%ld)", base_text, -self->shrink);
    }
    step_id z = base;
    for (slong k = 1; k < stride; k++) {
        z = is_wide ? program_wide_product(code, z, base) : program_binary(code, OP_MUL, z, base);
    }
    step_id single = self->t;
    if (z != self->t && z != self->wide_t) {
        single = program_name(code, program_single(code, z), "z");
        program_name(code, z, "z_pair");
        program_name(code, base, "s");
        text_format(&self->definitions, ", z = %s", base_text);
        text_add(&self->definitions, stride > 1 ? pool_format(code->memory, "^%ld", stride) : "");
    }
    self->z = variable_new(single, z);
}

static coefficient_steps fetch_coefficient(program *code, const void *context, slong n,
                                           holding held) {
    const part_context *at = context;
    const series_part *source = at->part->source;
    const slong power = n * at->whole->sum->stride;
    arb_ptr ideal = pool_arb(code->memory, 1);
    arb_set(ideal, at->part->coefficients + n);
    if (n == at->terms - 1) {
        ball_widen(ideal, at->part->rests[n]);
    } else if (arb_is_zero(ideal)) {
        return (coefficient_steps){STEP_NONE, STEP_NONE};
    }
    arb_mul_2exp_si(ideal, ideal, at->whole->shrink * power);
    constant halves[2];
    constant_split(halves, code->memory, code->type, ideal);
    const bool is_short = arb_is_zero(halves[1].ideal);
    const bool in_halves = held == HELD_HALVES && !is_short;
    if (!in_halves) {
        halves[0] = constant_new(code->memory, code->type, ideal, held == HELD_PAIR && !is_short);
    }
    if (power < source->exact_count && at->whole->shrink == 0) {
        halves[0].note = steps_note(at->whole->K, source->exact[power]);
    }
    const step_id hi = program_constant(code, halves[0]);
    return (coefficient_steps){hi, in_halves ? program_constant(code, halves[1]) : STEP_NONE};
}

static coefficient_steps fetch_faint(program *code, const void *context, slong n, holding held) {
    (void)n;
    (void)held;
    const part_context *at = context;
    const constant zero = constant_new(code->memory, code->type, at->part->faint, false);
    return (coefficient_steps){program_constant(code, zero), STEP_NONE};
}

static bool is_as_careful(const series_builder *self, slong pairs) {
    return self->how.is_full ||
           (self->components > 1 && self->how.careful && self->how.order.paired >= pairs);
}

static step_id log_t(series_builder *self) {
    if (self->log_t == STEP_NONE) {
        const opcode op = is_as_careful(self, FULL_LOG_PAIRS) ? OP_PAIR_LOG : OP_LOG;
        self->log_t = program_unary(self->code, op, self->wide_t);
        program_name(self->code, self->log_t, "log_t");
    }
    return self->log_t;
}

static void describe_power(series_builder *self, const number *exponent) {
    const char *digits = number_text(self->K, exponent);
    const bool is_plain = strspn(digits, "0123456789") == strlen(digits);
    text_add(&self->formula, name_of(self, self->t));
    if (strcmp(digits, "1") != 0) {
        text_format(&self->formula, is_plain ? "^%s" : "^(%s)", digits);
    }
    text_add(&self->formula, " * ");
}

/* a * base^exponent, as exp(exponent * log(base)). Only the last power may round to a single. Any
 * other is below 1, and is applied in two halves, which cannot underflow. */
static step_id times_full_power(series_builder *self, step_id a, step_id base,
                                const number *exponent, bool is_last) {
    program *code = self->code;
    const step_id log = base == self->wide_t ? log_t(self) : program_unary(code, OP_PAIR_LOG, base);
    const number *rate = is_last ? exponent : number_div_si(self->K, exponent, 2);
    const step_id growth = program_wide_product(code, log, number_step(self, rate, true));
    if (is_last) {
        return program_binary(code, OP_FULL_EXP, program_rounded(code, a), growth);
    }
    const step_id half = program_unary(code, OP_PAIR_EXP, growth);
    return times(self, times(self, a, half), half);
}

static step_id times_real_power(series_builder *self, step_id a, const number *exponent,
                                slong whole, bool is_last) {
    program *code = self->code;
    const step_id base = self->two_sided ? program_unary(code, OP_ABS, self->t) : self->wide_t;
    const step_id result =
        self->how.is_full ? times_full_power(self, a, base, exponent, is_last)
                          : program_times_power(code, a, base, number_step(self, exponent, true));
    self->needs_nonzero_t = true;
    return self->two_sided && whole % 2 != 0 ? program_binary(code, OP_FLIP, result, self->t)
                                             : result;
}

/* 1 or -1 where the exponent is that many halves, and otherwise 0. */
static slong half_sign(const series_builder *self, const number *exponent) {
    slong halves = 0;
    const bool is_whole = number_get_si(&halves, number_add(self->K, exponent, exponent));
    return is_whole && (halves == 1 || halves == -1) ? halves : 0;
}

/* a * t^exponent, a factor at a time: an underflow or overflow on the way is then the result's. */
static step_id times_power(series_builder *self, step_id a, const number *exponent, bool is_last) {
    program *code = self->code;
    const slong halves = half_sign(self, exponent);
    if (halves != 0 && !self->how.careful && !self->two_sided) {
        if (self->root == STEP_NONE) {
            self->root = program_name(code, program_unary(code, OP_SQRT, self->t), "root");
        }
        self->needs_nonzero_t = true;
        return program_binary(code, halves > 0 ? OP_MUL : OP_DIV, program_single(code, a),
                              self->root);
    }
    for (; self->how.is_full && !is_last && field_ok(self->K) &&
           number_compare(self->K, exponent, number_si(self->K, 1)) >= 0;
         exponent = number_add_si(self->K, exponent, -1)) {
        a = times(self, a, self->wide_t);
    }
    slong whole = 0;
    if (!number_get_si(&whole, exponent) || whole > MOST_PLAIN_POWER || whole < -1 ||
        (whole < 0 && self->how.careful)) {
        return times_real_power(self, a, exponent, whole, is_last);
    }
    if (whole < 0) {
        return program_binary(code, OP_DIV, program_single(code, a), self->t);
    }
    const bool is_lifted = is_last && whole > 0 && self->how.careful && self->t == self->wide_t;
    const slong lift = self->how.is_full ? FULL_LIFT_BITS : LIFT_BITS;
    for (slong k = 0; k < whole; k++) {
        step_id t = self->wide_t;
        if (is_lifted && k == 0) {
            t = program_binary(code, OP_MUL, t, program_float(code, bound_2exp(lift)));
        }
        a = times(self, a, t);
    }
    if (is_lifted) {
        const step_id lifted = program_name(code, program_single(code, a), "lifted%s",
                                            component_suffix(self->component, self->components));
        a = program_binary(code, OP_MUL, lifted, program_float(code, bound_2exp(-lift)));
    }
    return a;
}

/* The sine of a complex or a full sum is accurate in its own last place, and all parts share it. */
static step_id shared_wave(series_builder *self, slong index) {
    program *code = self->code;
    const sum_part *parts = self->sum->parts;
    const number *frequency = parts[index].source->frequency;
    if (self->waves[index] != STEP_NONE) {
        return self->waves[index];
    }
    const step_id rate =
        number_step(self, number_div(self->K, frequency, number_pi(self->K)), true);
    const step_id turns = program_wide_product(code, log_t(self), rate);
    const bool is_full = is_as_careful(self, FULL_SINE_PAIRS);
    const step_id sine = steps_sine(code, turns, is_full);
    const step_id cosine = steps_turned_sine(code, turns, 1, is_full);
    code->steps[turns].role = "half_turns";
    code->steps[sine].role = "sine";
    code->steps[cosine].role = "cosine";
    for (slong i = 0; i < self->sum->part_count; i++) {
        const series_part *other = parts[i].source;
        if (other->wave != WAVE_NONE && number_equal(self->K, other->frequency, frequency)) {
            self->waves[i] = other->wave == WAVE_COS ? cosine : sine;
        }
    }
    return self->waves[index];
}

static step_id own_wave(series_builder *self, const series_part *part) {
    const step_id frequency = number_step(self, part->frequency, true);
    const step_id angle = program_wide_product(self->code, log_t(self), frequency);
    return program_unary(self->code, part->wave == WAVE_COS ? OP_COS : OP_SIN, angle);
}

static step_id times_logs(series_builder *self, step_id a, slong index) {
    const series_part *part = self->sum->parts[index].source;
    const char *t = name_of(self, self->t);
    for (slong k = 0; k < part->log_power; k++) {
        a = times(self, a, log_t(self));
    }
    if (part->log_power > 0) {
        text_format(&self->formula, "log(%s)", t);
        text_format(&self->formula, part->log_power > 1 ? "^%ld * " : " * ", part->log_power);
    }
    if (part->wave != WAVE_NONE) {
        const bool is_cos = part->wave == WAVE_COS;
        a = times(self, a,
                  self->components > 1 || self->how.is_full ? shared_wave(self, index)
                                                            : own_wave(self, part));
        text_format(&self->formula, "%s((%s)*log(%s)) * ", is_cos ? "cos" : "sin",
                    number_text(self->K, part->frequency), t);
    }
    return a;
}

static const char *letter_of(const series_builder *self, slong index) {
    if (self->sum->part_count == 1) {
        return "c";
    }
    return index < LETTERS ? pool_format(self->code->memory, "%c", (int)('a' + index))
                           : pool_format(self->code->memory, "k%ld_", index);
}

static step_id build_part(series_builder *self, slong index) {
    const sum_part *part = &self->sum->parts[index];
    const part_context context = {self, part, self->how.terms[index]};
    const polynomial p = {letter_of(self, index), part->faint != NULL ? 1 : context.terms,
                          part->faint != NULL ? fetch_faint : fetch_coefficient, &context};
    step_id value = scheme_evaluate(self->code, self->how.order, &p, &self->z);

    const number *last = self->sum->powers[part->component];
    const number *exponent = part->faint != NULL ? last : part->source->exponent;
    const number *gap = number_sub(self->K, exponent, self->sum->parts[0].source->exponent);
    const size_t start = self->formula.length;
    text_add(&self->formula, part->component > 0 ? "i * " : "");
    if (!number_is_plainly_zero(gap)) {
        describe_power(self, gap);
    }
    value = times_logs(self, value, index);
    value = times_power(self, value, number_sub(self->K, exponent, last), false);
    const char *z = name_of(self, self->z.squarings[0]);
    const char *terms = polynomial_text(self->code->memory, p.letter, p.count, z);
    text_format(&self->formula, self->formula.length > start ? "(%s)" : "%s", terms);
    return program_name(self->code, value, "%s_part", p.letter);
}

/* The parts of the present component, without its power of t. */
static step_id add_parts(series_builder *self, const step_id *parts) {
    program *code = self->code;
    step_id total = STEP_NONE;
    for (slong i = self->sum->part_count - 1; i >= 0; i--) {
        if (self->sum->parts[i].component != self->component) {
            continue;
        }
        if (total == STEP_NONE) {
            total = parts[i];
        } else if (self->how.careful) {
            total = program_wide_sum(code, parts[i], total);
        } else {
            const step_id part = program_single(code, parts[i]);
            total = program_binary(code, OP_ADD, part, program_single(code, total));
        }
    }
    return total;
}

static step_id build_sum(series_builder *self) {
    program *code = self->code;
    const slong count = self->sum->part_count;
    const number *exponent = self->sum->parts[0].source->exponent;
    const bool has_factor = !number_is_plainly_zero(exponent);
    if (has_factor) {
        describe_power(self, exponent);
        text_add(&self->formula, "(");
    }
    step_id *parts = POOL_NEW(code->memory, step_id, count);
    for (slong i = 0; i < count; i++) {
        text_add(&self->formula, i > 0 ? "\n  + " : "");
        parts[i] = build_part(self, i);
    }
    text_add(&self->formula, has_factor ? ")" : "");
    step_id results[MOST_COMPONENTS] = {0};
    for (slong k = 0; k < self->components; k++) {
        self->component = k;
        const step_id total = add_parts(self, parts);
        if (total == STEP_NONE) {
            results[k] = program_float(code, bound_si(0));
            continue;
        }
        program_name(code, total, "sum%s", component_suffix(k, self->components));
        if (self->components > 1) {
            *(k == 0 ? &code->wave : &code->imaginary_wave) = total;
        }
        results[k] = program_single(code, times_power(self, total, self->sum->powers[k], true));
    }
    return program_join(code, results, self->components);
}

unrolled unroll_series(pool *memory, const job *work, const series_sum *sum, unrolling how,
                       bool two_sided) {
    series_builder self = {.code = program_new(memory, work->type),
                           .K = work->wanted->K,
                           .sum = sum,
                           .how = how,
                           .components = job_components(work),
                           .waves = POOL_NEW(memory, step_id, sum->part_count),
                           .two_sided = two_sided,
                           .log_t = STEP_NONE,
                           .root = STEP_NONE,
                           .formula = text_new(memory),
                           .definitions = text_new(memory)};
    if (sum->part_count == 0) {
        const step_id zero = number_step(&self, number_si(self.K, 0), false);
        program_finish(self.code,
                       program_join(self.code, (step_id[]){zero, zero}, self.components));
        return (unrolled){self.code, "0", 0, false};
    }
    for (slong i = 0; i < sum->part_count; i++) {
        self.waves[i] = STEP_NONE;
    }
    build_t(&self);
    build_z(&self);
    program_finish(self.code, build_sum(&self));
    if (self.definitions.length > 0) {
        text_format(&self.formula, "\nwhere%s", self.definitions.data + 1);
    }
    slong degree = 0;
    for (slong i = 0; i < sum->part_count; i++) {
        degree = FLINT_MAX(degree, (how.terms[i] - 1) * sum->stride);
    }
    slong start = 0;
    if (sum->whole.analytic && number_get_si(&start, sum->parts[0].source->exponent)) {
        degree += start;
    }
    return (unrolled){self.code, self.formula.data, degree, self.needs_nonzero_t};
}
