/* Chooses among a closed form, convergent series and formal ones. */
#include "enclose/approach.h"

#include "enclose/gauge.h"
#include "enclose/reach.h"
#include "enclose/transport.h"
#include "frobenius/elementary.h"
#include "ode/singular.h"

enum {
    REGULAR_REACH_BITS = 16, /* a series about infinity is not summed nearer to 0 than 2^-this */
    EXACT_GROWTH = 4         /* series that all end are met where Q has about this size */
};

const char *approach_text(const approach *a) {
    const bool is_left = a->along.centre == NULL && a->along.direction < 0;
    return is_left
               ? pool_format(field_pool(a->eq->K), "%s = -infinity", a->eq->ode->written.variable)
               : problem_place_text(a->eq, spot_of(a->along.centre));
}

status approach_refuse(const approach *a, const char *cause) {
    diag *log = field_log(a->eq->K);
    diag_fail(log, STATUS_CANNOT, "the solution cannot be followed all the way to %s: %s",
              approach_text(a), cause);
    return diag_remedy(log, "end the domain short of that point");
}

/* Sets the clearance, and returns whether the singular points on the ray are all known. */
static bool find_clearance(approach *a) {
    field *K = a->eq->K;
    const number *range[2] = {NULL, NULL};
    range[a->along.direction < 0] = a->along.centre != NULL ? a->along.centre : number_si(K, 0);
    singular_list list = {0};
    const bool was_ok = field_ok(K);
    singular_points_between(&list, a->eq->ode, range[0], range[1]);
    arb_ptr t = pool_arb(field_pool(K), 1);
    mag_ptr least = pool_mag(field_pool(K), 1);
    for (slong i = 0; i < list.count; i++) {
        if (!number_equal(K, list.points[i].point, range[a->along.direction < 0])) {
            ray_locate(t, &a->along, spot_of(list.points[i].point), 64);
            arb_get_mag_lower(least, t);
            mag_mul_2exp_si(least, least, -1);
            reach_round(least);
            mag_min(a->clearance, a->clearance, least);
        }
    }
    return field_recover(K, was_ok) && list.complete;
}

static status open_irregular(approach *a, const formal_basis *formal,
                             const local_solution *pinned) {
    if (!formal->right_expands) {
        return approach_refuse(a, "the right-hand side has no expansion there in exponentials, "
                                  "powers and logs");
    }
    a->along.root = formal->ramification;
    a->irregular = POOL_NEW(field_pool(a->eq->K), irregular_point, 1);
    const bool may_end = find_clearance(a);
    if (irregular_open(a->irregular, a->eq, formal, pinned, may_end) == STATUS_OK &&
        !a->irregular->ends && a->eq->order > IRREGULAR_ORDER_LIMIT) {
        approach_refuse(a, pool_format(field_pool(a->eq->K),
                                       "the order is over the limit of %d for an irregular point",
                                       IRREGULAR_ORDER_LIMIT));
    }
    return field_status(a->eq->K);
}

static void open_regular(approach *a, frame at) {
    frame *own = POOL_NEW(field_pool(a->eq->K), frame, 1);
    *own = at;
    a->regular = own;
}

/* Whether the solution is a sum of series that end there, and is now the basis. */
static bool open_elementary(approach *a, const formal_basis *formal, const local_solution *y) {
    const local_solution *same =
        a->along.centre == NULL && y->weights != NULL ? elementary_solution(y, formal) : NULL;
    a->alone = same != NULL && open_irregular(a, formal, same) == STATUS_OK && a->irregular->ends;
    return a->alone;
}

static status open_basis(approach *a, const local_solution *y) {
    field *K = a->eq->K;
    const equation *ode = a->eq->ode;
    formal_basis *formal = POOL_NEW(field_pool(K), formal_basis, 1);
    local_operator op;
    if (operator_at(&op, ode, a->along.centre, a->along.direction) != STATUS_OK) {
        return field_status(K);
    }
    const bool is_regular = op.kind == POINT_ORDINARY || op.kind == POINT_REGULAR;
    if (ode->polynomials == NULL && !(is_regular && op.right_expands)) {
        return approach_refuse(a, is_regular
                                      ? "the right-hand side has no expansion there in powers "
                                        "and logs, and the coefficients are not rational"
                                      : "it is not shown to be a regular point, and the "
                                        "coefficients are not rational");
    }
    if (formal_at(formal, ode, a->along.centre, a->along.direction) != STATUS_OK) {
        return field_status(K);
    }
    if (formal_is_asymptotic(formal) || !formal->right_expands || a->along.centre != NULL) {
        return open_elementary(a, formal, y) ? STATUS_OK : open_irregular(a, formal, NULL);
    }
    open_regular(a, frame_singular(&formal->blocks->basis, false));
    return field_status(K);
}

bool approach_may_drift(const approach *a, slong i, slong j) {
    const bool is_absent =
        j < a->eq->order && a->known[j] != NULL && number_is_plainly_zero(a->known[j]);
    return a->irregular != NULL && !a->alone && !is_absent &&
           levinson_may_drift(a->irregular, i, j);
}

/* From the largest solution down, since only larger ones make a weight drift. */
static void take_known_weights(approach *a, const local_solution *y) {
    const slong order = a->eq->order;
    const known_weights *given =
        known_find(a->eq->K, y->known, a->along.centre, a->along.direction);
    if (given == NULL || given->direction != a->along.direction || a->alone) {
        return;
    }
    for (slong i = order - 1; i >= 0; i--) {
        bool is_fixed = true;
        for (slong j = i + 1; j <= order; j++) {
            is_fixed = is_fixed && !approach_may_drift(a, i, j);
        }
        a->known[i] = is_fixed ? given->weights[i] : NULL;
    }
}

approach *approach_open(problem *eq, const local_solution *y, closed_form *closed,
                        const number *centre, int direction) {
    field *K = eq->K;
    const local_operator *own = &y->basis.op;
    approach *a = POOL_NEW(field_pool(K), approach, 1);
    *a = (approach){.eq = eq,
                    .along = {K, centre, 1, direction},
                    .closed = closed,
                    .point = y->analytic ? own->point : NULL,
                    .known = POOL_NEW(field_pool(K), const number *, eq->order),
                    .clearance = pool_mag(field_pool(K), 1)};
    mag_inf(a->clearance);
    const bool is_own = direction == own->direction && (centre == NULL) == (own->point == NULL) &&
                        (centre == NULL || number_equal(K, centre, own->point));
    a->alone = a->pinned = closed != NULL || is_own;
    if (closed != NULL) {
        if (!closed->polynomial && direction != closed->direction) {
            approach_refuse(a, "its branch point lies on the way");
        }
    } else if (!is_own) {
        open_basis(a, y);
    } else if (y->formal != NULL) {
        open_irregular(a, y->formal, y);
    } else {
        open_regular(a, frame_pinned(y));
    }
    if (field_ok(K)) {
        take_known_weights(a, y);
    }
    return field_ok(K) ? a : NULL;
}

static void find_reach(mag_t out, approach *a, slong bits) {
    mag_ptr bounds = pool_mag(field_pool(a->eq->K), 2);
    if (a->closed != NULL) {
        closed_form_far_reach(out, a->closed);
        reach_round(out);
    } else if (a->regular != NULL) {
        mag_one(bounds);
        mag_mul_2exp_si(bounds + 1, bounds, REGULAR_REACH_BITS);
        reach_step(out, a->eq, a->regular, bounds, bounds + 1);
    } else if (a->irregular->ends) {
        mag_inf(out);
    } else {
        levinson_reach(out, a->irregular, &a->along, bits);
    }
    mag_min(out, out, a->clearance);
}

mag_srcptr approach_reach(approach *a, slong bits) {
    bits = a->irregular != NULL ? FLINT_MAX(bits, 1) : 1;
    for (slong i = 0; i < a->reach_count; i++) {
        if (a->reaches[i].bits == bits) {
            return a->reaches[i].radius;
        }
    }
    pool *memory = field_pool(a->eq->K);
    mag_ptr radius = pool_mag(memory, 1);
    find_reach(radius, a, bits);
    if (field_ok(a->eq->K)) {
        *POOL_APPEND(memory, a->reaches, a->reach_count) = (known_reach){bits, radius};
    }
    return radius;
}

/* An upper bound on the t of `point`; infinite if that is not on the ray. */
static void locate_point(mag_t out, const approach *a) {
    arb_t t;
    arb_init(t);
    if (a->point != NULL) {
        ray_locate(t, &a->along, spot_of(a->point), 64);
    }
    arb_is_finite(t) && arb_is_positive(t) ? arb_get_mag(out, t) : mag_inf(out);
    arb_clear(t);
}

/* The least radius at which no term of any Q is above EXACT_GROWTH. */
static void natural_radius(mag_t out, const approach *a) {
    const irregular_point *at = a->irregular;
    pool scratch;
    pool_init(&scratch);
    mag_ptr size = pool_mag(&scratch, 1);
    acb_ptr c = pool_acb(&scratch, 1);
    mag_zero(out);
    for (const irregular_block *block = at->blocks; block < at->blocks + at->block_count; block++) {
        for (slong d = 1; d <= block->degree; d++) {
            ball_of_number(c, a->eq->K, block->Q.c[d], 64);
            acb_get_mag_lower(size, c);
            mag_div_ui(size, size, EXACT_GROWTH);
            mag_root(size, size, (ulong)d);
            mag_max(out, out, size);
        }
    }
    mag_is_zero(out) ? mag_one(out) : mag_pow_ui(out, out, (ulong)at->root);
    reach_round(out);
    pool_clear(&scratch);
}

status approach_anchor(mag_t out, approach *a, slong bits) {
    mag_t other;
    mag_init(other);
    mag_set(out, approach_reach(a, bits));
    if (a->irregular != NULL && a->irregular->ends) {
        natural_radius(other, a);
        mag_min(out, out, other);
    } else if (!mag_is_finite(out)) {
        mag_one(out);
    }
    locate_point(other, a);
    mag_min(out, out, other);
    mag_clear(other);
    if (mag_is_zero(out)) {
        approach_refuse(a, "its series there cannot be bounded within the limits on their terms");
    }
    return field_status(a->eq->K);
}

spot approach_spot(pool *memory, const approach *a, const mag_t radius) {
    mag_ptr t = pool_mag(memory, 1);
    locate_point(t, a);
    return mag_cmp(t, radius) <= 0 ? spot_of(a->point) : ray_spot(memory, &a->along, radius);
}

static void closed_basis(ray_basis *out, pool *memory, approach *a, const basis_request *wanted) {
    out->sums = POOL_NEW(memory, factored_sum, wanted->depth + 1);
    for (slong d = 0; d <= wanted->depth && field_ok(a->eq->K); d++) {
        const germ sum = closed_form_at_infinity(memory, a->closed, a->along.direction, d,
                                                 out->radius, wanted->bits + TRANSPORT_SPARE_BITS);
        out->sums[d] = factored_of_germ(memory, sum);
    }
}

static void regular_basis(ray_basis *out, pool *memory, approach *a, const basis_request *wanted) {
    const slong columns = a->regular->count + 1;
    const slong bits = wanted->bits + TRANSPORT_SPARE_BITS;
    germ *germs = POOL_NEW(memory, germ, columns);
    out->count = columns - 1;
    out->sums = POOL_NEW(memory, factored_sum, (wanted->depth + 1) * columns);
    frame_columns_with_margin(germs, memory, a->eq, a->regular, out->radius, bits, wanted->depth);
    for (slong i = 0; i < (wanted->depth + 1) * columns && field_ok(a->eq->K); i++) {
        germ *column = &germs[i % columns];
        if (i >= columns) {
            *column = germ_derivative(memory, a->eq->K, *column, bits + TRANSPORT_SPARE_BITS);
        }
        out->sums[i] = factored_of_germ(memory, *column);
    }
}

static bool irregular_basis(ray_basis *out, pool *memory, approach *a,
                            const basis_request *wanted) {
    if (levinson_basis(out, memory, a->irregular, &a->along, wanted) < 0) {
        return false;
    }
    const factored_sum *row = out->sums + wanted->derivative * (out->count + 1);
    bool has_terms = true;
    for (const factored_sum *sum = row; sum <= row + out->count; sum++) {
        for (slong i = 0; i < sum->count; i++) {
            has_terms = has_terms && sum->members[i].known > 0;
        }
    }
    return has_terms;
}

status approach_basis(ray_basis *out, pool *memory, approach *a, const basis_request *wanted) {
    mag_ptr radius = pool_mag(memory, 1);
    mag_set(radius, wanted->radius);
    *out = (ray_basis){.radius = radius};
    mag_srcptr most = a->irregular != NULL ? a->clearance : approach_reach(a, wanted->bits);
    bool fine = mag_cmp(radius, most) <= 0;
    if (fine && a->irregular != NULL) {
        fine = irregular_basis(out, memory, a, wanted);
    } else if (fine) {
        (a->closed != NULL ? closed_basis : regular_basis)(out, memory, a, wanted);
    }
    return fine ? field_status(a->eq->K)
                : approach_refuse(a, "its series there cannot be bounded from so far away");
}
