/* Finds the exponents and the recurrence, and bounds the recurrence's multipliers far out. */
#include "plan/family/end/basis.h"

enum {
    EXPONENT_GAP_LIMIT = 64,
    SPARE_TERMS = 12,
    CUT_NUMERATOR = 69553, /* over 2^CUT_BITS */
    CUT_BITS = 17,
    RADIUS_TRIES = 120,
    MOST_GROWTH_BITS = 18
};

bound regular_basis_cut(void) {
    return bound_scale(bound_si(CUT_NUMERATOR), -CUT_BITS);
}

/* Tighter than lower_range, from the cells of the ranges. */
static interval range_by_cells(const request *wanted, const number *value) {
    algebra *code = algebra_new(field_pool(wanted->K), wanted, 0);
    const step_id id = lower_number(code, value);
    interval **cells = NULL;
    const slong count = box_cells(&cells, code, box_declared(code));
    interval range = box_range(code, id, cells[0]);
    for (slong i = 1; i < count; i++) {
        range = interval_hull(range, box_range(code, id, cells[i]));
    }
    return range;
}

static void verify(const regular_basis *basis, const number *value, const char *role) {
    field *K = basis->wanted->K;
    const flaw found = field_ok(K) ? lower_verify(basis->wanted, value) : (flaw){0};
    if (found.hit.found) {
        box_report_limit(basis->wanted, found.hit, found.reason);
        diag_fail(field_log(K), STATUS_CANNOT,
                  "%s at the singular point %s is not real and finite at %s, where %s", role,
                  number_text(K, basis->generic->op.point), found.hit.where, found.reason);
        diag_remedy(field_log(K),
                    "keep the ranges away from there, or the domain away from that end");
    }
}

static void find_recurrence(regular_basis *basis) {
    field *K = basis->wanted->K;
    const poly *Q = operator_recurrence(&basis->generic->op, basis->reach + 1);
    const number *factor = number_neg(K, number_inv(K, poly_lead(K, Q[0])));
    poly *above = POOL_NEW(field_pool(K), poly, basis->reach);
    for (slong j = 1; j <= basis->reach; j++) {
        above[j - 1] = poly_scale(K, poly_shift(K, Q[j], number_si(K, -j)), factor);
        for (slong i = 0; i < above[j - 1].length; i++) {
            verify(basis, above[j - 1].c[i], "the recurrence");
        }
    }
    basis->above = above;
}

static void find_wholes(regular_basis *basis) {
    field *K = basis->wanted->K;
    const interval gap = range_by_cells(basis->wanted, basis->gap);
    if (!bound_less(interval_most(gap), bound_si(EXPONENT_GAP_LIMIT + 1))) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "the exponents at the singular point %s differ by %s, which can pass the limit "
                  "of %d",
                  number_text(K, basis->generic->op.point), number_text(K, basis->gap),
                  EXPONENT_GAP_LIMIT);
        diag_remedy(field_log(K), "narrow the ranges");
        return;
    }
    const interval past = interval_add(gap, interval_point(bound_neg(regular_basis_cut())));
    basis->wholes[0] = bound_integer(past.low, ARF_RND_FLOOR) + 1;
    basis->wholes[1] = bound_integer(past.high, ARF_RND_FLOOR) + 1;
}

status regular_basis_of(regular_basis *out, const request *wanted, const local_basis *generic) {
    field *K = wanted->K;
    const monomial *roots = generic->monomials;
    const slong last = generic->count - 1;
    const slong first =
        number_has_parameters(K, roots[0].exponent) || number_is_plainly_zero(roots[last].exponent)
            ? last
            : 0;
    *out =
        (regular_basis){.wanted = wanted,
                        .generic = generic,
                        .order = generic->count,
                        .first = first,
                        .exponent = roots[first].exponent,
                        .gap = number_sub(K, roots[last - first].exponent, roots[first].exponent),
                        .reach = generic->op.reach};
    verify(out, out->exponent, "an exponent");
    verify(out, out->gap, "an exponent");
    find_recurrence(out);
    if (field_ok(K)) {
        find_wholes(out);
    }
    return field_status(K);
}

/* At least the gap's size, and m. */
static slong widest_gap(const regular_basis *basis) {
    return FLINT_MAX(-basis->wholes[0], basis->wholes[1]) + 1;
}

slong regular_basis_derivative(const regular_basis *basis) {
    return FLINT_MAX(basis->wanted->derivatives, basis->order - 1);
}

slong regular_basis_least_terms(const regular_basis *basis) {
    return widest_gap(basis) + regular_basis_derivative(basis) + SPARE_TERMS;
}

typedef struct {
    bound far; /* M_j */
    bound
        first; /* about the first multiplier of this j, which only guides the choice of a radius */
} multiplier;

/* With z = s - (the mean of the exponents) and w = 1/z, a multiplier is p(w)/(1 - h*w^2), where h
 * is a quarter of the gap's square. M_j bounds it plus its derivative in z. */
static multiplier multiplier_of(const regular_basis *basis, slong j, slong least) {
    field *K = basis->wanted->K;
    const number *mean = number_add(K, basis->exponent, number_div_si(K, basis->gap, 2));
    const poly centred = poly_shift(K, basis->above[j - 1], mean);
    const bound half = bound_scale(bound_si(widest_gap(basis)), -1);
    const bound w = up_div(bound_si(1), down_sub(bound_si(least - 1), half));
    const bound hw = basis->order == 2 ? up_mul(up_mul(half, half), w) : bound_si(0);
    const bound below = down_sub(bound_si(1), up_mul(hw, w));
    bound p = bound_si(0), slope = bound_si(0), first = bound_si(0);
    for (slong i = 0; i <= basis->order; i++) {
        const interval c = range_by_cells(basis->wanted, poly_coefficient(K, centred, i));
        slope = up_add(up_mul(slope, w), p);
        p = up_add(up_mul(p, w), interval_most(c));
        first = up_add(up_div(first, bound_si(j)), interval_most(c));
    }
    const bound size = up_div(p, below);
    const bound in_w = up_div(up_add(slope, up_mul(size, bound_scale(hw, 1))), below);
    return (multiplier){up_add(size, up_mul(in_w, up_mul(w, w))), first};
}

bound regular_basis_radius(const regular_basis *basis, bound growth, bound most) {
    const slong derivative = regular_basis_derivative(basis);
    const slong least = regular_basis_least_terms(basis);
    multiplier *all = POOL_NEW(field_pool(basis->wanted->K), multiplier, basis->reach);
    for (slong j = 1; j <= basis->reach; j++) {
        all[j - 1] = multiplier_of(basis, j, least);
    }
    /* A first ratio of c makes the terms grow, and then cancel, by about exp(4*sqrt(c)). */
    const slong bits = FLINT_MAX(FLINT_MIN(bound_exponent(growth), MOST_GROWTH_BITS), 4);
    const bound most_ratio = bound_scale(bound_si(bits * bits), -5);
    const bound theta = up_div(bound_si(least + 1), bound_si(least + 1 - derivative));
    bound radius = bound_shorten(most, 2, ARF_RND_FLOOR);
    for (slong i = 0; i < RADIUS_TRIES; i++) {
        bound q = bound_si(0), ratio = bound_si(0);
        for (slong j = basis->reach; j >= 1; j--) {
            q = up_mul(up_add(q, all[j - 1].far), up_mul(theta, radius));
            ratio = up_mul(up_add(ratio, all[j - 1].first), radius);
        }
        if (bound_less(q, bound_2exp(-1)) && bound_less(ratio, most_ratio)) {
            return radius;
        }
        radius = bound_shorten(down_sub(radius, bound_scale(radius, -4)), 2, ARF_RND_FLOOR);
    }
    return bound_si(0);
}

/* By one choice for each bit. */
step_id whole_part_of(algebra *code, step_id a, const slong wholes[2]) {
    field *K = code->wanted->K;
    const number *cut = number_arf(K, AS_ARF(regular_basis_cut()));
    step_id whole = algebra_integer(code, wholes[0]);
    const ulong spread = (ulong)(wholes[1] - wholes[0]);
    for (slong bit = (slong)FLINT_BIT_COUNT(spread) - 1; bit >= 0; bit--) {
        const step_id more = algebra_add(code, whole, algebra_integer(code, WORD(1) << bit));
        const step_id from =
            algebra_add(code, more, algebra_constant(code, number_add_si(K, cut, -1)));
        whole = algebra_choose(code, algebra_sub(code, a, from), whole, more);
    }
    return whole;
}

exponent_steps regular_basis_exponents(algebra *code, const regular_basis *basis) {
    field *K = basis->wanted->K;
    algebra_role(code, "exponent_part");
    const step_id gap = lower_number(code, basis->gap);
    const step_id whole = algebra_name(code, whole_part_of(code, gap, basis->wholes), "whole_gap");
    const step_id rest = basis->wholes[0] == basis->wholes[1]
                             ? lower_number(code, number_add_si(K, basis->gap, -basis->wholes[0]))
                             : algebra_sub(code, gap, whole);
    const step_id first = lower_exponent(code, basis->exponent);
    const step_id other = lower_exponent(code, number_add(K, basis->exponent, basis->gap));
    const step_id sign =
        basis->wholes[0] >= 0 || basis->wholes[1] < 0
            ? algebra_integer(code, basis->wholes[0])
            : algebra_add(code, whole, algebra_constant(code, number_ratio(K, 1, 2)));
    exponent_steps out = {.whole = whole};
    out.r = algebra_name(code, algebra_choose(code, sign, other, first), "exponent_r");
    out.m = algebra_choose(code, sign, algebra_neg(code, whole), whole);
    out.e = algebra_choose(code, sign, algebra_neg(code, rest), rest);
    algebra_name(code, out.m, "gap_m");
    algebra_name(code, out.e, "gap_e");
    return out;
}
