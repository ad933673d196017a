/* The enclosure of a formula, as its methods share it. */
#ifndef FROBGEN_FORMULA_COMPOSED_H
#define FROBGEN_FORMULA_COMPOSED_H

#include "enclose/methods.h"
#include "formula/survey.h"

/* A disc on which the formula has a rough model. */
typedef struct {
    arf_ptr centre;
    mag_ptr radius;
} known_disc;

typedef struct {
    int end;
    slong bits;
    mag_ptr radius;
    bool diverges; /* otherwise the radius serves any bits */
} known_tail;

typedef struct {
    enclosure base;
    field *K;
    const expr *tree;
    survey domain;
    bool is_checked;
    domain_end ends[2];
    const number *origin; /* the position of SITE_POINT */
    special_point
        *point; /* that, or the end that it stands for; it need not be one of the survey's */
    bool vanishes_at_point; /* an expansion there has shown a zero */

    known_disc *discs;
    slong disc_count;
    slong last_disc; /* that was used */
    slong lost_bits; /* to cancellation, by the last expansion about a centre */
    known_tail *tails;
    slong tail_count;
} composed;

static inline composed *composed_of(enclosure *y) {
    return (composed *)y;
}

/* Checks the domain if that has not been done, and the budget. */
status composed_prepare(composed *y);

/* The side of a special point that faces into the domain; the upper one if both do. */
view *composed_view(composed *y, special_point *point);

/* It is at every special point but an end. */
bool composed_is_analytic_at(const composed *y, const special_point *point);

/* Whether a transseries is a finite sum of powers and logs times series that converge; and whether
 * it is one series in t. */
bool viewed_is_regular(viewed *found);
bool viewed_is_analytic(viewed *found);

/* The reach of the series at a special point. */
mag_srcptr composed_point_reach(composed *y, special_point *point);

/* The special point whose series serves a disc better than one about its centre would; or NULL. */
special_point *composed_point_near(arb_t offset, composed *y, const arf_t centre,
                                   const mag_t radius, slong prec);

/* The special point of a site other than a centre; NULL after a failure. */
special_point *composed_site(composed *y, site where);

status composed_reach(arf_t out, enclosure *self, site where);
expand_outcome composed_expand(expansion *out, pool *memory, enclosure *self,
                               const expansion_request *wanted);
expand_outcome composed_expand_short(expansion *out, pool *memory, enclosure *self,
                                     const expansion_request *wanted, mag_srcptr least_norm);
status composed_asymptotic_reach(arf_t out, enclosure *self, int end, slong bits);
expand_outcome composed_asymptotic(asymptotic_expansion *out, pool *memory, enclosure *self,
                                   const asymptotic_request *wanted);
status composed_value(arb_t out, const number **exact, enclosure *self,
                      const value_request *wanted);

#endif
