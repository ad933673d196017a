/* Finds every float whose value is near a tie, and the way that it rounds: "The search" in
 * docs/proof/correct-rounding.md. */
#ifndef FROBGEN_PLAN_ROUNDED_SEARCH_H
#define FROBGEN_PLAN_ROUNDED_SEARCH_H

#include "enclose/enclosure.h"
#include "plan/rounded/ties.h"

typedef struct {
    const plan *fine; /* the last stage */
    enclosure *y;     /* of its request; on x >= 0 alone if it is folded */
    slong derivative;
    slong first; /* the ranks of the inputs that are not special */
    slong last;
    const progress *watcher; /* or NULL */
    size_t jobs;
} search_task;

/* The list is in the pool of the request's field. */
status search_ties(tie_list *out, const search_task *task);

#endif
