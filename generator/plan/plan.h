/* A plan is everything the printers need for one solution: kernels, where each applies, and the
 * bound that was proved for them. Every input in it is a value of the request's type. */
#ifndef FROBGEN_PLAN_PLAN_H
#define FROBGEN_PLAN_PLAN_H

#include "plan/request.h"
#include "program/program.h"

typedef struct fixed_index fixed_index;

/* A bound as decimals, rounded up; NULL for the keys that the tolerance leaves out. */
typedef struct {
    const char *ulp;
    const char *rel;
    const char *abs;
    /* From |x| = floor_from on, it is held against max(|y|, floor*amplitude). NULL with no floor.
     */
    const char *floor;
    const char *floor_from;
} proved_bound;

typedef enum {
    REGION_CORE, /* a series or a table */
    REGION_TAIL, /* an asymptotic expansion */
    REGION_CONSTANT
} region_kind;

/* The inputs from `low` to `high`, and the kernel that serves them. */
typedef struct {
    arf_srcptr low;
    arf_srcptr high;
    const program *kernel;
    const program *quick; /* is tried first, and gives NaN to leave x to the kernel; or NULL */
    const table *table;   /* NULL when the kernel loads nothing */
    const char *formula;  /* what the kernel computes, for a comment; may have several lines */
    slong degree;
    const program *row_number; /* of the table, in floating point */
    const fixed_index *index;  /* in fixed point, what the row number and t are built from */
    const fmpq *floor;         /* that its bound needs, or NULL */
    proved_bound proved;
    region_kind kind;
} region;

/* An input that no kernel sees, such as a singular end. Each infinite end has one, which is
 * infinite too; under a symmetry, +infinity stands for both. */
typedef struct {
    arf_srcptr x;
    arf_srcptr value;     /* of the output's type; may be infinite or NaN */
    arf_srcptr imaginary; /* likewise, if the value is complex; else NULL */
} special_input;

typedef enum { SYMMETRY_NONE, SYMMETRY_EVEN, SYMMETRY_ODD } symmetry;

/* The solution, or one derivative of it. After the domain is checked, a symmetry replaces x by
 * |x|, and an odd one negates the result for x < 0. Then come the special inputs, then the
 * regions, which rise and leave no other input out. */
typedef struct {
    symmetry symmetry;
    const special_input *specials; /* rising */
    slong special_count;
    const region *regions;
    slong region_count;
    proved_bound proved;
    const program *function; /* all of that as one program, from plan_link */
} evaluator;

/* From 1 for the region that most inputs are expected in, which is tried first: the widest of the
 * core, and after the core the narrowest tail. */
slong region_rank(const evaluator *source, const region *part);

typedef struct enclosure enclosure;
typedef struct family family;
typedef struct rounding_plan rounding_plan;

typedef struct {
    const request *request;
    const family *family;   /* with run-time parameters; then there is no evaluator */
    rounding_plan *rounded; /* if it is correctly rounded; the regions are then its stages' */
    evaluator *evaluators;  /* request->derivatives + 1 of them */
    slong pieces;           /* summed over the evaluators */
    slong degree;           /* the highest */
    slong table_bytes;
    proved_bound proved; /* holds for every evaluator */
    /* In fixed point, the singular point that each end stands for without being it; or NULL. */
    const number *stood_for[2];
    /* The solution as the pieces saw it, on x >= 0 alone if it is folded; or NULL. */
    enclosure *enclosed;
    symmetry folded;
    method method; /* piecewise if any evaluator is; never METHOD_AUTO */
} plan;

/* False only for a family that was written by templates which trust plain results. */
static inline bool plan_is_proved(const plan *made) {
    return made->proved.ulp != NULL || made->proved.rel != NULL || made->proved.abs != NULL;
}

/* Told, now and then, how many of the steps of a stage are done. */
typedef struct {
    void (*report)(void *context, const char *stage, slong done, slong total);
    void *context;
} progress;

/* The plan lives in the pool of the request's field, and failures go to its log. `watcher` may be
 * NULL. */
status plan_solution(plan *out, const request *wanted, const progress *watcher);

#endif
