/* The equation near a frame's centre, in balls. */
#ifndef FROBGEN_ENCLOSE_SYSTEM_H
#define FROBGEN_ENCLOSE_SYSTEM_H

#include "enclose/frame.h"
#include "enclose/recurrence.h"

typedef struct {
    model_space space;
    theta_equation left;
    model *right; /* in an ordinary frame t^order * right(x); else the factor of each term */
} local_system;

/* `out->space` is set beforehand, and receives any trouble. MODEL_NOT_REAL is also a failure. */
void system_expand(local_system *out, const problem *eq, const frame *at);

/* Adds to `out->left` what a sum needs and a probe does not: `roots`, and `rational` if the
 * coefficients are short rational polynomials. */
void system_prepare_sum(local_system *out, const problem *eq, const frame *at);

/* What picks the series that starts with `terms`, in a system that is expanded for its recipe's
 * operator. False if the right-hand side starts past the limit of terms. */
bool system_start(series_start *out, local_system *system, const exact_start *exact,
                  series_ball terms);

/* Whether the equation has polynomial coefficients and no singular point, not even an apparent one,
 * within 3/2 of the radius. Its own recurrence is then quicker than that of its system. It is false
 * while an eigenvalue is sought: that search keeps to the system. */
bool system_is_clear(problem *eq, const frame *at, const mag_t radius);

#endif
