/* Covers the rectangle of x and a family's one parameter with tiles, on each of which a Taylor
 * model holds the solution to well within its tolerance. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_SURVEY_H
#define FROBGEN_PLAN_FAMILY_PATCH_SURVEY_H

#include "plan/family/patch/area.h"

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

survey survey_family(pool *memory, const patch_area *all);

/* The survey of a root of |y|, from that of y. It has no tiles if y seems to have a zero. */
survey survey_root(pool *memory, const patch_area *all, const survey *values, slong squarings);

#endif
