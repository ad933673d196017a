/* What the templates of version 1 need to choose a region, and in fixed point to find a row. */
#include "emit/version1.h"

#include <stdint.h>
#include <string.h>

#include "emit/literal.h"
#include "emit/print.h"
#include "plan/choice.h"
#include "plan/fixed/index.h"

void version1_interval(json *out, pool *memory, const format *type, arf_srcptr low, arf_srcptr high,
                       bool of_magnitude) {
    const char *variable = of_magnitude ? "magnitude" : "x";
    const char *condition = literal_comparison(memory, type, variable, high, 1);
    if (!of_magnitude || arf_sgn(low) > 0) {
        condition = pool_format(memory, "%s && %s",
                                literal_comparison(memory, type, variable, low, -1), condition);
    }
    json_set_string(out, "condition", condition);
}

static bool holds(const region *part, arf_srcptr x) {
    return arf_cmp(part->low, x) <= 0 && arf_cmp(x, part->high) <= 0;
}

static bool is_special(const evaluator *source, const arf_t x) {
    for (slong i = 0; i < source->special_count; i++) {
        if (arf_equal(source->specials[i].x, x)) {
            return true;
        }
    }
    return false;
}

/* A short input of the region, for idle vector elements to compute on. It is near the middle,
 * since an end may be subnormal, which some processors are slow with. */
static arf_srcptr idle_input(pool *memory, const format *type, const evaluator *source,
                             const region *part) {
    arf_ptr x = pool_arf(memory, 1);
    for (slong bits = 2; bits <= type->precision; bits++) {
        arf_add(x, part->low, part->high, bits, ARF_RND_NEAR);
        arf_mul_2exp_si(x, x, -1);
        format_round(x, type, x, ARF_RND_NEAR);
        if (holds(part, x) && !is_special(source, x)) {
            return x;
        }
    }
    return is_special(source, part->high) ? part->low : part->high;
}

void version1_region(json *out, pool *memory, const request *wanted, const evaluator *source,
                     const region *part) {
    const interval domain = interval_between(wanted->rounded_ends);
    json_set_boolean(out, "overhangs", region_overhangs(source, domain, part));
    json_set(
        out, "idle",
        literal_describe(memory, wanted->type, idle_input(memory, wanted->type, source, part)));
}

void version1_special(json *out, const evaluator *source, bound x) {
    const bound argument = source->symmetry != SYMMETRY_NONE ? bound_abs(x) : x;
    bool is_in_region = false;
    for (slong k = 0; k < source->region_count; k++) {
        is_in_region = is_in_region || holds(&source->regions[k], AS_ARF(argument));
    }
    json_set_boolean(out, "in_region", is_in_region);
}

/* The difference is in [0, 2^32), so unsigned arithmetic gives it although it may wrap. */
static const char *distance_text(pool *memory, const fixed_index *index) {
    const ulong size = (ulong)FLINT_ABS(index->origin) & UINT32_MAX;
    if (index->direction < 0) {
        return pool_format(memory, "%luU - (uint32_t)x", (ulong)index->origin & UINT32_MAX);
    }
    return size == 0
               ? "(uint32_t)x"
               : pool_format(memory, "(uint32_t)x %c %luU", index->origin > 0 ? '-' : '+', size);
}

static json *index_of(pool *memory, const fixed_index *index) {
    json *out = json_object(memory);
    json_set_string(out, "distance", distance_text(memory, index));
    if (index->multiplier == 0) {
        json_set_integer(out, "grade", index->grade);
        json_set_integer(out, "first", index->first);
    } else if (fixed_index_width(index) >= 0) {
        json_set_integer(out, "width", fixed_index_width(index));
    } else {
        json_set_integer(out, "multiplier", index->multiplier);
    }
    return out;
}

/* Those templates define frobgen_high_product themselves. It is the only call in a kernel. */
static const char *with_old_names(pool *memory, const json *printed) {
    const char *call = strstr(printed->string, "rt_high_product");
    return call == NULL ? printed->string
                        : pool_format(memory, "%.*sfrobgen_%s", (int)(call - printed->string),
                                      printed->string, call + strlen("rt_"));
}

static json *kernel_of(pool *memory, const program *code, const json *body) {
    const json *locals = json_get(body, "steps");
    json *steps = json_array(memory);
    bool takes_high_product = false;
    for (const step *at = code->steps; at < code->steps + code->count; at++) {
        takes_high_product = takes_high_product || at->op == OP_HIGH_PRODUCT;
        if (at->name != NULL && step_arity(at) > 0 && steps->count < locals->count) {
            const json *value = json_get(locals->members[steps->count].value, "value");
            json *local = json_object(memory);
            json_set_string(local, "name", at->name);
            json_set_string(local, "value", with_old_names(memory, value));
            json_set_integer(local, "fraction", at->held.fraction);
            json_push(steps, local);
        }
    }
    json *out = json_object(memory);
    json_set(out, "steps", steps);
    json_set_string(out, "result", with_old_names(memory, json_get(body, "result")));
    json_set_boolean(out, "takes_high_product", takes_high_product);
    return out;
}

static json *fixed_region(pool *memory, const region *part, const json *described) {
    static const char *const shared[] = {"text", "formula", "columns", "rows"};
    json *out = json_object(memory);
    for (size_t i = 0; i < sizeof shared / sizeof *shared; i++) {
        json_set(out, shared[i], json_get(described, shared[i]));
    }
    json_set_integer(out, "last", part->index->inputs.high);
    json_set(out, "index", index_of(memory, part->index));
    json_set(out, "kernel", kernel_of(memory, part->kernel, json_get(described, "kernel")));
    return out;
}

static json *list_of(pool *memory, const json *only) {
    json *list = json_array(memory);
    json_push(list, only);
    return list;
}

/* Those templates know no special input in fixed point, so it becomes a table of one constant. */
static json *constant_region(pool *memory, const request *wanted, const evaluator *source,
                             const special_input *special) {
    const slong x = format_rank(wanted->type, special->x);
    const char *inputs = literal_interval(memory, wanted->type, special->x, special->x,
                                          source->symmetry == SYMMETRY_NONE ? "x" : "|x|");
    json *column = json_object(memory);
    json_set_string(column, "name", "c0");
    json_set_integer(column, "bits", FIXED_BITS);
    json_set_integer(column, "fraction", -format_step_exponent(wanted->output));
    json *row = json_object(memory);
    json_set_string(row, "text", inputs);
    json_set(row, "entries",
             list_of(memory, json_integer(memory, format_rank(wanted->output, special->value))));
    json *kernel = json_object(memory);
    json_set(kernel, "steps", json_array(memory));
    json_set_string(kernel, "result", "row->c0");
    json_set_boolean(kernel, "takes_high_product", false);
    json *out = json_object(memory);
    json_set_integer(out, "last", x);
    json_set_string(out, "text", inputs);
    json_set_string(out, "formula", "c0");
    json_set(out, "index",
             index_of(memory, &(fixed_index){.origin = x, .direction = 1, .multiplier = 1}));
    json_set(out, "columns", list_of(memory, column));
    json_set(out, "rows", list_of(memory, row));
    json_set(out, "kernel", kernel);
    return out;
}

void version1_fixed(json *out, pool *memory, const plan *solution) {
    json *all = json_array(memory);
    for (slong k = 0; k <= solution->request->derivatives; k++) {
        const evaluator *source = &solution->evaluators[k];
        const json *regions = json_get(json_get(out, "evaluators")->members[k].value, "regions");
        json *list = json_array(memory);
        for (slong i = 0, j = 0; i < source->region_count || j < source->special_count;) {
            if (j == source->special_count ||
                (i < source->region_count &&
                 arf_cmp(source->regions[i].low, source->specials[j].x) < 0)) {
                json_push(list,
                          fixed_region(memory, &source->regions[i], regions->members[i].value));
                i++;
            } else {
                json_push(list, constant_region(memory, solution->request, source,
                                                &source->specials[j++]));
            }
        }
        json_push(all, list);
    }
    json_set(out, "regions", all);
}

bool version1_is_served(pool *memory, const request *wanted, const char *source,
                        const char *header) {
    if (wanted->type->type != TYPE_FIXED) {
        return true;
    }
    const char *signature =
        pool_format(memory, "%s %s(", format_c_type(wanted->output), wanted->name);
    const bool is_declared =
        wanted->type->precision == wanted->output->precision || strstr(header, signature) != NULL;
    const bool is_converted = wanted->type->precision == FIXED_BITS ||
                              strstr(header, "_FROM_REAL") == NULL ||
                              strstr(header, "INT16_MAX") != NULL;
    const bool is_saturated = !wanted->saturates || (strstr(header, "saturation") != NULL &&
                                                     strstr(source, " rt_saturated") == NULL);
    return is_declared && is_converted && is_saturated;
}

bool version1_serves_complex(pool *memory, const request *wanted, const char *source,
                             const char *header) {
    const char *type = format_c_type(wanted->output);
    const char *name = wanted->name;
    const bool has_real_part =
        strstr(source, pool_format(memory, "%s frobgen_%s_kernel", type, name)) != NULL ||
        strstr(source, pool_format(memory, "%s frobgen_%s_value(", type, name)) != NULL;
    const bool has_real_path =
        strstr(source, pool_format(memory, "frobgen_%s_block", name)) != NULL &&
        strstr(source, "frobgen_store_next_complex_") == NULL;
    return strstr(header, pool_format(memory, "void %s(", name)) != NULL && !has_real_part &&
           !has_real_path;
}

bool version1_has_template(const char *file) {
    static const char *const files[] = {
        "banner.lua",          "checks.lua",        "comment.lua",          "family_batch.lua",
        "family_body.lua",     "family_chart.lua",  "family_interface.lua", "family_loop.lua",
        "family_path.lua",     "family_scalar.lua", "family_sum.lua",       "fixed.lua",
        "fixed_interface.lua", "header.lua",        "interface.lua",        "layout.lua",
        "parts.lua",           "paths.lua",         "scalar.lua",           "source.lua",
        "types.lua",           "vector.lua"};
    bool is_listed = false;
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        is_listed = is_listed || strcmp(files[i], file) == 0;
    }
    return is_listed;
}

void version1_nested(json *out, pool *memory, const program *code) {
    json_set(out, "nested", print_function(memory, code, FUNCTION_SCALAR));
}
