/* The templates of version 1 know a table as `chart`, and take its polynomials for y itself, so a
 * table of a root has none. Its columns have a patch for each of their equal parts, so a wider
 * patch is repeated in it. */
#include "emit/describe_patches.h"

#include "emit/print.h"
#include "plan/family/patch/table.h"

typedef struct {
    pool *memory;
    const patch_table *source;
} table_description;

static void set_value(json *out, const table_description *at, const char *key, bound value) {
    json_set(out, key,
             literal_describe(at->memory, at->source->programs.whole->type, AS_ARF(value)));
}

static void set_axis(json *out, const table_description *at, patch_axis axis) {
    set_value(out, at, "middle", axis.middle);
    set_value(out, at, "stretch", axis.stretch);
}

/* A power of two times the density shifts the number of every cell. */
static void set_density(json *out, const table_description *at, slong parts) {
    set_value(out, at, "density", up_div(at->source->density, bound_si(CELLS / parts)));
}

static json *describe_patch(const table_description *at, const table_patch *patch, slong parts) {
    const patch_programs *programs = &at->source->programs;
    json *out = json_object(at->memory);
    json *coefficients = json_array(at->memory);
    for (slong i = 0; i < patch_size(programs->blocks); i++) {
        const char *written = literal_text(at->memory, programs->whole->type,
                                           AS_ARF(patch->polynomial.coefficients[i]));
        json_push(coefficients, json_string(at->memory, written));
    }
    set_axis(out, at, patch->polynomial.variables.axes[SIDE_PARAMETER]);
    json_set_integer(out, "cells", patch->part.count * parts / CELLS);
    json_set(out, "coefficients", coefficients);
    return out;
}

/* With `parts` of 0, it is a column of `chart`. */
static json *describe_column(const table_description *at, const patch_column *own, slong parts) {
    const slong own_parts = patch_column_parts(own);
    json *out = json_object(at->memory);
    json *patches = json_array(at->memory);
    set_value(out, at, "low", own->inputs.low);
    set_value(out, at, "high", own->inputs.high);
    for (slong i = 0; i < own->patch_count; i++) {
        const slong copies = parts > 0 ? 1 : own->patches[i].part.count * own_parts / CELLS;
        for (slong k = 0; k < copies; k++) {
            json_push(patches, describe_patch(at, &own->patches[i], parts));
        }
    }
    if (own->patch_count > 0) {
        set_axis(out, at, own->patches->polynomial.variables.axes[SIDE_X]);
        set_density(out, at, parts > 0 ? parts : own_parts);
    }
    json_set(out, "patches", patches);
    return out;
}

static json *describe_table(const table_description *at, slong parts) {
    const patch_table *source = at->source;
    json *columns = json_array(at->memory);
    for (slong i = 0; i < source->column_count; i++) {
        json_push(columns, describe_column(at, &source->columns[i], parts));
    }
    json *out = json_object(at->memory);
    json_set_integer(out, "blocks", source->programs.blocks);
    json_set(out, "columns", columns);
    json_set(out, "polynomial",
             print_function(at->memory, source->programs.whole, FUNCTION_SCALAR));
    json_set(out, "patch_number", print_function(at->memory, source->cell_number, FUNCTION_SCALAR));
    return out;
}

void describe_patches(json *out, pool *memory, const patch_table *source) {
    const table_description at = {memory, source};
    slong parts = 1;
    for (slong i = 0; i < source->column_count; i++) {
        parts = FLINT_MAX(parts, patch_column_parts(&source->columns[i]));
    }
    json *own = describe_table(&at, parts);
    json_set_integer(own, "cells", parts);
    set_density(own, &at, parts);
    json_set_integer(own, "squarings", source->programs.form.squarings);
    json_set(own, "collapse", print_function(memory, source->programs.collapse, FUNCTION_SCALAR));
    json_set(own, "row", print_function(memory, source->programs.row, FUNCTION_VECTOR));
    json_set(out, "patch_table", own);
    if (source->programs.form.squarings == 0) {
        json_set(out, "chart", describe_table(&at, 0));
    }
}
