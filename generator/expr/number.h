/* The coefficient field: rational functions of parameters and of opaque constants (pi, log 2,
 * gamma(1/3)), extended by algebraic elements.
 *
 * Numbers are immutable and belong to their field. An operation that cannot be done (division by
 * zero, an undecidable zero test, a limit) records a failure in the field's log and returns some
 * valid number, never NULL; check field_status before trusting a result, and in every long loop. */
#ifndef FROBGEN_EXPR_NUMBER_H
#define FROBGEN_EXPR_NUMBER_H

#include "base/diag.h"

typedef struct field field;
typedef struct number number;

typedef enum { TRUTH_NO, TRUTH_YES, TRUTH_UNKNOWN } truth;

/* The field is freed with `memory`. */
field *field_new(pool *memory, diag *log);
pool *field_pool(const field *K);
diag *field_log(const field *K);
status field_status(const field *K);

/* Frees the numbers made since the mark, except the `count` in `keep`, which stay valid. */
size_t field_mark(const field *K);
void field_release(field *K, size_t mark, const number *const *keep, slong count);

const number *number_si(field *K, slong value);
const number *number_fmpq(field *K, const fmpq_t value);
const number *number_arf(field *K, const arf_t value);
const number *number_parameter(field *K, const char *name);

const number *number_neg(field *K, const number *a);
const number *number_add(field *K, const number *a, const number *b);
const number *number_sub(field *K, const number *a, const number *b);
const number *number_mul(field *K, const number *a, const number *b);
const number *number_div(field *K, const number *a, const number *b);
const number *number_pow_si(field *K, const number *a, slong n);

/* Parameters are generic: a number that is zero only at special values of them is not zero. */
truth number_test_zero(field *K, const number *a);
/* As number_test_zero, but an unknown answer is a failure. */
bool number_is_zero(field *K, const number *a);
/* True only when `a` is written as 0: cheap, and for skipping work. */
bool number_is_plainly_zero(const number *a);

/* Whether `a` is written as a rational; if so, and `out` is not NULL, it is stored there. */
bool number_get_fmpq(fmpq_t out, const number *a);
bool number_has_parameters(const field *K, const number *a);

/* An enclosure whose radius tends to 0 as `prec` grows. `a` has no parameters. */
void number_enclose(acb_t out, field *K, const number *a, slong prec);

/* In the equation syntax, so that it can be read back. */
const char *number_text(field *K, const number *a);

#endif
