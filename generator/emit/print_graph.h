/* Prints a slice of a family's program as the body of a C function, as
 * { constants, loads, steps, loop, results, reads }, which docs/templates.md describes. */
#ifndef FROBGEN_EMIT_PRINT_GRAPH_H
#define FROBGEN_EMIT_PRINT_GRAPH_H

#include "emit/literal.h"
#include "plan/family/slice.h"

/* What holds a value. A wide ball is one whose midpoint is a pair. */
typedef enum { HELD_FLOAT, HELD_PAIR, HELD_BALL, HELD_WIDE } holder;

typedef struct {
    const graph *code;
    const char *const *parameters; /* their names in C */
    dialect kind;
    holder arithmetic;
    node_list results;
    holder result_holder;
    node_list loaded;   /* read from the array `coefficient`, a pair from two places */
    bool loads_vectors; /* that array holds vectors already */
} printing;

/* The inputs are x, centre, scale, the parameters, and the array `state`, which holds floats or
 * pairs as the arithmetic's midpoints are. */
json *print_graph(pool *memory, const printing *job);

#endif
