/* Functions of x in a form that is quick to compute with and to test for zero: rational functions
 * of x and of *atoms*, such as exp(x), cos(x) and sqrt(1 - x^2).
 *
 * An element is a number of a private field F, in which x and the atoms are parameters, so number.h
 * does its arithmetic. Every relation between atoms that is used is true, as sin^2 = 1 - cos^2 is,
 * but not every true one is known. Failures go to the log of the outer field K.
 *
 * Reading and differentiating may add atoms, so neither may happen between a field_mark of F and
 * its release. */
#ifndef FROBGEN_NUMBER_DIFFERENTIAL_H
#define FROBGEN_NUMBER_DIFFERENTIAL_H

#include "number/tree.h"

typedef struct differential_field differential_field;

/* It is freed with `memory`. `variable` is the name of x in messages. */
differential_field *differential_new(pool *memory, field *K, const char *variable);
/* F */
field *differential_numbers(const differential_field *D);

/* A tree of K with no unknown, as an element. */
const number *differential_read(differential_field *D, const expr *e);
/* An element as a tree of K: a quotient of products. */
const expr *differential_write(differential_field *D, const number *a);

const number *differential_derivative(differential_field *D, const number *a);
/* The same function, simplified by the known relations. */
const number *differential_reduce(differential_field *D, const number *a);
/* True only for zero. It is a failure when `a` neither reduces to 0 nor is seen to differ from it.
 */
bool differential_is_zero(differential_field *D, const number *a);

/* a/b; quicker than number_div where b divides a. */
const number *differential_quotient(differential_field *D, const number *a, const number *b);
/* Multiplies elements, not all zero, by the one that makes them coprime polynomials, and returns
 * that. */
const number *differential_clear(differential_field *D, const number **row, slong count);
/* A constant by which to divide a polynomial that is not zero, so that it starts with a positive
 * term. It is the polynomial itself if that is a constant, so the quotient is then 1. */
const number *differential_unit(differential_field *D, const number *p);

#endif
