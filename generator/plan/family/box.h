/* Boxes of inputs, and what a program does over them in exact arithmetic. */
#ifndef FROBGEN_PLAN_FAMILY_BOX_H
#define FROBGEN_PLAN_FAMILY_BOX_H

#include "plan/family/algebra.h"
#include "program/interval.h"

/* Rounded down, and up. */
bound box_middle(interval side);
bound box_width(interval side);

/* One of `count` equal parts, from 0 up. Neighbours share an end. */
interval box_part(interval side, slong index, slong count);

/* A box is an interval for each input of a program. In this one the parameters have their declared
 * ranges, the centre is in the domain, the scale is 1 and the state is within 1 of 0. */
interval *box_declared(const algebra *code);

/* Cuts the parameters' ranges into a few cells that cover the box; returns their count. */
slong box_cells(interval ***cells, const algebra *code, const interval *box);

/* Encloses each step of `slice`, in `ranges`, which has room for all steps. A step that may be
 * undefined gets an infinite interval. */
void box_enclose(interval *ranges, const algebra *code, step_list slice, const interval *box);
interval box_range(const algebra *code, step_id id, const interval *box);

typedef enum { AVOID_ZERO, AVOID_NEGATIVE, AVOID_NOT_POSITIVE } avoided;

/* A place where a step takes a value that it must not, or cannot be shown not to. */
typedef struct {
    bool found;
    bool gave_up;      /* a limit ended the search there */
    const char *where; /* "a = 1, b = 1/2", of the inputs that matter; the centre is the variable */
    const interval *box; /* the last that was searched */
} witness;

witness box_search(const algebra *code, step_id id, avoided values, const interval *box);

/* Fails with the search's limits if it gave up. Call it before refusing for a witness: only the
 * first failure is reported, so a fault that was not shown is not claimed. */
void box_report_limit(const request *wanted, witness hit, const char *subject);

#endif
