/* Covers the rectangle of x and a family's one parameter with tiles, on each of which a Taylor
 * model holds the solution to well within its tolerance. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_SURVEY_H
#define FROBGEN_PLAN_FAMILY_PATCH_SURVEY_H

#include "plan/family/family.h"
#include "plan/family/patch/programs.h"

/* The parameter's range is cut into 2^CELL_BITS cells. A band is all of them, or half of a band. */
enum { CELL_BITS = 5, CELLS = 1 << CELL_BITS };

typedef struct {
    slong first;
    slong count;
} band;

static inline band band_half(band whole, slong which) {
    return (band){whole.first + which * (whole.count / 2), whole.count / 2};
}

/* What is to be covered. */
typedef struct {
    const request *wanted;
    interval inputs;
    interval gap;             /* inputs that are left out; it may be empty */
    bound borders[CELLS + 1]; /* of the cells */
    bound narrowest;          /* no interval of x this narrow is halved */
    slong order;              /* of the models */
} patch_field;

rectangle field_rectangle(const patch_field *all, interval inputs, band part);

/* Sets the value of the type at which to halve the inputs; false if they are too narrow. */
bool field_halve(bound *middle, const patch_field *all, interval inputs);

typedef struct {
    rectangle area;
    const bimodel *value; /* in the area's frame */
} tile;

typedef struct {
    tile *tiles; /* no two have more than a border in common */
    slong tile_count;
    interval *holes; /* inputs at which some parameters have no tile; they may overlap */
    slong hole_count;
    patch_form form; /* says what the models are of */
} survey;

/* `exact` has unrolled series whose tails are far below the tolerance. */
survey survey_family(pool *memory, const patch_field *all, const family *exact);

/* The survey of a root of |y|, from that of y. It has no tiles if y seems to have a zero. */
survey survey_root(pool *memory, const patch_field *all, const survey *values, slong squarings);

#endif
