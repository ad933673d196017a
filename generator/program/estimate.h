/* What the proof knows about one step of a kernel over a box of inputs, and the rule for each
 * kind of step. docs/proof/rounding.md derives the rules.
 *
 * A step's ideal value is what it would be with exact operations and ideal constants. Sizes are
 * measured in a unit, a power of tau = |the anchor's ideal value|, so that one box can span the
 * thousand binades next to a zero. At every input of the box,
 *
 *     ideal is in value * unit,    |computed - ideal| <= error * unit + underflow,
 *
 * whichever products the compiler fuses. */
#ifndef FROBGEN_PROGRAM_ESTIMATE_H
#define FROBGEN_PROGRAM_ESTIMATE_H

#include "program/interval.h"
#include "program/program.h"

/* An order of ORDER_ONE is the unit tau^1. A unit may also have as factors the sizes of a few other
 * steps that vary greatly over a box, each of which has an order far above those of tau. */
enum { ORDER_ONE = 1 << 20, UNITS_KEPT = 24, MOST_FACTORS = 2 };

typedef enum {
    ROUNDED_NEVER, /* nothing is claimed about a last rounding */
    ROUNDED_ONCE,  /* to the format */
    ROUNDED_TWICE  /* to the format's precision, and again if the result is subnormal */
} last_rounding;

typedef struct {
    slong order;
    interval value;
    bound error;     /* infinite when nothing can be said */
    bound underflow; /* the part of the error that is not relative to the unit */

    /* The computed value is the rounding of one within error_before * unit + underflow -
     * last_underflow. */
    last_rounding last;
    bound error_before;
    bound last_underflow;

    interval signed_error; /* in fixed point, computed - ideal */

    bool is_bare;      /* a product, which its users may see unrounded */
    bool may_overflow; /* allowed in the result alone */
} estimate;

/* The box's units. */
typedef struct {
    const format *type;
    interval tau;
    slong orders[UNITS_KEPT];
    interval units[UNITS_KEPT];
    slong count;
    interval factors[MOST_FACTORS];
    slong factor_count; /* negative until tau is known */
    /* The exponent whose exponential is a factor, or NULL; and the order of that factor. */
    const estimate *exponent;
    slong exponential;

    /* The box may be cut down to the inputs at which one step's ideal value is within `wave`. */
    const step *wave_step; /* NULL once it has been walked, or if there is none */
    interval wave;
    bool is_empty;    /* it is at no input */
    bool may_decline; /* a result of NaN counts as exact */
} scale;

void scale_reset(scale *box, const format *type, interval tau);
interval scale_unit(scale *box, slong order);

/* The order of a new unit, whose values are in `size`; or 0 if there is no room for one. */
slong scale_add_factor(scale *box, interval size);
bool order_has_factor(slong order);

/* The largest finite value of the format. */
bound bound_largest(const format *type);

estimate estimate_exact(interval value);
estimate estimate_unknown(void);
estimate estimate_constant(const format *type, const arf_t hi, const arf_t lo, const arb_t ideal);
bool estimate_is_known(const estimate *a);

/* Bounds on |computed|, not in units. */
bound estimate_most(scale *box, const estimate *a);
bound estimate_least(scale *box, const estimate *a);

/* Takes the anchor's size as tau, where it keeps one sign. Every earlier step has order 0. */
void estimate_anchor(scale *box, estimate *anchor);

/* Cuts the box down by this, its wave's estimate. Where the range is all of one sign and more than
 * a point, the wave's size becomes a factor of the unit. */
estimate estimate_wave(scale *box, const estimate *a);

/* With no rounding: how the operands' errors carry into a sum, product or quotient. */
estimate estimate_sum(scale *box, const estimate *a, const estimate *b);
estimate estimate_product(scale *box, const estimate *a, const estimate *b);
estimate estimate_quotient(scale *box, const estimate *a, const estimate *b);

/* `a` in another unit. */
estimate estimate_rebase(scale *box, const estimate *a, slong order);

/* Adds one rounding to the format's precision; `inexact_subnormal` adds that of an underflow. */
estimate estimate_round(scale *box, estimate exact, bool inexact_subnormal);

#endif
