/* The recurrence and the monomials of a basis, as a textbook writes them. */
#ifndef FROBGEN_FROBENIUS_NOTATION_H
#define FROBGEN_FROBENIUS_NOTATION_H

#include "frobenius/formal.h"
#include "ode/wording.h"

/* The letters in  y = sum of c[n]*t^(n + r),  in plain spelling. None clashes with the user's. */
typedef struct {
    const char *unknown; /* the equation's own; w once an exponential part is taken out */
    const char *local;   /* t; the equation's own variable when t = x; s in a ramified block */
    const char *coefficient;
    const char *index;
    const char *exponent;
    const char *source; /* f, for the coefficients of the right-hand side */
} letters;

letters notation_letters(const local_operator *op);

/* "x^(2*k + nu)", for a power that is a polynomial in `index`. */
const char *notation_power(field *K, const char *local, poly power, const char *index,
                           notation style);

typedef struct {
    const char *ansatz;     /* "y = sum of c[n]*x^(n + r)" */
    const char *recurrence; /* "(n + r + nu)*(n + r - nu)*c[n] = -c[n - 2]" */
    const char *source;     /* "f[n] is the coefficient of x^(n + r) in 2*x", or NULL */
    bool has_exponent;      /* r appears in them */
} written_recurrence;

/* `exponent` is the value for r, or NULL to leave it a letter. Where every solution is a power
 * series because the point is ordinary, it is 0 in any case. With infinitely many terms, the first
 * few are written. `source` is a clause; the others are formulas. */
written_recurrence notation_recurrence(const local_operator *op, const number *exponent,
                                       notation style);

/* t^exponent*log(t)^log_power, as a tree in `t`. */
const expr *notation_monomial(field *K, const expr *t, const number *exponent, slong log_power);

/* The exponential part that was taken out of the operator, in the equation's variable. */
const expr *notation_exponential(const local_operator *op);
/* The size of a block's solution that starts with this monomial, in the equation's variable and up
 * to a constant factor: x^(-1/4)*exp(-2/3*x^(3/2)). */
const expr *notation_behaviour(const local_operator *op, const monomial *first);

/* exp(part)*t^exponent, as a tree in the equation's variable. */
const expr *notation_size(const local_operator *op, exponential_part part, const number *exponent);
/* A monomial in the operator's own variable, times its exp(Q), as plain text in the equation's. */
const char *notation_monomial_text(const local_operator *op, const number *exponent,
                                   slong log_power);
/* The distinguished monomials that are `chosen`, or all for NULL: "1, x and x^2". */
const char *notation_monomial_list(const formal_basis *formal, const bool *chosen);
/* How solutions may start, as a clause: "the exponents at x = 0 are 1, -1". */
const char *notation_choices(const formal_basis *formal);

/* The indicial polynomial in the letter for the exponent, factored and with no fractions. */
const char *notation_indicial(const local_basis *basis, notation style);

/* `p` in `variable`, factored and with no fractions. */
const char *notation_polynomial(field *K, poly p, const char *variable, notation style);

/* The exponents, each as often as its multiplicity, with commas between. */
const char *notation_exponents(const local_basis *basis, notation style);

#endif
