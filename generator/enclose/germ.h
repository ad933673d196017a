/* A germ is a function near one point, as a sum of series balls, each with its exact exponent. */
#ifndef FROBGEN_ENCLOSE_GERM_H
#define FROBGEN_ENCLOSE_GERM_H

#include "enclose/expansion.h"
#include "enclose/series_ball.h"

typedef struct {
    series_ball balls;
    series_head exact; /* the exponent; the terms too, unless their length is 0 */
} germ_series;

typedef struct {
    germ_series *members;
    slong count;
    local_variable variable;
} germ;

/* A series that has these terms and no others. */
germ_series germ_series_of(pool *memory, field *K, series_head terms, const mag_t radius,
                           slong prec);

/* A germ of one series, whose lambda is 0. */
germ germ_of_taylor(pool *memory, field *K, series_ball series);

/* A germ in s, whose series have at least `root` terms, as one in t = s^root. Its radius to the
 * power `root` is at least `radius`. */
germ germ_from_root(pool *memory, field *K, germ b, slong root, const mag_t radius, slong prec);

germ germ_derivative(pool *memory, field *K, germ b, slong prec);
void germ_value(acb_t out, germ b, const arb_t t, slong prec);

/* The sum of the series' norms. */
void germ_norm(mag_t out, germ b);

/* The sum of weights[i] * germs[i]; it has no exact terms, and shares nothing with them. */
germ germ_combine(pool *memory, const germ *germs, acb_srcptr weights, slong count, slong prec);

/* Whether `gap` is an integer; if so it is stored. One past the limit of terms is a failure. */
bool germ_gap(slong *out, field *K, const number *gap);

/* A germ of an analytic function, with at least one series, as one series whose lambda is 0. */
germ germ_as_taylor(pool *memory, field *K, germ b, slong prec);

/* What is taken of a function: all of one that is real, or a part of a complex one. */
typedef enum { COMPONENT_ONLY, COMPONENT_REAL, COMPONENT_IMAGINARY } component;

static inline arb_ptr component_of_ball(acb_ptr z, component taken) {
    return taken == COMPONENT_IMAGINARY ? acb_imagref(z) : acb_realref(z);
}

/* NULL, and nothing is logged, if exact arithmetic cannot take the number apart. */
const number *component_of_number(field *K, const number *z, component taken);

/* Fails when a value or coefficient of the solution is shown not to be real. */
void germ_require_real(field *K, const acb_t z);

/* Fills in the parts of `out`, whose radius is at most that of each series. Terms that are far
 * below 2^-bits of a part go into its tail. It fails when a function that is taken whole is not
 * real. */
status germ_real_form(expansion *out, pool *memory, field *K, germ b, component taken, slong bits,
                      slong prec);

#endif
