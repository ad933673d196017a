/* Enclosures of a function as t falls to 0 from above, where t = direction*(x - centre), or
 * direction/x at infinity. With s = t^(1/ramification), a *transseries* is a finite sum of terms
 *
 *     exp(growth(1/s)) * t^exponent * log(t)^log_power * amplitude(s)
 *
 * that holds for 0 < t <= radius. It serves singular, removable and infinite ends alike.
 * "Transseries" in docs/proof/formulas.md derives its arithmetic. */
#ifndef FROBGEN_FORMULA_TRANSSERIES_H
#define FROBGEN_FORMULA_TRANSSERIES_H

#include "formula/graph.h"

/* All of a term but its amplitude. The growth and the exponent are complex where it oscillates. */
typedef struct {
    poly growth; /* with no constant term */
    const number *exponent;
    slong log_power;
} trans_scale;

typedef struct {
    trans_scale scale;
    model amplitude;
    poly exact; /* its first exact_count coefficients */
    slong exact_count;
    bool is_bound; /* on what a series has left out: its first coefficient depends on t */
} trans_term;

/* The largest term comes first. No two could be merged, but for a bound that is asymptotic, and
 * coefficients that are shown to be 0 are stripped from the front of each. Zero has no terms. */
typedef struct {
    const trans_term *terms;
    slong count;
} transseries;

typedef enum {
    TRANS_DONE,
    TRANS_TOO_WIDE, /* a smaller radius may do */
    TRANS_STARVED,  /* a leading term is hidden by cancellation */
    TRANS_COARSE,   /* the ramification has been raised */
    TRANS_NONE      /* the function has no transseries that can be found */
} trans_outcome;

/* What one computation shares. After the first trouble, results mean nothing. */
typedef struct {
    graph *g;
    field *K;
    model_space space; /* in s */
    mag_srcptr radius; /* in t */
    slong ramification;
    slong depth;       /* the powers that are kept of something that is no series in s */
    slong exact_terms; /* the most coefficients that are kept exactly */
    slong series_bits;
    slong steps;
    trans_outcome trouble;
    bool has_waves;
    bool is_inexact;    /* a named function has given coefficients that are only balls */
    bool is_asymptotic; /* a bound has been made that more terms of the amplitudes do not shrink */
} trans_space;

bool trans_going(trans_space *X);
/* Notes trouble, unless there is some already, and returns zero. */
transseries trans_give_up(trans_space *X, trans_outcome trouble);

/* Whether exponent*ramification is whole; it is stored in `out` if so. */
bool trans_power_of_s(slong *out, const trans_space *X, const number *exponent);
/* Raises the ramification, if that would put the term's exponent among the powers of s. */
void trans_refine_for(trans_space *X, const trans_term *term);

/* A scale with no growth and no log. */
trans_scale scale_power(const number *exponent);
trans_scale scale_quotient(field *K, trans_scale a, trans_scale b);
/* The sign of the limit of log|scale|: 1 if it grows, -1 if it decays, and 0 if its size is 1. */
int scale_trend(field *K, trans_scale a);
bool scale_is_steady(const trans_space *X, trans_scale a);
/* An upper bound on its size for 0 < t <= radius; infinite unless it is shown not to rise as t
 * falls. */
mag_ptr scale_bound(trans_space *X, trans_scale a);

/* How many coefficients are known exactly: a huge number if the amplitude is an exact polynomial.
 */
slong trans_exact_count(const trans_term *a);

/* a + b, where b has a's scale times s^gap, for a gap of at least 0. */
trans_term trans_merged(trans_space *X, trans_term a, trans_term b, slong gap);

transseries trans_of_term(trans_space *X, trans_term term);
/* scale * p(s) */
transseries trans_of_poly(trans_space *X, trans_scale scale, poly p);
transseries trans_number(trans_space *X, const number *value);
/* `exact` may be NULL. */
transseries trans_constant(trans_space *X, const acb_t value, const number *exact);
/* Stands for any function of at most size*|scale|. */
transseries trans_bound(trans_space *X, trans_scale scale, const mag_t size, bool is_real);

transseries trans_add(trans_space *X, transseries a, transseries b);
transseries trans_mul(trans_space *X, transseries a, transseries b);
transseries trans_times(trans_space *X, transseries a, const number *factor);
transseries trans_conj(trans_space *X, transseries a);
/* All but the first term. */
transseries trans_tail(transseries a);

/* An upper bound on |a/unit|. */
mag_ptr trans_size(trans_space *X, transseries a, trans_scale unit);
/* A ball that holds a real function over its first scale, for the whole radius. It is trouble if
 * that holds 0. */
arb_srcptr trans_range(trans_space *X, transseries a);
/* The sign that this shows; 0 after trouble. */
int trans_sign(trans_space *X, transseries a);

#endif
