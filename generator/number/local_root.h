/* Moves local forms between t and its root s = t^(1/q). A function of fractional powers of t, such
 * as exp(sqrt(t)), is analytic in s; its series in s is then split by the powers' remainders modulo
 * q, and each share is a power of t times an analytic function of t. */
#ifndef FROBGEN_NUMBER_LOCAL_ROOT_H
#define FROBGEN_NUMBER_LOCAL_ROOT_H

#include "number/local_sum.h"

/* The least q that makes every rational exponent whole; 1 if that is over LOCAL_ROOT_LIMIT. */
slong local_root_index(local_form a);

/* The same function as a form in s, and back. */
local_form local_to_root(field *K, local_form a, slong q);
local_form local_from_root(const local_builder *B, local_form a, slong q);

#endif
