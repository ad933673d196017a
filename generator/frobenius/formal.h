/* The formal solutions at any point of an equation with rational coefficients, for small t > 0:
 *
 *     exp(Q(1/s)) * s^exponent * sum of c[k][n]*s^n*log(s)^k,    s = t^(1/ramification).
 *
 * Those with the same Q make a *block*. With y = exp(Q)*w, a block's operator is that of w, in s
 * and theta = s*d/ds, and its series are those of basis.h and series.h. So exponents count powers
 * of s, and logs are logs of s. docs/proof/formal.md describes the method.
 *
 *     basis_recipe(&block->basis, i)                        a solution of the homogeneous equation
 *     basis_recipes(&parts, &block->basis, NULL, true)      the block's share of a particular one
 */
#ifndef FROBGEN_FROBENIUS_FORMAL_H
#define FROBGEN_FROBENIUS_FORMAL_H

#include "frobenius/basis.h"

typedef struct {
    /* In basis.op, `exponential` is Q, `root` the ramification, `p` the polynomials in s, and
     * `right` the terms of the right-hand side that have this Q, without exp(Q). Its kind is
     * POINT_IRREGULAR when the series may diverge. basis.count, the degree of Q_0, is 0 in a block
     * that only the right-hand side brings. */
    local_basis basis;
    slong first; /* the sum of basis.count over the earlier blocks */
} formal_block;

typedef struct {
    local_operator op; /* from operator_at */
    /* Rising by exponential_order, so the smallest comes first. Their monomials are as many as the
     * equation's order; a solution's weight on monomial i of a block has the index first + i. */
    const formal_block *blocks;
    slong block_count;
    slong ramification; /* the least common multiple of the blocks' */
    /* The blocks hold all of the right-hand side. If not, they hold none of it, and formal_recipes
     * fails when it is asked for. */
    bool right_expands;
} formal_basis;

/* `point` is NULL for infinity. Parameters are generic. At an ordinary or regular point whose
 * right-hand side has no exponential part, the one block is what basis_at gives, and only there
 * may the coefficients be other than rational. Fails with STATUS_CANNOT otherwise, or past a limit.
 */
status formal_at(formal_basis *out, const equation *ode, const number *point, int direction);

/* Whether some series may diverge: the point is irregular, or the right-hand side has an
 * exponential part. */
bool formal_is_asymptotic(const formal_basis *formal);

/* An edge of slope k = rise/run > 0 gives `run` solutions. Their Q starts with -z/k*t^-k, for the
 * roots z of the polynomial. */
typedef struct {
    slong rise;
    slong run;
    poly polynomial;
} newton_edge;

typedef struct {
    slong level_length; /* of the edge of slope 0, whose solutions have Q = 0 */
    newton_edge *edges; /* by rising slope */
    slong edge_count;
} newton_polygon;

/* The equation has rational coefficients. */
newton_polygon formal_polygon(const formal_basis *formal);

/* A tree in x as a sum of trees in t times exponentials. Unless `formal` is asymptotic, none is
 * taken out. */
exponential_form formal_split(const formal_basis *formal, const expr *e);

/* The block with this exponential part, or NULL. */
const formal_block *formal_block_of(const formal_basis *formal, exponential_part part);

/* The monomial with this index, and its block. */
const monomial *formal_monomial(const formal_basis *formal, slong index);
const formal_block *formal_block_holding(const formal_basis *formal, slong index);

/* The index of the monomial that is the complex conjugate of the one with this index: itself if it
 * is real, and -1 if there is none. It is exact, and fails as number_conj does. */
slong formal_conjugate(const formal_basis *formal, slong index);

/* As basis_recipes, over all blocks in their order. Each recipe's operator is its block's. */
slong formal_recipes(const recipe **out, const formal_basis *formal, const number *const *weights,
                     bool forced);

#endif
