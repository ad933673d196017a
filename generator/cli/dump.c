/* The results of the passes, as indented lines. */
#include "cli/dump.h"

#include <string.h>

#include "base/utf8.h"
#include "emit/literal.h"
#include "frobenius/solution.h"
#include "plan/family/analytic/formula.h"
#include "plan/family/patch/table.h"
#include "plan/family/proof/thresholds.h"
#include "plan/rounded/ties.h"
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
    add_field(out, 2, "formula", wanted->formula_text);
    add_field(out, 2, "equation", wanted->equation_text);
    add_field(out, 2, "constants", wanted->constants_text);
    add_field(out, 2, "conditions", wanted->conditions_text);
    add_field(out, 2, "eigenvalue", wanted->eigenvalue_text);
    add_field(out, 2, "value", wanted->value_text);
    add_field(out, 2, "solves", wanted->derived_text);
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
    const char *table_text = rows == NULL
                                 ? NULL
                                 : pool_format(memory, "table of %ld rows, each of %ld bytes",
                                               rows->row_count, rows->row_bytes);
    if (part->kind == REGION_CORE) {
        add_field(out, 6, "method", rows != NULL ? table_text : "series");
    } else {
        add_field(out, 6, "method",
                  part->kind == REGION_CONSTANT ? "constant"
                  : part->quick != NULL         ? "asymptotic expansion, with a quick kernel"
                                                : "asymptotic expansion");
        add_field(out, 6, "phase", table_text);
    }
    add_field(out, 6, "formula", part->formula);
    add_field(out, 6, "proved", bound_text(memory, part->proved));
    if (part->proved.floor != NULL) {
        add_field(out, 6, "floor",
                  pool_format(memory, "%s of the amplitude, from |x| = %s", part->proved.floor,
                              part->proved.floor_from));
    }
}

static const char *series_text(pool *memory, const family *f, const family_series *series) {
    if (f->wanted->solution == NULL && f->wanted->inner == NULL) {
        return f->in_pairs ? "the formula, in pairs" : "the formula";
    }
    if (series->shape.in_loop) {
        return pool_format(memory, "series in a loop, of at least %ld terms",
                           series->shape.loop.least);
    }
    return pool_format(
        memory, "series of %ld terms%s%s", series->shape.terms, f->in_pairs ? ", in pairs" : "",
        series->functions.programs[SERIES_NESTED] != NULL ? ", or a nested fraction" : "");
}

static void dump_inputs(text *out, const format *type, bound a, bound b, const char *how) {
    text_format(
        out, "    %s\n",
        literal_interval(out->memory, type, AS_ARF(bound_min(a, b)), AS_ARF(bound_max(a, b)), "x"));
    add_field(out, 6, "method", how);
}

static void dump_path(text *out, const family *f, const char *heading) {
    const format *type = f->wanted->type;
    text_format(out, "  %s\n", heading);
    for (slong i = 0; i <= f->segment_count; i++) {
        if (i == f->left_count && !bound_less(f->served.high, f->served.low)) {
            dump_inputs(out, type, f->served.low, f->served.high,
                        series_text(out->memory, f, &f->start));
        }
        if (i < f->segment_count) {
            const segment *own = &f->segments[i];
            dump_inputs(out, type, own->centre, own->end,
                        family_end_at(f, i) >= 0 ? "the series at the singular end"
                                                 : series_text(out->memory, f, &f->step));
            add_field(out, 6, "centre", format_decimal(out->memory, type, AS_ARF(own->centre)));
        }
    }
}

static void dump_guard(text *out, const threshold_table *own, const char *subject) {
    if (own != NULL && own->is_outright) {
        text_format(out, "  %s: proved outright\n", subject);
    } else if (own != NULL) {
        text_format(out,
                    "  %s: guarded by %ld threshold%s, which about %ld in 10,000 results miss\n",
                    subject, (long)own->entry_count, own->entry_count > 1 ? "s" : "",
                    (long)(own->share * 1e4 + 0.5));
    }
}

static void dump_family_plan(text *out, const family *f) {
    if (f->on_balls != NULL) {
        dump_path(out, f->on_balls, "on balls");
    }
    dump_path(out, f->on_scaled, "on scaled balls");
    if (f->start.code != NULL) {
        dump_path(out, f, "unrolled");
    }
    if (f->looped != NULL) {
        dump_path(out, f->looped, "loops");
    }
    dump_guard(out, family_quick_thresholds(f), f->looped != NULL ? "loops" : "nested fraction");
    dump_guard(out, f->thresholds[SERIES_VALUE], "unrolled");
    dump_guard(out, f->thresholds[SERIES_DERIVATIVES], "derivatives");
    const patch_table *patches = f->patch_table;
    for (slong i = 0; patches != NULL && i < patches->column_count; i++) {
        const patch_column *column = &patches->columns[i];
        text_add(out, i == 0 ? "  patches\n" : "");
        dump_inputs(out, f->wanted->type, column->inputs.low, column->inputs.high,
                    column->patch_count == 0
                        ? "series"
                        : pool_format(out->memory, "table of %ld by %ld coefficients%s",
                                      column->patch_count, patch_size(patches->programs.blocks),
                                      patches->programs.form.squarings > 0 ? ", for a root" : ""));
    }
}

static void dump_series(text *out, const family_series *series, const char *name) {
    for (series_function which = 0; which < SERIES_FUNCTION_COUNT; which++) {
        if (series->functions.programs[which] != NULL) {
            program_dump(out, series->functions.programs[which],
                         pool_format(out->memory, "%s.%s", name, series_function_name(which)));
        }
    }
}

static void dump_careful(text *out, const family *route, const char *name) {
    static const char *const roles[] = {"start", "step", "low_end", "high_end"};
    const family_series *const all[] = {&route->start, &route->step, route->ends[0],
                                        route->ends[1]};
    for (size_t i = 0; i < sizeof roles / sizeof *roles; i++) {
        if (all[i] != NULL) {
            dump_series(out, all[i], pool_format(out->memory, "%s.%s", name, roles[i]));
        }
    }
    if (route->last != NULL && route->last->argument != NULL) {
        program_dump(out, route->last->argument, pool_format(out->memory, "%s.argument", name));
    }
    if (route->last != NULL) {
        program_dump(out, route->last->finish, pool_format(out->memory, "%s.finish", name));
    }
}

static void dump_family_programs(text *out, const family *f) {
    if (f->on_balls != NULL) {
        dump_careful(out, f->on_balls, "balls");
    }
    dump_careful(out, f->on_scaled, "scaled");
    dump_series(out, &f->start, "start");
    dump_series(out, &f->step, "step");
    if (f->looped != NULL) {
        dump_series(out, &f->looped->start, "loops.start");
        dump_series(out, &f->looped->step, "loops.step");
    }
    if (f->patch_table != NULL) {
        program_dump(out, f->patch_table->cell_number, "patches.number");
        program_dump(out, f->patch_table->programs.whole, "patches.polynomial");
        program_dump(out, f->patch_table->programs.collapse, "patches.collapse");
        program_dump(out, f->patch_table->programs.row, "patches.row");
    }
}

static const char *special_text(pool *memory, const format *type, const special_input *special) {
    const char *real = format_decimal(memory, type, special->value);
    return special->imaginary == NULL
               ? real
               : pool_format(memory, "(%s, %s)", real,
                             format_decimal(memory, type, special->imaginary));
}

static void dump_evaluators(text *out, const plan *made) {
    static const char *const symmetries[] = {
        [SYMMETRY_NONE] = "", [SYMMETRY_EVEN] = ", even", [SYMMETRY_ODD] = ", odd"};
    const format *type = made->request->type;
    for (slong k = 0; k <= made->request->derivatives; k++) {
        const evaluator *source = &made->evaluators[k];
        const char *variable = source->symmetry == SYMMETRY_NONE ? "x" : "|x|";
        text_format(out, "  %s%s\n",
                    k == 0 ? "value" : pool_format(out->memory, "derivative %ld", k),
                    symmetries[source->symmetry]);
        for (slong i = 0; i < source->special_count; i++) {
            text_format(out, "    %s = %s\n", variable,
                        format_decimal(out->memory, type, source->specials[i].x));
            add_field(out, 6, "constant",
                      special_text(out->memory, made->request->output, &source->specials[i]));
        }
        for (slong i = 0; i < source->region_count; i++) {
            dump_region(out, type, &source->regions[i], variable);
        }
    }
}

static void dump_ties(text *out, const tie_list *ties) {
    static const char *const ways[] = {
        [WAY_INWARD] = "toward 0", [WAY_OUTWARD] = "away from 0", [WAY_EVEN] = "to even"};
    for (slong i = 0; i < ties->count; i++) {
        const bound from = float_at(ties->runs[i].from);
        text_format(out, "    %s from %s = %s\n", ways[ties->runs[i].way],
                    ties->is_mirrored ? "|x|" : "x",
                    format_decimal(out->memory, format_of(TYPE_FLOAT), AS_ARF(from)));
    }
}

void dump_plan(text *out, const generation *g, size_t index) {
    const plan *made = &g->plans[index];
    const rounding_plan *rounded = made->rounded;
    if (made->family != NULL) {
        dump_family_plan(out, made->family);
        return;
    }
    dump_evaluators(out, made);
    for (slong i = 0; rounded != NULL && i < rounded->stage_count; i++) {
        text_format(out, "  the %s stage, in double\n", rounded_stage_name(rounded, i));
        dump_evaluators(out, &rounded->stages[i].kernels);
    }
    for (slong k = 0; rounded != NULL && k <= made->request->derivatives; k++) {
        text_add(out, k == 0 ? "  near ties, the value rounds\n"
                             : pool_format(out->memory, "  near ties, derivative %ld rounds\n", k));
        dump_ties(out, &rounded->ties[k]);
    }
}

static void dump_functions(text *out, const plan *made, const char *prefix) {
    for (slong k = 0; k <= made->request->derivatives; k++) {
        program_dump(out, made->evaluators[k].function,
                     k == 0 ? pool_format(out->memory, "%svalue", prefix)
                            : pool_format(out->memory, "%sderivative%ld", prefix, k));
    }
}

void dump_program(text *out, const generation *g, size_t index) {
    const plan *made = &g->plans[index];
    if (made->family != NULL) {
        dump_family_programs(out, made->family);
    } else if (made->rounded == NULL) {
        dump_functions(out, made, "");
    }
    for (slong i = 0; made->rounded != NULL && i < made->rounded->stage_count; i++) {
        dump_functions(out, &made->rounded->stages[i].kernels,
                       pool_format(out->memory, "%s.", rounded_stage_name(made->rounded, i)));
    }
}
