/* The phase of a wave, in half turns, at any x. It is written as a sum of singles, its words, of
 * which the large ones are exact; an even number is taken off each, and what is left is added up.
 * The sizes that are kept here only choose the steps: the proof of rounding bounds their errors.
 * "The phase" in docs/proof/tails.md. */
#include "plan/settle.h"
#include "plan/tail/builder.h"
#include "program/runtime_bounds.h"

enum {
    MOST_WORDS = 8,       /* of one constant */
    MOST_EXACT_POWER = 4, /* of b, whose words double with each factor */
    LEVELS = 2,           /* of exact sums; a pair can hold no more */
    SPARE_BITS = 3,
    PAIR_LOSS_BITS = 4, /* a result in pairs is off by about this many bits */
    CONSTANT_BITS = 24
};

typedef struct {
    step_id id;
    bound size;
} word;

typedef struct {
    word *words;
    slong count;
} word_sum;

static void add_word(tail_builder *self, word_sum *sum, step_id id, bound size) {
    *POOL_APPEND(self->code->memory, sum->words, sum->count) = (word){id, size};
}

static bound rounding_of(const tail_builder *self, bound size) {
    return bound_scale(size, -self->code->type->precision);
}

/* Adds a single, or the two words of a pair. */
static void add_value(tail_builder *self, word_sum *sum, step_id id, bound size) {
    program *code = self->code;
    if (code->steps[id].kind != KIND_PAIR) {
        add_word(self, sum, id, size);
        return;
    }
    add_word(self, sum, program_unary(code, OP_LEAD, id), size);
    add_word(self, sum, program_unary(code, OP_REST, id), rounding_of(self, size));
}

/* Whether rounding a value of this size is well within the error. */
static bool is_small(const tail_builder *self, bound size, bound error) {
    return !bound_less(error, bound_scale(rounding_of(self, size), 1));
}

static bool is_power_of_two(const step *at) {
    return at->op == OP_CONSTANT && arb_is_exact(at->constant.ideal) &&
           arf_bits(arb_midref(at->constant.ideal)) == 1;
}

static void add_product(tail_builder *self, word_sum *out, word_sum a, word_sum b, bound error) {
    program *code = self->code;
    for (const word *first = a.words; first < a.words + a.count; first++) {
        for (const word *second = b.words; second < b.words + b.count; second++) {
            const bound size = up_mul(first->size, second->size);
            const bool is_plain =
                is_small(self, size, error) || is_power_of_two(&code->steps[second->id]);
            const step_id product = builder_times(self, first->id, second->id, !is_plain);
            if (!is_plain) {
                code->steps[product].role = "product";
            }
            add_value(self, out, product, size);
        }
    }
}

static slong rows_of(const tail_builder *self) {
    return FLINT_MAX(self->how->row_count, 1);
}

/* A value for each row: a load from a new column, or a constant if they are all the same. */
static step_id add_column(tail_builder *self, const constant *entries) {
    slong same = 1;
    while (same < rows_of(self) && arb_equal(entries[same].ideal, entries->ideal)) {
        same++;
    }
    if (same == rows_of(self)) {
        return program_constant(self->code, *entries);
    }
    *POOL_APPEND(self->code->memory, self->columns, self->column_count) = entries;
    return program_load(self->code, self->column_count - 1, false);
}

/* Splits a ball for each row into words, until the rest is within the error. The last word stands
 * for that rest too. It has none if they would be too many. */
static word_sum constant_words(tail_builder *self, arb_ptr values, bound error, const char *name) {
    pool *memory = self->code->memory;
    word_sum out = {0};
    for (bool is_last = false; !is_last;) {
        constant *entries = POOL_NEW(memory, constant, rows_of(self));
        bound size = bound_si(0);
        bound rest = bound_si(0);
        for (slong row = 0; row < rows_of(self); row++) {
            entries[row] = constant_new(memory, self->code->type, values + row, false);
            arf_sub(arb_midref(values + row), arb_midref(values + row), entries[row].hi,
                    ARF_PREC_EXACT, ARF_RND_DOWN);
            size = bound_max(size, bound_abs(bound_of(entries[row].hi, ARF_RND_UP)));
            rest = bound_max(rest, bound_abs(bound_of(arb_midref(values + row), ARF_RND_UP)));
        }
        if (out.count == MOST_WORDS || !bound_is_finite(size)) {
            return (word_sum){0};
        }
        is_last = !bound_less(bound_scale(error, -SPARE_BITS), rest);
        for (slong row = 0; row < rows_of(self) && !is_last; row++) {
            arb_ptr exact = pool_arb(memory, 1);
            arb_set_arf(exact, entries[row].hi);
            entries[row].ideal = exact;
        }
        const step_id id = add_column(self, entries);
        program_name(self->code, id, is_last && out.count == 0 ? "%s" : "%s_%ld", name,
                     out.count + 1);
        add_word(self, &out, id, size);
    }
    return out;
}

/* Takes off the nearest multiple of 2^exponent. */
static void reduce(arb_t value, slong exponent, slong prec) {
    fmpz_t count;
    fmpz_init(count);
    arb_mul_2exp_si(value, value, -exponent);
    arf_get_fmpz(count, arb_midref(value), ARF_RND_NEAR);
    arb_sub_fmpz(value, value, count, prec);
    arb_mul_2exp_si(value, value, exponent);
    fmpz_clear(count);
}

/* The base, or with rows the base over its row's power of two. It is then from 1 to 2^row_binades,
 * and a multiple of 2^(1 - precision). */
static word scaled_base(tail_builder *self) {
    const tail_recipe *how = self->how;
    if (how->row_count == 0) {
        const interval t = site_distances(self->form->where, how->inputs);
        return (word){self->base,
                      self->form->where.centre == NULL ? interval_most(how->inputs) : t.high};
    }
    if (self->scaled_base == STEP_NONE) {
        pool *memory = self->code->memory;
        constant *entries = POOL_NEW(memory, constant, how->row_count);
        arb_ptr power = pool_arb(memory, 1);
        for (slong row = 0; row < how->row_count; row++) {
            arb_set_arf(power, AS_ARF(bound_2exp(-how->row_exponents[row])));
            entries[row] = constant_new(memory, self->code->type, power, false);
        }
        const step_id factor = program_name(self->code, add_column(self, entries), "scale");
        const step_id scaled = program_binary(self->code, OP_MUL, self->base, factor);
        self->scaled_base = program_name(self->code, program_rounded(self->code, scaled), "m");
    }
    return (word){self->scaled_base, bound_2exp(how->row_binades)};
}

/* The words of a root: three if a pair is not enough for this relative error. */
static word_sum root_words(tail_builder *self, bound size, bound error) {
    program *code = self->code;
    word_sum out = {0};
    if (is_small(self, bound_2exp(PAIR_LOSS_BITS - code->type->precision), error)) {
        add_value(self, &out, builder_root(self, true), size);
        return out;
    }
    const step_id first = program_unary(code, OP_LEAD, builder_root(self, false));
    add_word(self, &out, program_name(code, first, "root_hi"), size);
    const step_id rest = program_binary(code, OP_SQRT_REST, self->base, first);
    add_value(self, &out, program_name(code, rest, "root_lo"), rounding_of(self, size));
    return out;
}

/* The words of b^exponent, which is at most `size`. With rows they are those of the scaled base. */
static word_sum power_words(tail_builder *self, const number *exponent, bound size, bound error) {
    word_sum out = {0};
    slong twice = 0;
    if (!is_half_integer(&twice, self->K, exponent, 2 * (slong)MOST_EXACT_POWER) || twice < 0 ||
        self->code->steps[self->base].kind == KIND_PAIR) {
        add_value(self, &out, builder_times_power(self, STEP_NONE, exponent, WIDTH_FULL), size);
        return out;
    }
    word base = scaled_base(self);
    const word_sum factor = {&base, 1};
    const bound relative = down_div(error, size);
    out = twice % 2 != 0
              ? root_words(self, bound_2exp((bound_exponent(base.size) + 1) / 2), relative)
              : factor;
    for (slong done = twice % 2 != 0 ? 1 : 2; done < twice; done += 2) {
        word_sum next = {0};
        add_product(self, &next, out, factor,
                    down_mul(relative, up_mul(out.words->size, base.size)));
        out = next;
    }
    if (out.words == &base) {
        out = (word_sum){0};
        add_word(self, &out, base.id, base.size);
    }
    return out;
}

static bound power_size(tail_builder *self, const number *exponent) {
    const interval t = site_distances(self->form->where, self->how->inputs);
    const bound base = self->form->where.centre == NULL ? scaled_base(self).size : t.low;
    const interval power = interval_of_ball(settle_number(self->code->memory, self->K, exponent));
    return interval_exp(interval_mul(power, interval_log(interval_point(base)))).high;
}

/* Adds rate * b^exponent. With rows the exponent is a whole number n, and each row's rate is kept
 * only modulo 2^(1 + n*(precision - 1)): what is taken off gives an even product. */
static bool add_power(tail_builder *self, word_sum *sum, const number *rate, const number *exponent,
                      const char *name, bound error) {
    const tail_recipe *how = self->how;
    const bound size = power_size(self, exponent);
    const bound rate_error = down_div(error, size);
    const slong grid = bound_exponent(rate_error) - CONSTANT_BITS;
    slong whole = 0;
    if (how->row_count > 0 && (!number_get_si(&whole, exponent) || whole > MOST_EXACT_POWER)) {
        return false;
    }
    arb_ptr rates = pool_arb(self->code->memory, rows_of(self) + 1);
    arb_ptr exact = rates + rows_of(self);
    const bound rate_size = ball_most(settle_number(self->code->memory, self->K, rate));
    const slong prec = whole * self->code->type->max_exponent + 2 * (slong)SETTLE_GUARD +
                       FLINT_MAX(bound_exponent(rate_size) - grid, 0);
    number_enclose_real(exact, self->K, rate, prec);
    bound largest = bound_si(0);
    for (slong row = 0; row < rows_of(self); row++) {
        arb_set(rates + row, exact);
        if (how->row_count > 0) {
            arb_mul_2exp_si(rates + row, exact, whole * how->row_exponents[row]);
            reduce(rates + row, 1 + whole * (self->code->type->precision - 1), prec);
        }
        settle(rates + row, rates + row, grid);
        largest = bound_max(largest, ball_most(rates + row));
    }
    const word_sum factor = constant_words(self, rates, rate_error, name);
    const word_sum power = power_words(self, exponent, size, down_div(error, largest));
    if (factor.count > 0) {
        add_product(self, sum, power, factor, error);
    }
    return factor.count > 0;
}

/* Adds rate * log(b). With rows, the log of each one's power of two goes into its offset. */
static bool add_log(tail_builder *self, word_sum *sum, arb_ptr offsets, const number *rate,
                    const char *name, bound error) {
    program *code = self->code;
    const tail_recipe *how = self->how;
    const slong prec = 2 * self->form->bits + 2 * (slong)SETTLE_GUARD;
    arb_srcptr ball = settle_number(code->memory, self->K, rate);
    arb_ptr rates = pool_arb(code->memory, rows_of(self) + 1);
    arb_ptr part = rates + rows_of(self);
    for (slong row = 0; row < rows_of(self); row++) {
        arb_set(rates + row, ball);
        if (how->row_count > 0) {
            arb_const_log2(part, prec);
            arb_mul_si(part, part, how->row_exponents[row], prec);
            arb_mul(part, part, ball, prec);
            reduce(part, 1, prec);
            settle(part, part, bound_exponent(error) - CONSTANT_BITS);
            arf_add(arb_midref(offsets + row), arb_midref(offsets + row), arb_midref(part),
                    ARF_PREC_EXACT, ARF_RND_DOWN);
            ball_widen(offsets + row, bound_of_mag(arb_radref(part)));
        }
    }
    const interval t = site_distances(self->form->where, how->inputs);
    const bound size =
        how->row_count > 0 ? bound_si(how->row_binades) : interval_most(interval_log(t));
    const word_width width =
        is_small(self, bound_scale(up_mul(size, ball_most(ball)), -PAIR_LOSS_BITS), error)
            ? WIDTH_PAIR
            : WIDTH_FULL;
    const step_id log =
        how->row_count > 0
            ? program_name(code, program_unary(code, OP_PAIR_LOG, scaled_base(self).id), "%s_log",
                           name)
            : builder_log(self, width);
    word_sum logs = {0};
    add_value(self, &logs, log, size);
    const word_sum factor = constant_words(self, rates, down_div(error, size), name);
    if (factor.count > 0) {
        add_product(self, sum, logs, factor, error);
    }
    return factor.count > 0;
}

/* A word is left whole if the sine can take it, and sums with it have small rounding errors. */
static word wrapped(tail_builder *self, word a, bound error) {
    const bool is_taken = bound_exponent(a.size) < runtime_limit(self->code->type, OP_SIN_PI) - 2;
    if (!bound_less(bound_si(1), a.size) ||
        (is_taken && is_small(self, bound_scale(rounding_of(self, a.size), 1), error))) {
        return a;
    }
    const step_id whole = program_rounded(self->code, a.id);
    return (word){program_unary(self->code, OP_WRAP, whole), bound_si(1)};
}

/* Takes the words that are not small out of the sum, and returns the first word of their exact sum.
 * The rounding errors take their places. */
static word add_large_words(tail_builder *self, word_sum *sum, bound error) {
    word total = {STEP_NONE, bound_si(0)};
    word_sum rest = {0};
    for (slong i = sum->count - 1; i >= 0; i--) {
        const word next = wrapped(self, sum->words[i], error);
        if (is_small(self, next.size, error)) {
            add_word(self, &rest, next.id, next.size);
        } else if (total.id == STEP_NONE) {
            total = next;
        } else {
            const step_id pair = program_wide_sum(self->code, next.id, total.id);
            self->code->steps[pair].role = "turns";
            total.size = up_add(total.size, next.size);
            add_word(self, &rest, program_unary(self->code, OP_REST, pair),
                     rounding_of(self, total.size));
            total.id = program_unary(self->code, OP_LEAD, pair);
            total = wrapped(self, total, error);
        }
    }
    *sum = rest;
    return total;
}

/* The smallest words are added first. */
static step_id add_small_words(tail_builder *self, word_sum sum) {
    step_id total = STEP_NONE;
    for (; sum.count > 0; sum.count--) {
        word *least = sum.words;
        for (word *other = sum.words; other < sum.words + sum.count; other++) {
            least = bound_less(other->size, least->size) ? other : least;
        }
        total = builder_plus(self, least->id, total, false);
        if (self->code->steps[total].role == NULL) {
            self->code->steps[total].role = "small";
        }
        *least = sum.words[sum.count - 1];
    }
    return total;
}

static step_id add_words(tail_builder *self, word_sum sum, bound error) {
    program *code = self->code;
    step_id large = STEP_NONE;
    for (slong level = 0; level < LEVELS; level++) {
        const word next = add_large_words(self, &sum, error);
        if (large != STEP_NONE && next.id != STEP_NONE) {
            const step_id pair = program_wide_sum(code, large, next.id);
            code->steps[pair].role = "turns";
            add_word(self, &sum, program_unary(code, OP_REST, pair), bound_infinity());
            large = program_unary(code, OP_LEAD, pair);
        } else if (next.id != STEP_NONE) {
            large = next.id;
        }
    }
    return program_rounded(code, builder_plus(self, large, add_small_words(self, sum), true));
}

step_id builder_phase(tail_builder *self, const fitted_term *fitted, const char *suffix,
                      const char *letter, bound error) {
    field *K = self->K;
    pool *memory = self->code->memory;
    const asymptotic_term *source = fitted->term->source;
    word_sum sum = {0};
    bool fits = true;
    for (slong k = source->phase != NULL ? self->form->degree - 1 : -1; k >= 0 && fits; k--) {
        if (!number_is_zero(K, source->phase[k])) {
            const number *rate = number_div(K, source->phase[k], number_pi(K));
            const number *exponent =
                builder_exponent(self, number_ratio(K, -k - 1, self->form->ramification));
            text_format(
                &self->definitions, " %s +",
                monomial_text(self->K, rate, power_text(self->K, self->base_text, exponent)));
            fits = add_power(self, &sum, rate, exponent,
                             sum.count == 0 ? pool_format(memory, "rate%s", suffix)
                                            : pool_format(memory, "rate%s_of%ld", suffix, k + 1),
                             error);
        }
    }
    const series_steps series = builder_series(self, &fitted->phase, letter, error, WIDTH_FULL);
    self->phase_series = series;
    arb_ptr offsets = pool_arb(memory, rows_of(self));
    for (slong row = 0; row < rows_of(self); row++) {
        arb_set(offsets + row, series.start);
    }
    if (fits && source->frequency != NULL) {
        const number *rate = builder_exponent(self, number_div(K, source->frequency, number_pi(K)));
        text_format(&self->definitions, " %s +",
                    monomial_text(self->K, rate, pool_format(memory, "log(%s)", self->base_text)));
        fits =
            add_log(self, &sum, offsets, rate, pool_format(memory, "frequency%s", suffix), error);
    }
    const word_sum offset =
        constant_words(self, offsets, error, pool_format(memory, "offset%s", suffix));
    if (!fits || offset.count == 0) {
        return STEP_NONE;
    }
    text_format(&self->definitions, " offset%s%s", suffix, series.text);
    for (slong i = 0; i < offset.count; i++) {
        add_word(self, &sum, offset.words[i].id, offset.words[i].size);
    }
    self->turns = sum.words->id;
    self->most_turns = sum.words->size;
    if (series.rest != STEP_NONE) {
        add_value(self, &sum, series.rest, series.size);
    }
    return add_words(self, sum, error);
}
