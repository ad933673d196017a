/* The enclosure of a solution of an equation: what the files behind it share. */
#ifndef FROBGEN_ENCLOSE_CONTINUATION_H
#define FROBGEN_ENCLOSE_CONTINUATION_H

#include "enclose/connection.h"
#include "enclose/methods.h"
#include "enclose/reach.h"
#include "enclose/transport.h"

enum { GUARD_BITS = 48 }; /* beyond those asked for, in the first try at an expansion or a value */

struct continuation {
    enclosure base;
    enclosure imaginary; /* of a complex solution */
    field *K;
    const local_solution *solution;
    const number *given_ends[2];

    /* Set by continuation_prepare. */
    problem eq;
    closed_form *closed;  /* NULL unless the series ends */
    singularities around; /* not set for a series that ends */
    path_node *start;     /* the solution's own point, or an ordinary one near an irregular one */
    path paths[2];        /* leftward and rightward */

    /* Set by continuation_check_domain. */
    bool checked;
    domain_end ends[2];
    path_node *end_nodes[2];      /* NULL at an end that has no frame of its own */
    path_node **analytic_centres; /* `point` and singular points, if y is analytic */
    slong analytic_centre_count;

    /* What lies past each end. At a finite one that is not irregular, it is sought when needed. */
    approach *approaches[2];
    bool looked_past[2];
    path_node **islands;
    slong island_count;

    slong loss_per_growth; /* the bits that a series lost for its growth, times LOSS_UNIT */
};

/* `self` is from enclosure_open, or is the imaginary part of one that is. */
static inline continuation *continuation_of(enclosure *self) {
    return (continuation *)(self->components[0] != NULL ? self->components[0] : self);
}

static inline component component_of(const enclosure *self) {
    if (self->components[0] == NULL) {
        return COMPONENT_ONLY;
    }
    return self == self->components[0] ? COMPONENT_REAL : COMPONENT_IMAGINARY;
}

/* Whether the component is known to be 0 everywhere. Balls might only hold 0. */
static inline bool continuation_lacks(const continuation *y, component taken) {
    return y->solution->lacks[taken == COMPONENT_IMAGINARY];
}

/* Its methods, from domain.c, expand.c, far.c and value.c. */
status continuation_check_domain(domain_end out[2], enclosure *self, const rounded_end *rounded);
expand_outcome continuation_expand(expansion *out, pool *memory, enclosure *self,
                                   const expansion_request *wanted);
expand_outcome continuation_expand_short(expansion *out, pool *memory, enclosure *self,
                                         const expansion_request *wanted, mag_srcptr least_norm);
status continuation_asymptotic_reach(arf_t out, enclosure *self, int end, slong bits);
expand_outcome continuation_asymptotic(asymptotic_expansion *out, pool *memory, enclosure *self,
                                       const asymptotic_request *wanted);
status continuation_value(arb_t out, const number **exact, enclosure *self,
                          const value_request *wanted);

/* Starts a call of enclosure.h: sets up what opening left out. */
status continuation_prepare(continuation *y);

/* Checks the domain, with exact ends, unless it has been checked. */
status continuation_require_domain(continuation *y);

/* The node whose disc holds x best, with the local variable there. An analytic node whose disc has
 * room for `radius` about x comes first. It fails where the solution is not known to be analytic.
 */
path_node *continuation_node_on_path(arb_t t, continuation *y, spot x, const mag_t radius,
                                     slong prec);

/* The same, unless an island serves x. */
path_node *continuation_node_near(arb_t t, continuation *y, spot x, const mag_t radius, slong prec);

/* The solution and its derivatives below the order at x, by the path from `point`. */
status continuation_follow(acb_ptr out, continuation *y, spot x, slong bits);

/* The Taylor coefficients at an ordinary x that are known exactly, as in a frame; or NULL. */
const number *const *continuation_known_at(continuation *y, spot x);

void continuation_refuse_centre(continuation *y, spot x);

/* Whether the node is analytic, and its disc holds the one of this radius about t. */
bool node_has_room(const path_node *n, const arb_t t, const mag_t radius);

/* A site, as a node whose frame is centred there, as the origin of a series that ends, or as a
 * spot. */
typedef struct {
    path_node *own;
    bool at_origin;
    spot x;
} resolved_site;

/* Also prepares, and checks the domain if the site needs that. */
status continuation_resolve(resolved_site *out, continuation *y, site where);

/* The reach of a node's frame, and that of an ordinary frame at x; neither is rounded. */
mag_srcptr continuation_node_reach(continuation *y, path_node *n);
void continuation_ordinary_reach(mag_t out, continuation *y, spot x);

/* The analytic centre whose series reaches farthest past x, if that is farther than `reach`, which
 * is then raised; else NULL. */
path_node *continuation_better_centre(mag_t reach, continuation *y, spot x);

/* far.c. What lies past an end; NULL after a failure. */
approach *continuation_require_approach(continuation *y, int end);

/* The start of the paths of a solution that is pinned at an irregular point; NULL after a failure.
 */
path_node *continuation_start_beside(continuation *y);

/* These two serve only an x to which the path is long, or runs toward an irregular `point`. The
 * node is ordinary, and NULL if there is none. */
far_outcome continuation_far_value(acb_t out, continuation *y, spot x, slong derivative,
                                   slong bits);
path_node *continuation_island_near(arb_t t, continuation *y, spot x, slong prec);

/* limit.c. The limit at a site, or past an end, for one try at `bits`. `exact` receives the
 * real and the imaginary part, where they are known. */
status continuation_site_limit(acb_t out, const number *exact[2], continuation *y, site where,
                               slong derivative, slong bits);
status continuation_far_limit(acb_t out, const number *exact[2], continuation *y, int end,
                              slong derivative, slong bits);

#endif
