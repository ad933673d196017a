/* A real function of one real argument that solves a linear equation, and that trees call by name:
 * an entry of the catalog with its arguments fixed, or the unknown of a spec. enclose/named.h makes
 * them. One belongs to no field, so a tree that holds it can be imported into another; each method
 * builds its result in the field that it is given, and fails through that field's log. It keeps
 * caches, so only one thread may use it. */
#ifndef FROBGEN_NUMBER_NAMED_H
#define FROBGEN_NUMBER_NAMED_H

#include "number/tree.h"

/* The series in a tree from `beside` lack the last two. */
typedef struct {
    /* A derivative at x, or its limit there. It is exact where the pin gives that, and else a
     * computed constant: the same one for the same x. It fails where the function is not real and
     * finite. */
    const number *(*value)(field *K, const named_function *f, slong order, const number *x);
    /* Whether it is known to be analytic at x. */
    bool (*is_analytic)(field *K, const named_function *f, const number *x);
    /* The first n Taylor coefficients at such an x. */
    poly (*taylor)(field *K, const named_function *f, const number *x, slong n);
    /* At another x: f(x + direction*t) for small t > 0, as a tree of powers of t, logs, and named
     * functions of t that are analytic at 0. NULL, with nothing logged, if it has no such form. */
    const expr *(*beside)(field *K, const named_function *f, const number *x, int direction);
    /* Lists the finite points, real or not, at which it may be singular; returns their count, or -1
     * if they are not known. */
    slong (*singular_points)(const number ***points, field *K, const named_function *f);
} named_methods;

struct named_function {
    const named_methods *methods;
    void *state; /* of the methods */
    const char *name;
    const char *arguments; /* those before x, as in "1/2, 3"; or NULL */
    parity symmetry;
    bool is_entire; /* known to be */
};

#endif
