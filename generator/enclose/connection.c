/* Matches a basis with the solution's derivatives at one x. */
#include "enclose/connection.h"

#include "enclose/ball_matrix.h"
#include "enclose/continuation.h"

enum {
    MATCH_GUARD_BITS = 24,
    MATCH_SPARE_BITS = 64 /* of precision */
};

/* The most accurate match so far. */
struct connection {
    pool *memory;
    ray_basis basis;
    acb_ptr weights;
    slong bits;
};

static connection *links_of(approach *a) {
    if (a->links == NULL) {
        pool *memory = field_pool(a->eq->K);
        a->links = POOL_NEW(memory, connection, 1);
        a->links->memory = pool_child(memory);
    }
    return a->links;
}

/* Row k holds derivative k of each column at x. */
static acb_mat_struct *basis_values(pool *memory, const approach *a, const ray_basis *basis, spot x,
                                    slong prec) {
    acb_mat_struct *values = ball_matrix(memory, basis->count, basis->count + 1);
    for (slong k = 0; k < basis->count; k++) {
        for (slong j = 0; j <= basis->count; j++) {
            factored_value(acb_mat_entry(values, k, j), NULL, &a->along,
                           basis->sums[k * (basis->count + 1) + j], x, prec);
        }
    }
    return values;
}

/* Solves A*w = right, where A is all but the last column of `values`. It is found as a correction
 * to an approximate w, so that a wide column costs only as much as its own share in the sum. */
static void solve_weights(acb_ptr out, pool *scratch, const acb_mat_t values, acb_srcptr right,
                          slong prec) {
    const slong n = acb_mat_nrows(values);
    acb_mat_struct *A = ball_matrix(scratch, n, n);
    acb_mat_struct *middle = ball_matrix(scratch, n, n);
    acb_mat_struct *b = ball_matrix(scratch, n, 1);
    acb_mat_struct *guess = ball_matrix(scratch, n, 1);
    acb_mat_struct *change = ball_matrix(scratch, n, 1);
    for (slong k = 0; k < n; k++) {
        _acb_vec_set(acb_mat_entry(A, k, 0), acb_mat_entry(values, k, 0), n);
        acb_set(acb_mat_entry(b, k, 0), right + k);
    }
    acb_mat_get_mid(middle, A);
    bool solved = acb_mat_solve_lu(guess, middle, b, prec);
    acb_mat_get_mid(guess, guess);
    acb_mat_mul_classical(change, A, guess, prec);
    acb_mat_sub(b, b, change, prec);
    solved = solved && acb_mat_solve_lu(change, A, b, prec);
    for (slong k = 0; k < n; k++) {
        solved ? acb_add(out + k, acb_mat_entry(guess, k, 0), acb_mat_entry(change, k, 0), prec)
               : acb_indeterminate(out + k);
    }
}

/* The weights, and a last entry of 1. */
static acb_ptr match(pool *memory, continuation *y, const approach *a, const ray_basis *basis,
                     slong bits) {
    const slong order = basis->count;
    const slong prec = bits + MATCH_SPARE_BITS;
    acb_ptr weights = pool_acb(memory, order + 1);
    acb_one(weights + order);
    pool scratch;
    pool_init(&scratch);
    acb_ptr right = pool_acb(&scratch, order);
    const spot x = approach_spot(&scratch, a, basis->radius);
    mag_srcptr least_norm = y->eq.least_norm;
    y->eq.least_norm = NULL;
    if (continuation_follow(right, y, x, bits + MATCH_GUARD_BITS) == STATUS_OK) {
        const acb_mat_struct *values = basis_values(&scratch, a, basis, x, prec);
        for (slong k = 0; k < order; k++) {
            if (!y->solution->is_complex) {
                germ_require_real(y->K, right + k);
            }
            acb_sub(right + k, right + k, acb_mat_entry(values, k, order), prec);
        }
        solve_weights(weights, &scratch, values, right, prec);
    }
    for (slong i = 0; i < order; i++) {
        if (a->known[i] != NULL) {
            ball_of_number(weights + i, y->K, a->known[i], prec);
        }
    }
    y->eq.least_norm = least_norm;
    pool_clear(&scratch);
    return weights;
}

/* A match with at least these bits, as far out as that takes. */
static const connection *match_far(continuation *y, approach *a, slong bits) {
    connection *far = links_of(a);
    if (far->bits < bits) {
        pool_clear(far->memory);
        mag_ptr radius = pool_mag(far->memory, 1);
        const basis_request wanted = {radius, bits + MATCH_GUARD_BITS, 0, y->eq.order - 1};
        if (approach_anchor(radius, a, wanted.bits) == STATUS_OK &&
            approach_basis(&far->basis, far->memory, a, &wanted) == STATUS_OK) {
            far->weights = match(far->memory, y, a, &far->basis, wanted.bits);
        }
        far->bits = field_ok(y->K) ? bits : 0;
    }
    return far;
}

/* Whether bases of other radii or lengths may be other functions. */
static bool may_drift(const approach *a) {
    const slong order = a->eq->order;
    bool may = false;
    for (slong i = 0; i < order * (order + 1); i++) {
        may = may || approach_may_drift(a, i % order, i / order);
    }
    return may;
}

/* Row j holds the weights of column j of `near` in the far basis. */
static acb_mat_struct *change_of_basis(pool *scratch, const approach *a, const ray_basis *near,
                                       const connection *far) {
    const slong order = near->count;
    const slong prec = far->bits + MATCH_SPARE_BITS;
    const bool is_inside = mag_cmp(far->basis.radius, near->radius) <= 0;
    const spot x = approach_spot(scratch, a, is_inside ? far->basis.radius : near->radius);
    const acb_mat_struct *old = basis_values(scratch, a, &far->basis, x, prec);
    const acb_mat_struct *values = basis_values(scratch, a, near, x, prec);
    acb_mat_struct *change = ball_matrix(scratch, order + 1, order);
    acb_ptr right = pool_acb(scratch, order);
    for (slong j = 0; j <= order; j++) {
        for (slong k = 0; k < order; k++) {
            acb_set(right + k, acb_mat_entry(values, k, j));
            if (j == order) {
                acb_sub(right + k, right + k, acb_mat_entry(old, k, j), prec);
            }
        }
        solve_weights(acb_mat_entry(change, j, 0), scratch, old, right, prec);
    }
    return change;
}

/* The far match gives each weight, less what the dominant columns carry of its column. The near
 * match gives it too, and the narrower ball is kept. */
static acb_ptr match_near(pool *scratch, continuation *y, const approach *a, const ray_basis *near,
                          const connection *far, slong bits) {
    const slong order = near->count;
    acb_ptr weights = match(scratch, y, a, near, 2 * bits);
    const acb_mat_struct *change = change_of_basis(scratch, a, near, far);
    acb_ptr other = pool_acb(scratch, 1);
    mag_ptr spreads = pool_mag(scratch, 2);
    for (slong i = order - 1; i >= 0; i--) {
        acb_set(other, far->weights + i);
        for (slong j = i + 1; j <= order; j++) {
            if (approach_may_drift(a, i, j)) {
                acb_submul(other, acb_mat_entry(change, j, i), weights + j,
                           far->bits + MATCH_SPARE_BITS);
            }
        }
        ball_spread(spreads, other);
        ball_spread(spreads + 1, weights + i);
        if (acb_is_finite(other) && mag_cmp(spreads, spreads + 1) < 0) {
            acb_swap(weights + i, other);
        }
    }
    return weights;
}

/* Whether a weight is as accurate as its series, or cannot be more so: it takes up a part of the
 * error of a dominant column that is there. */
static bool is_resolved(const approach *a, acb_srcptr weights, slong i, slong bits) {
    bool resolved = acb_rel_accuracy_bits(weights + i) >= bits;
    for (slong j = i + 1; j <= a->eq->order && a->irregular != NULL; j++) {
        resolved =
            resolved || (levinson_may_drift(a->irregular, i, j) && !acb_contains_zero(weights + j));
    }
    return resolved;
}

/* By how many bits the errors of the other weights are below the solution, at the radius. */
static slong unresolved_bits(pool *scratch, const approach *a, const ray_basis *basis,
                             acb_srcptr weights, slong bits) {
    const spot x = ray_spot(scratch, &a->along, basis->radius);
    acb_ptr value = pool_acb(scratch, 1);
    mag_ptr size = pool_mag(scratch, 4);
    mag_ptr error = size + 1;
    mag_ptr column = size + 2;
    mag_ptr weight = size + 3;
    for (slong j = 0; j <= basis->count; j++) {
        factored_value(value, column, &a->along, basis->sums[j], x, bits);
        acb_get_mag_lower(weight, weights + j);
        mag_addmul(size, column, weight);
        if (j < basis->count && !is_resolved(a, weights, j, bits)) {
            acb_get_mag(column, value);
            ball_spread(weight, weights + j);
            mag_addmul(error, column, weight);
        }
    }
    return ball_bits_below(error, size);
}

/* Most weights are far from 0, and need few bits. One that is exponentially larger than the
 * solution gains about as many again from the way out, so the second try has over half. */
static acb_srcptr find_weights(pool *scratch, continuation *y, approach *a, const ray_basis *basis,
                               slong bits, slong weight_bits) {
    if (a->alone) {
        acb_ptr one = pool_acb(scratch, 1);
        acb_one(one);
        return one;
    }
    const slong tries[] = {FLINT_MIN(2 * bits, weight_bits), weight_bits * 9 / 16, weight_bits};
    const slong enough = FLINT_MAX(bits, weight_bits / 8);
    acb_srcptr weights = NULL;
    for (size_t i = 0; i < sizeof tries / sizeof *tries; i++) {
        const connection *far = match_far(y, a, tries[i]);
        if (!field_ok(y->K)) {
            return NULL;
        }
        weights = may_drift(a) ? match_near(scratch, y, a, basis, far, bits) : far->weights;
        if (far->bits >= weight_bits ||
            unresolved_bits(scratch, a, basis, weights, enough) >= weight_bits) {
            break;
        }
    }
    for (slong i = 0; i < basis->count; i++) {
        if (!acb_is_finite(weights + i)) {
            approach_refuse(a, "the solutions there are too much alike to be told apart");
        }
    }
    return weights;
}

const factored_sum *connection_expand(pool *memory, continuation *y, approach *a,
                                      const basis_request *wanted, slong weight_bits) {
    pool scratch;
    pool_init(&scratch);
    basis_request own = *wanted;
    own.bits += a->alone ? 4 : 8;
    weight_bits = FLINT_MAX(weight_bits, own.bits);
    if (may_drift(a)) { /* a match at a small radius would take a long path */
        mag_ptr radius = pool_mag(&scratch, 1);
        approach_anchor(radius, a, own.bits + 4 * own.derivative);
        mag_max(radius, radius, wanted->radius);
        own.radius = radius;
        own.depth = FLINT_MAX(own.depth, y->eq.order - 1);
    }
    ray_basis basis;
    acb_srcptr weights = field_ok(y->K) && approach_basis(&basis, &scratch, a, &own) == STATUS_OK
                             ? find_weights(&scratch, y, a, &basis, own.bits, weight_bits)
                             : NULL;
    factored_sum *sums = POOL_NEW(memory, factored_sum, wanted->depth + 1);
    for (slong d = 0; d <= wanted->depth && weights != NULL; d++) {
        sums[d] = factored_combine(memory, basis.sums + d * (basis.count + 1), weights,
                                   basis.count + 1, weight_bits + MATCH_SPARE_BITS);
    }
    pool_clear(&scratch);
    return field_ok(y->K) ? sums : NULL;
}
