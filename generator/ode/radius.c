/* Finds the nearest singular point exactly. */
#include "ode/radius.h"

#include "ode/singular.h"

enum { COMPARISON_BITS = 128 };

static const number *squared_modulus(field *K, const number *z) {
    return number_mul(K, z, number_conj(K, z));
}

/* Balls come first, since products of algebraic numbers are dear. */
static bool is_smaller(field *K, const number *a, const number *b) {
    acb_ptr z = pool_acb(field_pool(K), 1);
    arb_ptr moduli = pool_arb(field_pool(K), 2);
    for (slong i = 0; i < 2; i++) {
        number_enclose(z, K, i == 0 ? a : b, COMPARISON_BITS);
        acb_abs(moduli + i, z, COMPARISON_BITS);
    }
    if (!arb_overlaps(moduli, moduli + 1)) {
        return arb_lt(moduli, moduli + 1);
    }
    return number_compare(K, squared_modulus(K, a), squared_modulus(K, b)) < 0;
}

static const number *modulus(field *K, const number *z) {
    if (number_is_real(K, z)) {
        return number_mul_si(K, z, number_sign(K, z));
    }
    return number_apply(K, FUNCTION_SQRT, squared_modulus(K, z));
}

static bool has_opposite(field *K, const obstacle *list, slong count, const number *t) {
    for (slong i = 0; i < count; i++) {
        if (number_same(K, list[i].distance, number_neg(K, t))) {
            return true;
        }
    }
    return false;
}

convergence radius_of(const local_operator *op) {
    field *K = op->ode->K;
    singular_list singular;
    if (field_status(K) != STATUS_OK) {
        return (convergence){0};
    }
    singular_points_around(&singular, op->ode, op->point);
    obstacle *nearest = POOL_NEW(field_pool(K), obstacle, singular.count + 1);
    obstacle *symbolic = nearest + 1;
    slong symbolic_count = 0;
    for (slong i = singular.count - 1; i >= 0 && field_status(K) == STATUS_OK; i--) {
        const number *x = singular.points[i].point;
        if (op->point == NULL && number_is_zero(K, x)) {
            continue;
        }
        const number *t = op->point != NULL ? number_sub(K, x, op->point) : number_inv(K, x);
        if (number_has_parameters(K, t)) {
            if (!has_opposite(K, symbolic, symbolic_count, t)) {
                symbolic[symbolic_count++] = (obstacle){x, t};
            }
        } else if (nearest->point == NULL || is_smaller(K, t, nearest->distance)) {
            *nearest = (obstacle){x, t};
        }
    }
    convergence out = {.known = singular.complete, .obstacles = symbolic, .count = symbolic_count};
    if (nearest->point != NULL) {
        nearest->distance = modulus(K, nearest->distance);
        out.obstacles = nearest;
        out.count++;
    }
    if (field_status(K) != STATUS_OK) {
        diag_forgive(field_log(K));
        return (convergence){0};
    }
    return out;
}
