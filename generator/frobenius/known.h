/* What is known exactly of a solution away from the point at which it is pinned down. Balls cannot
 * show that a value is 0, or that a log or a growing term is absent; these weights say so. */
#ifndef FROBGEN_FROBENIUS_KNOWN_H
#define FROBGEN_FROBENIUS_KNOWN_H

#include "frobenius/basis.h"

/* The weights on the monomials of formal_at(equation, point, direction), or of operator_in_root
 * where only that has a basis. Whoever states them vouches for them.
 *
 * At a singular point, `direction` faces the solution's own point, unless every solution is
 * analytic there. At an irregular one, a weight depends on the choice of true solutions unless all
 * the exponentially larger ones are absent, or have series that end; any other is ignored. */
typedef struct {
    const number *point; /* real, or NULL for infinity */
    int direction;
    const number *const *weights; /* as many as the equation's order; NULL where it is not known */
} known_weights;

typedef struct {
    const known_weights *places;
    slong count;
} known_list;

/* The entry for this point, from either side of a finite one; or NULL. `direction` tells the two
 * infinities apart. */
const known_weights *known_find(field *K, known_list known, const number *point, int direction);

/* The weights of a solution that is analytic at the basis's point, as seen from the other side. */
const number *const *known_turned(const local_basis *basis, const number *const *weights);

/* Whether every solution with these weights is analytic all round the basis's point. */
bool known_is_analytic(const local_basis *basis, const number *const *weights);

#endif
