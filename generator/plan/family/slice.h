/* The part of a program that some results need, in the order that it runs. */
#ifndef FROBGEN_PLAN_FAMILY_SLICE_H
#define FROBGEN_PLAN_FAMILY_SLICE_H

#include "plan/family/graph.h"

typedef enum { WITHOUT_TAILS, WITH_TAILS } tails;

/* How many of its operands a node reads. */
slong slice_arity(const node *at, tails kind);

/* The nodes that `results` need, rising. It holds those of `given`, but not what they need. */
node_list slice_of(const graph *code, node_list results, node_list given, tails kind);

/* A slice, cut around the program's loop. With no loop it is all `before`. */
typedef struct {
    node_list before;
    node_list test;   /* at the top of each turn */
    node_list each;   /* for each of its terms */
    node_list ratios; /* which keep the results of that */
    node_list body;   /* the rest of a turn */
    node_list after;
    const carried *values; /* those that are needed */
    slong value_count;
    const stop_rule *rules; /* the strictest of each strand */
    slong rule_count;
} stages;

stages slice_stages(const graph *code, node_list results, node_list given, tails kind);

#endif
