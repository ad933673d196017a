/* Looks known weights up, and says what follows from them. */
#include "frobenius/known.h"

#include "frobenius/series.h"

const known_weights *known_find(field *K, known_list known, const number *point, int direction) {
    for (slong i = 0; i < known.count; i++) {
        const known_weights *own = &known.places[i];
        if (point == NULL ? own->point == NULL && own->direction == direction
                          : own->point != NULL && number_equal(K, own->point, point)) {
            return own;
        }
    }
    return NULL;
}

const number *const *known_turned(const local_basis *basis, const number *const *weights) {
    field *K = basis->op.ode->K;
    fmpz *power = pool_fmpz(field_pool(K), 1);
    const number **turned = number_vector(K, basis->count);
    for (slong i = 0; i < basis->count; i++) {
        const bool odd =
            number_is_integer(power, K, basis->monomials[i].exponent) && fmpz_is_odd(power);
        turned[i] = odd && weights[i] != NULL ? number_neg(K, weights[i]) : weights[i];
    }
    return turned;
}

bool known_is_analytic(const local_basis *basis, const number *const *weights) {
    const local_operator *op = &basis->op;
    bool is_analytic =
        op->point != NULL && op->root == 1 && op->right_expands && operator_is_single_valued(op);
    const number **fixed = number_vector(op->ode->K, basis->count);
    for (slong i = 0; i < basis->count && is_analytic; i++) {
        if (weights[i] != NULL) {
            fixed[i] = weights[i];
        } else {
            const recipe how = basis_recipe(basis, i);
            is_analytic = series_are_analytic(&how, 1);
        }
    }
    const recipe *parts = NULL;
    const slong count = is_analytic ? basis_recipes(&parts, basis, fixed, true) : 0;
    return is_analytic && series_are_analytic(parts, count);
}
