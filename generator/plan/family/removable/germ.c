/* Follows a number's operations, and takes the exact zeros at the point out of every factor. */
#include "plan/family/removable/germ.h"

#include "number/local.h"
#include "number/named.h"
#include "number/shape.h"

enum { GERM_ORDER_LIMIT = 16, MOST_GAMMA_SHIFTS = 66 };

typedef struct {
    field *K;
    const number *point;
} germ_place;

/* From gamma' = digamma*gamma. The field lacks the derivatives of digamma, so each is a symbol of
 * its own: what cancels whatever their values are cancels for the true ones. */
static poly gamma_taylor(field *K, const named_function *f, const number *x, slong n) {
    const number **digamma = number_vector(K, n);
    const number **c = number_vector(K, n);
    c[0] = number_apply(K, FUNCTION_GAMMA, x);
    for (slong k = 1; k < n; k++) {
        digamma[k - 1] =
            k == 1 ? number_apply(K, FUNCTION_DIGAMMA, x)
                   : number_parameter(K, pool_format(field_pool(K), "#%s %ld at %s", f->name,
                                                     (long)k, number_text(K, x)));
        for (slong j = 0; j < k; j++) {
            c[k] = number_add(K, c[k], number_mul(K, digamma[j], c[k - 1 - j]));
        }
        c[k] = number_div_si(K, c[k], k);
    }
    return poly_new(K, c, n);
}

static const named_methods GAMMA_METHODS = {.taylor = gamma_taylor};
static const named_function GAMMA = {.methods = &GAMMA_METHODS, .name = "gamma"};

static germ germ_of(const germ_place *at, const number *value);

/* The unit times t^(order - least). */
static const expr *tree_from(field *K, germ a, slong least) {
    return expr_mul(K, a.unit, expr_pow_si(K, expr_variable(K), a.order - least));
}

static germ without_zeros(field *K, slong order, const expr *tree) {
    for (slong k = 0; k <= GERM_ORDER_LIMIT && field_ok(K); k++) {
        const number *c = poly_coefficient(K, local_taylor(K, tree, k + 1), k);
        if (number_test_zero(K, c) != TRUTH_YES) {
            return (germ){order + k, expr_shift(K, tree, k)};
        }
    }
    return (germ){0};
}

static germ times_power(field *K, germ a, germ b, slong power) {
    if (a.unit == NULL || b.unit == NULL) {
        return (germ){0};
    }
    const expr *factor = expr_pow_si(K, b.unit, FLINT_ABS(power));
    return (germ){a.order + power * b.order, (power > 0 ? expr_mul : expr_div)(K, a.unit, factor)};
}

/* The whole of a number that is analytic at the point; or NULL. */
static const expr *analytic_tree(const germ_place *at, const number *value) {
    const germ own = germ_of(at, value);
    return own.unit != NULL && own.order >= 0 ? tree_from(at->K, own, 0) : NULL;
}

static germ germ_of_sum(const germ_place *at, shape sum) {
    field *K = at->K;
    const germ a = germ_of(at, sum.left);
    const germ b = germ_of(at, sum.right);
    if (a.unit == NULL || b.unit == NULL) {
        return (germ){0};
    }
    const slong least = FLINT_MIN(a.order, b.order);
    const expr *first = tree_from(K, a, least);
    return without_zeros(K, least, expr_add(K, first, tree_from(K, b, least)));
}

static bool is_positive_at_point(field *K, const expr *tree) {
    return number_sign(K, poly_coefficient(K, local_taylor(K, tree, 1), 0)) > 0;
}

static germ germ_of_power(const germ_place *at, shape power) {
    field *K = at->K;
    const expr *base = analytic_tree(at, power.left);
    const expr *exponent = analytic_tree(at, power.right);
    if (base == NULL || exponent == NULL || !is_positive_at_point(K, base)) {
        return (germ){0};
    }
    if (exponent->kind == EXPR_NUMBER) {
        return (germ){0, expr_pow(K, base, exponent)};
    }
    const expr *log = expr_mul(K, exponent, expr_call(K, FUNCTION_LOG, base));
    return (germ){0, expr_call(K, FUNCTION_EXP, log)};
}

/* By gamma(z) = gamma(z + 1)/z, until the argument is positive. */
static germ germ_of_gamma(const germ_place *at, const number *z, const expr *tree) {
    field *K = at->K;
    germ product = {0, expr_si(K, 1)};
    for (slong m = 0; m < MOST_GAMMA_SHIFTS && field_ok(K); m++) {
        const expr *shifted = expr_add_si(K, tree, m);
        if (is_positive_at_point(K, shifted)) {
            return times_power(K, product, (germ){0, expr_named(K, &GAMMA, 0, shifted)}, 1);
        }
        product = times_power(K, product, germ_of(at, number_add_si(K, z, m)), -1);
    }
    return (germ){0};
}

static germ germ_of_call(const germ_place *at, shape call) {
    field *K = at->K;
    const expr *argument = analytic_tree(at, call.left);
    if (argument == NULL || argument->kind == EXPR_NUMBER ||
        (call.function == FUNCTION_LOG && !is_positive_at_point(K, argument))) {
        return (germ){0};
    }
    return call.function == FUNCTION_GAMMA
               ? germ_of_gamma(at, call.left, argument)
               : without_zeros(K, 0, expr_call(K, call.function, argument));
}

static germ germ_of_base(const germ_place *at, const number *base) {
    field *K = at->K;
    const shape outer = shape_of(K, base);
    switch (outer.kind) {
    case SHAPE_PARAMETER:
        return number_is_plainly_zero(at->point)
                   ? (germ){1, expr_si(K, 1)}
                   : (germ){0, expr_from_poly(K, poly_linear(K, at->point, number_si(K, 1)))};
    case SHAPE_SUM:
        return germ_of_sum(at, outer);
    case SHAPE_POWER:
        return germ_of_power(at, outer);
    default:
        return germ_of_call(at, outer);
    }
}

static germ germ_of(const germ_place *at, const number *value) {
    field *K = at->K;
    const number_factors all =
        number_has_parameters(K, value) ? number_factor(K, value) : (number_factors){.unit = value};
    const number *plain = all.unit;
    germ product = {0, expr_si(K, 1)};
    for (slong i = 0; i < all.count && product.unit != NULL && field_ok(K); i++) {
        const number_power *own = &all.factors[i];
        if (number_has_parameters(K, own->base)) {
            product = times_power(K, product, germ_of_base(at, own->base), own->power);
        } else {
            plain = number_mul(K, plain, number_pow_si(K, own->base, own->power));
        }
    }
    const bool is_real = number_is_real(K, plain) && field_ok(K);
    return times_power(K, product, (germ){0, is_real ? expr_number(K, plain) : NULL}, 1);
}

germ germ_at(field *K, const number *value, const number *point) {
    return germ_of(&(germ_place){K, point}, value);
}
