/* Declared names: parameters, and constants that may be given in terms of each other. */
#include "syntax/scope.h"
#include "base/text.h"
#include "syntax/names.h"

#include <string.h>

enum { DECLARED_NAME_LIMIT = 1000, DEFINITION_DEPTH_LIMIT = 32 };

typedef struct {
    const char *name;
    const char *spelling; /* of the name, as it was declared */
    const number *value;  /* NULL until `given` has been read */
    constant_text given;
    place where;
    bool being_read;
    bool used;
} declaration;

struct scope {
    field *K;
    scope_kind kind;
    declaration *declarations;
    size_t count;
    slong depth; /* of definitions being read */
    equation_names of_equation;
    function_library *library;
};

scope *scope_new(field *K, scope_kind kind) {
    scope *names = POOL_NEW(field_pool(K), scope, 1);
    names->K = K;
    names->kind = kind;
    return names;
}

void scope_set_library(scope *names, function_library *library) {
    names->library = library;
}

function_library *scope_library(const scope *names) {
    return names->library;
}

equation_names *scope_equation_names(scope *names) {
    return &names->of_equation;
}

field *scope_field(const scope *names) {
    return names->K;
}

bool scope_is_closed(const scope *names) {
    return names->kind == SCOPE_CLOSED;
}

static declaration *find(const scope *names, const char *name) {
    for (size_t i = 0; i < names->count; i++) {
        if (strcmp(names->declarations[i].name, name) == 0 ||
            name_is(names->declarations[i].spelling, name)) {
            return &names->declarations[i];
        }
    }
    return NULL;
}

bool scope_declares(const scope *names, const char *name) {
    return find(names, name) != NULL;
}

static const char *copy(const scope *names, const char *string) {
    return string == NULL ? NULL : pool_string(field_pool(names->K), string, strlen(string));
}

status scope_declare(scope *names, const char *name, const char *spelling, constant_text given) {
    diag *log = field_log(names->K);
    if (!name_is_valid(name)) {
        diag_fail(log, STATUS_BAD_INPUT, "\"%s\" cannot be a name in an equation", name);
        return diag_remedy(log, "use up to 64 letters, digits and underscores, not a digit first");
    }
    if (scope_declares(names, name)) {
        diag_fail(log, STATUS_BAD_INPUT, "%s is declared twice", name);
        return diag_remedy(log, "make it either a constant or a parameter, once");
    }
    if (names->count == DECLARED_NAME_LIMIT) {
        return diag_fail(log, STATUS_CANNOT, "the number of declared names is over the limit of %d",
                         DECLARED_NAME_LIMIT);
    }
    const place where = {copy(names, log->where.file), log->where.line,
                         copy(names, log->where.solution), copy(names, log->where.field),
                         log->where.written};
    *POOL_APPEND(field_pool(names->K), names->declarations, names->count) =
        (declaration){.name = copy(names, name),
                      .spelling = name != spelling ? copy(names, spelling) : NULL,
                      .value = given.source == NULL ? number_parameter(names->K, name) : NULL,
                      .given = {copy(names, given.source), given.read},
                      .where = where};
    return log->status;
}

status scope_add_number(scope *names, const char *name, const number *value) {
    if (scope_add_text(names, name, "") == STATUS_OK) {
        names->declarations[names->count - 1].value = value;
    }
    return field_status(names->K);
}

static const number *value_of(scope *names, declaration *own) {
    diag *log = field_log(names->K);
    if (own->value != NULL) {
        return own->value;
    }
    if (own->being_read) {
        diag_fail(log, STATUS_BAD_INPUT, "the constant %s is defined in terms of itself",
                  own->name);
        diag_remedy(log, "give it a value that does not use %s", own->name);
        return number_si(names->K, 1);
    }
    if (names->depth == DEFINITION_DEPTH_LIMIT) {
        return field_over_limit(names->K, "the nesting of constants", DEFINITION_DEPTH_LIMIT);
    }
    const place outer = log->where;
    log->where = own->where;
    own->being_read = true;
    names->depth++;
    const number *value = own->given.read(names, own->given.source);
    names->depth--;
    own->being_read = false;
    log->where = outer;
    own->value = log->status == STATUS_OK ? value : NULL;
    return value;
}

status scope_resolve(scope *names) {
    for (size_t i = 0; i < names->count && field_ok(names->K); i++) {
        value_of(names, &names->declarations[i]);
    }
    return field_status(names->K);
}

const number *scope_value(scope *names, const char *name) {
    declaration *own = find(names, name);
    return own != NULL ? value_of(names, own) : NULL;
}

const number *scope_use(scope *names, const char *name) {
    declaration *own = find(names, name);
    if (own == NULL) {
        return NULL;
    }
    own->used = true;
    return value_of(names, own);
}

bool scope_was_used(const scope *names, const char *name) {
    const declaration *own = find(names, name);
    return own != NULL && own->used;
}

const char *scope_nearest(const scope *names, const char *name) {
    const char **candidates = POOL_NEW(field_pool(names->K), const char *, names->count + 2);
    for (size_t i = 0; i < names->count; i++) {
        candidates[i] = names->declarations[i].name;
    }
    candidates[names->count] = "euler";
    candidates[names->count + 1] = "pi";
    return text_nearest(name, candidates, names->count + (strlen(name) > 1 ? 2 : 0));
}
