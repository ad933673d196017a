/* The programs that evaluate a patch table. */
#ifndef FROBGEN_PLAN_FAMILY_PATCH_PROGRAMS_H
#define FROBGEN_PLAN_FAMILY_PATCH_PROGRAMS_H

#include "plan/family/patch/frame.h"
#include "plan/request.h"
#include "program/program.h"

/* A patch has the terms u^i*v^j in square blocks: those with I + J < blocks, where I and J are i
 * and j over PATCH_BLOCK, rounded down. Compilers put the i of a block in a vector. */
enum { PATCH_BLOCK = LOOP_TURN_TERMS };

/* All are values of the type. */
typedef struct {
    frame variables;
    const bound *coefficients; /* by falling I, then falling J, then falling j, then rising i */
} patch_polynomial;

/* The coefficients in one patch, and the powers of u and v that each multiplies. */
slong patch_size(slong blocks);
void patch_powers(slong powers[SIDES], slong blocks, slong index);

/* What a table's polynomials stand for: y is sign * P^(2^squarings). A root of a solution that has
 * no zero varies far less than the solution does, and is as smooth. */
typedef struct {
    slong squarings;
    int sign; /* 1 unless there are squarings */
} patch_form;

/* Inputs are in the order of their names here. */
typedef struct {
    slong blocks;
    patch_form form;
    /* y, from x, parameter, x_middle, middle, x_stretch and stretch. It loads the coefficients. */
    const program *whole;
    /* A batch does that in two halves. The first, from parameter, middle and stretch, gives the
     * coefficients of the powers of u. The second, from x, x_middle and x_stretch, loads those. */
    const program *collapse;
    const program *row;
} patch_programs;

patch_programs patch_programs_new(pool *memory, const format *type, slong blocks, patch_form form);

/* Which of equal parts of its range holds the parameter, from that, the parts in a unit, and the
 * last number. It never falls as the parameter rises. */
const program *patch_cell_number(pool *memory, const request *wanted);

#endif
