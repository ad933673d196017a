/* Closed forms of a linear equation: chooses the method, and checks what it gives. */
#ifndef FROBGEN_CLOSED_SOLVE_H
#define FROBGEN_CLOSED_SOLVE_H

#include "closed/change.h"
#include "closed/constant.h"
#include "closed/kovacic/kovacic.h"
#include "closed/named.h"

typedef enum {
    SOLVED_FIRST_ORDER,
    SOLVED_CONSTANT,
    SOLVED_EULER,
    SOLVED_FROM_KNOWN,
    SOLVED_KOVACIC
} solve_method;

typedef struct closed_forms closed_forms;
struct closed_forms {
    const equation *ode;
    solve_method method;
    /* After a change of variable, `changed` has the steps of the method, and its answer in t. The
     * solutions below are in x. Otherwise both are NULL. */
    const variable_change *change;
    const closed_forms *changed;
    /* Of the homogeneous equation. Unknown when it depends on parameters; the family is then named.
     */
    truth liouvillian;

    /* For order 2 with rational coefficients, y = gauge*z gives z'' = r*z. Otherwise NULL. */
    const expr *gauge;
    ratfun r;
    riccati minimal; /* degree 0 when there is none, or it was not needed */

    constant_equation constant; /* for those two methods */
    kovacic_verdict verdict;    /* for that one */

    /* The solutions are one of these three, or none. */
    const expr *const *basis; /* as many as the order */
    /* For a degree n of 4 or more, each root w of `minimal` (or `changed`'s), F, gives the solution
     * root_factor*F_w(w)^(-1/(n - 2)). */
    const expr *root_factor;
    named_basis named;
    bool reduced; /* the second in `basis` came by reduction of order */

    /* With a right-hand side. Where there is no `basis`, and `source` is not NULL, any homogeneous
     * solution y1 completes `particular` by y1*integral(wronskian/y1^2*integral(y1*source)). */
    const expr *particular;
    const expr *wronskian;
    const expr *source;
    bool matched; /* undetermined coefficients gave some of it */
    bool varied;  /* variation of parameters did */
};

/* `known` is NULL, or solves the homogeneous equation. Every tree in the answer has been put back
 * into the equation. What cannot be decided is a failure, never a "no". */
status solve_equation(closed_forms *out, const equation *ode, const expr *known);

/* The rest is for change_solve.c. */

/* As solve_equation, for a homogeneous equation with polynomial coefficients, but it is no failure
 * that the answer depends on parameters. False when no method applies. */
bool solve_rational(closed_forms *out, const equation *ode);
/* The weights of variation of parameters for its answer, whose basis is given as forms. */
const form *solve_weights(const closed_forms *found, const form_equation *L, const form *basis);
void solve_fail_unconfirmed(field *K);

#endif
