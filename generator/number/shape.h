/* Takes numbers apart, for code that has to compute them from their parameters. */
#ifndef FROBGEN_NUMBER_SHAPE_H
#define FROBGEN_NUMBER_SHAPE_H

#include "number/poly.h"

typedef enum {
    SHAPE_PARAMETER, /* name */
    SHAPE_SUM,       /* left + right, where left is a multiple of something that right lacks */
    SHAPE_POWER,     /* left^right */
    SHAPE_CALL       /* function(left): log, cos, sin, atan or gamma */
} shape_kind;

typedef struct {
    shape_kind kind;
    const char *name;
    function function;
    const number *left;
    const number *right;
} shape;

/* The outermost operation of a base from number_factor that has parameters. */
shape shape_of(field *K, const number *base);

/* `a` as a polynomial in a parameter that none of its denominators, roots or functions hold. */
poly shape_collect(field *K, const number *a, const number *parameter);

#endif
