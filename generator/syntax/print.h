/* Writes numbers, polynomials and trees. Plain text reads back to the same value. Strings live in
 * the field's pool. */
#ifndef FROBGEN_SYNTAX_PRINT_H
#define FROBGEN_SYNTAX_PRINT_H

#include "number/tree.h"

typedef enum { NOTATION_PLAIN, NOTATION_LATEX } notation;

/* Where the text will stand, which decides whether it gets brackets. */
typedef enum {
    POSITION_ALONE,
    POSITION_FACTOR, /* in a product: a sum is bracketed, but a leading minus sign is not */
    POSITION_ATOM    /* a base, divisor or plain exponent: all but a name, call or natural number */
} position;

/* For field_new: plain text, in the equation syntax. */
extern const field_printer PLAIN_PRINTER;

/* Factored where that is shorter. */
const char *print_number(field *K, const number *a, notation style, position where);

/* Names are given in plain spelling ("nu"), and become "\nu" in LaTeX. */
const char *print_name(field *K, const char *name, notation style);

/* By falling powers. */
const char *print_poly(field *K, poly p, const char *variable, notation style, position where);
/* As a product of irreducible factors, where it has several: (n + 1)*(2*n - a). */
const char *print_poly_factored(field *K, poly p, const char *variable, notation style,
                                position where);

/* `unknown` may be NULL when the tree has none. */
const char *print_expr(field *K, const expr *e, const char *variable, const char *unknown,
                       notation style, position where);

#endif
