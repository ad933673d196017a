/* Gathers the integers of a fixed-point plan, and prints its index. */
#include "emit/describe_fixed.h"

#include "emit/print.h"

static const ulong WORD_SPAN = UWORD(1) << FIXED_BITS;

static json *describe_format(pool *memory, const format *type) {
    json *out = json_object(memory);
    json_set_string(out, "name", type->name);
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

/* The difference is in [0, 2^32), so unsigned arithmetic gives it although it may wrap. */
static const char *print_distance(pool *memory, const fixed_index *index) {
    const ulong size = (ulong)FLINT_ABS(index->origin) % WORD_SPAN;
    if (index->direction < 0) {
        return pool_format(memory, "%luU - (uint32_t)x", (ulong)index->origin % WORD_SPAN);
    }
    return size == 0
               ? "(uint32_t)x"
               : pool_format(memory, "(uint32_t)x %c %luU", index->origin > 0 ? '-' : '+', size);
}

static json *describe_index(pool *memory, const fixed_index *index) {
    json *out = json_object(memory);
    json_set_string(out, "distance", print_distance(memory, index));
    const ulong multiplier = (ulong)index->multiplier;
    if (multiplier == 0) {
        json_set_integer(out, "grade", index->grade);
        json_set_integer(out, "first", index->first);
    } else if ((multiplier & (multiplier - 1)) == 0) {
        json_set_integer(out, "width", FIXED_BITS + 1 - (slong)FLINT_BIT_COUNT(multiplier));
    } else {
        json_set_integer(out, "multiplier", index->multiplier);
    }
    return out;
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
    json_set_integer(out, "last", format_rank(type, part->high));
    json_set_string(out, "text", literal_interval(memory, type, part->low, part->high, variable));
    json_set_string(out, "formula", part->formula);
    json_set(out, "index", describe_index(memory, part->index));
    json_set(out, "columns", describe_columns(memory, part, loads));
    json_set(out, "rows", describe_rows(memory, type, part, loads, variable));
    json_set(out, "kernel", print_fixed_kernel(memory, part->kernel));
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
        json_push(evaluators, regions);
    }
    json *out = json_object(memory);
    json_set(out, "input", describe_format(memory, wanted->type));
    json_set(out, "output", describe_format(memory, wanted->output));
    json_set_integer(out, "low", format_rank(wanted->type, wanted->rounded_ends[0]));
    json_set_integer(out, "high", format_rank(wanted->type, wanted->rounded_ends[1]));
    json_set(out, "stand_ins", describe_stand_ins(memory, solution));
    json_set(out, "regions", evaluators);
    return out;
}
