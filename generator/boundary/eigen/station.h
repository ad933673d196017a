/* A station is a location that the conditions mention. Only the first and the last may be singular.
 * "Stations" in docs/proof/eigenvalue.md says which solutions the conditions admit there.
 *
 * The eigenvalue is the field's one parameter. Whatever takes balls needs it bound, by field_bind,
 * and holds for all of its range. */
#ifndef FROBGEN_BOUNDARY_EIGEN_STATION_H
#define FROBGEN_BOUNDARY_EIGEN_STATION_H

#include "boundary/boundary.h"
#include "enclose/frame.h"

typedef enum { STATION_ORDINARY, STATION_REGULAR, STATION_IRREGULAR } station_kind;

typedef struct decay decay;

/* The conditions are linear in the stations' *quantities*: y, y', ... at an ordinary station, and
 * the weights of the admitted solutions at a singular one. A *row* is a linear form in them, kept
 * as a polynomial whose coefficient 0 is the constant term. */
typedef struct {
    location at;
    station_kind kind;
    slong orders[2]; /* the least and the greatest of the derivatives that are mentioned */
    slong first;     /* the index in a row of its first quantity */
    slong count;

    frame local;       /* at a singular station; at a regular one its columns are admitted */
    const decay *tail; /* at an irregular one */
    /* Numbers that must stay positive, for the admitted solutions to stay the same. */
    const number **margins;
    slong margin_count;
} shot_station;

/* Such as "x = -infinity". */
const char *station_text(const problem *eq, location at);
/* Whether the equation can be expanded there as it is written. */
bool station_is_ordinary(problem *eq, location at);

/* Sets `kind`, `count` and the rest, from `at` and `orders`. `direction` is that of the other
 * stations. */
status station_open(shot_station *out, problem *eq, const boundary_problem *given, int direction);

/* Returns the limit of a term's derivative as a row. Adds to `needs` the rows that must be 0 for it
 * to exist, which are also those that keep it bounded. */
typedef struct {
    poly *rows;
    slong count;
} row_list;
poly station_limit(row_list *needs, const shot_station *at, field *K, const condition *whole,
                   const condition_term *term);

bool station_keeps_margins(const shot_station *at, field *K);

/* decay.c: an irregular station of an equation of order 2. */

/* NULL after a failure. */
const decay *decay_open(problem *eq, const local_operator *op);

/* Whether one solution decays from x to the station, and the others grow. If so, `slope` encloses
 * its y'/y at x, roughly. With no x, whether that holds near enough to the station. */
bool decay_slope(acb_t slope, const shot_station *at, field *K, const spot *x);

/* Narrows that slope to about `bits`, for a real eigenvalue. */
bool decay_narrow(acb_t slope, const shot_station *at, problem *eq, spot x, slong bits);

#endif
