/* Taylor models of a graph's nodes about a real centre: "Discs" in docs/proof/formulas.md. */
#ifndef FROBGEN_FORMULA_DISC_H
#define FROBGEN_FORMULA_DISC_H

#include "formula/graph.h"

/* exp(growth) * factor. A model of that product would need a term for each unit by which the
 * growth varies over the disc. */
typedef struct {
    model growth; /* its coefficients are NULL where there is none */
    model factor;
} scaled_model;

typedef struct {
    graph *g;
    model_space space; /* its trouble is that of the whole walk */
    model variable;
    /* With 0 the models are of analytic functions. Otherwise named functions may be taken from
     * asymptotic series with this many bits, and the models hold only at real points. */
    slong series_bits;
    scaled_model *scaled; /* by node, where they have been found */
    model *plain;
} disc;

/* With a radius of 0, the models are constants. The graph may not grow while the disc is used. */
void disc_open(disc *out, pool *memory, graph *g, const arb_t centre, const mag_t radius,
               effort how);

scaled_model disc_scaled(disc *d, const graph_node *n);

/* Where the growth varies too much and the function is below 2^negligible, it is only bounded. */
model disc_model(disc *d, const graph_node *n, slong negligible);

/* Counts the disc's work in its graph, and returns whether it had no trouble. */
bool disc_close(disc *d);

/* The sign of a node over the whole disc; 0 if none is shown, or after trouble. */
int disc_sign(disc *d, const graph_node *n);

/* The least precision, from `least` on by doubling, at which a node is told from 0 at the centre,
 * or with `needs_sign` false has any finite value. It is 0 if there is none up to `most`. */
slong disc_precision(graph *g, const graph_node *n, const arf_t centre, bool needs_sign,
                     slong least, slong most);

#endif
