/* Finds the cheapest table for a region, in floating point or in fixed point.
 *
 * Candidates are compared only on the pieces that hold a few inputs, the witnesses. The cheapest
 * that no witness refutes is proved on every piece, and a piece that refutes it gives another
 * witness. */
#ifndef FROBGEN_PLAN_TABLE_SEARCH_H
#define FROBGEN_PLAN_TABLE_SEARCH_H

#include "plan/table/piece.h"

enum { MOST_WITNESSES = 64 };

/* A layout cuts the inputs into pieces, and a style and a degree give the kernel. Layouts and
 * styles go by their numbers, from 0; of two candidates with one cost, the earlier is taken. */
typedef struct {
    slong layout;
    slong style;
    slong degree;
    slong cost;
} table_candidate;

/* What the search asks of a kind of table. Each function is given the task's `context`. */
typedef struct {
    slong style_count;
    slong most_degree;    /* up to MOST_DEGREE */
    slong most_witnesses; /* up to MOST_WITNESSES */
    slong (*least_degree)(slong style);
    /* The styles before this one do not go with the layout. Where it is not 0, what holds of a
     * piece holds in every such layout that has it. NULL stands for 0. */
    slong (*first_style)(void *context, slong layout);
    /* The inputs that share the row of x, and the function on them. */
    interval (*inputs_at)(void *context, slong layout, bound x);
    void (*open)(void *context, slong layout, piece *out, pool *memory, interval inputs);
    /* The cost, as far as these pieces show it. With none, it is a lower bound that is least for
     * the first style and does not fall as the degree rises. */
    slong (*cost)(void *context, table_candidate tried, const piece *const *pieces, slong count);
    /* Whether the kernel meets the tolerance on one piece; NULL if only a whole table can tell. */
    bool (*serves)(void *context, table_candidate tried, proof_effort effort, const piece *part);
    /* Proves every row and keeps the table, or else sets *worst to an input of a row that fails. */
    bool (*adopt)(void *context, table_candidate tried, bound *worst);
} table_kind;

typedef struct {
    const table_kind *kind;
    void *context;
    slong layout_count;
    slong cost_limit; /* a candidate that costs this much is not tried */
    bound witnesses[MOST_WITNESSES];
    slong witness_count;
    bound worst; /* after a miss, an input at which it happened */
} table_task;

attempt table_search(table_task *task, const job *work);

#endif
