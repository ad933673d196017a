/* An error is shown in the units of its bound: as that bound, scaled by the share that it took.
 * Where the bound has no one unit, it is shown as that share. */
#include "verify/summary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/utf8.h"
#include "spec/complex.h"

enum { BOUND_KEYS = 3, LINE_WIDTH = 120 };

static const char *const KEYS[BOUND_KEYS] = {"ulp", "rel", "abs"};

/* Three digits, with the exponent as the proved bounds have it. */
static const char *figure_text(pool *memory, double x) {
    const bound exact = bound_of_double(fmin(x, 1e308));
    fmpq *rational = pool_fmpq(memory, 1);
    arf_get_fmpq(rational, AS_ARF(exact));
    return format_digits(memory, rational, 3, ARF_RND_NEAR);
}

/* The claim's bound times `share`, under its keys. */
static json *scaled_bound(pool *memory, const claim *c, double share) {
    const char *const parts[BOUND_KEYS] = {c->stated.ulp, c->stated.rel, c->stated.abs};
    json *out = json_object(memory);
    for (size_t i = 0; i < BOUND_KEYS; i++) {
        if (parts[i] != NULL) {
            const char *digits =
                share == 1 ? parts[i] : figure_text(memory, strtod(parts[i], NULL) * share);
            json_set(out, KEYS[i], json_decimal(memory, digits));
        }
    }
    return out;
}

static const char *bound_text(pool *memory, const claim *c, double share) {
    const json *parts = scaled_bound(memory, c, share);
    text line = text_new(memory);
    for (size_t i = 0; i < parts->count; i++) {
        text_format(&line, "%s%s %s", i > 0 ? " + " : "", parts->members[i].value->string,
                    parts->members[i].key);
    }
    return line.data;
}

static const char *worst_text(pool *memory, const claim *c) {
    const double share = c->found.worst.share;
    if (isinf(share)) {
        return "infinite";
    }
    const bool has_one_unit = c->kind != CLAIM_RETURNED && scaled_bound(memory, c, 1)->count == 1;
    return has_one_unit ? bound_text(memory, c, share)
                        : pool_format(memory, "%s%% of bound", figure_text(memory, 100 * share));
}

const char *summary_count(pool *memory, ulong count) {
    return count < 1000 ? pool_format(memory, "%u", (unsigned)count)
                        : pool_format(memory, "%s,%03u", summary_count(memory, count / 1000),
                                      (unsigned)(count % 1000));
}

const char *summary_parameters(pool *memory, const subject *s, const double *parameters) {
    text line = text_new(memory);
    for (slong i = 0; i < s->wanted->parameter_count; i++) {
        text_format(&line, "%s%s = %s", i > 0 ? ", " : "", s->wanted->parameters[i].name,
                    value_text(memory, s->wanted->type, parameters[i]));
    }
    return line.data;
}

static const char *place_text(pool *memory, const subject *s, const finding *seen) {
    const char *parameters = summary_parameters(memory, s, seen->parameters);
    return pool_format(memory, "x = %s%s%s", value_text(memory, s->wanted->type, seen->x),
                       *parameters != '\0' ? ", " : "", parameters);
}

static const char *part_text(pool *memory, const subject *s, bound exact) {
    if (arf_is_special(AS_ARF(exact))) {
        return format_decimal(memory, s->wanted->output, AS_ARF(exact));
    }
    arb_ptr ball = pool_arb(memory, 1);
    arb_set_arf(ball, AS_ARF(exact));
    char *digits = arb_get_str(ball, s->wanted->output->bytes <= 4 ? 13 : 18, ARB_STR_NO_RADIUS);
    const char *kept = pool_string(memory, digits, strlen(digits));
    flint_free(digits);
    return kept;
}

static const char *exact_text(pool *memory, const subject *s, const finding *seen) {
    const char *im = s->wanted->is_complex ? part_text(memory, s, seen->imaginary_exact) : NULL;
    return complex_text(memory, (complex_digits){part_text(memory, s, seen->exact), im});
}

static const char *result_text(pool *memory, const subject *s, const finding *seen) {
    const format *output = s->wanted->output;
    const char *im =
        s->wanted->is_complex ? value_text(memory, output, seen->imaginary_result) : NULL;
    return complex_text(memory, (complex_digits){value_text(memory, output, seen->result), im});
}

summary_row summary_heading(void) {
    return (summary_row){
        {"function", "inputs", "worst error", "bound", "ns a value", "result", "worst at"}};
}

bool summary_is_figure(summary_column column) {
    return column == COLUMN_INPUTS || column == COLUMN_TIME;
}

static const char *outcome_text(pool *memory, const tally *found) {
    const char *verdict =
        found->violations > 0
            ? pool_format(memory, "%s OVER", summary_count(memory, found->violations))
            : "ok";
    return found->nans > 0
               ? pool_format(memory, "%s, %s NaN", verdict, summary_count(memory, found->nans))
               : verdict;
}

summary_row summary_row_of(pool *memory, const subject *s, const claim *c) {
    static const char *const KINDS[] = {[CLAIM_PROVED] = ", proved",
                                        [CLAIM_MEASURED] = "",
                                        [CLAIM_RETURNED] = "what *error says, proved"};
    const double time = s->routines[c->routine].nanoseconds;
    const bool shows_time = time > 0 && c->derivative == 0 && c->kind != CLAIM_RETURNED;
    return (summary_row){{
        [COLUMN_FUNCTION] = subject_claim_label(memory, s, c),
        [COLUMN_INPUTS] = summary_count(memory, c->found.count),
        [COLUMN_WORST] = worst_text(memory, c),
        [COLUMN_BOUND] = pool_format(memory, "%s%s%s", bound_text(memory, c, 1),
                                     c->floor > 0 ? " with a floor" : "", KINDS[c->kind]),
        [COLUMN_TIME] = shows_time ? pool_format(memory, "%.2f", time) : "",
        [COLUMN_RESULT] = outcome_text(memory, &c->found),
        [COLUMN_PLACE] = place_text(memory, s, &c->found.worst),
    }};
}

const char *summary_violation(pool *memory, const subject *s, const claim *c) {
    const finding *seen = &c->found.worst;
    const format *output = s->wanted->output;
    text cause = text_new(memory);
    text_format(&cause, "%s is over its bound at %s", subject_claim_label(memory, s, c),
                place_text(memory, s, seen));
    if (isfinite(seen->x) && s->wanted->type->type != TYPE_FIXED) {
        const bound x = bound_of_double(seen->x);
        text_format(&cause, " (x is %s)", format_hex(memory, AS_ARF(x)));
    }
    text_format(&cause, "\n  result  %s\n  exact   %s", result_text(memory, s, seen),
                exact_text(memory, s, seen));
    if (c->kind == CLAIM_RETURNED) {
        text_format(&cause, "\n  *error  %s", value_text(memory, output, seen->returned_bound));
    } else if (isfinite(seen->share)) {
        text_format(&cause, "\n  error   %s\n  bound   %s", worst_text(memory, c),
                    bound_text(memory, c, 1));
    }
    return cause.data;
}

tally summary_totals(const verification *v) {
    tally sum = {0};
    for (const subject *s = v->subjects; s < v->subjects + v->subject_count; s++) {
        for (size_t i = 0; i < s->claim_count; i++) {
            tally_merge(&sum, &s->claims[i].found);
        }
    }
    return sum;
}

const char *summary_verdict(const verification *v) {
    const tally sum = summary_totals(v);
    const char *count = summary_count(v->memory, sum.count);
    if (sum.violations > 0) {
        return pool_format(v->memory, "%s of %s results %s over the bound.",
                           summary_count(v->memory, sum.violations), count,
                           sum.violations == 1 ? "is" : "are");
    }
    if (sum.nans > 0) {
        return pool_format(v->memory,
                           "Of %s results, %s %s NaN, and the rest are within their bounds.", count,
                           summary_count(v->memory, sum.nans), sum.nans == 1 ? "is" : "are");
    }
    return pool_format(v->memory, "All %s results are within their bounds%s.", count,
                       v->is_exhaustive ? ", and every input in the domain was tried" : "");
}

const char *summary_compiler(const verification *v) {
    word_list words = {0};
    words_add_all(&words, v->memory, v->tools.compiler);
    words_add_all(&words, v->memory, v->tools.flags);
    return words_text(v->memory, words);
}

static void write_table(text *out, const summary_row *rows, size_t count) {
    int widths[COLUMN_COUNT] = {0};
    for (const summary_row *row = rows; row < rows + count; row++) {
        for (summary_column k = 0; k + 1 < COLUMN_COUNT; k++) {
            widths[k] = FLINT_MAX(widths[k], (int)strlen(row->cells[k]));
        }
    }
    for (const summary_row *row = rows; row < rows + count; row++) {
        const size_t start = out->length;
        for (summary_column k = 0; k < COLUMN_PLACE; k++) {
            const bool is_last = k + 1 == COLUMN_PLACE;
            const int width = summary_is_figure(k) ? widths[k] : -widths[k];
            text_format(out, "%*s%s", is_last ? 0 : width, row->cells[k], is_last ? "" : "  ");
        }
        const char *where = row->cells[COLUMN_PLACE];
        const int gap = 2 + widths[COLUMN_RESULT] - (int)strlen(row->cells[COLUMN_RESULT]);
        if (row == rows || out->length - start + (size_t)gap + strlen(where) <= LINE_WIDTH) {
            text_format(out, "%*s%s\n", gap, "", where);
        } else {
            text_format(out, "\n    worst at %s\n", where);
        }
    }
}

void summary_text(text *out, const verification *v) {
    const char *compiler = summary_compiler(v);
    text_add(out, "Compiled with ");
    utf8_add_plain(out, compiler, strlen(compiler));
    text_add(out, "\n");
    summary_row *rows = NULL;
    size_t count = 0;
    *POOL_APPEND(v->memory, rows, count) = summary_heading();
    for (const subject *s = v->subjects; s < v->subjects + v->subject_count; s++) {
        for (size_t i = 0; i < s->claim_count; i++) {
            *POOL_APPEND(v->memory, rows, count) = summary_row_of(v->memory, s, &s->claims[i]);
        }
    }
    write_table(out, rows, count);
    text_format(out, "%s\n", summary_verdict(v));
}

static void set_value(json *object, const char *key, const format *type, double x) {
    const bound exact = bound_of_double(x);
    json_set_string(object, key, format_decimal(object->memory, type, AS_ARF(exact)));
}

static json *worst_json(pool *memory, const subject *s, const claim *c) {
    const finding *seen = &c->found.worst;
    json *worst = json_object(memory);
    set_value(worst, "x", s->wanted->type, seen->x);
    if (s->plan->family != NULL) {
        json *parameters = json_object(memory);
        for (slong i = 0; i < s->wanted->parameter_count; i++) {
            set_value(parameters, s->wanted->parameters[i].name, s->wanted->type,
                      seen->parameters[i]);
        }
        json_set(worst, "parameters", parameters);
    }
    if (s->wanted->is_complex) {
        json_set_string(worst, "result", result_text(memory, s, seen));
    } else {
        set_value(worst, "result", s->wanted->output, seen->result);
    }
    json_set_string(worst, "exact", exact_text(memory, s, seen));
    if (isfinite(seen->share)) {
        json_set(worst, "share", json_decimal(memory, pool_format(memory, "%.6g", seen->share)));
    }
    if (isfinite(seen->share) && c->kind != CLAIM_RETURNED) {
        json_set(worst, "error", scaled_bound(memory, c, seen->share));
    }
    return worst;
}

static json *claim_json(pool *memory, const subject *s, const claim *c) {
    static const char *const KINDS[] = {
        [CLAIM_PROVED] = "proved", [CLAIM_MEASURED] = "measured", [CLAIM_RETURNED] = "returned"};
    const routine *source = &s->routines[c->routine];
    json *out = json_object(memory);
    json_set_string(out, "function", source->name);
    if (source->path_name != NULL) {
        json_set_string(out, "simd", source->path_name);
    }
    json_set_integer(out, "derivative", c->derivative);
    json_set_string(out, "kind", KINDS[c->kind]);
    if (c->kind != CLAIM_RETURNED) {
        json *stated = scaled_bound(memory, c, 1);
        if (c->floor > 0) {
            json_set(stated, "floor", json_decimal(memory, c->stated.floor));
            json_set(stated, "floor_from", json_decimal(memory, c->stated.floor_from));
        }
        json_set(out, "bound", stated);
    }
    json_set_integer(out, "inputs", (slong)c->found.count);
    json_set_integer(out, "violations", (slong)c->found.violations);
    if (s->plan->family != NULL) {
        json_set_integer(out, "nans", (slong)c->found.nans);
    }
    json_set(out, "worst", worst_json(memory, s, c));
    if (source->nanoseconds > 0) {
        json_set(out, "ns", json_decimal(memory, figure_text(memory, source->nanoseconds)));
    }
    return out;
}

void summary_json(text *out, const verification *v) {
    pool *memory = v->memory;
    json *solutions = json_array(memory);
    for (const subject *s = v->subjects; s < v->subjects + v->subject_count; s++) {
        json *entry = json_object(memory);
        json *checks = json_array(memory);
        for (size_t i = 0; i < s->claim_count; i++) {
            json_push(checks, claim_json(memory, s, &s->claims[i]));
        }
        json_set_string(entry, "name", s->wanted->name);
        json_set_boolean(entry, "passed", subject_worst_claim(s)->found.violations == 0);
        json_set(entry, "checks", checks);
        json_push(solutions, entry);
    }
    json *root = json_object(memory);
    json_set_boolean(root, "passed", summary_totals(v).violations == 0);
    json_set_string(root, "compiler", summary_compiler(v));
    json_set_boolean(root, "exhaustive", v->is_exhaustive);
    json_set_integer(root, "seed", (slong)v->seed);
    json_set(root, "solutions", solutions);
    json_write(out, root);
    text_add(out, "\n");
}
