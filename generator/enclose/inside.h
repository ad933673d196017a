/* What the files behind enclosure.h share. */
#ifndef FROBGEN_ENCLOSE_INSIDE_H
#define FROBGEN_ENCLOSE_INSIDE_H

#include "enclose/closed.h"
#include "enclose/reach.h"
#include "enclose/transport.h"

enum { GUARD_BITS = 48 }; /* beyond those asked for, in the first try at an expansion or a value */

struct enclosure {
    field *K;
    const local_solution *solution;
    const number *given_ends[2];

    /* Set by enclosure_prepare. */
    problem eq;
    closed_form *closed; /* NULL unless the series ends */
    obstacles around;    /* not set for a series that ends */
    node *start;         /* the solution's own point */
    path paths[2];       /* leftward and rightward */

    /* Set by enclosure_check_domain. */
    bool checked;
    domain_end ends[2];
    node *end_nodes[2]; /* NULL at an end that has no frame of its own */
    node **anchors;     /* the frames that are not ordinary, where the solution is analytic */
    slong anchor_count;

    slong loss_per_growth; /* for expand.c */
};

/* Starts a call of enclosure.h: sets up what opening left out. */
status enclosure_prepare(enclosure *y);

/* Checks the domain, with exact ends, unless it has been checked. */
status enclosure_require_domain(enclosure *y);

/* The node whose disc holds x best, with the local variable there. An analytic node whose disc has
 * room for `radius` about x comes first. It fails where the solution is not known to be analytic.
 */
node *enclosure_node_near(arb_t t, enclosure *y, spot x, const mag_t radius, slong prec);

void enclosure_refuse_centre(enclosure *y, spot x);

/* Whether the node is analytic, and its disc holds the one of this radius about t. */
bool node_has_room(const node *n, const arb_t t, const mag_t radius);

/* A site, as a node with a frame of its own, as the origin of a series that ends, or as a spot. */
typedef struct {
    node *own;
    bool at_origin;
    spot x;
} target;

/* Also prepares, and checks the domain if the site needs that. */
status enclosure_resolve(target *out, enclosure *y, site where);

/* The reach of a node's frame, and that of an ordinary frame at x; neither is rounded. */
mag_srcptr enclosure_node_reach(enclosure *y, node *n);
void enclosure_ordinary_reach(mag_t out, enclosure *y, spot x);

/* The anchor whose series reaches farthest past x, if that is farther than `reach`, which is then
 * raised; else NULL. */
node *enclosure_better_anchor(mag_t reach, enclosure *y, spot x);

#endif
