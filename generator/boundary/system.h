/* What the files that solve conditions share. */
#ifndef FROBGEN_BOUNDARY_SYSTEM_H
#define FROBGEN_BOUNDARY_SYSTEM_H

#include "boundary/boundary.h"
#include "boundary/rows.h"
#include "enclose/transfer.h"

/* A location, with the solutions on the side that faces the others. */
typedef struct {
    location at;
    formal_basis formal;
    slong first;          /* the index of its first weight among the unknowns */
    const number **known; /* its weights, with NULL where one depends on a free weight */
    /* About log2 of the Wronskian, less that at the first station. Errors die out as it falls. */
    slong level;
    bool is_smooth; /* an ordinary point, at which the right-hand side is analytic too */
} station;

/* The solutions from `source` are followed to `target`, its neighbour, or toward it if it is
 * asymptotic. */
typedef struct {
    const station *source;
    const station *target;
    transfer *way;
} match;

typedef struct {
    const boundary_problem *problem;
    field *K;
    slong order;
    station *stations; /* rising; of two neighbours, at least one is smooth */
    slong station_count;
    row_set rows;
    match *matches; /* one between each two stations; none if all was matched exactly */
    slong match_count;
    slong growth; /* about log2 of the largest entry that a transfer has had */
} boundary_system;

/* stations.c. Lays them out, with a few that the conditions do not name. With `has_spare`, one of
 * those is at a point where nothing special is to be expected. */
status stations_open(boundary_system *system, bool has_spare);
/* Sets `formal`, from `at`. */
status stations_open_basis(station *own, const equation *ode, int direction);
/* NULL if there is none. */
const station *stations_find(const boundary_system *system, location at);
/* Once the weights are known: checks that the solution can pass from the first to the last. */
status stations_check_way(const boundary_system *system);

/* limits.c. Adds the rows that make the limit of a condition's term exist, or the term bounded, and
 * adds the term to `sum`. */
void limits_add_term(boundary_system *system, exact_row sum, slong index,
                     const condition_term *term);

/* The coefficient of a monomial, with the block's exponential part, in what `term` stands for. */
exact_row limits_coefficient(boundary_system *system, const station *at, const observable *term,
                             const formal_block *block, const monomial *m);

/* carry.c. The weights of the problem's `other` equation. */
typedef struct {
    boundary_system *view; /* it has no rows or matches, and may lack stations */
    boundary_system *from;
    const exact_row *forms; /* each of its weights, in the free ones of `from` */
} carried_weights;

carried_weights carry_open(boundary_system *from);
void carry_enclose(acb_ptr out, carried_weights carried, acb_srcptr weights, slong prec);

/* ending.c. If the series at some station all end, adds the rows that match it with every other
 * station, and returns true. */
bool ending_match(boundary_system *system);

/* mirror.c. The symmetry that the solution has, if there is only one. */
parity mirror_parity(const boundary_system *system);

/* system.c */

/* Does all that is exact. NULL after a failure. */
boundary_system *system_open(const boundary_problem *problem, bool has_spare);
/* The same, but its matches are only counted. */
boundary_system *system_open_rows(const boundary_problem *problem, bool has_spare);
slong system_free_count(const boundary_system *system);
/* As rows_add, but a conflict is a failure. */
void system_add_row(boundary_system *system, exact_row row);
/* The conditions that are `chosen`, or all if that is NULL: "A, B and C". */
const char *system_list(const boundary_system *system, const bool *chosen);

/* solve.c. system_open_rows, after which it refuses conditions that are too few, too many, not real
 * or met by 0. */
const boundary_system *system_open_checked(const boundary_problem *problem);

/* match.c. Encloses all the weights, station by station, with the matrix at `bits`. False if that
 * does not show that there is just one solution, or after a failure. */
bool match_solve(acb_ptr weights, boundary_system *system, slong bits);

#define EIGENVALUE_REMEDY                                                                          \
    "change or leave out a condition; or, if a constant of the equation has to fit them, name it " \
    "in `eigenvalue` and give one condition more than the order"

#endif
