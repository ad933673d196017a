/* Prints one node of a family's program, for print_graph.c. */
#ifndef FROBGEN_EMIT_PRINT_NODE_H
#define FROBGEN_EMIT_PRINT_NODE_H

#include "emit/formula.h"
#include "emit/print_graph.h"

typedef struct {
    formula written;
    holder held;
} held_formula;

typedef struct {
    pool *memory;
    const printing *job;
    held_formula *printed; /* how each node is referred to */
    slong *uses;
    slong names_made[2]; /* of other nodes, and of constants */
    json *constants;
    json *loads;
    json *steps; /* of the stage that is being printed */
} node_printer;

const char *holder_type(holder held);
bool holder_has_radius(holder held);

/* Sets out->printed[id], and declares what that refers to. Its operands are printed already. */
void print_node(node_printer *out, node_id id);

/* A node that is printed already, as this holder has it. */
formula print_held(const node_printer *out, node_id id, holder to);

#endif
