/* A bundle is a function near one point as a sum of strands, each with its exact exponent. */
#ifndef FROBGEN_ENCLOSE_BUNDLE_H
#define FROBGEN_ENCLOSE_BUNDLE_H

#include "enclose/expansion.h"
#include "enclose/strand.h"

typedef struct {
    strand balls;
    exact_strand exact; /* the exponent; the terms too, unless their length is 0 */
} bundle_member;

typedef struct {
    bundle_member *members;
    slong count;
    chart variable;
} bundle;

/* A strand that has these terms and no others. */
bundle_member bundle_member_of(pool *memory, field *K, exact_strand terms, const mag_t radius,
                               slong prec);

/* A bundle of one strand, whose lambda is 0. */
bundle bundle_of_taylor(pool *memory, field *K, strand series);

/* A bundle in s, whose strands have at least `root` terms, as one in t = s^root. Its radius to the
 * power `root` is at least `radius`. */
bundle bundle_from_root(pool *memory, field *K, bundle b, slong root, const mag_t radius,
                        slong prec);

bundle bundle_derivative(pool *memory, field *K, bundle b, slong prec);
void bundle_value(acb_t out, bundle b, const arb_t t, slong prec);

/* The sum of the strands' norms. */
void bundle_norm(mag_t out, bundle b);

/* The sum of weights[i] * bundles[i]; it has no exact terms, and shares nothing with them. */
bundle bundle_combine(pool *memory, const bundle *bundles, acb_srcptr weights, slong count,
                      slong prec);

/* Whether `gap` is an integer; if so it is stored. One past the limit of terms is a failure. */
bool bundle_gap(slong *out, field *K, const number *gap);

/* A bundle of an analytic function, with at least one strand, as one strand whose lambda is 0. */
bundle bundle_as_taylor(pool *memory, field *K, bundle b, slong prec);

/* Fails when a value or coefficient of the solution is shown not to be real. */
void bundle_require_real(field *K, const acb_t z);

/* Fills in the parts of `out`, whose radius is at most that of each strand. Terms that are far
 * below 2^-bits of a part go into its tail. It fails when the function is not real. */
status bundle_real_form(expansion *out, pool *memory, field *K, bundle b, slong bits, slong prec);

#endif
