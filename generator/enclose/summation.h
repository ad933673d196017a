/* The terms of one series, made one at a time from its recurrence, with the norms that recurrence.c
 * needs to bound the tail. */
#ifndef FROBGEN_ENCLOSE_SUMMATION_H
#define FROBGEN_ENCLOSE_SUMMATION_H

#include "enclose/integer_recurrence.h"
#include "enclose/recurrence.h"

typedef struct {
    pool scratch;
    const theta_equation *equation;
    const series_start *from;
    slong prec;
    slong logs;
    slong length;
    slong capacity;
    slong products;
    bool real;                    /* every term is */
    integer_recurrence *integers; /* NULL if there is none */
    acb_ptr *images;  /* [i*logs + k][n]: the coefficient of t^n * log(t)^k in B_i(theta) y */
    slong skipped;    /* the n at which the images start, for i > 0 */
    acb_ptr factors;  /* lambda + n less the root of B_(i + 1)/B_i */
    acb_ptr indicial; /* the indicial polynomial at lambda + n */
    acb_ptr sum;
    mag_ptr *suffixes;  /* of each p[i] */
    mag_ptr variations; /* the norm of each ratio less its constant term */
    mag_ptr power;      /* radius^length */
    mag_ptr norm;       /* of the terms so far */
    mag_ptr change;     /* the same without the first */
    mag_ptr spread;     /* the norm of their radii */
    mag_ptr latest;     /* the size of the last term that was not 0 */
    slong latest_index;
} summation;

static inline acb_ptr summation_image(const summation *run, slong i, slong k, slong n) {
    return run->images[i * run->logs + k] + (i > 0 ? n - run->skipped : n);
}

/* It has no terms yet. The caller clears `scratch`. */
void summation_start(summation *run, const theta_equation *equation, const series_start *from,
                     slong prec);

void summation_add_term(summation *run);

/* Makes the images that the residual reads, which an integer recurrence left out. */
void summation_fill_last_images(summation *run, pool *scratch);

/* Moves the terms into `memory`, as a series with no tail. */
series_ball summation_take_terms(pool *memory, summation *run);

/* The fewest terms that any of the models knows, up to `least`. A polynomial knows all. */
slong summation_terms_known(slong least, const model *models, slong count);

#endif
