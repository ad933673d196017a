/* What the templates of version 1 need to choose a region. */
#include "emit/version1.h"

#include <string.h>

#include "emit/literal.h"
#include "program/interval.h"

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
    const bound high = bound_of(part->high, ARF_RND_NEAR);
    const bound low =
        source->symmetry != SYMMETRY_NONE ? bound_neg(high) : bound_of(part->low, ARF_RND_NEAR);
    json_set_boolean(out, "overhangs",
                     !interval_holds(domain, low) || !interval_holds(domain, high));
    json_set(
        out, "idle",
        literal_describe(memory, wanted->type, idle_input(memory, wanted->type, source, part)));
}

void version1_special(json *out, const evaluator *source, arf_srcptr x) {
    const bound given = bound_of(x, ARF_RND_NEAR);
    const bound argument = source->symmetry != SYMMETRY_NONE ? bound_abs(given) : given;
    bool is_in_region = false;
    for (slong k = 0; k < source->region_count; k++) {
        is_in_region = is_in_region || holds(&source->regions[k], AS_ARF(argument));
    }
    json_set_boolean(out, "in_region", is_in_region);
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
