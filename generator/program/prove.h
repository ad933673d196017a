/* Proves that a kernel meets a tolerance at every float of an interval, by splitting the interval
 * into boxes until the walk's bound holds on each. What is proved is the distance from the kernel's
 * ideal value, so whoever builds the kernel makes that the function wanted: an approximation error
 * is part of the ball of some constant. */
#ifndef FROBGEN_PROGRAM_PROVE_H
#define FROBGEN_PROGRAM_PROVE_H

#include "program/share.h"

/* For a kernel that is its `wave` step times a factor with no zeros. The inputs at which the wave's
 * ideal value is within `border` of 0 are proved apart from the others. Each component of a complex
 * kernel is proved in this way, with its own wave. */
typedef struct {
    bound border;
    bool is_floor; /* their tolerance is that of a result whose wave is `border` */
    /* The kernel ends in OP_UNLESS_SMALL, so any input may get NaN. Each box then finds its own
     * border. */
    bool may_decline;
} wave_claim;

typedef struct {
    const program *code;
    const constant *row; /* NULL when the kernel loads nothing */
    bound low;           /* floats, like the origin */
    bound high;
    bound origin; /* where the anchor is least: boxes are split by their distance from it */
    const wave_claim *wave; /* or NULL */
} kernel_claim;

typedef enum {
    PROOF_PROBE,  /* only tries a few inputs: it can refute, and proves nothing */
    PROOF_DECIDE, /* stops as soon as the goal is shown */
    PROOF_TIGHTEN /* goes on until the bound is near the best that the rules give */
} proof_effort;

/* Shares are fractions of the tolerance. One proof may run through several claims. */
typedef struct {
    allowance allowed;
    proof_effort effort;
    bound goal;
    bound proved;        /* the largest share of any box that was accepted */
    bound reached;       /* the largest share of any single input tried */
    bound worst;         /* that input, or one near which the proof gave up */
    slong boxes_left;    /* the proof is given up when they run out */
    slong *steps_walked; /* a count that every walk adds to */
} proof;

/* With the whole tolerance as its goal. */
proof proof_start(allowance allowed, proof_effort effort, slong boxes, slong *steps_walked);

/* False when an input's share is over the goal or marginal, or the boxes run out. A complex kernel
 * needs the allowance of a component. */
bool prove(proof *state, const kernel_claim *about);

/* Tries one input; false refutes the claim. */
bool prove_at(proof *state, const kernel_claim *about, bound x);

#endif
