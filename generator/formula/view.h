/* The transseries of a graph's nodes on one side of a point, or toward an infinity. Nothing here
 * is logged. */
#ifndef FROBGEN_FORMULA_VIEW_H
#define FROBGEN_FORMULA_VIEW_H

#include "formula/transseries.h"

enum { VIEW_LEAST_EXPONENT = -1100 }; /* no radius below 2 to this power is tried */

typedef struct node_level node_level;

/* All but the first three members are what earlier calls have learnt. */
typedef struct {
    graph *g;
    const number *centre; /* NULL for infinity */
    int direction;
    slong ramification;
    node_level *levels;
    slong level_count;
} view;

view view_new(graph *g, const number *centre, int direction);

typedef struct {
    trans_space space;
    transseries sum;
} viewed;

/* It works harder than it is asked to until cancellation no longer hides the first term, if that
 * helps. `depth` adds to that of the space. The outcome is TRANS_DONE, TRANS_TOO_WIDE or
 * TRANS_NONE. */
trans_outcome view_expand(viewed *out, pool *memory, view *at, const graph_node *n,
                          const mag_t radius, effort how, slong depth);

/* The same at some radius of at most 2^most; with `needs_sign`, at one on which trans_sign shows a
 * sign. Returns whether there is one. */
bool view_expand_near(viewed *out, pool *memory, view *at, const graph_node *n, slong most,
                      slong prec, bool needs_sign);

/* The limit: a ball, an infinity, or NaN if there is none. `exact` receives it or NULL. Returns
 * whether it is known. */
bool view_limit(arb_t out, const number **exact, view *at, const graph_node *n, slong prec);

#endif
