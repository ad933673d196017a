/* What each kind of enclosure supplies to the calls of enclosure.h, which has their contracts. */
#ifndef FROBGEN_ENCLOSE_METHODS_H
#define FROBGEN_ENCLOSE_METHODS_H

#include "enclose/enclosure.h"

#define NO_FLOOR (WORD_MIN / 4)

typedef struct {
    const number *x; /* NULL for the limit past the end */
    int end;
    slong derivative;
    slong bits;
    slong floor; /* or NO_FLOOR */
} value_request;

typedef struct {
    void (*renew_budget)(enclosure *y);
    status (*check_domain)(domain_end out[2], enclosure *y, const rounded_end *rounded);
    status (*reach)(arf_t out, enclosure *y, site where);
    expand_outcome (*expand)(expansion *out, pool *memory, enclosure *y,
                             const expansion_request *wanted);
    expand_outcome (*expand_short)(expansion *out, pool *memory, enclosure *y,
                                   const expansion_request *wanted, mag_srcptr least_norm);
    status (*asymptotic_reach)(arf_t out, enclosure *y, int end, slong bits);
    expand_outcome (*asymptotic)(asymptotic_expansion *out, pool *memory, enclosure *y,
                                 const asymptotic_request *wanted);
    int (*parity)(enclosure *y);
    status (*value)(arb_t out, const number **exact, enclosure *y, const value_request *wanted);
} enclosure_methods;

/* The first member of each kind. */
struct enclosure {
    const enclosure_methods *methods;
    enclosure *components[2]; /* of a complex function, of which this is one; else NULL */
};

#endif
