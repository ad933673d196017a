/* The search that Kovacic's three cases share: for a product u of n solutions of z'' = r*z, in the
 * form u = P*exp(integral of theta). A *family* is one choice at each point. It gives theta, and
 * the degree d of the polynomial P. */
#ifndef FROBGEN_CLOSED_KOVACIC_SEARCH_H
#define FROBGEN_CLOSED_KOVACIC_SEARCH_H

#include "closed/kovacic/poles.h"

enum { FAMILY_LIMIT = 1 << 17, FAMILY_TRIAL_LIMIT = 1024, FAMILY_UNKNOWN_LIMIT = 8192 };

typedef struct {
    slong n;
    slong index;                 /* u^index is rational; 0 for n = 1, where u'/u is */
    bool covers_conjugates;      /* it replaces the families that differ at conjugate poles */
    const pole_choices *choices; /* one list a point */
    slong family_count;
    slong viable_count; /* those with a natural number for d */

    bool found; /* the rest is set only then */
    const pole_choice *picked;
    ratfun theta;
    poly P;
} family_search;

/* Families are tried by rising d. Reaching a limit is a failure. */
family_search search_families(field *K, const pole_list *at, slong n, slong index);

#endif
