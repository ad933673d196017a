/* Correct rounding in float, from kernels in double: docs/proof/correct-rounding.md.
 *
 * A stage is an ordinary plan in double with a relative error. Its result stands if the numbers
 * that are 2^-test_bits of it to either side round to the same float. Otherwise the next stage is
 * tried, and after the last a list says which of the two floats is right. */
#ifndef FROBGEN_PLAN_ROUNDED_ROUNDED_H
#define FROBGEN_PLAN_ROUNDED_ROUNDED_H

#include "plan/plan.h"

/* Which of the two floats beside a tie an input gets: by size, or the even one at the tie itself.
 */
typedef enum { WAY_INWARD, WAY_OUTWARD, WAY_EVEN } tie_way;

/* The way of every input near a tie from `from` on, up to the next run. */
typedef struct {
    slong from; /* a rank of float */
    tie_way way;
} tie_run;

typedef struct {
    tie_run *runs; /* rising; empty if no input is near a tie */
    slong count;
    bool is_mirrored; /* the runs go by |x| */
} tie_list;

typedef struct {
    plan kernels;
    slong test_bits;
} rounding_stage;

enum { MOST_STAGES = 2 };

struct rounding_plan {
    rounding_stage stages[MOST_STAGES]; /* in the order that they are tried */
    slong stage_count;
    tie_list *ties; /* for the solution and each derivative */
};

static inline const char *rounded_stage_name(const rounding_plan *made, slong index) {
    return index + 1 < made->stage_count ? "coarse" : "fine";
}

/* Whether the request is for half an ulp in float. */
bool rounded_is_wanted(const request *wanted);

/* As plan_solution, on up to `jobs` threads. The plan's own evaluators have only their special
 * inputs and their bound. */
status rounded_plan(plan *out, const request *wanted, const progress *watcher, size_t jobs);

/* The plan whose kernels most inputs go to: that of the first stage, or else `made` itself. */
static inline const plan *plan_of_kernels(const plan *made) {
    return made->rounded != NULL ? &made->rounded->stages->kernels : made;
}

#endif
