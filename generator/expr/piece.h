/* Printed text that knows how tightly it binds, and the ways to combine it in either notation. */
#ifndef FROBGEN_EXPR_PIECE_H
#define FROBGEN_EXPR_PIECE_H

#include "expr/field.h"
#include "expr/print.h"

typedef enum { BINDS_AS_SUM, BINDS_AS_PRODUCT, BINDS_AS_POWER, BINDS_AS_ATOM } binding;

typedef struct {
    const char *text;
    binding binds;
    bool negative; /* the value is -(text) */
} piece;

typedef struct {
    piece *items;
    slong count;
} piece_list;

typedef struct {
    piece_list top;
    piece_list bottom;
    bool negative;
} product;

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
} rank;

typedef struct {
    field *K;
    pool memory;
    notation style;
    const char *variable; /* also the name of the indeterminate */
    const char *unknown;
    piece generators[GENERATOR_LIMIT]; /* filled in as they are needed */
} printer;

/* piece.c */
const char *piece_text(printer *P, piece a, position where);
piece piece_negated(piece a);
piece piece_name(printer *P, const char *name);
piece piece_integer(printer *P, const fmpz_t n);
piece piece_power(printer *P, piece base, piece exponent);
piece piece_call(printer *P, function f, piece argument);
/* name(arguments), for what is not among the functions. */
piece piece_operator(printer *P, const char *name, const char *arguments);
void piece_append(printer *P, piece_list *list, piece a);
/* The sum of the terms, or its negative. */
piece piece_sum(printer *P, piece_list terms, bool negated);
void product_add(printer *P, product *all, piece factor, bool divides);
piece piece_product(printer *P, product all);

/* print_sum.c */
rank generator_rank(const field *K, slong g);
/* `a` has a rational denominator. */
void piece_append_terms(printer *P, piece_list *out, const number *a);
/* 1 - a, rather than -a + 1; but -1 + I. */
piece piece_tidy_sum(printer *P, const number *a, piece_list terms, bool negated);

/* print_number.c */
piece piece_factored(printer *P, const number *a, factoring depth);
void product_add_number(printer *P, product *all, const number *a, factoring depth, bool divides);
piece piece_number(printer *P, const number *a);
/* base^exponent, as a root where it is one. */
piece piece_number_power(printer *P, piece base, const number *exponent);
piece piece_poly(printer *P, poly p, const char *variable);

/* print_generator.c */
piece piece_generator(printer *P, slong g);
/* exp(c*m), as a power of b where m is a multiple of log(b). */
piece piece_exp(printer *P, const number *m, const number *c, bool *divides);

#endif
