/* The program that finds a table's row from x. It does no search. */
#ifndef FROBGEN_PLAN_TABLE_ROW_NUMBER_H
#define FROBGEN_PLAN_TABLE_ROW_NUMBER_H

#include "program/interval.h"
#include "program/program.h"

enum { MOST_TERMS = 3, COUNT_BITS = 29 };

typedef enum { INDEX_UNIFORM, INDEX_GRADED, INDEX_NEAREST } index_kind;

/* One term of a row number; it never falls as x rises. With d = direction*(x - origin), rounded to
 * the type and then clamped, its count is
 *
 *     uniform:  d * 2^shift, truncated; d >= 0
 *     nearest:  x * 2^shift, rounded to nearest; there is no clamp, and no other term
 *     graded:   the bits of d, shifted right to leave the exponent and `shift` bits of fraction
 *
 * and the term is direction*count. */
typedef struct {
    index_kind kind;
    bound origin;
    int direction;
    interval clamp; /* an end that no input needs is infinite */
    slong shift;
} index_term;

/* The row of x is `offset` plus the sum of the terms, or the last row if that is past it. Every
 * count is below 2^COUNT_BITS. */
typedef struct {
    const format *type;
    interval inputs;
    index_term terms[MOST_TERMS];
    slong term_count;
    slong offset;
    slong row_count;
} row_index;

/* Steps for d, without its clamp, and for the count. */
step_id index_term_distance(program *code, const index_term *term);
step_id index_term_count(program *code, const index_term *term, interval inputs);

/* With a nearest term, the constant with which OP_NEAREST gives the point of the grid that x's row
 * is numbered after; else 0. */
bound index_grid_shift(const row_index *index);

/* With its variant for vectors. */
const program *row_number_new(pool *memory, const row_index *index);

#endif
