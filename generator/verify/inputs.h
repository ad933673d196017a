/* The arguments at which a solution is measured. They depend on the seed, and not on the machine.
 */
#ifndef FROBGEN_VERIFY_INPUTS_H
#define FROBGEN_VERIFY_INPUTS_H

#include <stdint.h>

#include "verify/reference.h"

/* A stream of random numbers. */
typedef struct {
    uint64_t state;
} dice;

/* Stream number `index` of a seed. */
dice inputs_dice(ulong seed, ulong index);

/* Each of these four appends to `out`. */

/* Spread evenly over the core. */
void inputs_uniform(value_list *out, pool *memory, const subject *s, dice *source, size_t count);
/* Half of them so, a quarter evenly over the exponents, and a quarter ever nearer to the ends. On
 * an unbounded domain, half of the first kind are drawn from one region after another instead. */
void inputs_random(value_list *out, pool *memory, const subject *s, dice *source, size_t count);
/* The ends and their neighbours, 0, each piece's borders and middle, and what lies outside. */
void inputs_landmarks(value_list *out, pool *memory, const subject *s);
/* The values around each zero of the solution and its derivatives that a grid of this many cells
 * shows. Those of the solution itself also go in `zeros`. On an unbounded domain these are joined
 * by zeros of every magnitude, and by the thresholds of overflow and underflow. */
status inputs_at_zeros(value_list *out, value_list *zeros, pool *memory, const reference *exact,
                       size_t cells);

/* So that neighbours in a batch come from unlike parts of the domain. */
void inputs_shuffle(value_list list, dice *source);

/* Set number `index` of a family's parameters. The middle comes first and then corners; the rest
 * mix ends, integers, halves, their neighbours, and any other value. */
void inputs_parameters(double *out, const subject *s, ulong seed, ulong index);

#endif
