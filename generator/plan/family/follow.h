/* Runs a route on its balls, as the function that templates/family_careful.lua writes does. */
#ifndef FROBGEN_PLAN_FAMILY_FOLLOW_H
#define FROBGEN_PLAN_FAMILY_FOLLOW_H

#include "plan/family/family.h"

/* A ball, to 64 bits. One that says nothing has an infinite radius, and an infinite limit has an
 * infinite midpoint. */
typedef struct {
    bound mid;
    bound radius;
} followed_ball;

typedef struct follower follower;

/* The inputs are in the domain, and rise. */
follower *follower_new(pool *memory, const family *route, const bound *inputs, slong count);

/* How many balls an input gets: y, and on a careful route each derivative too. */
slong follower_width(const follower *self);

/* Sets the balls, input after input. */
void follower_run(followed_ball *out, follower *self, const bound *parameters);

#endif
