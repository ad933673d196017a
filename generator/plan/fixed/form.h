/* The form of a fixed-point table: a width and a scale for each coefficient, and the kernel and the
 * cost that follow from them. */
#ifndef FROBGEN_PLAN_FIXED_FORM_H
#define FROBGEN_PLAN_FIXED_FORM_H

#include "plan/fixed/piece.h"

enum { NARROW_BITS = 16 };

/* How the last sum is held. */
typedef enum {
    GUARD_NONE,  /* at the scale of the output */
    GUARD_SPARE, /* at a finer one, where results leave the format's top bits unused */
    GUARD_SPLIT, /* at a finer one, with most of c0 added after the rounding */
    GUARD_COUNT
} fixed_guard;

typedef struct {
    slong degree;
    fixed_guard last;
    scaling held[FIXED_MOST_TERMS];
} fixed_form;

/* What some pieces need, which is a guide to the cost of a layout that has them. */
typedef struct {
    slong degree;
    bound sizes[FIXED_MOST_TERMS]; /* sizes[k] bounds the sum of |c[j]| over j >= k */
    bound room;
} fixed_needs;

fixed_needs fixed_needs_of(const job *work, const fixed_piece *pieces, slong count, slong degree);

/* False when the guard would gain no bit. */
bool fixed_form_choose(fixed_form *out, const job *work, const fixed_needs *needs, fixed_guard last,
                       bool may_be_narrow);

/* Column k is c[k]. A split c0 has the rest of it in the last column. */
slong fixed_form_columns(const fixed_form *shape);
slong fixed_form_row_bytes(const fixed_form *shape);
program *fixed_form_kernel(pool *memory, const job *work, const fixed_form *shape);

/* In bytes, with time counted as bytes too when the goal is speed. */
slong fixed_form_cost(const job *work, const fixed_layout *cut, const fixed_form *shape);

/* The cost of the likeliest form; WORD_MAX when 32 bits seem too few for pieces this wide. */
slong fixed_form_estimate(const job *work, const fixed_layout *cut, const fixed_needs *needs);

#endif
