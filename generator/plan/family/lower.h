/* Turns exact numbers into steps: factored, by Horner's rule, and with one division a product. */
#ifndef FROBGEN_PLAN_FAMILY_LOWER_H
#define FROBGEN_PLAN_FAMILY_LOWER_H

#include "plan/family/box.h"

/* The parameter of the field that stands for an input. Those that are not the user's have names
 * that no spec can write. */
const number *lower_symbol(const request *wanted, step_id input);

/* `value` is made of those symbols. One that is not real is a failure. At a removable point in the
 * parameters, the step has the limit. */
step_id lower_number(algebra *code, const number *value);
/* The same, but it refuses a number that can be too large for a power of t. */
step_id lower_exponent(algebra *code, const number *value);

/* Why a number is not finite and real all over the declared ranges. */
typedef struct {
    witness hit;
    const char *reason;    /* "b is 0" */
    const number *subject; /* b */
    bool is_pole;
} flaw;

/* As lower_number, but these store the first flaw, unless `first` has one. The second removes a
 * point only within the argument of a function. */
step_id lower_checked(algebra *code, const number *value, flaw *first);
step_id lower_as_written(algebra *code, const number *value, flaw *first);

flaw lower_verify(const request *wanted, const number *value);

/* An enclosure over the declared ranges, and a search of them. */
interval lower_range(const request *wanted, const number *value);
witness lower_find_zero(const request *wanted, const number *value);

#endif
