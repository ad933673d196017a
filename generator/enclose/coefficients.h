/* Encloses the first `length` coefficients of a product or function of Taylor models. They are
 * written to `out`, which starts as zeros. */
#ifndef FROBGEN_ENCLOSE_COEFFICIENTS_H
#define FROBGEN_ENCLOSE_COEFFICIENTS_H

#include "enclose/model.h"

/* f is at least as long as g, and `length` is at most that of their product. */
void coefficients_of_product(acb_ptr out, model f, model g, slong length, const model_space *space);
void coefficients_of_inverse(acb_ptr out, model f, slong length, const model_space *space);

/* Of f^exponent, whose value at 0 is exp(log_value). The work is `length` times f's. */
void coefficients_of_power(acb_ptr out, model f, const acb_t exponent, const acb_t log_value,
                           slong length, const model_space *space);

#endif
