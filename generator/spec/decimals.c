/* Changes the last digit of some decimals in the spec's text, solves again, and compares values.
 * All the decimals are changed at once, and only a set that moves the solution is halved. */
#include "spec/decimals.h"

#include <string.h>

#include "base/text.h"
#include "frobenius/solution.h"
#include "spec/numeral.h"
#include "spec/sampler.h"

enum {
    LEAST_DIGITS = 10,
    AMPLIFICATION = 1000000,
    SET_MARGIN = 100,   /* the effects of several decimals may partly cancel */
    HARMLESS_BITS = 64, /* a relative change below 2^-64 matters to no type */
    VALUE_BITS = HARMLESS_BITS + 8,
    TRIAL_LIMIT = 24,
    WARNING_LIMIT = 4,
    /* The solution is compared at pairs of inputs, which part the domain evenly. The two of a pair
     * are 2^-PAIR_BITS of the domain apart, so that not both are at a zero. */
    PART_BITS = 3,
    PAIR_COUNT = (1 << PART_BITS) + 1,
    PAIR_BITS = 8,
    SINGULAR_GAP_BITS = 30 /* an input stays 2^-30 of the domain short of a singular end */
};

/* Those that are written alike are one decimal, wherever they stand. */
typedef struct {
    span first; /* where it is first written */
    spec_key key;
    decimal_numeral written;
} decimal;

typedef struct {
    pool memory;
    diag *log;
    decimal *decimals;
    size_t count;
    const sampler *original;
    arf_ptr inputs; /* 2*PAIR_COUNT of each */
    acb_ptr values;
    slong trials;
    slong warnings;
} study;

static bool is_among(const decimal *set, size_t count, decimal_numeral found) {
    for (size_t i = 0; i < count; i++) {
        if (set[i].written.length == found.length &&
            memcmp(set[i].written.start, found.start, found.length) == 0) {
            return true;
        }
    }
    return false;
}

static void collect(study *s, spec_key key, const char *source) {
    decimal_numeral found;
    for (const char *at = source; at != NULL && numeral_find_decimal(&found, at);
         at = found.start + found.length) {
        if (found.digits >= LEAST_DIGITS && !is_among(s->decimals, s->count, found)) {
            const span first = {source, (size_t)(found.start - source), found.length};
            *POOL_APPEND(&s->memory, s->decimals, s->count) = (decimal){first, key, found};
        }
    }
}

static void collect_all(study *s, const spec_solution *given) {
    for (size_t i = 0; i < given->initial_count; i++) {
        collect(s, KEY_INITIAL, given->initial[i]);
    }
    for (size_t i = 0; i < given->condition_count; i++) {
        collect(s, KEY_CONDITIONS, given->conditions[i]);
    }
    collect(s, KEY_LEADING, given->leading);
    for (size_t i = 0; i < given->constant_count; i++) {
        collect(s, KEY_CONSTANTS, given->constants[i].value);
    }
    collect(s, KEY_EQUATION, given->equation);
    collect(s, KEY_FORMULA, given->formula);
    collect(s, KEY_VALUE, given->value);
}

static decimal_numeral shortest_of(const decimal *set, size_t count) {
    const decimal *shortest = set;
    for (const decimal *own = set; own < set + count; own++) {
        shortest = own->written.digits < shortest->written.digits ? own : shortest;
    }
    return shortest->written;
}

/* The significant digit at this place, counted from 1. */
static const char *digit_at(decimal_numeral written, slong place_number) {
    const char *at = written.last_digit;
    for (slong k = written.digits; k > place_number; k--) {
        at -= at[-1] == '.' ? 2 : 1;
    }
    return at;
}

/* Each changes where the shortest ends, so that all move by about the same share. */
static const char *changed_text(pool *memory, const char *source, const decimal *set,
                                size_t count) {
    if (source == NULL) {
        return NULL;
    }
    char *copy = pool_string(memory, source, strlen(source));
    decimal_numeral found;
    for (const char *at = source; numeral_find_decimal(&found, at);
         at = found.start + found.length) {
        if (is_among(set, count, found)) {
            const char *digit = digit_at(found, shortest_of(set, count).digits);
            copy[digit - source] = "1234567898"[*digit - '0'];
        }
    }
    return copy;
}

static const char **changed_list(pool *memory, const char *const *list, size_t length,
                                 const decimal *set, size_t count) {
    const char **copy = list != NULL ? POOL_NEW(memory, const char *, length) : NULL;
    for (size_t i = 0; copy != NULL && i < length; i++) {
        copy[i] = changed_text(memory, list[i], set, count);
    }
    return copy;
}

/* The point and the ends move too, since one may be a singular point that the decimal places. */
static spec_solution changed_solution(pool *memory, const spec_solution *given, const decimal *set,
                                      size_t count) {
    spec_solution out = *given;
    const char **texts[] = {&out.equation,  &out.leading, &out.point, &out.domain[0],
                            &out.domain[1], &out.formula, &out.value};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        *texts[i] = changed_text(memory, *texts[i], set, count);
    }
    out.constants = POOL_NEW(memory, spec_constant, given->constant_count);
    for (size_t i = 0; i < given->constant_count; i++) {
        out.constants[i] = given->constants[i];
        out.constants[i].value = changed_text(memory, given->constants[i].value, set, count);
    }
    out.initial = changed_list(memory, given->initial, given->initial_count, set, count);
    out.conditions = changed_list(memory, given->conditions, given->condition_count, set, count);
    return out;
}

static void choose_inputs(study *s) {
    const sampler *original = s->original;
    const slong whole = (slong)1 << SINGULAR_GAP_BITS;
    s->inputs = pool_arf(&s->memory, (slong)2 * PAIR_COUNT);
    for (slong i = 0; i < PAIR_COUNT; i++) {
        const bool is_last = i == PAIR_COUNT - 1;
        const slong inward = is_last ? -1 : 1;
        const slong at = i * (whole >> PART_BITS);
        const bool is_singular = (i == 0 || is_last) && sampler_takes_limit(original, is_last);
        const slong places[] = {at + (is_singular ? inward : 0),
                                at + inward * (whole >> PAIR_BITS)};
        for (slong k = 0; k < 2; k++) {
            sampler_between(s->inputs + 2 * i + k, original->wanted.rounded_ends, places[k],
                            SINGULAR_GAP_BITS);
        }
    }
}

/* Whether input i is next to a singular end that `y` has moved. As at a zero, any change is large
 * there. */
static bool is_at_moved_end(const study *s, const sampler *y, slong i) {
    const int end = i > 0;
    const sampler *original = s->original;
    return (i == 0 || i == (slong)2 * (PAIR_COUNT - 1)) && sampler_takes_limit(original, end) &&
           strcmp(number_text(original->wanted.K, original->ends[end].position),
                  number_text(y->wanted.K, y->ends[end].position)) != 0;
}

/* NULL when some value cannot be had. */
static acb_ptr values_of(pool *memory, const study *s, const sampler *y) {
    acb_ptr values = pool_acb(memory, (slong)2 * PAIR_COUNT);
    for (slong i = 0; i < (slong)2 * PAIR_COUNT; i++) {
        if (is_at_moved_end(s, y, i)) {
            acb_indeterminate(values + i);
        } else if (!sampler_value(values + i, y, s->inputs + i, VALUE_BITS)) {
            return NULL;
        }
    }
    return values;
}

/* Sets `out` to the largest relative change at any pair, and returns that pair. */
static slong largest_change(mag_t out, pool *memory, acb_srcptr before, acb_srcptr after) {
    acb_ptr difference = pool_acb(memory, 1);
    mag_ptr change = pool_mag(memory, 3);
    mag_ptr size = change + 1;
    mag_ptr own = change + 2;
    slong worst = 0;
    mag_zero(out);
    for (slong pair = 0; pair < PAIR_COUNT; pair++) {
        mag_zero(change);
        mag_zero(size);
        for (slong i = 2 * pair; i < 2 * pair + 2; i++) {
            acb_sub(difference, after + i, before + i, VALUE_BITS);
            if (acb_is_finite(difference)) {
                acb_get_mag_lower(own, difference);
                mag_max(change, change, own);
                acb_get_mag(own, before + i);
                mag_max(size, size, own);
            }
        }
        mag_div_lower(change, change, size);
        /* A later pair must be clearly worse, so that the choice does not rest on last bits. */
        mag_mul_2exp_si(own, out, 1);
        if (!mag_is_zero(size) && mag_cmp(change, own) > 0) {
            mag_set(out, change);
            worst = pair;
        }
    }
    return worst;
}

/* Its digits as an integer: a change in the last is 1 in that many. */
static const fmpz *mantissa_of(pool *memory, decimal_numeral written) {
    text digits = text_new(memory);
    for (const char *at = written.start; at <= written.last_digit; at++) {
        text_append(&digits, at, *at != '.');
    }
    fmpz *mantissa = pool_fmpz(memory, 1);
    fmpz_set_str(mantissa, digits.data, 10);
    return mantissa;
}

static const char *short_text(pool *memory, const arf_t x, slong digits) {
    fmpq *exact = pool_fmpq(memory, 1);
    arf_get_fmpq(exact, x);
    return format_digits(memory, exact, digits, ARF_RND_NEAR);
}

static const char *size_text(pool *memory, const mag_t size) {
    return mag_get_d(size) > 1e300 ? "over 1e+300" : pool_format(memory, "%.2g", mag_get_d(size));
}

static void warn(study *s, const decimal *own, slong pair, const mag_t change, const mag_t factor) {
    pool *memory = &s->memory;
    const decimal_numeral written = own->written;
    const place outer = s->log->where;
    const char *variable = s->original->wanted.variable;
    s->log->where = s->original->given.places[own->key];
    diag_warn(
        s->log,
        pool_format(memory,
                    "%.*s looks rounded, and the solution amplifies that %s times: a change "
                    "in its last digit moves the value near %s = %s by %s times its size",
                    (int)written.length, written.start, size_text(memory, factor), variable,
                    short_text(memory, s->inputs + 2 * pair, 3), size_text(memory, change)),
        pool_format(memory,
                    "write the number as a formula, such as \"gamma(1/3)\", or give many more "
                    "digits in a string; if it is exact, write it as (%s%s10^%ld)",
                    fmpz_get_str(POOL_NEW(memory, char, written.length + 2), 10,
                                 mantissa_of(memory, written)),
                    written.scale < 0 ? "/" : "*", (long)FLINT_ABS(written.scale)));
    diag_mark_warning(s->log, own->first);
    s->log->where = outer;
    s->warnings++;
}

static void examine(study *s, const decimal *set, size_t count) {
    if (s->trials++ >= TRIAL_LIMIT || s->warnings == WARNING_LIMIT) {
        return;
    }
    pool scratch;
    pool_init(&scratch);
    const spec_solution changed = changed_solution(&scratch, &s->original->given, set, count);
    const sampler *y = sampler_open(&scratch, &changed, &s->original->wanted);
    acb_srcptr values = y != NULL ? values_of(&scratch, s, y) : NULL;
    bool is_suspect = true;
    if (values != NULL) {
        mag_ptr change = pool_mag(&scratch, 2);
        mag_ptr factor = change + 1;
        const slong pair = largest_change(change, &scratch, s->values, values);
        mag_set_fmpz(factor, mantissa_of(&scratch, shortest_of(set, count)));
        mag_mul(factor, factor, change);
        mag_ptr least = pool_mag(&scratch, 1);
        mag_set_ui(least, count == 1 ? AMPLIFICATION : AMPLIFICATION / SET_MARGIN);
        is_suspect = mag_cmp(factor, least) >= 0 && mag_cmp_2exp_si(change, -HARMLESS_BITS) >= 0;
        if (is_suspect && count == 1) {
            warn(s, set, pair, change, factor);
        }
    }
    pool_clear(&scratch);
    if (is_suspect && count > 1) {
        examine(s, set, count / 2);
        examine(s, set + count / 2, count - count / 2);
    }
}

void decimals_warn(diag *log, const spec_solution *given, const request *wanted) {
    study s = {.log = log};
    pool_init(&s.memory);
    if (!given->is_catalog_function || given->value != NULL) {
        collect_all(&s, given);
    }
    s.original = s.count > 0 ? sampler_open(&s.memory, given, wanted) : NULL;
    if (s.original != NULL) {
        choose_inputs(&s);
        s.values = values_of(&s.memory, &s, s.original);
        if (s.values != NULL) {
            examine(&s, s.decimals, s.count);
        }
    }
    pool_clear(&s.memory);
}
