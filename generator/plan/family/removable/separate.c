/* Multiplies out the sums that hold both the symbol and others, and collects like terms. */
#include "plan/family/removable/separate.h"

#include "number/shape.h"

enum { MOST_SEPARATE_TERMS = 32 };

static bool has_others(field *K, const number *value, const char *symbol) {
    const char *const *names = NULL;
    return number_parameters(&names, K, value) > (number_has_parameter(K, value, symbol) ? 1 : 0);
}

static void add_term(field *K, separation *sum, separate_term next) {
    for (slong i = 0; i < sum->count; i++) {
        if (number_same(K, sum->terms[i].others, next.others)) {
            sum->terms[i].own = number_add(K, sum->terms[i].own, next.own);
            return;
        }
    }
    *POOL_APPEND(field_pool(K), sum->terms, sum->count) = next;
}

static separation single(field *K, const number *own, const number *others) {
    separation out = {.mixed = number_si(K, 1)};
    add_term(K, &out, (separate_term){own, others});
    return out;
}

/* Here and below, no terms stand for a number that does not come apart. */
static separation product_of(field *K, separation a, separation b) {
    separation out = {.mixed = a.mixed};
    for (slong i = 0; a.count * b.count <= MOST_SEPARATE_TERMS && i < a.count * b.count; i++) {
        const separate_term x = a.terms[i / b.count], y = b.terms[i % b.count];
        const number *own = number_mul(K, x.own, y.own);
        add_term(K, &out, (separate_term){own, number_mul(K, x.others, y.others)});
    }
    return out;
}

static separation multiplied_out(field *K, const number *value, const char *symbol);

static separation power_of_sum(field *K, shape sum, slong power, const char *symbol) {
    separation both = multiplied_out(K, sum.left, symbol);
    const separation right = multiplied_out(K, sum.right, symbol);
    if (both.count == 0 || right.count == 0) {
        return (separation){0};
    }
    for (slong i = 0; i < right.count; i++) {
        add_term(K, &both, right.terms[i]);
    }
    separation out = both;
    for (slong k = 1; k < power; k++) {
        out = product_of(K, out, both);
    }
    return out;
}

/* A sum of others alone is multiplied out only `within` a larger sum. */
static separation factor_apart(field *K, number_power factor, const char *symbol, bool within) {
    const number *whole = number_pow_si(K, factor.base, factor.power);
    if (!has_others(K, factor.base, symbol)) {
        return single(K, whole, number_si(K, 1));
    }
    const bool is_mixed = number_has_parameter(K, factor.base, symbol);
    const shape outer = shape_of(K, factor.base);
    if (outer.kind == SHAPE_SUM && factor.power > 0 && (is_mixed || within)) {
        return power_of_sum(K, outer, factor.power, symbol);
    }
    return is_mixed ? (separation){0} : single(K, number_si(K, 1), whole);
}

static separation multiplied_out(field *K, const number *value, const char *symbol) {
    if (!has_others(K, value, symbol)) {
        return single(K, value, number_si(K, 1));
    }
    const number_factors all = number_factor(K, value);
    separation out = single(K, all.unit, number_si(K, 1));
    for (slong i = 0; i < all.count && out.count > 0; i++) {
        out = product_of(K, out, factor_apart(K, all.factors[i], symbol, true));
    }
    return out;
}

/* Joins the terms whose own factors differ only by a constant. */
static separation joined(field *K, separation all) {
    separation out = {.mixed = all.mixed};
    for (slong i = 0; i < all.count; i++) {
        separate_term next = all.terms[i];
        for (slong k = 0; k < out.count && !number_is_plainly_zero(next.own); k++) {
            const number *ratio = number_div(K, next.own, out.terms[k].own);
            if (!number_has_parameters(K, ratio)) {
                out.terms[k].others =
                    number_add(K, out.terms[k].others, number_mul(K, ratio, next.others));
                next.own = number_si(K, 0);
            }
        }
        if (!number_is_plainly_zero(next.own)) {
            *POOL_APPEND(field_pool(K), out.terms, out.count) = next;
        }
    }
    return out;
}

separation separate(field *K, const number *value, const char *symbol) {
    const number_factors all = number_factor(K, value);
    separation out = single(K, all.unit, number_si(K, 1));
    for (slong i = 0; i < all.count; i++) {
        const number_power factor = all.factors[i];
        const separation next = product_of(K, out, factor_apart(K, factor, symbol, false));
        if (next.count > 0) {
            out = next;
        } else {
            out.mixed = number_mul(K, out.mixed, number_pow_si(K, factor.base, factor.power));
        }
    }
    return joined(K, out);
}
