/* Gathers what the templates lay out. Whatever needs the value of a number is decided here. */
#include "emit/describe.h"

#include "emit/describe_family.h"
#include "emit/describe_fixed.h"
#include "emit/describe_rounded.h"
#include "emit/print.h"
#include "emit/version1.h"
#include "frobenius/solution.h"
#include "plan/choice.h"
#include "plan/ends.h"

typedef struct {
    pool *memory;
    const request *wanted;
    const evaluator *source;
} context;

static void set_if_given(json *object, const char *key, const char *value) {
    if (value != NULL) {
        json_set_string(object, key, value);
    }
}

json *describe_bound(pool *memory, proved_bound proved) {
    json *out = json_object(memory);
    set_if_given(out, "ulp", proved.ulp);
    set_if_given(out, "rel", proved.rel);
    set_if_given(out, "abs", proved.abs);
    set_if_given(out, "floor", proved.floor);
    set_if_given(out, "floor_from", proved.floor_from);
    return out;
}

static json *describe_interval(const context *at, const arf_t low, const arf_t high,
                               bool of_magnitude, const char *words) {
    const format *type = at->wanted->type;
    json *out = json_object(at->memory);
    json_set(out, "low", literal_describe(at->memory, type, low));
    json_set(out, "high", literal_describe(at->memory, type, high));
    version1_interval(out, at->memory, type, low, high, of_magnitude);
    json_set_string(out, "text", words);
    return out;
}

static json *describe_domain(const context *at) {
    const request *wanted = at->wanted;
    json *out =
        describe_interval(at, wanted->rounded_ends[0], wanted->rounded_ends[1], false,
                          literal_range(at->memory, wanted->type, ends_inputs(wanted), "x"));
    json_set_boolean(out, "has_no_low", wanted->ends[0] == NULL);
    json_set_boolean(out, "has_no_high", wanted->ends[1] == NULL);
    return out;
}

/* How many leading columns the kernel reads; any others only pad the row. */
static slong loaded_columns(const program *code) {
    slong count = 0;
    for (const step *at = code->steps; at < code->steps + code->count; at++) {
        if (at->op == OP_LOAD) {
            count = FLINT_MAX(count, at->integer + (at->kind == KIND_PAIR ? 2 : 1));
        }
    }
    return count;
}

static json *describe_row(const context *at, const table_row *row, slong columns) {
    const format *type = at->wanted->type;
    json *out = json_object(at->memory);
    json *entries = json_array(at->memory);
    if (row->low != NULL) {
        const char *variable = at->source->symmetry == SYMMETRY_NONE ? "x" : "|x|";
        json_set_string(out, "text",
                        literal_interval(at->memory, type, row->low, row->high, variable));
        for (slong k = 0; k < columns; k++) {
            json_push(entries,
                      json_string(at->memory, literal_text(at->memory, type, row->entries[k].hi)));
        }
    }
    json_set(out, "entries", entries);
    return out;
}

static json *describe_table(const context *at, const region *part) {
    const slong loaded = loaded_columns(part->kernel);
    json *rows = json_array(at->memory);
    for (slong i = 0; i < part->table->row_count; i++) {
        json_push(rows, describe_row(at, &part->table->rows[i], loaded));
    }
    json *out = json_object(at->memory);
    json_set(out, "rows", rows);
    json_set_integer(out, "columns", part->table->column_count);
    json_set_integer(out, "loaded", loaded);
    json_set(out, "row_number", print_program(at->memory, part->row_number));
    return out;
}

static bool adjoins_previous(const context *at, const region *part) {
    const format *type = at->wanted->type;
    return part > at->source->regions &&
           format_rank(type, part[-1].high) + 1 == format_rank(type, part->low);
}

static json *describe_region(const context *at, const region *part) {
    const bool is_mirrored = at->source->symmetry != SYMMETRY_NONE;
    json *out = json_object(at->memory);
    const char *words = literal_interval(at->memory, at->wanted->type, part->low, part->high,
                                         is_mirrored ? "|x|" : "x");
    json_set(out, "inputs", describe_interval(at, part->low, part->high, is_mirrored, words));
    json_set_integer(out, "rank", region_rank(at->source, part));
    json_set_integer(out, "degree", part->degree);
    set_if_given(out, "formula", part->formula);
    json_set(out, "kernel", print_program(at->memory, part->kernel));
    json_set(out, "proved", describe_bound(at->memory, part->proved));
    if (part->quick != NULL) {
        json_set(out, "quick", print_program(at->memory, part->quick));
    }
    if (part->kind != REGION_CORE) {
        json_set_string(out, "tail", part->kind == REGION_TAIL ? "expansion" : "constant");
    }
    json_set_boolean(out, "adjoins", adjoins_previous(at, part));
    version1_region(out, at->memory, at->wanted, at->source, part);
    if (part->table != NULL) {
        json_set(out, "table", describe_table(at, part));
    }
    return out;
}

/* Each follows its mirror image, so that they can be compared with x as it is given. */
static json *describe_specials(const context *at) {
    const format *type = at->wanted->type;
    const interval domain = ends_inputs(at->wanted);
    json *list = json_array(at->memory);
    for (slong i = 0; type->type != TYPE_FIXED && i < 2 * at->source->special_count; i++) {
        special_case special;
        if (special_case_at(&special, at->source, domain, i ^ 1)) {
            json *out = json_object(at->memory);
            json_set(out, "x", literal_describe(at->memory, type, AS_ARF(special.x)));
            json_set(out, "value", literal_describe(at->memory, type, AS_ARF(special.value[0])));
            if (at->wanted->is_complex) {
                json_set(out, "imaginary",
                         literal_describe(at->memory, type, AS_ARF(special.value[1])));
            }
            version1_special(out, at->source, special.x);
            json_push(list, out);
        }
    }
    return list;
}

static json *describe_evaluator(const context *at) {
    static const char *const symmetries[] = {
        [SYMMETRY_NONE] = NULL, [SYMMETRY_EVEN] = "even", [SYMMETRY_ODD] = "odd"};
    json *regions = json_array(at->memory);
    for (slong i = 0; at->wanted->type->type != TYPE_FIXED && i < at->source->region_count; i++) {
        json_push(regions, describe_region(at, &at->source->regions[i]));
    }
    json *out = json_object(at->memory);
    set_if_given(out, "symmetry", symmetries[at->source->symmetry]);
    json_set(out, "specials", describe_specials(at));
    json_set(out, "regions", regions);
    if (at->wanted->type->type != TYPE_FIXED) {
        json_set(out, "choice", print_choice(at->memory, at->source));
    }
    json_set(out, "proved", describe_bound(at->memory, at->source->proved));
    return out;
}

/* Templates may count on an equation and conditions, so a formula is given both. */
static void describe_definition(json *out, pool *memory, const request *wanted) {
    const char *formula = wanted->formula_text;
    json_set_boolean(out, "is_complex", wanted->is_complex);
    json_set_string(out, "equation",
                    formula != NULL ? pool_format(memory, "%s(%s) = %s", wanted->name,
                                                  wanted->variable, formula)
                                    : wanted->equation_text);
    set_if_given(out, "constants", wanted->constants_text);
    json_set_string(out, "conditions", formula != NULL ? "none" : wanted->conditions_text);
    set_if_given(out, "eigenvalue", wanted->eigenvalue_digits);
    set_if_given(out, "eigenvalue_text", wanted->eigenvalue_text);
    set_if_given(out, "formula", formula);
    set_if_given(out, "value", wanted->value_text);
    set_if_given(out, "derived", wanted->derived_text);
}

json *describe_solution(pool *memory, const plan *solution) {
    const request *wanted = solution->request;
    context at = {.memory = memory, .wanted = wanted};
    json *evaluators = json_array(memory);
    for (slong k = 0; solution->family == NULL && k <= wanted->derivatives; k++) {
        at.source = &solution->evaluators[k];
        json_push(evaluators, describe_evaluator(&at));
    }
    json *out = json_object(memory);
    json_set_string(out, "name", wanted->name);
    json_set_string(out, "type", format_c_type(wanted->type));
    json_set_string(out, "result_type", format_c_type(wanted->output));
    describe_definition(out, memory, wanted);
    if (wanted->solution != NULL) {
        set_if_given(out, "roots", solution_roots_text(wanted->solution));
        set_if_given(out, "recurrence", solution_recurrence_text(wanted->solution));
    }
    json_set(out, "domain", describe_domain(&at));
    json_set_string(out, "method", solution->method == METHOD_SERIES ? "series" : "piecewise");
    json_set_integer(out, "pieces", solution->pieces);
    json_set_integer(out, "degree", solution->degree);
    json_set_integer(out, "table_bytes", solution->table_bytes);
    json_set(out, "evaluators", evaluators);
    if (wanted->type->type == TYPE_FIXED) {
        json_set(out, "fixed", describe_fixed(memory, solution));
    }
    if (solution->rounded != NULL) {
        json_set(out, "rounded", describe_rounded(memory, solution));
    }
    if (solution->family != NULL) {
        json_set(out, "family", describe_family(memory, solution->family));
    }
    return out;
}
