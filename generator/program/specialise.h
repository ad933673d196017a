/* Makes a function from a program that is written on real numbers: takes the steps that some
 * results need, puts them in the order that they run, and gives each the operation for singles,
 * pairs, balls, wide balls or scaled balls. So one formula serves them all. */
#ifndef FROBGEN_PROGRAM_SPECIALISE_H
#define FROBGEN_PROGRAM_SPECIALISE_H

#include "program/slice.h"

typedef struct {
    value_kind arithmetic; /* a loop needs singles, balls or scaled balls */
    step_list results;
    value_kind result_kind;
    step_list loaded; /* steps that are not computed, but read in this order from the row */
} specialisation;

/* In `source` a constant is a pair, and so is an input that should be one where midpoints are. Its
 * steps may be in any order that has operands first. The result has the same inputs. */
const program *program_specialise(const program *source, specialisation wanted);

/* The same steps on singles or pairs, but for a proof to read: OP_WIDEN and OP_UPPER stay, with
 * the steps that only they need. */
const program *program_specialise_with_tails(const program *source, specialisation wanted);

#endif
