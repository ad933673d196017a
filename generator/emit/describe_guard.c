/* Describes each table of thresholds that a family has. */
#include "emit/describe_guard.h"

#include "emit/literal.h"
#include "plan/family/end/end.h"
#include "plan/family/proof/thresholds.h"

static json *describe_double(pool *memory, const format *type, double value) {
    return literal_describe(memory, type, AS_ARF(bound_of_double(value)));
}

static json *describe_axis(pool *memory, const box_axis *own, slong count, bool is_clamped) {
    json *out = json_object(memory);
    json_set_integer(out, "count", count);
    json_set_boolean(out, "is_clamped", is_clamped);
    json_set(out, "low", describe_double(memory, own->type, own->range.low));
    json_set(out, "high", describe_double(memory, own->type, own->range.high));
    json_set(out, "factor", describe_double(memory, own->type, (double)count * own->factor));
    return out;
}

static json *describe_thresholds(pool *memory, const request *wanted, const threshold_table *grid) {
    const bool is_clamped = !arf_equal_d(wanted->rounded_ends[0], grid->axes->range.low) ||
                            !arf_equal_d(wanted->rounded_ends[1], grid->axes->range.high);
    json *out = json_object(memory), *axes = json_array(memory), *entries = json_array(memory);
    for (slong i = 0; i <= wanted->parameter_count; i++) {
        json_push(axes,
                  describe_axis(memory, &grid->axes[i], grid->counts[i], i == 0 && is_clamped));
    }
    for (slong i = 0; i < grid->entry_count; i++) {
        json_push(entries, json_integer(memory, grid->entries[i]));
    }
    const double first = threshold_value(wanted->type, grid->entries[0]);
    json_set_boolean(out, "is_outright", grid->is_outright);
    json_set(out, "axes", axes);
    json_set(out, "entries", entries);
    if (isfinite(first)) {
        json_set(out, "first", describe_double(memory, wanted->type, first));
    }
    return out;
}

json *describe_guard(pool *memory, const family *source) {
    const char *const keys[] = {"value", "derivatives", "quick"};
    const threshold_table *const tables[] = {source->thresholds[SERIES_VALUE],
                                             source->thresholds[SERIES_DERIVATIVES],
                                             family_quick_thresholds(source)};
    json *out = json_object(memory);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        if (tables[i] != NULL) {
            json_set(out, keys[i], describe_thresholds(memory, source->wanted, tables[i]));
        }
    }
    const request *stretch = end_stretch(source->on_scaled);
    if (stretch != NULL) {
        json *range = json_object(memory);
        json_set(range, "low", literal_describe(memory, stretch->type, stretch->rounded_ends[0]));
        json_set(range, "high", literal_describe(memory, stretch->type, stretch->rounded_ends[1]));
        json_set(out, "stretch", range);
    }
    return out;
}
