/* Closed forms of a linear equation: chooses the method, and checks what it gives. */
#ifndef FROBGEN_CLOSED_SOLVE_H
#define FROBGEN_CLOSED_SOLVE_H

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

typedef struct {
    const equation *ode;
    solve_method method;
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
    /* For a degree n of 4 or more, each root w of `minimal`, F, gives the solution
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
} closed_forms;

/* `known` is NULL, or solves the homogeneous equation. Every tree in the answer has been put back
 * into the equation. What cannot be decided is a failure, never a "no". */
status solve_equation(closed_forms *out, const equation *ode, const expr *known);

#endif
