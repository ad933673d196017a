/* What the files behind enclosure.h share. */
#ifndef FROBGEN_ENCLOSE_INSIDE_H
#define FROBGEN_ENCLOSE_INSIDE_H

#include "enclose/closed.h"
#include "enclose/reach.h"
#include "enclose/transport.h"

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
};

/* Starts a call of enclosure.h: sets up what opening left out, and resets the count of work. */
status enclosure_prepare(enclosure *y);

/* Checks the domain, with exact ends, unless it has been checked. */
status enclosure_require_domain(enclosure *y);

/* The node whose disc holds x best, with the local variable there. An analytic node whose disc has
 * room for `radius` about x comes first. It fails where the solution is not known to be analytic.
 */
node *enclosure_node_near(arb_t t, enclosure *y, spot x, const mag_t radius, slong prec);

#endif
