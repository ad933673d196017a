/* A spec as plain data: what its Lua said, with `from` merged in and each number as exact text. Its
 * shape has been checked, but none of its mathematics; spec/resolve.h does that. */
#ifndef FROBGEN_SPEC_SPEC_H
#define FROBGEN_SPEC_SPEC_H

#include "base/definition.h"
#include "plan/request.h"

enum {
    SPEC_MEGABYTE_LIMIT = 64,
    SPEC_STEP_LIMIT = 50000000,
    SPEC_SOLUTION_LIMIT = 4096,
    SPEC_DERIVATIVE_LIMIT = 16,
    SPEC_PARAMETER_LIMIT = 12
};

typedef enum {
    KEY_EQUATION,
    KEY_FROM,
    KEY_UNKNOWN,
    KEY_VARIABLE,
    KEY_CONSTANTS,
    KEY_PARAMETERS,
    KEY_POINT,
    KEY_INITIAL,
    KEY_LEADING,
    KEY_DOMAIN,
    KEY_TYPE,
    KEY_TOLERANCE,
    KEY_METHOD,
    KEY_OPTIMIZE,
    KEY_DERIVATIVES,
    KEY_SATURATE,
    KEY_FORMULA,
    KEY_VALUE,
    KEY_CONDITIONS,
    KEY_EIGENVALUE,
    KEY_COUNT
} spec_key;

typedef struct {
    const char *name;
    const char *value;
    bool inherited; /* through `from` */
} spec_constant;

typedef struct {
    const char *name;
    const char *range[2];
    const char *value; /* NULL, unless spec_fix_parameters has given it one */
} spec_parameter;

/* A catalog entry's second way to pin its function down, for a domain that passes `beyond` on the
 * way from 0. */
typedef struct {
    const char *beyond;
    const char *point;
    const char *leading;
} spec_far_pin;

typedef struct {
    const char *name;
    place where;             /* of the `solution` call */
    place places[KEY_COUNT]; /* of each field; else of the `from` that gave it; else of the call */

    /* With a formula, there is no equation, and nothing that pins a solution down. */
    const char *formula; /* or NULL */
    const char *value;   /* or NULL */

    const char *equation; /* a list is joined by semicolons */
    bool is_system;       /* it was a list of several */
    const char *unknown;  /* or NULL */
    const char *variable; /* or NULL */
    spec_constant *constants;
    size_t constant_count;
    spec_parameter *parameters;
    size_t parameter_count;

    const char *point;    /* it may be an infinity, as an end of the domain may */
    const char *leading;  /* an equation has just one of this, `initial` and `conditions` */
    const char **initial; /* at least one, if any */
    size_t initial_count;
    const char **conditions; /* likewise */
    size_t condition_count;
    const struct spec_eigenvalue *eigenvalue; /* or NULL */
    const char *domain[2];                    /* each a number, or as spec_infinity_sign reads it */
    const spec_far_pin *far_pin;              /* or NULL; only a catalog function has one */
    bool is_catalog_function; /* an entry's equation, point and start are all left as they were */

    const format *type;
    const format *output;
    bool is_complex; /* results are; never in fixed point */
    bool saturates;  /* only in fixed point */
    const char *ulp; /* either this is set, or one or both of the next two */
    const char *rel;
    const char *abs;
    const char *floor; /* or NULL */
    method method;
    optimize optimize;
    slong derivatives;
} spec_solution;

typedef struct {
    spec_solution *solutions; /* at least one, in the order declared; no two names clash in C */
    size_t solution_count;
    const char **files; /* the spec, then the modules that it required */
    size_t file_count;
} spec;

/* Runs the Lua file at `path`. The result lives in `memory`. */
status spec_load(spec *out, pool *memory, diag *log, const char *path,
                 const definition *definitions, size_t definition_count);

/* NULL, with a failure that names the nearest, when the spec has no such solution. */
const spec_solution *spec_find(const spec *loaded, diag *log, const char *name);

/* Whether any solution has a run-time parameter of this name. */
bool spec_has_parameter(const spec *loaded, const char *name);

/* Gives each parameter of the solution the value that is defined for it, so that it resolves as a
 * constant. It fails on one that has none. */
status spec_fix_parameters(const spec_solution *chosen, diag *log, const definition *definitions,
                           size_t definition_count);

/* 1 for "infinity" in any spelling, -1 for "-infinity", and 0 for other text. */
int spec_infinity_sign(const char *written);

/* As a spec spells it. */
const char *spec_method_name(method chosen);

#endif
