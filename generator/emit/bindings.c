/* The rules for names in Fortran and Python, where they are stricter than in C. */
#include "emit/bindings.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

const char *const LANGUAGE_NAMES[LANGUAGE_COUNT] = {
    [LANGUAGE_FORTRAN] = "fortran", [LANGUAGE_PYTHON] = "python"};

enum { FORTRAN_NAME_LIMIT = 63 };

static const char PYTHON_KEYWORDS[] =
    " False None True and as assert async await break class continue def del elif else except "
    "finally for from global if import in is lambda nonlocal not or pass raise return try while "
    "with yield ";

/* A module of such a name would import itself. */
static const char PYTHON_IMPORTS[] = " builtins ctypes numpy pathlib typing ";

static bool is_among(pool *memory, const char *words, const char *name) {
    return strstr(words, pool_format(memory, " %s ", name)) != NULL;
}

/* Why the language cannot use the name, or NULL. */
static const char *fault_of(pool *memory, language which, const char *name) {
    bool is_identifier = isalpha((unsigned char)*name);
    for (const char *at = name; *at != '\0'; at++) {
        is_identifier = is_identifier && (isalnum((unsigned char)*at) || *at == '_');
    }
    if (!is_identifier) {
        return "is not a letter followed by letters, digits and underscores";
    }
    if (which == LANGUAGE_FORTRAN) {
        return strlen(name) > FORTRAN_NAME_LIMIT ? "is longer than 63 characters" : NULL;
    }
    return is_among(memory, PYTHON_KEYWORDS, name) ? "is a keyword" : NULL;
}

typedef struct {
    const char **names;
    size_t count;
} name_list;

/* Adds those that the templates make public for a solution. */
static void add_names(name_list *list, pool *memory, const request *wanted) {
    const bool is_fixed = wanted->type->type == TYPE_FIXED;
    const struct {
        const char *ending;
        bool exists;
    } all[] = {{"", true},
               {"_e", wanted->parameter_count > 0},
               {"_derivatives", wanted->derivatives > 0},
               {"_EIGENVALUE", wanted->eigenvalue_digits != NULL},
               {"_INPUT_FRACTION_BITS", is_fixed},
               {"_OUTPUT_FRACTION_BITS", is_fixed}};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        if (all[i].exists) {
            *POOL_APPEND(memory, list->names, list->count) =
                pool_format(memory, "%s%s", wanted->name, all[i].ending);
        }
    }
}

/* Fortran ignores case, and the module's own name, which comes first, is in its scope. */
static const char *clash_of(pool *memory, const name_list *list, size_t index) {
    for (size_t i = 0; i < index; i++) {
        if (strcasecmp(list->names[i], list->names[index]) == 0) {
            return i == 0 ? "is also the name of the module, which comes from the spec's file"
                          : pool_format(memory, "differs from %s only in case", list->names[i]);
        }
    }
    return NULL;
}

status bindings_check_names(diag *log, pool *memory, language which, const char *stem,
                            const plan *plans, size_t count) {
    const char *fault = fault_of(memory, which, stem);
    if (fault == NULL && which == LANGUAGE_PYTHON && is_among(memory, PYTHON_IMPORTS, stem)) {
        fault = "is that of a module that it imports";
    }
    if (fault != NULL) {
        diag_fail(log, STATUS_BAD_INPUT, "--bindings %s cannot name its module: %s %s",
                  LANGUAGE_NAMES[which], stem, fault);
        return diag_remedy(log, "rename the spec's file, as in special.lua");
    }
    name_list list = {0};
    *POOL_APPEND(memory, list.names, list.count) = stem;
    for (const plan *made = plans; made < plans + count; made++) {
        size_t i = list.count;
        for (add_names(&list, memory, made->request); i < list.count; i++) {
            fault = fault_of(memory, which, list.names[i]);
            fault = fault == NULL && which == LANGUAGE_FORTRAN ? clash_of(memory, &list, i) : fault;
            if (fault != NULL) {
                log->where.solution = made->request->name;
                diag_fail(log, STATUS_BAD_INPUT, "--bindings %s cannot serve it: %s %s",
                          LANGUAGE_NAMES[which], list.names[i], fault);
                return diag_remedy(log, "give the solution another name");
            }
        }
    }
    return STATUS_OK;
}
