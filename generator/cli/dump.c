/* The results of the passes, as indented lines. */
#include "cli/dump.h"

#include <string.h>

#include "base/utf8.h"
#include "emit/literal.h"
#include "frobenius/solution.h"
#include "program/dump.h"

/* Each line of the value is indented under the first. A NULL value is left out. */
static void add_field(text *out, int indent, const char *name, const char *value) {
    for (const char *line = value; line != NULL; name = "") {
        const size_t length = strcspn(line, "\n");
        text_format(out, "%*s%-12s", indent, "", name);
        utf8_add_plain(out, line, length);
        text_add(out, "\n");
        line = line[length] == '\n' ? line + length + 1 : NULL;
    }
}

void dump_recurrence(text *out, const generation *g, size_t index) {
    const request *wanted = &g->requests[index];
    add_field(out, 2, "equation", wanted->equation_text);
    add_field(out, 2, "constants", wanted->constants_text);
    add_field(out, 2, "conditions", wanted->conditions_text);
    if (wanted->solution != NULL) {
        add_field(out, 2, "roots", solution_roots_text(wanted->solution));
        add_field(out, 2, "recurrence", solution_recurrence_text(wanted->solution));
    }
}

static const char *bound_text(pool *memory, proved_bound proved) {
    if (proved.ulp != NULL) {
        return pool_format(memory, "%s ulp", proved.ulp);
    }
    const char *relative = proved.rel != NULL ? pool_format(memory, "%s*|y|", proved.rel) : "";
    return pool_format(memory, "%s%s%s", proved.abs != NULL ? proved.abs : "",
                       proved.abs != NULL && proved.rel != NULL ? " + " : "", relative);
}

static void dump_region(text *out, const format *type, const region *part, const char *variable) {
    pool *memory = out->memory;
    text_format(out, "    %s\n", literal_interval(memory, type, part->low, part->high, variable));
    const table *rows = part->table;
    add_field(out, 6, "method",
              rows == NULL ? "series"
                           : pool_format(memory, "table of %ld rows, each of %ld bytes",
                                         rows->row_count, rows->row_bytes));
    add_field(out, 6, "formula", part->formula);
    add_field(out, 6, "proved", bound_text(memory, part->proved));
}

void dump_plan(text *out, const generation *g, size_t index) {
    static const char *const symmetries[] = {
        [SYMMETRY_NONE] = "", [SYMMETRY_EVEN] = ", even", [SYMMETRY_ODD] = ", odd"};
    const plan *made = &g->plans[index];
    const format *type = made->request->type;
    for (slong k = 0; made->family == NULL && k <= made->request->derivatives; k++) {
        const evaluator *source = &made->evaluators[k];
        const char *variable = source->symmetry == SYMMETRY_NONE ? "x" : "|x|";
        text_format(out, "  %s%s\n",
                    k == 0 ? "value" : pool_format(out->memory, "derivative %ld", k),
                    symmetries[source->symmetry]);
        for (slong i = 0; i < source->special_count; i++) {
            text_format(out, "    %s = %s\n", variable,
                        format_decimal(out->memory, type, source->specials[i].x));
            add_field(
                out, 6, "constant",
                format_decimal(out->memory, made->request->output, source->specials[i].value));
        }
        for (slong i = 0; i < source->region_count; i++) {
            dump_region(out, type, &source->regions[i], variable);
        }
    }
}

void dump_program(text *out, const generation *g, size_t index) {
    const plan *made = &g->plans[index];
    for (slong k = 0; made->family == NULL && k <= made->request->derivatives; k++) {
        const evaluator *source = &made->evaluators[k];
        const char *name = k == 0 ? "value" : pool_format(out->memory, "derivative%ld", k);
        program_dump(out, source->function, name);
    }
}
