/* Gaussian elimination on rows of functions, one row at a time. */
#ifndef FROBGEN_ODE_ROWS_H
#define FROBGEN_ODE_ROWS_H

#include "number/differential.h"
#include "ode/derivation.h"

/* Elements of a differential field. */
typedef const number **element_row;

/* size + 1 entries, of which the last is v; and zeros up to `width`. */
element_row row_read(differential_field *D, combination given, slong size, slong width);
/* The first size + 1 entries as trees of K, none of them NULL. */
combination row_write(differential_field *D, field *K, element_row row, slong size);
/* The derivative of a combination of Y, given those of the Y[i]. */
element_row row_derivative(differential_field *D, element_row row, const element_row *slopes,
                           slong size);

/* The simplest entry that is not zero among those from `from` to just before `to`; or -1. */
slong row_choose_pivot(differential_field *D, element_row row, slong from, slong to);

/* Rows in reduced echelon form. */
typedef struct {
    differential_field *D;
    slong width;
    element_row *rows; /* rows[j] is NULL, or has its pivot in column j */
} row_space;

row_space row_space_new(differential_field *D, slong width);
/* Subtracts the multiples of the rows that clear the pivots' columns. */
void row_space_reduce(const row_space *space, element_row row);
/* Takes over a reduced row. */
void row_space_add(row_space *space, element_row row, slong pivot);

#endif
