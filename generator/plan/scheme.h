/* The order in which a kernel evaluates a polynomial, and how carefully.
 *
 * Estrin's scheme has the shortest chain of dependent steps, and Horner's rule rounds the large
 * terms least, so the first few coefficients are applied by Horner's rule to the Estrin sum of the
 * rest. Where that is not accurate enough, the first of those steps carry pairs. */
#ifndef FROBGEN_PLAN_SCHEME_H
#define FROBGEN_PLAN_SCHEME_H

#include "program/build.h"

enum { ALL_SERIAL = 1 << 20, MOST_SQUARINGS = 20 };

typedef struct {
    slong serial;     /* coefficients applied by Horner's rule */
    slong paired;     /* of those, the ones whose partial sums are pairs */
    bool split_slope; /* c1 is held in two singles, though its sum is a single */
} scheme;

typedef enum {
    HELD_SINGLE,
    HELD_HALVES, /* as constant_split gives it */
    HELD_PAIR
} holding;

holding scheme_holding(scheme order, slong n);

/* The variable of one or more polynomials, with the powers of it that they share. */
typedef struct {
    step_id wide; /* a pair, or the single itself */
    step_id squarings[MOST_SQUARINGS];
} variable;

/* `single` is named. */
variable variable_new(step_id single, step_id wide);

/* A single or a pair in `hi` alone, or halves in both; `hi` is STEP_NONE for an exact zero. */
typedef struct {
    step_id hi;
    step_id lo;
} coefficient_steps;

typedef struct {
    const char *letter; /* coefficient 3 is c3, and the sum from it to 7 is c3_7 */
    slong count;
    coefficient_steps (*fetch)(program *code, const void *context, slong n, holding held);
    const void *context;
} polynomial;

/* The step with the polynomial's value: a pair if any sum is. The last coefficient is not 0. */
step_id scheme_evaluate(program *code, scheme order, const polynomial *p, variable *z);

/* low + c2*z^2 + c3*z^3 + ..., in singles. There is a c2. */
step_id scheme_add_higher_terms(program *code, scheme order, const polynomial *p, variable *z,
                                step_id low);

/* Such as "c0 + c1*z + ... + c9*z^9". */
const char *polynomial_text(pool *memory, const char *letter, slong count, const char *z);

#endif
