/* Prints the arithmetic that finds a table's row. It has no branch and no search. The sum is
 * unsigned, so it may wrap on the way to a row number that is in range. The last step bounds it as
 * an integer, so that it names a row whatever the input and the compiler's flags. */
#include <string.h>

#include "emit/print.h"

typedef struct {
    pool *memory;
    const region *part;
    const format *type;
    dialect kind;
    json *steps;
} printer;

static const char *spread(const printer *out, const arf_t value) {
    return literal_spread(out->memory, out->kind, literal_text(out->memory, out->type, value));
}

static const char *declare(const printer *out, const char *type, const char *name,
                           const char *value) {
    json *local = json_object(out->memory);
    json_set_string(local, "type", type);
    json_set_string(local, "name", name);
    json_set_string(local, "value", value);
    json_push(out->steps, local);
    return name;
}

/* direction*(x - origin). */
static const char *print_distance(const printer *out, const index_term *term) {
    const char *distance = term->direction > 0 ? "x" : "-x";
    if (term->direction < 0 && !arf_is_zero(term->origin)) {
        distance = pool_format(out->memory, "%s - x", spread(out, term->origin));
    } else if (!arf_is_zero(term->origin)) {
        arf_ptr size = pool_arf(out->memory, 1);
        arf_abs(size, term->origin);
        distance = pool_format(out->memory, "x %c %s", arf_sgn(term->origin) > 0 ? '-' : '+',
                               spread(out, size));
    }
    return distance;
}

static const char *print_clamps(const printer *out, const index_term *term, const char *distance) {
    if (term->least != NULL) {
        distance = pool_format(out->memory, "rt_max(%s, %s)", distance, spread(out, term->least));
    }
    if (term->most != NULL) {
        distance = pool_format(out->memory, "rt_min(%s, %s)", distance, spread(out, term->most));
    }
    return distance;
}

static const char *print_uniform_count(const printer *out, const index_term *term,
                                       const char *distance) {
    arf_ptr factor = pool_arf(out->memory, 1);
    /* On a tiny domain 2^shift is past the type's range, and takes two factors. */
    for (slong left = term->shift; left != 0;) {
        const slong taken = FLINT_MIN(left, out->type->max_exponent - 1);
        arf_set_si_2exp_si(factor, 1, taken);
        distance = pool_format(out->memory, "%s * %s", distance, spread(out, factor));
        left -= taken;
    }
    return pool_format(out->memory, "rt_truncate(%s)", distance);
}

static const char *print_graded_count(const printer *out, const index_term *term,
                                      const char *distance) {
    /* The sign bit of a distance of -0 would count. */
    const bool may_be_zero = term->least != NULL ? arf_is_zero(term->least)
                                                 : arf_cmp(out->part->low, term->origin) <= 0 &&
                                                       arf_cmp(term->origin, out->part->high) <= 0;
    if (may_be_zero) {
        distance = pool_format(out->memory, "rt_abs(%s)", distance);
    }
    return pool_format(out->memory, "rt_to_bits(%s) >> %ld", distance,
                       out->type->precision - 1 - term->shift);
}

/* The uniform count never falls as the distance rises, so clamping the count comes to the same as
 * clamping the distance. It is quicker in scalar code, if no unclamped count overflows. */
static bool can_clamp_count(const printer *out, const index_term *term) {
    arf_ptr reach = pool_arf(out->memory, 2);
    arf_sub(reach, out->part->low, term->origin, ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_sub(reach + 1, out->part->high, term->origin, ARF_PREC_EXACT, ARF_RND_NEAR);
    const slong limit = FLINT_MIN(30 - term->shift, out->type->max_exponent - 1);
    return out->kind == DIALECT_SCALAR && term->kind == INDEX_UNIFORM &&
           arf_cmpabs_2exp_si(reach, limit) < 0 && arf_cmpabs_2exp_si(reach + 1, limit) < 0;
}

static const char *print_count_clamp(const printer *out, const char *clamp, const char *count,
                                     arf_srcptr end, slong shift) {
    if (end == NULL) {
        return count;
    }
    arf_ptr scaled = pool_arf(out->memory, 1);
    arf_mul_2exp_si(scaled, end, shift);
    return pool_format(out->memory, "%s(%s, %ld)", clamp, count, arf_get_si(scaled, ARF_RND_DOWN));
}

/* Declares the count of term k, and gives its name. */
static const char *print_count(const printer *out, slong k) {
    const index_term *term = &out->part->table->terms[k];
    const bool is_uniform = term->kind == INDEX_UNIFORM;
    const char *suffix =
        out->part->table->term_count > 1 ? pool_format(out->memory, "%ld", k + 1) : "";
    const bool clamps_count = can_clamp_count(out, term);
    const char *distance = print_distance(out, term);
    if (!clamps_count) {
        distance = print_clamps(out, term, distance);
    }
    if (strcmp(distance, "x") != 0) {
        distance = declare(out, "REAL", pool_format(out->memory, "d%s", suffix), distance);
    }
    const char *count =
        (is_uniform ? print_uniform_count : print_graded_count)(out, term, distance);
    if (clamps_count) {
        count = print_count_clamp(out, "rt_at_least", count, term->least, term->shift);
        count = print_count_clamp(out, "rt_at_most", count, term->most, term->shift);
    }
    return declare(out, "BITS",
                   pool_format(out->memory, "%s%s", is_uniform ? "uniform" : "graded", suffix),
                   count);
}

json *print_row_number(pool *memory, const region *part, dialect kind) {
    const printer out = {memory, part, part->kernel->type, kind, json_array(memory)};
    const table *rows = part->table;
    text sum = text_new(memory);
    if (rows->term_count == 0) {
        text_format(&sum, "rt_to_bits(%s)", literal_spread(memory, kind, "0"));
    }
    for (slong k = 0; k < rows->term_count; k++) {
        const bool falls = rows->terms[k].direction < 0;
        const char *sign = falls ? " - " : " + ";
        const char *first_sign = falls ? "0U - " : "";
        text_format(&sum, "%s%s", k > 0 ? sign : first_sign, print_count(&out, k));
    }
    if (rows->offset != 0) {
        text_format(&sum, " %c %ldU", rows->offset > 0 ? '+' : '-', FLINT_ABS(rows->offset));
    }
    const char *result = rows->term_count == 0 ? sum.data
                                               : pool_format(memory, "rt_bound_row(%s, %ld)",
                                                             sum.data, rows->row_count - 1);
    json *body = json_object(memory);
    json_set(body, "constants", json_array(memory));
    json_set(body, "loads", json_array(memory));
    json_set(body, "steps", out.steps);
    json_set_string(body, "result", result);
    json_set_boolean(body, "uses_x", rows->term_count > 0);
    return body;
}
