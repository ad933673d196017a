/* The report of `generate`, as a table or as JSON. */
#include "cli/report.h"

#include <string.h>

#include "base/json.h"
#include "plan/family/family.h"
#include "spec/spec.h"

static json *bound_json(pool *memory, proved_bound proved) {
    const char *const keys[] = {"ulp", "rel", "abs", "floor", "floor_from"};
    const char *const values[] = {proved.ulp, proved.rel, proved.abs, proved.floor,
                                  proved.floor_from};
    json *parts = json_object(memory);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        if (values[i] != NULL) {
            json_set(parts, keys[i], json_decimal(memory, values[i]));
        }
    }
    return parts;
}

static bool allows_one_step(const plan *p) {
    return p->request->type->type == TYPE_FIXED && p->proved.rel != NULL;
}

/* As calls of the C function: f(0, 1.5) = 1.00000, and so on. */
static void add_values(text *out, const request *wanted, const preview *values) {
    for (int i = 0; i < values->count; i++) {
        text_format(out, "%s%s(%s", i > 0 ? ", " : "", wanted->name, values->points[i].x);
        for (slong k = 0; k < wanted->parameter_count; k++) {
            text_format(out, ", %s", values->parameters[k].value);
        }
        text_format(out, ") = %s%s", complex_text(out->memory, values->points[i].value),
                    i + 1 == values->count ? "\n" : "");
    }
}

static json *values_json(pool *memory, const request *wanted, const preview *values) {
    json *list = json_array(memory);
    for (int i = 0; i < values->count; i++) {
        json *entry = json_object(memory);
        json_set_string(entry, "x", values->points[i].x);
        if (wanted->parameter_count > 0) {
            json *parameters = json_object(memory);
            for (slong k = 0; k < wanted->parameter_count; k++) {
                json_set_string(parameters, values->parameters[k].name,
                                values->parameters[k].value);
            }
            json_set(entry, "parameters", parameters);
        }
        complex_set_json(entry, values->points[i].value);
        json_push(list, entry);
    }
    return list;
}

void report_text(text *out, const plan *plans, const preview *values, size_t count) {
    size_t width = strlen("solution");
    for (size_t i = 0; i < count; i++) {
        width = FLINT_MAX(width, strlen(plans[i].request->name));
    }
    text_format(out, "%-*s  method     pieces  degree  table bytes  proved bound\n", (int)width,
                "solution");
    for (const plan *p = plans; p < plans + count; p++) {
        text_format(out, "%-*s  %-9s  %6lld  %6lld  %11lld", (int)width, p->request->name,
                    spec_method_name(p->method), (long long)p->pieces, (long long)p->degree,
                    (long long)p->table_bytes);
        const json *parts = bound_json(
            out->memory,
            (proved_bound){.ulp = p->proved.ulp, .rel = p->proved.rel, .abs = p->proved.abs});
        for (size_t i = 0; i < parts->count; i++) {
            text_format(out, "%s%s %s", i > 0 ? " + " : "  ", parts->members[i].value->string,
                        parts->members[i].key);
        }
        if (p->proved.floor != NULL) {
            text_format(out, ", with floor %s from |x| = %s", p->proved.floor,
                        p->proved.floor_from);
        }
        text_add(out, allows_one_step(p) ? ", or 1 ulp" : "");
        text_add(out, p->family != NULL && plan_is_proved(p) && !p->family->is_never_nan
                          ? ", or NaN"
                          : "");
        text_add(out, plan_is_proved(p) ? "\n" : "  at run time\n");
    }
    for (size_t i = 0; i < count; i++) {
        const request *wanted = plans[i].request;
        if (wanted->eigenvalue_digits != NULL) {
            text_format(out, "%s_EIGENVALUE = %s\n", wanted->name, wanted->eigenvalue_digits);
        }
        add_values(out, wanted, &values[i]);
    }
}

void report_json(text *out, const plan *plans, const preview *values, size_t count) {
    json *solutions = json_array(out->memory);
    for (const plan *p = plans; p < plans + count; p++) {
        json *entry = json_object(out->memory);
        json_set_string(entry, "name", p->request->name);
        json_set_string(entry, "method", spec_method_name(p->method));
        if (p->request->eigenvalue_digits != NULL) {
            json_set_string(entry, "eigenvalue", p->request->eigenvalue_digits);
        }
        json_set_integer(entry, "pieces", p->pieces);
        json_set_integer(entry, "degree", p->degree);
        json_set_integer(entry, "table_bytes", p->table_bytes);
        if (plan_is_proved(p)) {
            json_set(entry, "proved", bound_json(out->memory, p->proved));
        }
        if (p->family != NULL && plan_is_proved(p)) {
            json_set_boolean(entry, "or_nan", !p->family->is_never_nan);
        }
        if (allows_one_step(p)) {
            json_set_boolean(entry, "or_one_ulp", true);
        }
        json_set(entry, "values", values_json(out->memory, p->request, &values[p - plans]));
        json_push(solutions, entry);
    }
    json *root = json_object(out->memory);
    json_set(root, "solutions", solutions);
    json_write(out, root);
    text_add(out, "\n");
}
