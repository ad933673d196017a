/* Boxes of inputs, and what a program does over them in exact arithmetic. */
#ifndef FROBGEN_PLAN_FAMILY_BOX_H
#define FROBGEN_PLAN_FAMILY_BOX_H

#include "plan/family/slice.h"
#include "program/interval.h"

/* |x|, rounded up; infinite for NaN. */
bound bound_magnitude(const arf_t x);

/* Rounded down, and up. */
bound box_middle(interval side);
bound box_width(interval side);

/* One of `count` equal parts, from 0 up. Neighbours share an end. */
interval box_part(interval side, slong index, slong count);

/* A box is an interval for each input of a program. In this one the parameters have their declared
 * ranges, the centre is in the domain, the scale is 1 and the state is within 1 of 0. */
interval *box_declared(const graph *code);

/* Cuts the parameters' ranges into a few cells that cover the box; returns their count. */
slong box_cells(interval ***cells, const graph *code, const interval *box);

/* Encloses each node of `slice`, in `ranges`, which has room for all nodes. A node that may be
 * undefined gets an infinite interval. */
void box_enclose(interval *ranges, const graph *code, node_list slice, const interval *box);
interval box_range(const graph *code, node_id id, const interval *box);

typedef enum { AVOID_ZERO, AVOID_NEGATIVE, AVOID_NOT_POSITIVE } avoided;

/* A place where a node takes a value that it must not, or cannot be shown not to. */
typedef struct {
    bool found;
    bool gave_up;      /* a limit ended the search there */
    const char *where; /* "a = 1, b = 1/2", of the inputs that matter; the centre is the variable */
} witness;

witness box_search(const graph *code, node_id id, avoided values, const interval *box);

/* Call it just before refusing for a witness. Where the search only gave up, that is then the
 * failure, and the refusal's own claim is dropped. */
void box_own_up(const request *wanted, witness hit, const char *subject);

#endif
