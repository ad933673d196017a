/* Serves a formula as the solution of a linear equation that is derived from it.
 * docs/proof/derived.md shows that the two are the same function. */
#ifndef FROBGEN_FORMULA_DERIVED_H
#define FROBGEN_FORMULA_DERIVED_H

#include "enclose/enclosure.h"
#include "number/tree.h"

typedef struct {
    const expr *tree; /* with no unknown */
    const char *variable;
    const char *unknown;        /* the name that the equation gives the function */
    const number *const *ends;  /* as for enclosure_open */
    const rounded_end *rounded; /* as for enclosure_check_domain */
    bool is_complex;            /* it need not be real */
    bool is_one_series;         /* the series at its point has to serve the whole domain */
    /* If not NULL, it receives any singular point of a part that could not be passed. */
    const number **obstacle;
} formula_request;

/* Whether all the numbers in a tree are real. */
bool derived_has_real_numbers(field *K, const expr *e);

/* The solution that equals the formula all over the domain, with the weights that the formula shows
 * at singular points and at infinity. The tree has no parameter. It is NULL, and nothing is logged,
 * if the formula has no equation of moderate size, is not shown to be analytic and real in the
 * domain, or has one whose solution cannot be enclosed there. */
const local_solution *derived_solution(field *K, const formula_request *wanted);

/* The same for an elementary formula with run-time parameters, pinned at an infinite end of the
 * domain. Only the first four fields are read. */
const local_solution *derived_at_infinity(field *K, const formula_request *wanted);

#endif
