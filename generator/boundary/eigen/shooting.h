/* The conditions as a matrix that depends on the eigenvalue: the admitted solutions are carried
 * from the first station to the last. "The determinant" in docs/proof/eigenvalue.md defines it. */
#ifndef FROBGEN_BOUNDARY_EIGEN_SHOOTING_H
#define FROBGEN_BOUNDARY_EIGEN_SHOOTING_H

#include "base/flint_poly.h"
#include "boundary/eigen/station.h"
#include "number/echelon.h"

typedef struct {
    problem eq;
    shot_station *stations; /* rising */
    slong station_count;
    slong quantity_count; /* with the constant term */
    row_list rows;        /* none follows from the others for every eigenvalue */

    /* The matrix takes (1, the unknowns) to 0 when the conditions are met. The unknowns are the
     * coordinates at the first station, and then the weights at the last if that is singular. */
    slong unknown_count;
    slong equation_count;

    const char *obstacle; /* why the latest mesh could not be laid, as a clause */
} shooting;

/* Does all that is exact, for eigenvalues about `value`. NULL after a failure. */
shooting *shooting_open(const boundary_problem *given, const acb_t value);

/* The locations in the conditions, rising, with their `at` and `orders`. Returns their count. */
slong shooting_stations(shot_station **out, const boundary_problem *given);

/* Whether the row is a combination of those in `earlier` whose weights are finite for every
 * eigenvalue. */
bool shooting_row_follows(const echelon *earlier, poly row);

/* The rest log no failure, and count their work in eq.work. */

typedef struct {
    spot x;
    const shot_station *at; /* or NULL */
} mesh_node;

/* The ordinary points that a shot passes. The first and the last stand for singular stations. */
typedef struct {
    mesh_node *nodes;
    slong count;
} mesh;

/* A mesh for all eigenvalues in `range`, in the field's pool; or NULL, with an `obstacle`. */
const mesh *shooting_mesh(shooting *s, const acb_t range, slong work_limit);

/* Encloses the matrix for every eigenvalue in `value`, which lies in the mesh's range. For one
 * mesh, the entries are holomorphic on any ball on which this succeeds. Each series has about
 * `bits`, so the entries may have fewer. */
bool shooting_matrix(acb_mat_t out, shooting *s, const mesh *route, const acb_t value, slong bits);

/* The integral over the mesh of the square of the solution with these unknowns. Every station is
 * ordinary, the equation has no right-hand side, and the balls are real. */
bool shooting_square(arb_t out, shooting *s, const mesh *route, const acb_t value,
                     acb_srcptr unknowns, slong bits);

#endif
