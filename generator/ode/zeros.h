/* Where a tree vanishes, and where it may fail to be analytic. A list may hold points at which
 * neither happens, and the same point twice. */
#ifndef FROBGEN_ODE_ZEROS_H
#define FROBGEN_ODE_ZEROS_H

#include "number/tree.h"

/* The points first + k*period for every integer k; just `first` when `period` is NULL. */
typedef struct {
    const number *first;
    const number *period;
} point_family;

/* Start from (family_list){.K = K}. */
typedef struct {
    field *K;
    point_family *families;
    slong count;
    bool incomplete; /* some equation could not be solved; that is no failure */
} family_list;

void zeros_add(family_list *list, const expr *e);
void zeros_add_singularities(family_list *list, const expr *e);

#endif
