/* The error rules that operations.def names. Each gives the estimate of a step from those of its
 * operands. docs/proof/rounding.md derives them, and docs/proof/fixed-point.md those of integers.
 */
#ifndef FROBGEN_PROGRAM_RULES_H
#define FROBGEN_PROGRAM_RULES_H

#include "program/estimate.h"

/* Every operand is known, and of the kind that the operation takes. */
typedef struct {
    scale *box;
    const step *at;
    const step *steps; /* of the whole program */
    slong count;
    const estimate *a;
    const estimate *b;
    const estimate *c;
    slong zero_bits; /* of the program */
} rule_input;

typedef estimate error_rule(const rule_input *in);

error_rule rule_neg, rule_abs, rule_flip, rule_add, rule_sub, rule_mul, rule_div, rule_muladd;

error_rule rule_nearest, rule_high_half, rule_low_half;

error_rule rule_wide_sum, rule_wide_product, rule_reciprocal, rule_high, rule_log, rule_power,
    rule_wave;

error_rule rule_sqrt, rule_pair_sqrt, rule_sqrt_rest, rule_exp, rule_pair_exp, rule_pair_log,
    rule_wrap, rule_sin_pi, rule_lead, rule_rest, rule_unless_small;

/* In fixed point the unit is always 1, and nothing underflows. A step that could overflow, or whose
 * scale does not follow from those of its operands, is unknown. */
error_rule rule_fixed_add, rule_fixed_mul, rule_fixed_shift, rule_long_product, rule_long_shift,
    rule_high_product, rule_saturate, rule_saturated_sum;
estimate estimate_stored(const step *load, const constant *entry);

/* The estimate of a kernel's result, from that of its last step; unknown unless that is a value of
 * the output's format. */
estimate estimate_fixed_result(const program *code, const estimate *last);

#endif
