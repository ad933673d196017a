/* Lays the path of a solution that has no terms, and puts the basis at its start. */
#include "enclose/transfer.h"

#include "enclose/continuation.h"
#include "enclose/coordinates.h"

struct transfer {
    local_solution blank;
    continuation *y;
    const number *const *known;
    const formal_basis *to;
    int end; /* of the domain, at which an asymptotic `to` is */
};

transfer *transfer_open(const local_basis *from, const number *const *known, bool is_analytic,
                        const formal_basis *to) {
    field *K = from->op.ode->K;
    transfer *way = POOL_NEW(field_pool(K), transfer, 1);
    *way = (transfer){.blank = {.basis = *from, .analytic = is_analytic},
                      .known = known,
                      .to = to,
                      .end = (to->op.point == NULL) == (to->op.direction > 0)};
    const number *ends[2] = {to->op.point, to->op.point};
    if (formal_is_asymptotic(to)) {
        ends[1 - way->end] = from->op.point;
    }
    way->y = continuation_of(enclosure_open(K, &way->blank, ends));
    return way;
}

static status prepare(transfer *way) {
    continuation *y = way->y;
    if (y->start == NULL && continuation_prepare(y) == STATUS_OK) {
        y->start->at = frame_knowing(&way->blank.basis, way->known, way->blank.analytic);
    }
    enclosure_renew_budget(&y->base);
    return continuation_require_domain(y);
}

/* By how many bits the columns differ in size, at most. */
static slong spread_of(pool *scratch, const acb_mat_t far) {
    mag_ptr size = pool_mag(scratch, 4), column = size + 1, least = size + 2, most = size + 3;
    mag_inf(least);
    for (slong j = 0; j < acb_mat_nrows(far); j++) {
        mag_zero(column);
        for (slong k = 0; k < acb_mat_nrows(far); k++) {
            acb_get_mag(size, acb_mat_entry(far, k, j));
            mag_max(column, column, size);
        }
        mag_min(least, least, column);
        mag_max(most, most, column);
    }
    return ball_bits_below(least, most);
}

/* Encloses the asymptotic basis, and returns the x at which it did. That is past the start. */
static spot far_matrix(acb_mat_t far, pool *scratch, approach *a, slong bits) {
    const slong order = a->eq->order;
    mag_ptr radius = pool_mag(scratch, 1);
    ray_basis basis;
    if (approach_anchor(radius, a, bits) != STATUS_OK) {
        return (spot){0};
    }
    mag_mul_ui_lower(radius, radius, 15);
    mag_mul_2exp_si(radius, radius, -4);
    const spot x = ray_spot(scratch, &a->along, radius);
    approach_basis(&basis, scratch, a, &(basis_request){radius, bits, 0, order - 1});
    for (slong k = 0; k < order && field_ok(a->eq->K); k++) {
        for (slong j = 0; j <= order; j++) {
            acb_ptr entry = acb_mat_entry(far, k, j);
            factored_value(entry, NULL, &a->along, basis.sums[k * (order + 1) + j], x,
                           bits + GUARD_BITS);
            ball_divide_by_factorial(entry, k, bits + GUARD_BITS);
        }
    }
    return x;
}

slong transfer_matrices(acb_mat_t near, acb_mat_t far, transfer *way, slong bits) {
    continuation *y = way->y;
    if (prepare(way) != STATUS_OK) {
        return bits;
    }
    pool scratch;
    pool_init(&scratch);
    spot x = spot_of(way->to->op.point);
    acb_mat_one(far);
    approach *a = formal_is_asymptotic(way->to) ? continuation_require_approach(y, way->end) : NULL;
    if (a != NULL) {
        x = far_matrix(far, &scratch, a, bits);
        bits += spread_of(&scratch, far);
    }
    if (field_ok(y->K) && bits > ENCLOSE_PRECISION_LIMIT) {
        problem_refuse_length(&y->eq, x);
    }
    path_node *last = field_ok(y->K) ? continuation_node_on_path(pool_arb(&scratch, 1), y, x,
                                                                 pool_mag(&scratch, 1), 64)
                                     : NULL;
    if (last != NULL) {
        coordinates_transfer(near, last, x, bits);
    }
    pool_clear(&scratch);
    return bits;
}
