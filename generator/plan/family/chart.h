/* With one parameter, y is a function on a rectangle. A chart cuts that into patches, and holds a
 * polynomial in x and the parameter for each, which needs no recurrence, step, power or gamma. */
#ifndef FROBGEN_PLAN_FAMILY_CHART_H
#define FROBGEN_PLAN_FAMILY_CHART_H

#include "plan/family/family.h"

/* The patches over one interval of x, which cut the parameter's range into equal parts. In each,
 *
 *     u = (x - middle)*stretch    and    v = (parameter - its middle)*its stretch
 *
 * are within about 1 of 0. All of these constants are values of the type. */
typedef struct {
    bound middle;
    bound stretch;
} chart_axis;

/* A patch has the terms u^i*v^j in square blocks: those with I + J < blocks, where I and J are i
 * and j over CHART_BLOCK, rounded down. Compilers put the i of a block in a vector. */
enum { CHART_BLOCK = 4 };

typedef struct {
    chart_axis parameter;
    const bound *coefficients; /* by falling I, then falling J, then falling j, then rising i */
} chart_patch;

typedef struct {
    interval inputs;
    chart_axis x;
    const chart_patch *patches; /* rising */
    slong patch_count;          /* a power of two; 0 where the series must serve */
    bound density;              /* patches for each unit of the parameter, rounded */
} chart_column;

struct chart {
    slong blocks;
    const chart_column *columns; /* rising; they cover the domain */
    slong column_count;
    slong patch_count;
    bound share; /* of the tolerance, that the worst patch takes */
};

/* The coefficients in one patch. */
slong chart_patch_size(slong blocks);

/* `reference` is the family with longer series. NULL unless at least half the domain fits. */
const chart *chart_draw(pool *memory, const family *reference);

#endif
