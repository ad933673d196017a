/* The kernel that all rows of a table share, and the row of one piece. */
#ifndef FROBGEN_PLAN_TABLE_ROW_H
#define FROBGEN_PLAN_TABLE_ROW_H

#include "plan/scheme.h"
#include "plan/table/piece.h"

/* For values or coefficients near the ends of the type's range, a row holds powers of two: one for
 * the result, or one for x - centre and one for the result. */
typedef enum { SCALES_NOTHING, SCALES_RESULT, SCALES_BOTH } row_scales;

/* A row holds the centre, the coefficients from c0 up (in one column or two, as the scheme holds
 * them), and the scales. In a complex row the coefficients of the imaginary part follow those of
 * the real part. */
typedef struct {
    scheme order;
    row_scales scales;
    /* c0 + c1*t is summed exactly, from halves of c1 and of t. The scheme then holds c0 and c1 in
     * halves. */
    bool has_exact_line;
    /* Unless this is 0, the row holds no centre, and OP_NEAREST finds it from x and this. */
    bound grid_shift;
    slong degree;
    slong components;
} row_shape;

slong shape_least_degree(scheme order);
slong shape_columns(row_shape form);
program *shape_kernel(pool *memory, const format *type, row_shape form);
const char *shape_formula(pool *memory, const format *type, row_shape form);

/* A row with which `code` is proved on the piece, or NULL. `state` changes only on success, and
 * each piece has its own allowance of boxes. */
const constant *row_prove(pool *memory, proof *state, const program *code, row_shape form,
                          const piece *part);

#endif
