/* Looks things up in a spec that has been loaded. */
#include "spec/spec.h"

#include <string.h>

#include "base/text.h"

int spec_infinity_sign(const char *written) {
    static const char *const SPELLINGS[] = {"infinity", "Infinity", "inf", "Inf", "oo", "∞"};
    for (size_t i = 0; i < sizeof SPELLINGS / sizeof *SPELLINGS; i++) {
        if (strcmp(written + (*written == '-' || *written == '+'), SPELLINGS[i]) == 0) {
            return *written == '-' ? -1 : 1;
        }
    }
    return 0;
}

bool spec_has_parameter(const spec *loaded, const char *name) {
    for (size_t i = 0; i < loaded->solution_count; i++) {
        for (size_t k = 0; k < loaded->solutions[i].parameter_count; k++) {
            if (strcmp(loaded->solutions[i].parameters[k].name, name) == 0) {
                return true;
            }
        }
    }
    return false;
}

const spec_solution *spec_find(const spec *loaded, diag *log, const char *name) {
    const char **names = POOL_NEW(&log->memory, const char *, loaded->solution_count);
    for (size_t i = 0; i < loaded->solution_count; i++) {
        names[i] = loaded->solutions[i].name;
        if (strcmp(names[i], name) == 0) {
            return &loaded->solutions[i];
        }
    }
    const char *nearest = text_nearest(name, names, loaded->solution_count);
    diag_fail(log, STATUS_BAD_INPUT, "%s has no solution \"%s\"", loaded->files[0], name);
    diag_remedy(log, nearest != NULL ? "did you mean \"%s\"?" : "its first is \"%s\"",
                nearest != NULL ? nearest : names[0]);
    return NULL;
}

status spec_fix_parameters(const spec_solution *chosen, diag *log, const definition *definitions,
                           size_t definition_count) {
    for (size_t k = 0; k < chosen->parameter_count; k++) {
        spec_parameter *own = &chosen->parameters[k];
        for (size_t i = 0; i < definition_count; i++) {
            own->value =
                strcmp(definitions[i].name, own->name) == 0 ? definitions[i].value : own->value;
        }
        if (own->value == NULL) {
            log->where = chosen->places[KEY_PARAMETERS];
            diag_fail(log, STATUS_BAD_INPUT, "the parameter %s has no value", own->name);
            return diag_remedy(log, "give it one, as in -D %s=%s", own->name, own->range[1]);
        }
    }
    return STATUS_OK;
}
