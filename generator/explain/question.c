/* Reads the equation, the definitions and the point. */
#include "explain/question.h"

#include <string.h>

#include "ode/linear_system.h"
#include "ode/wording.h"
#include "syntax/print.h"

static bool is_among(const char *name, const char *const *list, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(name, list[i]) == 0) {
            return true;
        }
    }
    return false;
}

static bool means_infinity(const char *word) {
    static const char *const SPELLINGS[] = {"infinity", "Infinity", "inf",    "Inf",
                                            "oo",       "\u221e",   "\\infty"};
    return is_among(word + (word[0] == '+'), SPELLINGS, sizeof SPELLINGS / sizeof *SPELLINGS);
}

/* A point may bring a parameter of its own, as x0 does; these names are more likely mistakes. */
static void check_name_in_point(const parsed_question *posed, const char *name) {
    static const char *const INFINITY_NAME[] = {"infinity"};
    const equation *ode = &posed->ode;
    diag *log = field_log(ode->K);
    if (is_among(name, posed->parameters, (size_t)posed->parameter_count)) {
        return;
    }
    if (strcmp(name, ode->written.variable) == 0 || strcmp(name, ode->written.unknown) == 0) {
        diag_fail(log, STATUS_BAD_INPUT, "the point must be a constant, and it depends on %s",
                  name);
        diag_remedy(log, "give its value alone, as in 1 or pi/2");
    } else if (means_infinity(name) || text_nearest(name, INFINITY_NAME, 1) != NULL) {
        diag_fail(log, STATUS_BAD_INPUT, "%s cannot be part of a point", name);
        diag_remedy(log, "write \"infinity\" or \"-infinity\" alone");
    }
}

static void read_point(parsed_question *posed, scope *names, const char *source) {
    field *K = posed->ode.K;
    posed->direction = 1;
    if (source != NULL && means_infinity(source + (source[0] == '-'))) {
        posed->direction = source[0] == '-' ? -1 : 1;
        return;
    }
    posed->point = source != NULL ? parse_constant(names, source) : number_si(K, 0);
    const char *const *used = NULL;
    const slong count = number_parameters(&used, K, posed->point);
    for (slong i = 0; i < count; i++) {
        check_name_in_point(posed, used[i]);
    }
}

static void check_definitions(const parsed_question *posed, const scope *names,
                              const question *asked) {
    diag *log = field_log(posed->ode.K);
    for (size_t i = 0; i < asked->definition_count; i++) {
        const char *name = asked->definitions[i].name;
        if (scope_was_used(names, name)) {
            continue;
        }
        text list = text_new(field_pool(posed->ode.K));
        for (slong k = 0; k < posed->parameter_count; k++) {
            text_format(&list, "%s%s", k > 0 ? ", " : "", posed->parameters[k]);
        }
        diag_fail(log, STATUS_BAD_INPUT, "%s is given a value, but is no parameter of the equation",
                  name);
        diag_remedy(log, "%s%s", list.length > 0 ? "those still free are " : "leave it out",
                    list.data);
    }
}

static status read_equation(equation *out, field *K, scope *names, const question *asked) {
    if (!parse_is_system(asked->equation)) {
        return equation_read(out, K, names, asked->equation, asked->unknown, NULL);
    }
    linear_system *system = POOL_NEW(field_pool(K), linear_system, 1);
    if (linear_system_read(system, K, names, asked->equation, asked->unknown, NULL) == STATUS_OK &&
        linear_system_require_free(system, system->written.chosen) == STATUS_OK) {
        const elimination *found = linear_system_eliminate(system, system->written.chosen);
        *out = found != NULL ? found->ode : *out;
    }
    return field_status(K);
}

const parsed_question *question_read(pool *memory, diag *log, const question *asked) {
    field *K = field_new(memory, log, &PLAIN_PRINTER);
    scope *names = scope_new(K, SCOPE_OPEN);
    scope_set_library(names, asked->open_library != NULL ? asked->open_library(memory) : NULL);
    parsed_question *posed = POOL_NEW(memory, parsed_question, 1);
    for (size_t i = 0; i < asked->definition_count; i++) {
        scope_add_text(names, asked->definitions[i].name, asked->definitions[i].value);
    }
    if (log->status != STATUS_OK || scope_resolve(names) != STATUS_OK ||
        read_equation(&posed->ode, K, names, asked) != STATUS_OK) {
        return NULL;
    }
    posed->parameter_count = equation_parameters(&posed->parameters, &posed->ode);
    read_point(posed, names, asked->point);
    if (asked->known != NULL) {
        posed->known = parse_expression(names, asked->known, posed->ode.written.variable);
    }
    check_definitions(posed, names, asked);
    return log->status == STATUS_OK ? posed : NULL;
}

json *question_json(const parsed_question *posed) {
    const equation *ode = &posed->ode;
    pool *memory = field_pool(ode->K);
    json *answer = json_object(memory), *parameters = json_array(memory);
    if (ode->system != NULL) {
        const parsed_system *written = &ode->system->written;
        json *equations = json_array(memory);
        for (slong i = 0; i < written->count; i++) {
            const char *own = wording_equation(ode->K, &written->equations[i], NOTATION_PLAIN);
            json_push(equations, json_string(memory, own));
        }
        json_set(answer, "system", equations);
        json_set_string(answer, "unknown", ode->written.unknown);
    }
    json_set_string(answer, "equation", wording_equation(ode->K, &ode->written, NOTATION_PLAIN));
    json_set_integer(answer, "order", ode->order);
    for (slong i = 0; i < posed->parameter_count; i++) {
        json_push(parameters, json_string(memory, posed->parameters[i]));
    }
    json_set(answer, "parameters", parameters);
    return answer;
}

json *number_json(field *K, const number *a) {
    return json_string(field_pool(K), number_text(K, a));
}

json *numbers_json(field *K, const number *const *list, slong count) {
    json *array = json_array(field_pool(K));
    for (slong i = 0; i < count; i++) {
        json_push(array, number_json(K, list[i]));
    }
    return array;
}
