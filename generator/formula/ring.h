/* Writes a formula as a sum of products of atoms, with rational functions as coefficients. The
 * derivative of an atom is such a sum too, so the products that appear in a formula and its
 * derivatives satisfy a first-order system, if they are finitely many. docs/proof/derived.md says
 * where these identities hold.
 *
 * A formula that has no such form, or is too large, is a failure in the field's log. It is not
 * worded for users, since another method then takes over. */
#ifndef FROBGEN_FORMULA_RING_H
#define FROBGEN_FORMULA_RING_H

#include "number/ratfun.h"
#include "number/tree.h"

enum { RING_MOST_ATOMS = 12 };

/* coefficient * the product of atom[i]^powers[i], where NULL stands for 0. */
typedef struct {
    ratfun coefficient; /* not zero */
    const number *powers[RING_MOST_ATOMS];
} ring_term;

/* No two terms have the same powers; zero has none. */
typedef struct {
    ring_term *terms;
    slong count;
} ring_element;

typedef enum {
    ATOM_EXP,   /* exp(argument), to any constant power */
    ATOM_POWER, /* the argument, to a constant power; a rational one is between 0 and 1 */
    ATOM_CALL   /* log, atan or a named function of the argument, to a natural power */
} atom_kind;

typedef struct {
    atom_kind kind;
    /* The power or call that it first came from, whose operand is `left`; NULL for ATOM_EXP. */
    const expr *tree;
    ring_element argument;
    ring_element reciprocal; /* of the argument; only for ATOM_POWER */
    ring_element slope;      /* the derivative of an ATOM_CALL, or of the log of another */
} ring_atom;

/* Start from (ring){.K = K}. */
typedef struct {
    field *K;
    ring_atom atoms[RING_MOST_ATOMS];
    slong atom_count;
    /* Whatever has been divided by is 0 only at roots of these. */
    poly *divisors;
    slong divisor_count;
} ring;

/* Records that the formula is not served by an equation, and why. Returns false. */
static inline bool ring_give_up(field *K, const char *cause) {
    diag_fail(field_log(K), STATUS_CANNOT, "no equation serves the formula: %s", cause);
    return false;
}

ring_element ring_read(ring *R, const expr *e);
ring_element ring_derivative(ring *R, ring_element a);

/* Whether the two have the same powers. */
bool ring_terms_alike(const ring *R, const ring_term *a, const ring_term *b);

#endif
