/* The form of a fixed-point table: a width and a scale for each coefficient, and the kernel and the
 * cost that follow from them. */
#ifndef FROBGEN_PLAN_FIXED_FORM_H
#define FROBGEN_PLAN_FIXED_FORM_H

#include "plan/fixed/piece.h"

/* How the last sum is held. */
typedef enum {
    LAST_SUM_PLAIN, /* at the scale of the output */
    LAST_SUM_FINE,  /* at a finer one, where results leave the format's top bits unused */
    LAST_SUM_SPLIT, /* at a finer one, with most of c0 added after the rounding */
    LAST_SUM_COUNT
} last_sum;

typedef struct {
    slong degree;
    last_sum last;
    scaling held[FIXED_MOST_TERMS];
    bool is_short[FIXED_MOST_TERMS]; /* the sum from c[k] on, times the short t, fits 32 bits */
    slong short_t;                   /* the fraction bits of that t */
    slong zero_bits;                 /* of t */
    slong rest_bits;                 /* of what a split c0 leaves over; else 0 */
    bool clamps;                     /* the last step saturates */
} fixed_form;

/* The sizes and the least error budget of some pieces, from which a form is chosen. */
typedef struct {
    slong degree;
    bound sizes[FIXED_MOST_TERMS]; /* sizes[k] bounds the sum of |c[j]| over j >= k */
    bound budget;
    bound excess;    /* of any c[0] over the limits of an output that saturates */
    slong zero_bits; /* this many of the lowest bits of every t are 0 */
} fixed_needs;

/* Whether the input and the output both have 16 bits. A 64-bit product is then a last resort. */
bool fixed_is_narrow(const job *work);

fixed_needs fixed_needs_of(const job *work, const fixed_piece *pieces, slong count, slong degree);

/* False when `last` asks for a finer scale than the output's, and there is none. */
bool fixed_form_choose(fixed_form *out, const job *work, const fixed_needs *needs, last_sum last,
                       bool may_be_short);

/* Column k is c[k]. A split c0 has the rest of it in the last column. */
slong fixed_form_columns(const fixed_form *shape);
slong fixed_form_row_bytes(const fixed_form *shape);
program *fixed_form_kernel(pool *memory, const job *work, const fixed_form *shape);

/* In bytes. With optimize = "speed", each product adds a number of bytes for its time. */
slong fixed_form_cost(const job *work, const fixed_layout *cut, const fixed_form *shape);

/* The cost of the form that will probably be proved; WORD_MAX when 32 bits seem too few for pieces
 * this wide. */
slong fixed_form_estimate(const job *work, const fixed_layout *cut, const fixed_needs *needs);

#endif
