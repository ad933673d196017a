/* What a spec asks for, once its text has become exact mathematics. */
#ifndef FROBGEN_PLAN_REQUEST_H
#define FROBGEN_PLAN_REQUEST_H

#include "number/number.h"
#include "program/format.h"
#include "program/tolerance.h"

typedef struct enclosure enclosure;
typedef struct local_solution local_solution;

typedef enum { METHOD_AUTO, METHOD_SERIES, METHOD_PIECEWISE } method;
typedef enum { OPTIMIZE_SPEED, OPTIMIZE_SIZE } optimize;

/* A value that is given at run time. */
typedef struct {
    const char *name;           /* as the field knows it */
    bool is_c_name;             /* it is an identifier that C and its library leave free */
    arf_srcptr rounded_ends[2]; /* of its range: finite values of the type, and rising */
} parameter;

typedef struct request {
    const char *name;
    field *K;
    const char *variable;
    const char *unknown;            /* what charts call a formula, or NULL */
    const local_solution *solution; /* the equation, and the solution pinned down at `point` */
    const struct expr *formula; /* the function itself, or NULL; it serves if `solution` is NULL */
    const number *ends[2];      /* of the domain, exact: real, and rising; NULL if infinite */
    arf_srcptr rounded_ends[2]; /* finite values of the type, and rising */
    const format *type;         /* of x */
    const format *output;       /* of results: the same, unless both are fixed point */
    bool is_complex;            /* results have a real and an imaginary part, each of that format */
    bool saturates;             /* results are clamped to `output`, which is fixed point */
    tolerance tolerance;
    const fmpq *floor; /* of the tolerance, from 0 to 1; NULL if the spec leaves it out */
    method method;
    optimize optimize;
    slong derivatives;
    const parameter *parameters; /* in argument order; plan/family/ plans a request that has any */
    slong parameter_count;
    /* With parameters, or else NULL: the same request with its catalog entry's pin at infinity; and
     * the conditions that can only be solved at run time, for the multiples of `solution`'s parts.
     */
    const struct request *pinned_far;
    const struct open_conditions *open_conditions;
    /* For a family's `formula` that is not elementary: the solution that it holds, and that
     * solution's argument unless it is x. They serve where `solution` is NULL. */
    const struct request *inner;
    const struct expr *argument;

    /* For the banner, as the spec gave them. */
    const char *formula_text; /* or NULL; with one, the equation is "y = " and the formula */
    const char *value_text;   /* or NULL */
    const char *derived_text; /* the equation that was derived for either, or NULL */
    const char *equation_text;
    const char *constants_text;    /* "nu = 1/3, p = 2", or NULL */
    const char *conditions_text;   /* "y(0) = 1, y'(0) = 0", or "y ~ 1 as x -> 0" */
    const char *eigenvalue_text;   /* "a = 5, the closest to 4.8", or NULL */
    const char *eigenvalue_digits; /* a decimal, or NULL */

    /* For messages: the field, or else the solution that leaves it out. */
    place formula_place; /* of `formula` or `value` */
    place domain_place;
    place type_place;
    place tolerance_place;
    place method_place;
    place parameters_place;
} request;

/* Opens the enclosure of the request's function; `ends` are as for enclosure_open. */
enclosure *request_open(const request *wanted, const number *const ends[2]);

/* Where the solution is pinned down, or a formula's own series is taken; NULL for infinity. */
const number *request_point(const request *wanted);
/* `y` is from request_open. */
bool request_is_analytic_at_point(const request *wanted, enclosure *y);

#endif
