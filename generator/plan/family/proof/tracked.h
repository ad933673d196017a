/* What is known, all over a cell, of one step of a plain program: its exact value, and how far from
 * that the computed one can be. docs/proof/box.md derives the rules. */
#ifndef FROBGEN_PLAN_FAMILY_PROOF_TRACKED_H
#define FROBGEN_PLAN_FAMILY_PROOF_TRACKED_H

#include "plan/family/proof/affine.h"
#include "program/program.h"

/* If the computed value is finite, it is within `error` of the exact v, and also within
 * relative*|v| + absolute. An infinite `error` beside an infinite `absolute` says nothing. */
typedef struct {
    affine exact;
    double error;
    double relative, absolute;
    bool may_overflow; /* the computed value may be infinite or NaN */
} tracked;

/* A floating-point format, as the rules need it. */
typedef struct {
    const format *type;
    double unit;      /* u */
    double underflow; /* at least the least positive value */
    double largest;   /* up to this size nothing overflows, even inside an operation on pairs */
} rounding_model;

rounding_model rounding_model_of(const format *type);

/* An input, which is a value of the type and has no error. */
tracked tracked_input(affine exact);
tracked tracked_constant(const constant *value);
tracked tracked_unknown(void);

/* The most that the computed value's size can be, if it is finite. */
static inline double tracked_most(const tracked *a) {
    return size_up(affine_most(&a->exact) + a->error);
}

/* Whether the computed value is 0 just where the exact one is, and else has its sign. */
static inline bool tracked_keeps_sign(const tracked *a) {
    return (a->absolute == 0 && a->relative < 1) || a->error < affine_least(&a->exact);
}

/* Adds an error of at most `size`. */
void tracked_add_error(tracked *a, double size);
/* Lets the bounds tighten each other, as is worth doing after `exact` has been narrowed. */
void tracked_tighten(tracked *a);

/* The result of a step that computes a single or a pair, or of OP_WIDEN. It is unknown for an
 * operation that has no rule here. */
tracked tracked_operate(const rounding_model *model, const step *at,
                        const tracked *const operands[MOST_OPERANDS]);

/* For tracked_functions.c. These two are the operations before any rounding. */
tracked tracked_product(const tracked *a, const tracked *b);
tracked tracked_function(const rounding_model *model, const step *at,
                         const tracked *const operands[MOST_OPERANDS]);
/* Adds an error of `relative` times the computed size, and of this many least positive values. */
void tracked_perturb(tracked *a, const rounding_model *model, double relative, double steps);

#endif
