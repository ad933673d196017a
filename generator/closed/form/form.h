/* Closed forms in a shape that is easy to differentiate, integrate and test for zero: sums of
 *
 *     factor(x) * exp(exponent) * product of atom^power
 *
 * with a rational factor. No two terms have an evidently rational quotient. Forms are immutable
 * values, and fail as numbers do.
 *
 * Powers and logs are principal. The rules used hold for real x; (x^3)^c = x^(3*c) and
 * log(x^c) = c*log(x) hold where x is positive. */
#ifndef FROBGEN_CLOSED_FORM_FORM_H
#define FROBGEN_CLOSED_FORM_FORM_H

#include "closed/form/scalar.h"
#include "number/tree.h"

enum { FORM_TERM_LIMIT = 500 };

typedef struct form_term form_term;

/* (form){0} is zero. */
typedef struct {
    const form_term *terms;
    slong count;
} form;

typedef enum {
    ATOM_BASE, /* `inner` itself */
    ATOM_CALL, /* function(inner): log, sin, cos, an inverse function, or an integral of a Gaussian
                */
    ATOM_INTEGRAL /* an antiderivative of `inner` */
} atom_kind;

typedef struct {
    atom_kind kind;
    function function;
    form inner;
    const number *power; /* not zero */
} form_atom;

struct form_term {
    ratfun factor; /* not zero */
    form exponent;
    const form_atom *atoms;
    slong atom_count;
};

/* form.c */

form form_ratfun(field *K, ratfun a);
form form_number(field *K, const number *c);
form form_variable(field *K);
form form_of_atom(field *K, form_atom atom);
form form_of_term(field *K, form_term term);
/* The term without its atom number `index`. */
form_term form_term_without(field *K, form_term term, slong index);

/* Whether `f` is written as a rational function; if so, and `out` is not NULL, it is stored there.
 */
bool form_get_ratfun(ratfun *out, field *K, form f);
/* Its value if it is written as a constant, or NULL. */
const number *form_constant(field *K, form f);
/* Whether the two are written alike, but for the order of terms and atoms. */
bool form_same(field *K, form a, form b);
/* The same for atoms, whatever their powers. */
bool form_same_atom(field *K, const form_atom *a, const form_atom *b);
bool form_has_integral(form f);
/* The constant c for which the first factor in f/c is a quotient of primitive polynomials; 1 for
 * zero. */
const number *form_content(field *K, form f);

form form_add(field *K, form a, form b);
form form_sub(field *K, form a, form b);
form form_mul(field *K, form a, form b);
form form_times(field *K, form f, ratfun a);
form form_scale(field *K, form f, const number *c);

/* form_call.c */

form form_div(field *K, form a, form b);
form form_pow(field *K, form f, const number *c);
form form_call(field *K, function f, form argument);
/* The coefficient c if the term is c*log(u), or NULL. */
const number *form_log_coefficient(field *K, const form_term *term);
/* An antiderivative that is left unevaluated. */
form form_integral(field *K, form f);
form form_derivative(field *K, form f);
/* The derivative of the term over the term, leaving out its rational factor. */
form form_log_derivative(field *K, const form_term *term);

/* form_trig.c */

bool form_is_sinusoid(const form_atom *atom); /* a sine or a cosine */
/* With natural powers of sines and cosines written as exponentials. */
form form_exponential(field *K, form f);
/* True only when `f` is zero. It misses relations such as log(x^2) = 2*log(x). */
bool form_is_zero(field *K, form f);
/* f = re + I*im, with sines and cosines for imaginary exponents; false when that is not evident. */
bool form_parts(form *re, form *im, field *K, form f);
/* `f` in real form if it is real, and else unchanged. */
form form_real(field *K, form f);

/* form_tree.c */

/* The tree has no unknown. */
form form_read(field *K, const expr *e);
const expr *form_write(field *K, form f);
/* The constant c for which f/c is written with no number in front; 1 for zero. */
const number *form_unit(field *K, form f);
const expr *form_write_ratfun(field *K, ratfun a);

#endif
