/* Changes of variable that make an equation's coefficients rational. */
#ifndef FROBGEN_CLOSED_CHANGE_H
#define FROBGEN_CLOSED_CHANGE_H

#include "closed/forcing.h"

/* t as a function of an angle v. */
typedef enum {
    CHANGE_EXP,
    CHANGE_TANH,
    CHANGE_SINH,
    CHANGE_SINH_SQUARED,
    CHANGE_COS,
    CHANGE_SIN,
    CHANGE_TAN,
    CHANGE_SIN_SQUARED
} change_kind;

typedef struct {
    change_kind kind;
    form angle;   /* linear in x; or for CHANGE_EXP, a multiple of the log of something linear */
    equation ode; /* in t: homogeneous, with polynomial coefficients */
    ratfun right; /* that equation's right-hand side, if it is rational in t; otherwise zero */
    /* Twice the number of finite singular points in t, and 1 more if t is one to one on only half
     * as much of the line as other changes are. */
    slong rank;
} variable_change;

/* low < inside < high, where an end may be NULL. With neither, it is the whole line. */
typedef struct {
    const expr *low, *inside, *high;
} change_interval;

/* change.c */

/* The changes that work for the left-hand side, by rising rank; returns their count. It never
 * fails. */
slong change_find(variable_change **changes, const form_equation *L);

/* change_back.c. Its results keep tan and the hyperbolic functions as atoms, so that they are
 * written with those. Compute only with what form_read makes of their trees. */

/* t, as a function of x. */
form change_value(field *K, change_kind kind, form angle);
/* Its derivative. */
form change_slope(const variable_change *change);
/* Where t is one to one, and change_back's identities hold. */
change_interval change_interval_of(const variable_change *change);
/* A tree in t as a function of x. */
form change_back(const variable_change *change, const expr *e);

#endif
