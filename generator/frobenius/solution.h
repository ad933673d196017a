/* One solution, pinned down at a point by initial values, by how its expansion starts, or by its
 * weights. */
#ifndef FROBGEN_FROBENIUS_SOLUTION_H
#define FROBGEN_FROBENIUS_SOLUTION_H

#include "frobenius/formal.h"
#include "frobenius/known.h"
#include "frobenius/leading.h"
#include "frobenius/series.h"

typedef struct {
    const number *point; /* real, or NULL for infinity */
    /* The domain: real and rising, with NULL for an infinite end. An end that stands for `point` is
     * given as `point` itself. */
    const number *ends[2];

    /* Exactly one of these three is not NULL. */
    const number *const *initial; /* y, y', ... at the point */
    const expr *leading;          /* in the equation's variable, from parse_expansion */
    /* On the monomials of formal_at(equation, point, direction). At an irregular point, whoever
     * gives them vouches that they fix the solution, as `formal` below requires. */
    const number *const *weights;
    known_list known; /* with any of the three */
    slong initial_count;
    leading_context leading_context;
    int direction; /* only with `weights` */
    /* Parameters stay free, and the solution is the generic one. Otherwise they are refused. */
    bool keeps_parameters;
    /* With no `point`: it is "-infinity". Otherwise an irregular infinity is +infinity, and a
     * regular one is on the side of the domain. */
    bool at_minus_infinity;
    bool is_complex;          /* the equation and the solution need not be real */
    const char *complex_type; /* what to suggest for a real one that is not; or NULL */

    /* For messages. */
    place equation_place;
    place point_place;
    place start_place; /* of `initial` or `leading` */
    place domain_place;
} conditions;

typedef struct local_solution local_solution;
struct local_solution {
    /* basis.op holds the equation, the point and the direction. That is -1 when the domain lies to
     * the left of a point where the solution is not analytic, or, at infinity, to the left of 0. */
    local_basis basis;
    /* NULL unless the solution is pinned by an asymptotic expansion (formal_is_asymptotic). Then
     * `basis` has only its `op`, which is formal->op; the weights are on the monomials of `formal`;
     * the parts are from formal_recipes, and may diverge; and the solution is not `analytic`, does
     * not `end`, and has no symmetry. It is the only solution with that expansion on that side: no
     * solution of the homogeneous equation is exponentially smaller than its largest part. So
     * only the smallest blocks with monomials have weights; the right-hand side may add smaller
     * parts still. */
    const formal_basis *formal;
    const number *const *weights; /* one for each of basis.monomials */
    known_list known;             /* at other places */

    /* The solution is their sum; there is at least one. In a real solution, those with complex
     * exponents come in conjugate pairs. series_terms gives their exact coefficients. */
    const recipe *parts;
    const slong *finite_lengths; /* series_finite_length of each */
    slong part_count;

    bool is_complex; /* it was not required to be real, although it may be */
    bool lacks[2];   /* the real or the imaginary part of a complex one is shown exactly to be 0 */
    bool ends;       /* every part does */
    bool analytic;   /* in t, all round the point */
    parity symmetry; /* about x = 0, where that is shown exactly */
};

/* NULL after a failure. `ode` must outlast the solution. */
const local_solution *solution_pin(const equation *ode, const conditions *given);

/* A copy that also knows these weights, in place of any at that point. */
const local_solution *solution_knowing(const local_solution *y, known_weights more);

/* The distinguished monomials whose weight is 0 and that are not exponentially larger than the
 * solution, as a clause; or NULL when there is none. */
const char *solution_zero_weights_text(const local_solution *y);

/* One line each, for the banner: "1/3, -1/3", and "n*(3*n + 2)*c[n] = -3*c[n - 2], where ...". */
const char *solution_roots_text(const local_solution *y);
const char *solution_recurrence_text(const local_solution *y);

#endif
