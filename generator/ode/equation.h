/* A linear equation  a_order(x)*y^(order) + ... + a_0(x)*y = right(x).
 *
 * All that ode/ and frobenius/ make lives in the field's pool, and fails through the field's log.
 */
#ifndef FROBGEN_ODE_EQUATION_H
#define FROBGEN_ODE_EQUATION_H

#include "ode/derivation.h"
#include "syntax/parse.h"

enum { EQUATION_ORDER_LIMIT = 32 };

typedef struct {
    field *K;
    parsed_equation written; /* as it was read, with the names of the unknown and the variable */
    slong order;             /* at least 1 */

    /* The a_i, with denominators cleared: they divide only inside a function's argument or a root.
     */
    const expr *const *coefficients;
    /* The same a_i as coprime polynomials, or NULL when they are not all rational. */
    const poly *polynomials;
    const expr *right; /* scaled with the a_i; it may divide. Plainly zero when there is none */

    const derivation *derivation;       /* NULL unless `eliminate` made it */
    const struct linear_system *system; /* that the user wrote in its place, or NULL */
} equation;

/* `unknown` and `variable` may be NULL. A nonlinear equation is refused with the offending term
 * marked, and so is one with no derivative. */
status equation_read(equation *out, field *K, scope *names, const char *source, const char *unknown,
                     const char *variable);
/* The same, for sides that are trees already. */
status equation_from(equation *out, field *K, parsed_equation written);

/* The equation of another field, as one of K. */
const equation *equation_import(field *K, const equation *ode);

bool equation_is_homogeneous(const equation *ode);

/* The names of the free parameters, sorted; returns their count. */
slong equation_parameters(const char *const **names, const equation *ode);

/* The symmetry under x -> -x of  y -> a_order*y^(order) + ... + a_0*y: even when it keeps the
 * parity of y, odd when it swaps it. */
parity equation_parity(const equation *ode);

#endif
