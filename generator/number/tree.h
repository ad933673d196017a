/* Expression trees in one variable, over the coefficient field. They are immutable, live in the
 * field's pool, may share nodes, and fail as numbers do: through the log, never with NULL. Their
 * depth and size are limited, so a plain recursive walk is safe. */
#ifndef FROBGEN_NUMBER_TREE_H
#define FROBGEN_NUMBER_TREE_H

#include "number/poly.h"

typedef enum {
    EXPR_NUMBER,   /* value */
    EXPR_VARIABLE, /* x, or t in a local form */
    EXPR_UNKNOWN,  /* the derivative of the unknown of this `order`; only in equations */
    EXPR_NEG,      /* -left */
    EXPR_ADD,
    EXPR_SUB,
    EXPR_MUL,
    EXPR_DIV,
    EXPR_POW,
    EXPR_CALL,  /* function(left); never sqrt, which is a power, nor one for constants only */
    EXPR_NAMED, /* the derivative of this `order` of `named`, at left */
    EXPR_SHIFT, /* left / t^order, where left's first `order` Taylor coefficients are exactly 0 */
    /* The sum of c[order*n] * t^(right*n), where c[k] are the Taylor coefficients of left, an
     * analytic tree in a variable of its own, and right is a positive integer. */
    EXPR_SECTION,
    EXPR_INTEGRAL /* an antiderivative of left; never read from text */
} expr_kind;

typedef struct named_function named_function; /* number/named.h */

typedef struct expr expr;
struct expr {
    expr_kind kind;
    function function;
    const named_function *named;
    const expr *left;
    const expr *right; /* NULL unless the operation has two operands */
    const number *value;
    const char *unknown; /* which one, in a system; NULL for that of a single equation */
    slong order;
    span where; /* source is NULL in a node that was not read from text */
    bool has_variable;
    bool has_unknown;
    bool has_named;
    bool is_rational; /* written as a rational function of the variable */
    slong depth;
    slong size;
};

/* These fold constants, so a tree with neither variable nor unknown is one EXPR_NUMBER; they also
 * drop terms of 0 and factors of 1. */
const expr *expr_number(field *K, const number *value);
const expr *expr_si(field *K, slong value);
const expr *expr_variable(field *K);
const expr *expr_unknown(field *K, slong order);
/* `name` must outlast the tree. */
const expr *expr_unknown_called(field *K, const char *name, slong order);
const expr *expr_neg(field *K, const expr *a);
const expr *expr_add(field *K, const expr *a, const expr *b);
const expr *expr_add_si(field *K, const expr *a, slong n);
const expr *expr_sub(field *K, const expr *a, const expr *b);
const expr *expr_mul(field *K, const expr *a, const expr *b);
const expr *expr_div(field *K, const expr *a, const expr *b);
const expr *expr_pow(field *K, const expr *a, const expr *b);
const expr *expr_pow_si(field *K, const expr *a, slong n);
const expr *expr_call(field *K, function f, const expr *a);
/* As expr_call, for an `a` that is not a number and an f that a node may hold. */
const expr *expr_call_node(field *K, function f, const expr *a);
/* `f` must outlast the field. Two calls are alike only if they have the same address for it. */
const expr *expr_named(field *K, const named_function *f, slong order, const expr *a);
const expr *expr_shift(field *K, const expr *a, slong order);
const expr *expr_section(field *K, const expr *a, slong order, slong stride);
slong expr_section_stride(const expr *section);
const expr *expr_integral(field *K, const expr *a);
const expr *expr_from_poly(field *K, poly p);
/* The operation of `e` on other operands. */
const expr *expr_rebuild(field *K, const expr *e, const expr *left, const expr *right);
/* A copy that points at the user's text. */
const expr *expr_at(field *K, const expr *e, span where);

/* The tree of another field, as one of K. */
const expr *expr_import(field *K, const field *from, const expr *e);

bool expr_is_plainly_zero(const expr *e);
/* Whether the two are written alike. */
bool expr_same(const field *K, const expr *a, const expr *b);
bool expr_has_parameters(const field *K, const expr *e);

const expr *expr_derivative(field *K, const expr *e);

/* The rest take trees with no unknown and no integral. */

/* `e` with `replacement` for its variable. Nodes keep their place in the user's text. */
const expr *expr_substitute(field *K, const expr *e, const expr *replacement);
/* A section as the mean of its operand over the roots of t^stride, for small t > 0. */
const expr *expr_section_as_mean(field *K, const expr *section);
/* `e` as a tree in t, where x = point + direction*t, or x = direction/t when `point` is NULL. */
const expr *expr_localize(field *K, const expr *e, const number *point, int direction);
/* The value at x; a pole, or 0/0, is a failure. */
const number *expr_evaluate(field *K, const expr *e, const number *x);

/* Whether `e` is written as a rational function; if so it is numerator/denominator in lowest terms,
 * the denominator monic. */
bool expr_get_rational(poly *numerator, poly *denominator, field *K, const expr *e);

/* e = numerator/denominator, where neither divides (tan, cot, sec, csc, tanh, coth and negative
 * rational powers count as dividing) outside a function's argument or a root. Not in lowest terms.
 */
void expr_get_fraction(const expr **numerator, const expr **denominator, field *K, const expr *e);

/* `e` with no functions but exp, log, sin, cos, sinh, cosh, atan and named ones, and only numbers
 * as exponents. */
const expr *expr_lower(field *K, const expr *e);

typedef enum { PARITY_NONE, PARITY_EVEN, PARITY_ODD } parity;
/* PARITY_NONE also when the symmetry is not evident. Zero counts as even. */
parity expr_parity(field *K, const expr *e);

#endif
