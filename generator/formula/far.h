/* What a formula asks of a named function away from its ordinary points, cached in the graph.
 * Nothing here is logged. */
#ifndef FROBGEN_FORMULA_FAR_H
#define FROBGEN_FORMULA_FAR_H

#include "enclose/asymptotic.h"
#include "formula/graph.h"

/* The radius in t = 1/|argument| up to which the expansion of a NODE_NAMED toward
 * direction*infinity has these bits; 0 if it has no expansion. */
void far_reach(mag_t out, graph *g, const graph_node *call, int direction, slong bits);

/* That expansion, for t up to at least `radius`. It is NULL if there is none that far in, and has
 * fewer bits than are asked where it cannot have more. */
const asymptotic_expansion *far_expansion(graph *g, const graph_node *call, int direction,
                                          const mag_t radius, effort how);

/* The call's function at x + direction*t, for a singular x, as a new node in t; or NULL. */
const graph_node *far_beside(graph *g, const graph_node *call, const number *x, int direction);

#endif
