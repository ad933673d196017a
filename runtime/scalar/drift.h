/* The error of a state that is carried along a path. It is held as a sum of vectors, each times
 * some number between -1 and 1, so that a step turns it with the solution. A radius for each entry
 * would grow by a factor with every turn. Only the templates of version 1 use these; today's
 * family_careful.lua does the same for any kind of ball, as docs/proof/careful.md proves. */
#ifndef FROBGEN_RUNTIME_SCALAR_DRIFT_H
#define FROBGEN_RUNTIME_SCALAR_DRIFT_H

#include "ball.h"

/* Adds a vector for each radius of the state to the `count` that make up its error, each of `size`
 * entries, and gives the new count. */
static inline int rt_drift_add(REAL *drift, int count, const REAL *radii, int size) {
    for (int k = 0; k < size; k++, count++) {
        for (int i = 0; i < size; i++) {
            drift[count * size + i] = i == k ? radii[k] : 0;
        }
    }
    return count;
}

/* Takes each vector through a step that turns unit state k into responses[k*size + ...]. What is
 * uncertain in that is added to `radii`. `spare` has room for one vector. */
static inline void rt_drift_carry(REAL *drift, int count, const rt_ball *responses, REAL *radii,
                                  REAL *spare, int size) {
    for (REAL *vector = drift; count > 0; count--, vector += size) {
        for (int i = 0; i < size; i++) {
            rt_ball sum = rt_ball_of(0, radii[i]);
            for (int k = 0; k < size; k++) {
                const rt_ball entry = rt_ball_exact(vector[k]);
                sum = rt_ball_add(sum, rt_ball_mul(responses[k * size + i], entry));
            }
            spare[i] = rt_settle(sum.mid);
            radii[i] = sum.radius;
        }
        for (int i = 0; i < size; i++) {
            vector[i] = spare[i];
        }
    }
}

/* `first`, the state's first entry, widened by all the vectors. */
static inline rt_ball rt_drift_settle(rt_ball first, const REAL *drift, int count, int size) {
    for (const REAL *vector = drift; count > 0; count--, vector += size) {
        first = rt_ball_widen(first, rt_ball_exact(*vector));
    }
    return first;
}

#endif
