/* The solutions at an ordinary or regular singular point. For each root r of the indicial
 * polynomial Q_0 and each k below its multiplicity, t^r*log(t)^k is a *distinguished monomial*, and
 * a solution is fixed by its coefficients on those: its *weights*. A solution is a sum of series,
 * one for each class of exponents that differ by integers. */
#ifndef FROBGEN_FROBENIUS_BASIS_H
#define FROBGEN_FROBENIUS_BASIS_H

#include "ode/operator.h"

enum { BASIS_GAP_LIMIT = 1000000000 };

/* Whether a - b is an integer; if so it is stored in `out`. One above the limit is a failure. */
bool basis_gap(slong *out, field *K, const number *a, const number *b);

typedef struct {
    const number *exponent;
    slong log_power;
    slong multiplicity; /* of the exponent */
    slong class_index;
    slong offset; /* the exponent less the lowest of its class */
} monomial;

typedef struct {
    local_operator op;
    poly indicial; /* monic */
    /* At an ordinary point they are 1, t, t^2, ...; elsewhere the exponents fall by number_order,
     * and the powers of the log rise. */
    const monomial *monomials;
    slong count; /* the degree of Q_0: the order, except in a block of formal.h */
    slong class_count;
} local_basis;

/* Fails with STATUS_CANNOT at an irregular point, for which there is formal.h: it says why, and
 * names a point that would do. */
status basis_at(local_basis *out, const equation *ode, const number *point, int direction);
/* The same from an operator; one from operator_without may be irregular. */
status basis_of(local_basis *out, const local_operator *op);
/* Records that the right-hand side does not expand at the operator's point. */
status basis_refuse_right_side(const local_operator *op);

/* A root of Q_0 at exponent + offset, where the recurrence leaves coefficients free. */
typedef struct {
    slong offset;
    slong multiplicity;
    const number *const *weights; /* those of log(t)^0 to log(t)^(multiplicity - 1) */
} resonance;

/* A term of the right-hand side, whose exponent is exponent + offset. */
typedef struct {
    slong offset;
    const forcing_term *term;
} recipe_source;

/* What fixes one series  t^exponent * sum of c[k][n]*t^n*log(t)^k.  Some c[k][0] is not zero. */
typedef struct {
    const local_operator *op;
    const number *exponent;
    const resonance *resonances; /* by rising offset */
    slong resonance_count;
    slong last_resonance; /* the last one's offset, or -1: past it Q_0(exponent + n) is not zero */
    const recipe_source *sources;
    slong source_count;
} recipe;

/* The solution of the homogeneous equation with weight 1 on this monomial and 0 on the others. A
 * recipe points into `basis`, which must outlast it. */
recipe basis_recipe(const local_basis *basis, slong index);

/* The series that add up to the solution with these weights, one for each monomial, or all 0 when
 * `weights` is NULL; with `forced`, of the equation with its right-hand side. Returns their count,
 * which is 0 for the zero solution. It fails on a right-hand side that does not expand. */
slong basis_recipes(const recipe **out, const local_basis *basis, const number *const *weights,
                    bool forced);

#endif
