/* Builds the kernel of a tail. With its ideal constants the kernel is the function itself:
 *
 *     exp(growth) * b^exponent * sum of b^gap * log(b)^k * size * sin(pi*phase)
 *
 * Here b is the base of builder.h. The growth and the exponent are the lead's. Each term of the sum
 * has its own gap from that exponent, and a sine only if it oscillates. In a complex kernel a
 * steady size is complex, and the sine is sin(pi*phase) - i*cos(pi*phase). */
#ifndef FROBGEN_PLAN_TAIL_KERNEL_H
#define FROBGEN_PLAN_TAIL_KERNEL_H

#include "plan/tail/fit.h"

/* By rising cost. */
typedef enum {
    CARE_SINGLES, /* only a growth or a phase is in pairs */
    CARE_SUM,     /* so is the sum of the terms */
    CARE_FACTOR,  /* and the power that multiplies it is not rounded by itself */
    CARE_FULL,    /* and sines, logs and powers have twice the type's precision */
    CARE_UTMOST   /* and so has the exponential that is applied last */
} tail_care;

/* Only `terms` and `row_exponents` bear on what the kernel's ideal value is. */
typedef struct {
    const fitted_term *terms; /* the lead first; the form's others are negligible on the inputs */
    slong term_count;
    interval inputs;
    tail_care care;
    bound error;       /* to aim for in the terms' sizes, relative to the lead */
    bound phase_error; /* likewise in their sines */
    slong spare_bits;  /* polynomials are cut short this far below those */
    /* Unless this is 0, the kernel gives NaN where its sine is below a guard, which varies with x
     * and is about this at most. */
    bound guard;
    /* With rows, the inputs of row i are at least 2^row_exponents[i] in size, and less than
     * 2^row_binades times that. */
    const slong *row_exponents;
    slong row_count;
    slong row_binades;
} tail_recipe;

typedef struct {
    program *code; /* NULL when the type cannot hold the parts of a phase */
    const char *formula;
    slong degree;
    const constant *const *columns; /* each with an entry for every row */
    slong column_count;
} tail_kernel;

/* The kernel's `wave` is the lead's sine if that is the only term, and else the sum. Each
 * component has its own. */
tail_kernel kernel_build(pool *memory, const job *work, const tail_form *form,
                         const tail_recipe *how);

/* The terms of that sum are divided by 2 to this power, to keep them well inside the type's range.
 */
slong kernel_shift(const tail_form *form, const format *type);

#endif
