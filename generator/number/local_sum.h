/* Local forms while they are being built. Their factors may then vanish at 0. They are *settled*,
 * by moving that zero into the exponent, only where the leading term matters: under a division, log
 * or root, and at the end. */
#ifndef FROBGEN_NUMBER_LOCAL_SUM_H
#define FROBGEN_NUMBER_LOCAL_SUM_H

#include "number/local.h"

enum { LOG_POWER_LIMIT = 100 };

typedef struct {
    field *K;
    bool none; /* some part has no form */
    /* Some part was rewritten in a way that holds only up to a point where its tree is singular. An
     * identity that cancelled that tree would hide the point, and the jump there. */
    bool jumps;
    bool takes_roots; /* a function of fractional powers is expanded in a root of t */
} local_builder;

const expr *local_times_power(field *K, const expr *factor, const number *exponent);
/* a - b if that is an integer, or NULL. */
const number *local_integer_gap(field *K, const number *a, const number *b);
/* `sum` was built by this function alone, and is not shared yet. */
void local_add_term(field *K, local_form *sum, local_term added);
local_form local_single(field *K, const number *exponent, slong log_power, const expr *factor);
local_form local_sum(field *K, local_form a, local_form b, bool subtract);
local_form local_product(field *K, local_form a, local_form b);
const number *local_value_at_zero(field *K, const expr *analytic);
/* Whether the tree is shown to be 0 at every t. */
bool local_is_shown_zero(field *K, const expr *e);
local_term local_settle_term(const local_builder *B, local_term term);
local_form local_settle(const local_builder *B, local_form a);

#endif
