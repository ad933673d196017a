/* Kovacic's algorithm: whether z'' = r*z has a Liouvillian solution. docs/proof/kovacic.md has
 * the mathematics, and why keeping conjugate poles together loses no solution. */
#ifndef FROBGEN_CLOSED_KOVACIC_KOVACIC_H
#define FROBGEN_CLOSED_KOVACIC_KOVACIC_H

#include "closed/kovacic/search.h"

enum { KOVACIC_CASE_COUNT = 3, KOVACIC_MOST_DEGREE = 12 };

/* A necessary condition that fails. */
typedef enum {
    OBSTACLE_NONE,
    OBSTACLE_ODD_ORDER, /* case 1: an irregular point has odd order */
    OBSTACLE_NO_BRANCH, /* case 2: no pole has order 2, or an odd order over 2 */
    OBSTACLE_IRREGULAR, /* case 3: a point is irregular */
    OBSTACLE_DIFFERENCE /* case 3: an exponent difference is no fraction over 1 to 5 */
} kovacic_obstacle;

typedef struct {
    kovacic_obstacle ruled_out_by;
    const pole *blamed;
    family_search searches[4]; /* in the order they were made; only the last can have succeeded */
    slong search_count;
} kovacic_case;

/* The monic polynomial, in w, of a solution of w' + w^2 = r. */
typedef struct {
    slong degree; /* 0 when there is none */
    ratfun c[KOVACIC_MOST_DEGREE + 1];
} riccati;

typedef struct {
    pole_list at;
    kovacic_case cases[KOVACIC_CASE_COUNT];
    slong case_count; /* those that were looked at */
    riccati minimal;  /* of the least degree, and checked */
} kovacic_verdict;

/* With parameters in r, what is found holds for generic values, and finding nothing proves nothing
 * unless kovacic_holds_for_all says so. `hint` is that of poles_of. */
status kovacic_decide(kovacic_verdict *out, field *K, ratfun r, ratfun hint);
/* Whether a verdict of "none" stands for all values of the parameters. */
bool kovacic_holds_for_all(field *K, const kovacic_verdict *verdict);

/* The polynomial of degree n whose roots add up to phi and solve w' + w^2 = r. It is a failure if
 * there is none. */
riccati kovacic_riccati(field *K, ratfun r, ratfun phi, slong n);

/* The roots of a polynomial of degree 2 are mean +- sqrt(scale)*spread*sqrt(radicand). */
typedef struct {
    ratfun mean;
    const number *scale;
    ratfun spread;
    poly radicand; /* square-free, and positive just right of 0 */
} riccati_roots;
riccati_roots kovacic_quadratic_roots(field *K, const riccati *quadratic);

#endif
