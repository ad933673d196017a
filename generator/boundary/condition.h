/* One entry of `conditions`, as it was read. All of boundary/ lives in the field's pool, and fails
 * through the field's log. */
#ifndef FROBGEN_BOUNDARY_CONDITION_H
#define FROBGEN_BOUNDARY_CONDITION_H

#include "syntax/parse.h"

/* A real number, or with no `point` the infinity of this sign. */
typedef struct {
    const number *point;
    int sign;
} location;

/* Negative, 0 or positive, as a lies before, at or after b. */
int location_compare(field *K, location a, location b);

static inline bool location_same(field *K, location a, location b) {
    return location_compare(K, a, b) == 0;
}

/* rest + factors[0]*y + ... + factors[count - 1]*y^(count - 1), all trees in the variable. This is
 * how another unknown of a system, or a derivative of it, is written in the equation's own. */
typedef struct {
    const expr *const *factors;
    slong count;
    const expr *rest;
} observable;

/* `factor` times the limit of a derivative of an unknown. The limit has to exist. */
typedef struct {
    const number *factor;
    location at;
    slong unknown; /* an index into the names that were given to condition_read */
    slong order;
    const observable *written_as; /* NULL, or what stands for that derivative of that unknown */
    bool is_weight; /* it is no derivative, but the weight there whose index is `order` */
} condition_term;

typedef struct {
    const char *text;
    /* Either the terms add up to `value`, or, with no `value`, each is only bounded near its
     * location. `bounded at P` has one term for each unknown. */
    const condition_term *terms;
    slong count;
    const number *value;
} condition;

/* Reads "bounded at P", or a linear equation such as "y'(1) + 2*y(1) = 0". */
status condition_read(condition *out, scope *names, const char *source, const char *const *unknowns,
                      slong unknown_count);

#endif
