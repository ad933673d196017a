/* A family as the data that templates read, with each of its programs printed. */
#include "emit/describe_family.h"

#include "emit/describe.h"
#include "emit/describe_guard.h"
#include "emit/describe_patches.h"
#include "emit/print.h"
#include "emit/version1.h"
#include "plan/family/allowed.h"
#include "plan/family/analytic/last.h"
#include "plan/family/arguments.h"

typedef struct {
    pool *memory;
    const family *source;
} family_description;

static json *describe_range(const family_description *at, const arf_t low, const arf_t high,
                            const char *name) {
    const format *type = at->source->wanted->type;
    json *out = json_object(at->memory);
    json_set_string(out, "name", name);
    json_set(out, "low", literal_describe(at->memory, type, low));
    json_set(out, "high", literal_describe(at->memory, type, high));
    return out;
}

static json *describe_series(const family_description *at, const family_series *series) {
    const series_functions *functions = &series->functions;
    json *out = json_object(at->memory);
    json_set_integer(out, "terms", series->shape.terms);
    json_set_integer(out, "columns", functions->columns);
    json_set_integer(out, "loaded", functions->loaded);
    for (series_function which = 0; which < SERIES_FUNCTION_COUNT; which++) {
        const program *code = functions->programs[which];
        if (code != NULL && which == SERIES_NESTED) {
            json_set(out, "fraction", print_function(at->memory, code, FUNCTION_IN_PLACE));
            version1_nested(out, at->memory, code);
        } else if (code != NULL) {
            json_set(out, series_function_name(which),
                     print_function(at->memory, code, FUNCTION_SCALAR));
        }
    }
    if (functions->programs[SERIES_EXPAND] != NULL) {
        const function_style style =
            series == &at->source->step ? FUNCTION_VECTOR : FUNCTION_VECTOR_OF_SCALARS;
        json_set(out, "vector",
                 print_function(at->memory, functions->programs[SERIES_VALUE], style));
    }
    return out;
}

static json *describe_segments(const family_description *at) {
    const format *type = at->source->wanted->type;
    json *segments = json_array(at->memory);
    for (slong i = 0; i < at->source->segment_count; i++) {
        const segment *own = &at->source->segments[i];
        json *out = json_object(at->memory);
        json_set(out, "centre", literal_describe(at->memory, type, AS_ARF(own->centre)));
        json_set(out, "stop", literal_describe(at->memory, type, AS_ARF(own->end)));
        json_set(out, "scale", literal_describe(at->memory, type, AS_ARF(own->scale)));
        json_push(segments, out);
    }
    return segments;
}

static void add_route(json *out, const family_description *at) {
    const family *source = at->source;
    json_set_integer(out, "state_size", source->start.state_size);
    json_set(out, "start", describe_series(at, &source->start));
    json_set(out, "served",
             describe_range(at, AS_ARF(source->served.low), AS_ARF(source->served.high), "x"));
    json_set_boolean(out, "start_serves", !bound_less(source->served.high, source->served.low));
    json_set(out, "legs", describe_segments(at));
    json_set_integer(out, "left_count", source->left_count);
    if (source->segment_count > 0) {
        json_set(out, "step", describe_series(at, &source->step));
    }
    for (int side = 0; side < 2; side++) {
        if (source->ends[side] != NULL) {
            json_set(out, side == 0 ? "low_end" : "high_end",
                     describe_series(at, source->ends[side]));
        }
    }
}

static json *describe_route(pool *memory, const family *route) {
    json *out = json_object(memory);
    add_route(out, &(family_description){memory, route});
    json_set_boolean(out, "is_formula", route->wanted->solution == NULL && route->last == NULL);
    if (route->last != NULL) {
        json_set(out, "finish", print_function(memory, route->last->finish, FUNCTION_SCALAR));
        json_set(out, "argument", print_function(memory, route->last->argument, FUNCTION_SCALAR));
    }
    return out;
}

static json *describe_careful(const family_description *at) {
    const format *type = at->source->wanted->type;
    const tolerance_test test = tolerance_test_of(at->source->wanted);
    json *out = json_object(at->memory);
    json_set(out, "absolute", literal_describe(at->memory, type, AS_ARF(test.absolute)));
    json_set(out, "relative", literal_describe(at->memory, type, AS_ARF(test.relative)));
    json_set(out, "ulps", literal_describe(at->memory, type, AS_ARF(test.ulps)));
    const tolerance_test around = tolerance_around_result(at->source->wanted);
    json_set(out, "most_absolute", literal_describe(at->memory, type, AS_ARF(around.absolute)));
    json_set(out, "most_relative", literal_describe(at->memory, type, AS_ARF(around.relative)));
    if (at->source->on_balls != NULL) {
        json_set(out, "on_balls", describe_route(at->memory, at->source->on_balls));
    }
    json_set(out, "on_scaled", describe_route(at->memory, at->source->on_scaled));
    return out;
}

static void add_plain(json *out, const family_description *at) {
    const family *source = at->source;
    json_set_string(out, "measured_error", source->measured_error);
    json_set_string(out, "measured_bound", source->measured_bound);
    json_set_integer(out, "parameter_samples", source->parameter_samples);
    json_set_integer(out, "input_samples", source->input_samples);
    json_set_boolean(out, "in_pairs", source->in_pairs);
    if (source->thresholds[SERIES_VALUE] != NULL) {
        json_set(out, "guard", describe_guard(at->memory, source));
    }
    add_route(out, at);
    if (source->looped != NULL) {
        json_set(out, "looped", describe_route(at->memory, source->looped));
    }
}

json *describe_family(pool *memory, const family *source) {
    const request *wanted = source->wanted;
    const family_description at = {memory, source};
    json *parameters = json_array(memory);
    for (slong i = 0; i < wanted->parameter_count; i++) {
        const parameter *own = &wanted->parameters[i];
        json *range = describe_range(&at, own->rounded_ends[0], own->rounded_ends[1],
                                     argument_name(memory, wanted, i));
        json_set_string(range, "written", own->name);
        json_push(parameters, range);
    }
    json *out = json_object(memory);
    json_set(out, "parameters", parameters);
    json_set(out, "tolerance", describe_bound(memory, tolerance_stated(memory, wanted)));
    json_set(out, "libm", json_array(memory)); /* templates of version 1 read these two */
    json_set_integer(out, "libm_ulp", 0);
    json_set_integer(out, "derivatives", wanted->derivatives);
    for (int side = 0; side < 2; side++) {
        if (source->limits[side] != NULL) {
            json_set(out, side == 0 ? "low_limit" : "high_limit",
                     literal_describe(memory, wanted->type, source->limits[side]));
        }
    }
    json_set_boolean(out, "is_never_nan", source->is_never_nan);
    json_set(out, "careful", describe_careful(&at));
    if (source->patch_table != NULL) {
        describe_patches(out, memory, source->patch_table);
    }
    if (source->start.code != NULL) {
        add_plain(out, &at);
    }
    return out;
}
