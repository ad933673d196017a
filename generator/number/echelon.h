/* Linear algebra on polynomials, eliminating from the highest power down. The images of 1, x, x^2,
 * ... under a differential operator mostly have distinct degrees, so they need little work. */
#ifndef FROBGEN_NUMBER_ECHELON_H
#define FROBGEN_NUMBER_ECHELON_H

#include "number/poly.h"

enum { ANSATZ_DEGREE_LIMIT = 500 }; /* of a polynomial with unknown coefficients */

typedef struct {
    poly value;
    poly weights; /* coefficient j is that of column j in `value` */
} echelon_row;

/* The span of some columns. Start from (echelon){.K = K}. */
typedef struct {
    field *K;
    slong column_count;
    echelon_row *rows; /* rows[k] has degree k, or is zero */
    slong row_count;
} echelon;

/* Adds a column. Returns zero, or, if it depends on the earlier ones, the monic polynomial whose
 * coefficients combine all columns so far to zero. */
poly echelon_add(echelon *columns, poly column);
/* Whether the columns combine to `target`; if so, coefficient j of `weights` is column j's. Those
 * that depend on earlier ones are not used. */
bool echelon_solve(poly *weights, const echelon *columns, poly target);

/* The sum of a[k]*(d/dx)^k x^power, for k from 0 to `order`. */
poly echelon_image(field *K, const poly *a, slong order, slong power);

#endif
