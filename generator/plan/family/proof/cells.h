/* Divides a family's box into cells, and proves for each from what size on a plain result meets the
 * tolerance. docs/proof/box.md has the proof. */
#ifndef FROBGEN_PLAN_FAMILY_PROOF_CELLS_H
#define FROBGEN_PLAN_FAMILY_PROOF_CELLS_H

#include "plan/family/proof/axes.h"
#include "plan/family/proof/route.h"

/* The threshold of a cell in which every result meets the tolerance. */
#define PROVED_OUTRIGHT (-1.0)

typedef struct {
    route_stretch where;
    const extent *parameters;
    double threshold; /* a finite result at least this large meets the tolerance; may be infinite */

    /* Estimates, which only guide choices: its part of the box, and where its results lie. */
    double weight, mid, spread;
} proved_cell;

typedef struct {
    const box_axis *axes;
    const proved_cell *cells; /* they cover the box */
    slong count;
} cell_list;

/* The least size of a finite computed result from which it is within the tolerance. */
double cells_threshold(const request *wanted, const tracked *result);

/* About what part of a cell has results below this threshold. */
double cell_share_below(const proved_cell *cell, double threshold);

/* `which` is as for route_reader_new. It stops after about `budget` steps, or on a long path a few
 * times that. */
cell_list cells_prove(pool *memory, const family *f, series_function which, slong budget);

/* About what part of the box that proof would leave below its thresholds. It reads a few points, so
 * it is quick, and can miss a small part. */
double cells_likely_share(pool *memory, const family *f, series_function which, slong budget);

#endif
