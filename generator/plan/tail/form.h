/* An asymptotic expansion made ready for the planner: settled, scaled to its radius, and with the
 * term that leads picked out. docs/proof/tails.md has the bounds on the sizes of its terms. */
#ifndef FROBGEN_PLAN_TAIL_FORM_H
#define FROBGEN_PLAN_TAIL_FORM_H

#include "plan/job.h"

/* What a tail runs out to. Its variable t falls to 0 there. */
typedef struct {
    int end;           /* of the domain */
    arb_srcptr centre; /* of an irregular point; NULL for infinity */
} tail_site;

/* As a message or a spec's `point` has it. */
const char *site_name(tail_site where);

/* The values of t at these inputs. */
interval site_distances(tail_site where, interval inputs);

/* The first input, going toward the site, at which t is at most `t`. It may be infinite. */
bound site_input(tail_site where, const format *type, bound t);

/* The coefficients are those of the powers of w = s/S, which is at most 1. Toward infinity they
 * multiply log|x|^log_power, not log(t)^log_power. */
typedef struct {
    const asymptotic_term *source;
    const number *exponent;
    interval exponent_range;
    arb_srcptr growth; /* shared as the source's is */
    slong growth_rank; /* 0 for the fastest */
    arb_ptr parts[2];  /* real and imaginary; exact */
    bound *sizes;      /* of each true coefficient, and last of the remainder */
    slong length;
    bound error;        /* of the polynomial that `parts` give */
    bool is_unresolved; /* too few of its bits are known to use more than its size */
} tail_term;

typedef struct tail_form {
    tail_site where;
    bool is_complex; /* the terms add up to the complex function, and not to its real part */
    slong ramification;
    slong degree;
    bound radius; /* in t */
    bound unit;   /* S, which is at least the radius in s */
    slong bits;
    tail_term *terms;
    slong term_count;
    const tail_term *lead; /* the largest that is resolved, as t falls to 0; or NULL */
    /* If a complex lead is steady and grows, the forms of the two components; else NULL. */
    const struct tail_form *components;
} tail_form;

/* Expands the job's function, into `memory`. */
expand_outcome form_open(tail_form *out, pool *memory, const job *work, tail_site where,
                         bound radius, slong bits, slong weight_bits);

/* A lower bound on the size of a resolved term's first coefficient. */
bound term_first_size(const tail_term *term);

/* Whether the term is of the size of the lead, but for a constant factor. */
bool term_is_level(const tail_form *form, field *K, const tail_term *term);

/* The size of exp(growth) * t^exponent * log(t)^log_power, over that of `unit` unless it is NULL.
 */
interval term_scale(const tail_form *form, const tail_term *term, const tail_term *unit,
                    interval t);

/* For a term's growth or phase, which may be NULL: about the size of its largest monomial at t, and
 * about the largest t at which that is `size`. The second is infinite if it has none. */
bound polynomial_size_at(field *K, const tail_form *form, const number *const *coefficients,
                         bound t);
bound polynomial_radius(field *K, const tail_form *form, const number *const *coefficients,
                        bound size);

/* The most that w is on a box of t. */
bound form_largest_w(const tail_form *form, interval t);

/* A bound on a term's series from coefficient `first` on. */
bound term_series_size(const tail_form *form, const tail_term *term, slong first, interval t);

/* Whether a claim is shown for every t of a box. */
typedef bool box_claim(const void *context, interval t);

/* How far from t.low, toward t.high, the claim is shown to hold throughout; 0 if nowhere. */
bound claim_reach(box_claim *holds, const void *context, interval t);

/* That reach, for the claim that a term is below 2^-bits of the first term of the lead. */
bound term_negligible_reach(const tail_form *form, const tail_term *term, interval t);

#endif
