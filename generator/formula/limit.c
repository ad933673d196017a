/* Reads a limit from the largest terms of a transseries, or else from the limits of the operands.
 */
#include "formula/view.h"

enum { RADIUS_BITS = 8 };

/* Where the first term does not decay. The terms of its size after it oscillate. */
static bool limit_of_level(arb_t out, const number **exact, viewed *found) {
    trans_space *X = &found->space;
    const trans_term *lead = found->sum.terms;
    const bool is_bounded = scale_trend(X->K, lead->scale) == 0;
    const bool is_steady = scale_is_steady(X, lead->scale);
    mag_ptr swing = pool_mag(X->space.memory, 2);
    mag_ptr size = swing + 1;
    bool surely_oscillates = !is_steady && !acb_contains_zero(lead->amplitude.c);
    bool has_bound = lead->is_bound; /* which may cancel any wave of its size */
    for (const trans_term *term = lead + 1;
         term < lead + found->sum.count &&
         scale_trend(X->K, scale_quotient(X->K, term->scale, lead->scale)) == 0;
         term++) {
        acb_get_mag(size, term->amplitude.c);
        mag_add(swing, swing, size);
        surely_oscillates = surely_oscillates || (!scale_is_steady(X, term->scale) &&
                                                  !acb_contains_zero(term->amplitude.c));
        has_bound = has_bound || term->is_bound;
    }
    arb_set(out, acb_realref(lead->amplitude.c));
    if (is_bounded && is_steady && mag_is_zero(swing)) {
        *exact = lead->exact_count > 0 ? poly_coefficient(X->K, lead->exact, 0) : NULL;
        return lead->amplitude.known > 1 || mag_is_zero(lead->amplitude.rest);
    }
    arb_add_error_mag(out, swing);
    if (!is_bounded && is_steady && !arb_contains_zero(out)) {
        const bool is_positive = arb_is_positive(out) == (lead->scale.log_power % 2 == 0);
        is_positive ? arb_pos_inf(out) : arb_neg_inf(out);
        return true;
    }
    arb_indeterminate(out);
    return surely_oscillates && (is_bounded || !is_steady) && !has_bound;
}

static bool is_infinite(const arb_t x) {
    return arf_is_inf(arb_midref(x));
}

/* Of a node whose operand tends to 0 from one side, or to an infinity of that sign. */
static bool limit_of_extreme(arb_t out, field *K, const graph_node *n, int sign, bool is_zero) {
    int growth = is_zero ? -1 : 1;
    switch (n->kind) {
    case NODE_INVERSE:
        growth = -growth;
        break;
    case NODE_NATURAL_POWER:
        sign = n->order % 2 == 0 ? 1 : sign;
        break;
    case NODE_POWER:
        growth *= number_sign(K, n->value);
        break;
    case NODE_LOG:
        sign = growth;
        growth = 1;
        break;
    case NODE_EXP:
        growth = sign;
        sign = 1;
        break;
    default:
        return false;
    }
    if (growth < 0) {
        arb_zero(out);
        return true;
    }
    (sign > 0 ? arb_pos_inf : arb_neg_inf)(out);
    return sign != 0;
}

static bool limit_of_pair(arb_t out, const graph_node *n, const arb_t a, const arb_t b,
                          slong prec) {
    if (!is_infinite(a) && !is_infinite(b)) {
        (n->kind == NODE_ADD ? arb_add : arb_mul)(out, a, b, prec);
        return true;
    }
    if (n->kind == NODE_MUL && (arb_contains_zero(a) || arb_contains_zero(b))) {
        return false;
    }
    if (n->kind == NODE_ADD) {
        arf_add(arb_midref(out), arb_midref(a), arb_midref(b), prec, ARF_RND_NEAR);
    } else {
        arf_mul(arb_midref(out), arb_midref(a), arb_midref(b), prec, ARF_RND_NEAR);
    }
    mag_zero(arb_radref(out));
    return is_infinite(out);
}

/* For the likes of 1/log(t) and sqrt(-log(t)), which have no transseries. */
static bool limit_by_operands(arb_t out, pool *scratch, view *at, const graph_node *n, slong prec) {
    arb_ptr a = pool_arb(scratch, 2);
    arb_ptr b = a + 1;
    const number *exact = NULL;
    if (n->left == NULL || !view_limit(a, &exact, at, n->left, prec) || arf_is_nan(arb_midref(a))) {
        return false;
    }
    if (n->right != NULL) {
        return view_limit(b, &exact, at, n->right, prec) && !arf_is_nan(arb_midref(b)) &&
               limit_of_pair(out, n, a, b, prec);
    }
    if (is_infinite(a)) {
        return limit_of_extreme(out, at->g->K, n, arf_sgn(arb_midref(a)), false);
    }
    if (arb_is_zero(a) && (n->kind == NODE_LOG || n->kind == NODE_POWER)) {
        return limit_of_extreme(out, at->g->K, n, 1, true);
    }
    if (n->kind == NODE_NAMED) {
        return false;
    }
    model_space space = {scratch, pool_mag(scratch, 1), 1, prec, MODEL_FINE, 0};
    acb_ptr operand = pool_acb(scratch, 1);
    acb_set_arb(operand, a);
    const model u = model_constant(&space, operand);
    acb_srcptr exponent = n->value != NULL ? graph_value(&space, at->g, n).c : NULL;
    const model value = n->kind == NODE_NATURAL_POWER ? model_pow_si(&space, u, n->order)
                                                      : node_apply(&space, n->kind, u, exponent);
    arb_set(out, acb_realref(value.c));
    return space.trouble == MODEL_FINE;
}

bool view_limit(arb_t out, const number **exact, view *at, const graph_node *n, slong prec) {
    field *K = at->g->K;
    pool scratch;
    pool_init(&scratch);
    viewed found;
    bool is_known = true;
    *exact = NULL;
    if (!view_expand_near(&found, &scratch, at, n, -RADIUS_BITS, prec, false)) {
        is_known = n->origin != NULL && limit_by_operands(out, &scratch, at, n, prec);
    } else if (found.sum.count == 0 || scale_trend(K, found.sum.terms->scale) < 0) {
        arb_zero(out);
        *exact = number_si(K, 0);
    } else {
        is_known = limit_of_level(out, exact, &found);
    }
    pool_clear(&scratch);
    return is_known;
}
