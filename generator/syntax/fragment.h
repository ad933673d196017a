/* Printed text with its precedence and sign, and the ways to combine it in either notation. */
#ifndef FROBGEN_SYNTAX_FRAGMENT_H
#define FROBGEN_SYNTAX_FRAGMENT_H

#include "number/field.h"
#include "syntax/print.h"

typedef enum { BINDS_AS_SUM, BINDS_AS_PRODUCT, BINDS_AS_POWER, BINDS_AS_ATOM } binding_strength;

typedef struct {
    const char *text;
    binding_strength binds;
    bool negative; /* the value is -(text) */
} fragment;

typedef struct {
    fragment *items;
    slong count;
} fragment_list;

typedef struct {
    fragment_list top;
    fragment_list bottom;
    bool negative;
} printed_product;

/* A longer sum in several generators is nested by powers of one. That is shorter, and keeps the
 * depth low for whoever reads it as a chain of additions. */
enum { FLAT_SUM_LIMIT = 24 };

/* The order of factors in a product. */
typedef enum {
    RANK_SURD,
    RANK_UNIT,
    RANK_CONSTANT,
    RANK_PARAMETER,
    RANK_FUNCTION,
    RANK_VARIABLE,
    RANK_SUM
} factor_rank;

typedef struct {
    field *K;
    pool memory;
    notation style;
    const char *variable; /* also the name of the indeterminate */
    const char *unknown;
    fragment generators[GENERATOR_LIMIT]; /* filled in as they are needed */
} expr_printer;

/* fragment.c */
const char *fragment_text(expr_printer *P, fragment a, position where);
fragment fragment_negated(fragment a);
fragment fragment_name(expr_printer *P, const char *name);
fragment fragment_integer(expr_printer *P, const fmpz_t n);
fragment fragment_power(expr_printer *P, fragment base, fragment exponent);
fragment fragment_call(expr_printer *P, function f, fragment argument);
/* name(arguments), for what is not among the functions. */
fragment fragment_operator(expr_printer *P, const char *name, const char *arguments);
void fragment_append(expr_printer *P, fragment_list *list, fragment a);
/* The sum of the terms, or its negative. */
fragment fragment_sum(expr_printer *P, fragment_list terms, bool negated);
void product_add(expr_printer *P, printed_product *all, fragment factor, bool divides);
fragment fragment_product(expr_printer *P, printed_product all);

/* print_sum.c */
factor_rank generator_rank(const field *K, slong g);
/* `a` has a rational denominator. */
void fragment_append_terms(expr_printer *P, fragment_list *out, const number *a);
/* 1 - a, rather than -a + 1; but -1 + I. */
fragment fragment_tidy_sum(expr_printer *P, const number *a, fragment_list terms, bool negated);

/* print_number.c */
fragment fragment_factored(expr_printer *P, const number *a, factoring depth);
void product_add_number(expr_printer *P, printed_product *all, const number *a, factoring depth,
                        bool divides);
fragment fragment_number(expr_printer *P, const number *a);
/* base^exponent, as a root where it is one. */
fragment fragment_number_power(expr_printer *P, fragment base, const number *exponent);
fragment fragment_poly(expr_printer *P, poly p, const char *variable);

/* print_generator.c */
fragment fragment_generator(expr_printer *P, slong g);
/* exp(c*m), as a power of b where m is a multiple of log(b). */
fragment fragment_exp(expr_printer *P, const number *m, const number *c, bool *divides);

#endif
