/* exp of an antiderivative, with the logs in it turned into powers. */
#include "closed/integrate/hermite.h"
#include "closed/integrate/integrate.h"

/* exp of the item's angle. For a whole k, exp(I*k*atan(u/v)) is (v + I*u)^k/(u^2 + v^2)^(k/2), and
 * the divisor is moved into the item's power. */
static form take_angle(logarithm *item, field *K) {
    slong k = 0;
    if (number_is_zero(K, item->atan_weight) ||
        !number_get_si(&k, number_div(K, item->atan_weight, number_i(K)))) {
        return form_call(K, FUNCTION_EXP, logarithm_angle(K, item));
    }
    const number *side = number_mul_si(K, number_i(K), k < 0 ? -1 : 1);
    const poly base = poly_add(K, item->run, poly_scale(K, item->rise, side));
    item->power = number_sub(K, item->power, number_ratio(K, FLINT_ABS(k), 2));
    return form_pow(K, form_ratfun(K, ratfun_poly(K, base)), number_si(K, FLINT_ABS(k)));
}

/* sqrt(1 - x^2), not sqrt(1 - x)*sqrt(1 + x). Returns the whole powers that are left over. */
static form merge_roots(logarithms *logs, field *K, slong i) {
    logarithm *own = &logs->items[i];
    for (slong j = i + 1; j < logs->count && !number_get_si(NULL, own->power); j++) {
        logarithm *other = &logs->items[j];
        const number *gap = number_sub(K, other->power, own->power);
        const poly both = poly_mul(K, own->base, other->base);
        if (number_get_si(NULL, gap) && scalar_is_binomial(K, both)) {
            own->base = scalar_positive(K, both);
            other->power = number_si(K, 0);
            return form_pow(K, form_ratfun(K, ratfun_poly(K, other->base)), gap);
        }
    }
    return form_number(K, number_si(K, 1));
}

static form exp_of_rational(field *K, ratfun f) {
    logarithms logs;
    form exponent = form_ratfun(K, integrate_rational_part(&logs, K, f));
    exponent = form_add(K, exponent, integrate_unevaluated(K, form_ratfun(K, logs.rest)));
    form product = form_call(K, FUNCTION_EXP, exponent);
    for (slong i = 0; i < logs.count; i++) {
        product = form_mul(K, product, take_angle(&logs.items[i], K));
    }
    for (slong i = 0; i < logs.count; i++) {
        product = form_mul(K, product, merge_roots(&logs, K, i));
        const form base = form_ratfun(K, ratfun_poly(K, logs.items[i].base));
        product = form_mul(K, product, form_pow(K, base, logs.items[i].power));
    }
    return product;
}

form integrate_exp(field *K, form f) {
    form product = form_number(K, number_si(K, 1)), others = {0};
    for (slong i = 0; i < f.count; i++) {
        const form term = {&f.terms[i], 1};
        if (form_get_ratfun(NULL, K, term)) {
            product = exp_of_rational(K, f.terms[i].factor);
        } else {
            others = form_add(K, others, term);
        }
    }
    product = form_mul(K, product, form_call(K, FUNCTION_EXP, integrate(K, others)));
    return form_scale(K, product, number_inv(K, form_unit(K, product)));
}
