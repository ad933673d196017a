/* The rectangle of x and the parameter that a patch table is to cover, and the series for it. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_AREA_H
#define FROBGEN_PLAN_FAMILY_PATCH_AREA_H

#include "plan/family/careful.h"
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

typedef struct {
    const request *wanted;
    interval inputs;            /* a part of the domain */
    interval gap;               /* inputs that are left out; it may be empty */
    bound borders[CELLS + 1];   /* of the cells */
    bound narrowest;            /* no interval of x this narrow is halved */
    slong order;                /* of the models */
    const program *cell_number; /* as patch_cell_number gives it */
    bound density;              /* for that */
    /* It serves the inputs, by unrolled series that are far more accurate than the tolerance. */
    family exact;
} patch_area;

/* For a tolerance of this many bits. False if no table is worth trying. `f` has the routes that are
 * chosen, if any. Only the cell number is in `memory`. */
bool area_open(patch_area *out, pool *memory, pool *scratch, const family *f, family_source *source,
               slong bits);

rectangle area_rectangle(const patch_area *all, interval inputs, band part);

/* Sets the value of the type at which to halve the inputs; false if they are too narrow. */
bool area_halve(bound *middle, const patch_area *all, interval inputs);

#endif
