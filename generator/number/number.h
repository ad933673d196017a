/* The coefficient field: rational functions of parameters and of opaque constants (pi, log 2,
 * gamma(1/3)), extended by algebraic elements. Parameters are real, and every function takes its
 * principal branch. docs/proof/constants.md says what the zero test decides.
 *
 * Numbers are immutable and belong to their field. An operation that cannot be done (division by
 * zero, an undecidable zero test, a limit) records a failure in the field's log and returns some
 * valid number, never NULL; check field_status before trusting a result, and in every long loop. */
#ifndef FROBGEN_NUMBER_NUMBER_H
#define FROBGEN_NUMBER_NUMBER_H

#include "base/diag.h"

typedef struct field field;
typedef struct number number;

typedef enum { TRUTH_NO, TRUTH_YES, TRUTH_UNKNOWN } truth;

typedef enum {
    FUNCTION_EXP,
    FUNCTION_LOG,
    FUNCTION_SQRT,
    FUNCTION_SIN,
    FUNCTION_COS,
    FUNCTION_TAN,
    FUNCTION_COT,
    FUNCTION_SEC,
    FUNCTION_CSC,
    FUNCTION_SINH,
    FUNCTION_COSH,
    FUNCTION_TANH,
    FUNCTION_COTH,
    FUNCTION_ASIN,
    FUNCTION_ACOS,
    FUNCTION_ATAN,
    FUNCTION_ASINH,
    FUNCTION_ACOSH,
    FUNCTION_ATANH,
    FUNCTION_GAMMA,   /* from here to FUNCTION_IM, they take only a constant */
    FUNCTION_DIGAMMA, /* and from here, no parameter either */
    FUNCTION_LGAMMA,
    FUNCTION_ZETA,
    FUNCTION_ABS,
    FUNCTION_ARG,
    FUNCTION_RE,
    FUNCTION_IM,
    FUNCTION_ERF,        /* this and the next are in closed forms only, and take no constant */
    FUNCTION_KUMMER_HALF /* M(1/2, 3/2, u): x times this at c*x^2 is the integral of exp(c*x^2) */
} function;

const char *function_name(function f);

struct poly;
struct expr;

/* How a field writes values in its messages. syntax/print.h has one for the equation syntax. */
typedef struct {
    const char *(*of_number)(field *K, const number *a);
    const char *(*of_poly)(field *K, const struct poly *p, const char *variable);
    const char *(*of_expr)(field *K, const struct expr *e, const char *variable);
} field_printer;

/* The field is freed with `memory`. */
field *field_new(pool *memory, diag *log, const field_printer *print);
pool *field_pool(const field *K);
diag *field_log(const field *K);
status field_status(const field *K);
/* Whether that status is STATUS_OK. */
bool field_ok(const field *K);
/* Ends a step that may fail harmlessly, and that began with `was_ok` = field_ok(K): drops the
 * step's failure, and returns whether there was none. */
bool field_recover(field *K, bool was_ok);
/* Between these two, failures and warnings go to a log that is thrown away, so work can go on after
 * a failure. */
typedef struct {
    diag scratch;
    diag *outer;
} field_attempt;
void attempt_begin(field_attempt *trial, field *K);
/* Whether nothing failed. */
bool attempt_end(field_attempt *trial, field *K);

/* Records that `what` is over its limit, and returns 1. */
const number *field_over_limit(field *K, const char *what, slong limit);
/* Puts a caret under the recorded failure, unless it has one. */
void field_point_at(field *K, span where);
/* Whether number_parameter has made a parameter of this name. */
bool field_has_parameter(const field *K, const char *name);
/* The work done in a field is limited. After this call only large operations count toward that
 * limit, so that the field can be used for any number of evaluations. */
void field_start_serving(field *K);

/* Frees the numbers made since the mark, except the `count` in `keep` (NULLs are skipped), which
 * stay valid. A polynomial or tree made since the mark lasts only if its numbers are kept. A field
 * holds at most 256 distinct constants such as sin(3/8) at a time, and this frees those too. */
size_t field_mark(const field *K);
void field_release(field *K, size_t mark, const number *const *keep, slong count);

const number *number_si(field *K, slong value);
const number *number_ratio(field *K, slong numerator, slong denominator);
const number *number_fmpz(field *K, const fmpz_t value);
const number *number_fmpq(field *K, const fmpq_t value);
const number *number_arf(field *K, const arf_t value);
const number *number_parameter(field *K, const char *name);
const number *number_pi(field *K);
const number *number_euler(field *K);
const number *number_i(field *K);

/* A real constant that only a computation gives, such as an eigenvalue. */
typedef struct {
    const char *text; /* as it is printed: a name, or a call */
    /* A ball that holds it, with about `prec` bits of relative accuracy where that can be had, and
     * not finite after a failure, which goes to `log`. It is called in the middle of the field's
     * own work, so it may not use that field: number_import copies what it needs to another. */
    void (*enclose)(arb_t out, void *context, diag *log, slong prec);
    void *context;
} computed_constant;
/* `source` must outlast the field. The same address gives the same number. */
const number *number_computed(field *K, const computed_constant *source);
bool number_has_computed(const field *K, const number *a);

/* The number of another field, which is not changed, as one of K. */
const number *number_import(field *K, const field *from, const number *a);

const number *number_neg(field *K, const number *a);
const number *number_add(field *K, const number *a, const number *b);
const number *number_sub(field *K, const number *a, const number *b);
const number *number_mul(field *K, const number *a, const number *b);
const number *number_div(field *K, const number *a, const number *b);
const number *number_inv(field *K, const number *a);
const number *number_add_si(field *K, const number *a, slong n);
const number *number_mul_si(field *K, const number *a, slong n);
const number *number_div_si(field *K, const number *a, slong n);
const number *number_pow_si(field *K, const number *a, slong n);
const number *number_pow(field *K, const number *a, const number *b);
/* A pole, such as log(0) or gamma(-1), is a failure. */
const number *number_apply(field *K, function f, const number *a);

/* Parameters are generic: a number that is zero only at special values of them is not zero. */
truth number_test_zero(field *K, const number *a);
/* As number_test_zero, but an unknown answer is a failure. */
bool number_is_zero(field *K, const number *a);
bool number_equal(field *K, const number *a, const number *b);
/* True only when `a` is written as 0: cheap, and for skipping work. */
bool number_is_plainly_zero(const number *a);
/* Whether the two have the same representation: cheap, and true only when they are equal. */
bool number_same(const field *K, const number *a, const number *b);

/* Whether `a` is written as a rational; if so, and `out` is not NULL, it is stored there. */
bool number_get_fmpq(fmpq_t out, const number *a);
/* Whether `a` is written as an integer, of any size. */
bool number_is_plainly_integer(const number *a);
/* As number_get_fmpq, for an integer below 2^60 in size. */
bool number_get_si(slong *out, const number *a);
/* Whether `a` is an integer, however it is written; if so, and `out` is not NULL, it is stored
 * there. An unknown answer is a failure. */
bool number_is_integer(fmpz_t out, field *K, const number *a);

/* These fail on a root or log of something whose sign depends on a parameter. */
const number *number_conj(field *K, const number *a);
const number *number_re(field *K, const number *a);
const number *number_im(field *K, const number *a);
truth number_test_real(field *K, const number *a);
/* As number_test_real, but an unknown answer is a failure. */
bool number_is_real(field *K, const number *a);
/* The sign of the real part of `a`, or of a - b: -1, 0 or 1. Depending on a parameter, or an
 * unknown answer, is a failure. */
int number_sign(field *K, const number *a);
int number_compare(field *K, const number *a, const number *b);
/* An order for listing any numbers, which never fails: by real part, then imaginary part, with
 * parameters at fixed positive values. Parts that agree to 200 bits count as equal. */
int number_order(field *K, const number *a, const number *b);

/* Whether `a` is written as a rational function of the parameters and pi, which are independent. */
bool number_is_unrestricted(const field *K, const number *a);
bool number_has_parameters(const field *K, const number *a);
/* Also when it is inside a root or a function. */
bool number_has_parameter(const field *K, const number *a, const char *name);
/* The names of the parameters in `a`, sorted; returns their count. */
slong number_parameters(const char *const **names, field *K, const number *a);
/* `a` with `value` in place of a parameter. A pole there is a failure. */
const number *number_substitute(field *K, const number *a, const char *name, const number *value);

/* About how many bits it takes to hold `a`, the same on any machine: for limits on work. */
slong number_size(const number *a);

/* Coprime polynomials with integer coefficients in the parameters and constants. The denominator
 * holds no algebraic element. */
const number *number_numerator(field *K, const number *a);
const number *number_denominator(field *K, const number *a);

typedef struct {
    const number *base;
    slong power; /* negative in the denominator */
} number_power;

typedef struct {
    const number *unit; /* rational */
    number_power *factors;
    slong count;
} number_factors;

/* a = unit * product of base^power, in a fixed order. Each base is irreducible over the integers as
 * a polynomial in the parameters and constants (but a huge one is left whole). */
number_factors number_factor(field *K, const number *a);

/* An enclosure whose radius tends to 0 as `prec` grows. `a` has no parameters. */
void number_enclose(acb_t out, field *K, const number *a, slong prec);
/* The same for its real part. */
void number_enclose_real(arb_t out, field *K, const number *a, slong prec);

/* As the field's printer writes it, in the field's pool. */
const char *number_text(field *K, const number *a);

#endif
