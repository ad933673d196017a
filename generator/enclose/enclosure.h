/* Rigorous enclosures of one solution over a real domain: local series with bounded tails, and
 * their analytic continuation. docs/proof/series-tail.md, continuation.md and asymptotic.md derive
 * the bounds. Failures go to the log of the solution's field. */
#ifndef FROBGEN_ENCLOSE_ENCLOSURE_H
#define FROBGEN_ENCLOSE_ENCLOSURE_H

#include "enclose/asymptotic.h"
#include "enclose/expansion.h"

typedef struct local_solution local_solution;
typedef struct enclosure enclosure;

/* `ends` are real and do not fall, and NULL is an infinite one; the solution has no parameters.
 * Opening is cheap and cannot fail. The enclosure, with the paths that it caches, is freed with the
 * field's pool. It keeps numbers from any call, so field_release must not free those made during
 * one. */
enclosure *enclosure_open(field *K, const local_solution *solution, const number *const ends[2]);

/* The enclosure of a complex solution is that of its real part, and this gives that of its
 * imaginary part; NULL for a real function. These two *components* share their paths and their
 * budget. Below, the accuracy of a component is relative to the modulus of the complex value or
 * series, so any of its coefficients may be a ball that holds 0. Where the complex value has no
 * finite limit, the limit of a component is NaN unless it is shown to have one. */
enclosure *enclosure_imaginary_part(enclosure *y);

/* All calls share one budget of work, and fail once it is spent. This starts a new one; what is
 * cached stays. */
void enclosure_renew_budget(enclosure *y);

/* The input that an end of the domain is rounded to, and the numbers that round as it does. */
typedef struct {
    const number *input;
    const number *borders[2]; /* below and above it */
    bool holds_borders;
} rounded_end;

typedef enum {
    END_APART,  /* the point does not round as the end does */
    END_SHORT,  /* it does, but lies beyond the end both as given and as rounded */
    END_PASSES, /* it does, and the end is at or past it, as given or as rounded */
    END_EQUAL   /* the end is given as the point itself */
} end_relation;

/* How end 0 or 1 lies to a real point, decided exactly. `rounded` is both ends, or NULL. */
end_relation end_relation_to(field *K, const number *point, const number *const given[2],
                             const rounded_end *rounded, int end);

typedef struct {
    bool singular;          /* a regular singular point of the equation or its right-hand side */
    bool irregular;         /* a finite one with only asymptotic series; `singular` is then false */
    bool is_point;          /* the solution's own `point`, of any kind; that may be infinity */
    bool analytic;          /* the solution is shown exactly to be analytic here */
    bool stops_short;       /* of a point within an ulp, so its input has a value of its own */
    const number *position; /* of the singular point or `point`; else the end as given, or NULL */
} domain_end;

/* Checks that the solution can be continued from its `point` over the whole domain, and describes
 * the two ends. A singular point inside the domain, or between it and `point`, is refused unless
 * the solution is shown to be analytic there; so is an infinite or irregular end with no expansion.
 * `rounded` may be NULL: then only an end that equals a singular point is one. It runs once; any
 * site but SITE_POINT runs it with NULL if it has not. Where the series ends, only its own origin
 * counts as singular. */
status enclosure_check_domain(domain_end out[2], enclosure *y, const rounded_end *rounded);

/* An irregular point is no site, and nor is an infinite end; asking for one is a failure. */
typedef enum {
    SITE_POINT,    /* the solution's own `point`, which may be infinity */
    SITE_LOW_END,  /* the `position` of an end, singular or not; t rises into the domain */
    SITE_HIGH_END, /* likewise; but an analytic expansion has direction +1 at either end */
    SITE_CENTRE    /* a dyadic number in or just beside the domain, where y is analytic */
} site_kind;

typedef struct {
    site_kind kind;
    arf_srcptr centre; /* for SITE_CENTRE */
} site;

/* A lower bound on the radius of convergence at the site, in t, with at most 8 significant bits;
 * infinite when the solution is entire or its series ends. */
status enclosure_reach(arf_t out, enclosure *y, site where);

/* Each but the first leaves a failure in the log, which a caller with another way may forgive. */
typedef enum {
    EXPAND_DONE,
    EXPAND_DIVERGES, /* the radius reaches the radius of convergence */
    EXPAND_TOO_LONG, /* the series needs too many terms: a smaller radius may do */
    EXPAND_FAILED
} expand_outcome;

typedef struct {
    site where;
    arf_srcptr radius; /* positive */
    slong derivative;  /* with respect to x */
    slong bits;
} expansion_request;

/* Expands a derivative of the solution, into `memory`. In each part, the tail plus the sum of
 * radius(c[n]) * radius^n is at most 2^-bits times the sum of |c[n]| * radius^n. The exception is a
 * part that cannot be told from 0 within the limit of precision: all its balls hold 0.
 *
 * At SITE_POINT the exponents and the zero coefficients are exact, and a series that ends has tail
 * 0 at any radius. Elsewhere the leading coefficients may be balls that hold 0. */
expand_outcome enclosure_expand(expansion *out, pool *memory, enclosure *y,
                                const expansion_request *wanted);

/* The same for a caller that can do with a smaller radius. A series is too long as soon as other
 * solutions of the equation grow by more than about e^128 over the disc, or e^400 about `point` or
 * a singular point of an equation with polynomial coefficients. A part whose norm is below
 * `least_norm` is only as accurate as one of that norm would be; NULL stands for 0. */
expand_outcome enclosure_expand_short(expansion *out, pool *memory, enclosure *y,
                                      const expansion_request *wanted, mag_srcptr least_norm);

/* The next three look past end 0 or 1 of the domain: to the irregular point that it is, and
 * otherwise to infinity on that side, even from a finite end. */

/* About the largest radius, with at most 8 significant bits, at which the expansion's remainders
 * are 2^-bits of its terms; it may be infinite if its series end. Series that converge get a radius
 * at which they do so quickly, whatever the bits. It is 0, and nothing is logged, if there is no
 * expansion, or a singular point lies on the way; or, past a finite end, if the equation is large.
 * It is cheap: the solution is not continued. */
status enclosure_asymptotic_reach(arf_t out, enclosure *y, int end, slong bits);

typedef struct {
    int end;
    arf_srcptr radius; /* positive, finite, and at most the reach for some number of bits */
    slong derivative;  /* with respect to x */
    /* The series stop once their remainders are this small beside their first terms, or at their
     * least. That costs each derivative a few bits. */
    slong bits;
    /* A weight is found to `bits`, and to an eighth of these; or, if it may be 0, until its term is
     * this small beside the solution at the radius. But a term that is exponentially smaller than
     * another is no more accurate, at the radius, than that one's remainder. */
    slong weight_bits;
    bool is_complex; /* `y` is a component, and the whole complex function is expanded */
} asymptotic_request;

/* Expands a derivative of the solution, into `memory`. A term is left out only if it is shown
 * exactly to be absent. */
expand_outcome enclosure_asymptotic(asymptotic_expansion *out, pool *memory, enclosure *y,
                                    const asymptotic_request *wanted);

/* The limit there, as enclosure_value_within gives one. It fails where a coefficient that cannot be
 * told from 0 would decide whether the limit is finite. */
status enclosure_limit(arb_t out, enclosure *y, int end, slong derivative, slong bits, slong floor);

/* +1 when the solution is shown exactly to be even about 0, -1 when odd, and 0 otherwise. */
int enclosure_parity(enclosure *y);

/* A derivative of the solution at a real x in the domain, with `bits` of relative accuracy, or
 * else a ball that holds 0. Its exponent may be far beyond a machine word. The ball is exact where
 * exact arithmetic shows the value to be dyadic. At a singular or irregular end it is the limit
 * from inside: an infinity if need be, or NaN if there is none. `exact` may be NULL; it receives
 * the value where exact arithmetic gives it, and else NULL. */
status enclosure_value(arb_t out, const number **exact, enclosure *y, const number *x,
                       slong derivative, slong bits);

/* The same, but a ball that holds 0 is narrowed only to a radius of 2^floor. */
status enclosure_value_within(arb_t out, enclosure *y, const number *x, slong derivative,
                              slong bits, slong floor);

#endif
