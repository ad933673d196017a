/* With one parameter, y is a function on a rectangle. A patch table cuts that into patches, and
 * holds a polynomial in x and the parameter for each, which needs no recurrence, step, power or
 * gamma. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_TABLE_H
#define FROBGEN_PLAN_FAMILY_PATCH_TABLE_H

#include "plan/family/family.h"

/* The patches over one interval of x, which cut the parameter's range into equal parts. In each,
 *
 *     u = (x - middle)*stretch    and    v = (parameter - its middle)*its stretch
 *
 * are within about 1 of 0. All of these constants are values of the type. */
typedef struct {
    bound middle;
    bound stretch;
} patch_axis;

/* A patch has the terms u^i*v^j in square blocks: those with I + J < blocks, where I and J are i
 * and j over PATCH_BLOCK, rounded down. Compilers put the i of a block in a vector. */
enum { PATCH_BLOCK = LOOP_TURN_TERMS };

typedef struct {
    patch_axis parameter;
    const bound *coefficients; /* by falling I, then falling J, then falling j, then rising i */
} table_patch;

typedef struct {
    interval inputs;
    patch_axis x;
    const table_patch *patches; /* rising */
    slong patch_count;          /* a power of two; 0 where the series must serve */
    bound density;              /* patches for each unit of the parameter, rounded */
} patch_column;

struct patch_table {
    slong blocks;
    /* Of x and the parameter, their middles, and their stretches. It loads the coefficients. */
    const program *polynomial;
    /* Which patch of a column holds the parameter, from that, the density and the last number. */
    const program *patch_number;
    const patch_column *columns; /* rising; they cover the domain */
    slong column_count;
    slong patch_count;
    bound share; /* of the tolerance, that the worst patch takes */
};

/* The coefficients in one patch. */
slong patch_size(slong blocks);

/* `reference` is the family with longer series. NULL unless at least half the domain fits. */
const patch_table *patch_table_fit(pool *memory, const family *reference);

#endif
