/* The kernel that all rows of a table share, and the row of one piece. */
#ifndef FROBGEN_PLAN_TABLE_ROW_H
#define FROBGEN_PLAN_TABLE_ROW_H

#include "plan/scheme.h"
#include "plan/table/piece.h"

/* A row holds the centre, the coefficients from c0 up (in one column or two, as the scheme holds
 * them), and for a scaled shape two powers of two: one for x - centre and one for the result. In
 * a complex row the coefficients of the imaginary part follow those of the real part. */
typedef struct {
    scheme order;
    bool is_scaled; /* for values or coefficients near the ends of the type's range */
    slong degree;
    slong components;
} row_shape;

slong shape_least_degree(scheme order);
slong shape_columns(row_shape form);
program *shape_kernel(pool *memory, const format *type, row_shape form);
const char *shape_formula(pool *memory, row_shape form);

/* A row with which `code` is proved on the piece, or NULL. `state` changes only on success, and
 * each piece has its own allowance of boxes. */
const constant *row_prove(pool *memory, proof *state, const program *code, row_shape form,
                          const piece *part);

#endif
