/* Expands the solution at the nodes of a path, and beside them. */
#ifndef FROBGEN_ENCLOSE_TRANSPORT_H
#define FROBGEN_ENCLOSE_TRANSPORT_H

#include "enclose/path.h"

enum { TRANSPORT_SPARE_BITS = 32 }; /* of precision, beyond the accuracy of the series */

/* The solution at a node, with room for `depth` derivatives up to the radius. Its error is about
 * 2^-bits of the columns' share in it. In an analytic frame it is one series whose lambda is 0. */
expand_outcome transport_expand(germ *out, pool *memory, path_node *at, const mag_t radius,
                                slong depth, slong bits);

/* The same for one derivative over the node's disc; it lasts until the next call for that node. */
expand_outcome transport_disc(germ *out, path_node *at, slong derivative, slong bits);

/* The solution and its derivatives below the order, at an x in the disc of `near`. */
status transport_derivatives(acb_ptr out, path_node *near, spot x, slong bits);

/* As transport_expand, at an ordinary frame whose centre is in the disc of `near`. */
expand_outcome transport_expand_beside(germ *out, pool *memory, path_node *near, const frame *at,
                                       const mag_t radius, slong depth, slong bits);

/* Takes `count` derivatives; those of an analytic germ are again one series whose lambda is 0. */
germ transport_differentiate(pool *memory, field *K, germ b, bool is_analytic, slong count,
                             slong prec);

#endif
