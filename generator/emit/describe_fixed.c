/* Gathers the integers of a fixed-point plan, and prints its programs. */
#include "emit/describe_fixed.h"

#include "emit/describe.h"
#include "emit/print.h"
#include "emit/version1.h"

static json *describe_format(pool *memory, const format *type) {
    json *out = json_object(memory);
    json_set_string(out, "name", type->name);
    json_set_integer(out, "bits", type->precision);
    json_set_integer(out, "fraction", -format_step_exponent(type));
    return out;
}

static json *describe_columns(pool *memory, const region *part, const step **loads) {
    json *columns = json_array(memory);
    for (slong k = 0; k < part->table->column_count; k++) {
        json *column = json_object(memory);
        json_set_string(column, "name", loads[k]->name);
        json_set_integer(column, "bits", loads[k]->held.bits);
        json_set_integer(column, "fraction", loads[k]->held.fraction);
        json_push(columns, column);
    }
    return columns;
}

static json *describe_rows(pool *memory, const format *type, const region *part, const step **loads,
                           const char *variable) {
    json *rows = json_array(memory);
    arf_ptr scaled = pool_arf(memory, 1);
    for (slong i = 0; i < part->table->row_count; i++) {
        const table_row *row = &part->table->rows[i];
        json *entries = json_array(memory);
        for (slong k = 0; k < part->table->column_count; k++) {
            arf_mul_2exp_si(scaled, row->entries[k].hi, loads[k]->held.fraction);
            json_push(entries, json_integer(memory, arf_get_si(scaled, ARF_RND_NEAR)));
        }
        json *out = json_object(memory);
        json_set_string(out, "text", literal_interval(memory, type, row->low, row->high, variable));
        json_set(out, "entries", entries);
        json_push(rows, out);
    }
    return rows;
}

static json *describe_region(pool *memory, const format *type, const region *part,
                             const char *variable) {
    const step **loads = POOL_NEW(memory, const step *, part->table->column_count);
    for (const step *at = part->kernel->steps; at < part->kernel->steps + part->kernel->count;
         at++) {
        if (at->op == OP_LOAD) {
            loads[at->integer] = at;
        }
    }
    json *out = json_object(memory);
    json_set_string(out, "text", literal_interval(memory, type, part->low, part->high, variable));
    json_set_string(out, "formula", part->formula);
    json_set(out, "proved", describe_bound(memory, part->proved));
    json_set(out, "columns", describe_columns(memory, part, loads));
    json_set(out, "rows", describe_rows(memory, type, part, loads, variable));
    json_set(out, "kernel", json_get(print_program(memory, part->kernel), "scalar"));
    return out;
}

static json *describe_stand_ins(pool *memory, const plan *solution) {
    const request *wanted = solution->request;
    json *list = json_array(memory);
    for (int side = 0; side < 2; side++) {
        if (solution->stood_for[side] != NULL) {
            json *out = json_object(memory);
            json_set_string(out, "input",
                            format_decimal(memory, wanted->type, wanted->rounded_ends[side]));
            json_set_string(out, "point", number_text(wanted->K, solution->stood_for[side]));
            json_push(list, out);
        }
    }
    return list;
}

json *describe_fixed(pool *memory, const plan *solution) {
    const request *wanted = solution->request;
    json *evaluators = json_array(memory);
    for (slong k = 0; k <= wanted->derivatives; k++) {
        const evaluator *source = &solution->evaluators[k];
        json *regions = json_array(memory);
        for (slong i = 0; i < source->region_count; i++) {
            json_push(regions, describe_region(memory, wanted->type, &source->regions[i],
                                               source->symmetry == SYMMETRY_NONE ? "x" : "|x|"));
        }
        json *described = json_object(memory);
        json_set(described, "regions", regions);
        json_set(described, "choice", print_choice(memory, source));
        json_push(evaluators, described);
    }
    json *out = json_object(memory);
    json_set(out, "input", describe_format(memory, wanted->type));
    json_set(out, "output", describe_format(memory, wanted->output));
    json_set_boolean(out, "saturates", wanted->saturates);
    json_set_integer(out, "low", format_rank(wanted->type, wanted->rounded_ends[0]));
    json_set_integer(out, "high", format_rank(wanted->type, wanted->rounded_ends[1]));
    json_set(out, "stand_ins", describe_stand_ins(memory, solution));
    json_set(out, "evaluators", evaluators);
    version1_fixed(out, memory, solution);
    return out;
}
