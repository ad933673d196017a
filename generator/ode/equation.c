/* Splits an equation into its coefficients, and cancels what they have in common. */
#include "ode/equation.h"

#include <string.h>

#include "base/text.h"
#include "ode/terms.h"

/* A plain 0 for a rational function that is zero, such as x - x. */
static const expr *zero_made_plain(field *K, const expr *e) {
    poly numerator, denominator;
    const bool rational = expr_get_rational(&numerator, &denominator, K, e);
    return rational && numerator.length == 0 ? expr_si(K, 0) : e;
}

/* e/factor, when every term of `e` is written with that factor; otherwise NULL. */
static const expr *without_factor(field *K, const expr *e, const expr *factor) {
    if (expr_is_plainly_zero(e) || expr_same(K, e, factor)) {
        return expr_si(K, !expr_is_plainly_zero(e));
    }
    slong power = 0;
    if (e->kind == EXPR_POW && e->right->kind == EXPR_NUMBER &&
        number_get_si(&power, e->right->value) && power > 1 && expr_same(K, e->left, factor)) {
        return expr_pow_si(K, factor, power - 1);
    }
    const bool is_sum = e->kind == EXPR_ADD || e->kind == EXPR_SUB;
    if (!is_sum && e->kind != EXPR_NEG && e->kind != EXPR_MUL && e->kind != EXPR_DIV) {
        return NULL;
    }
    const expr *left = without_factor(K, e->left, factor);
    if (!is_sum && left != NULL) {
        return expr_rebuild(K, e, left, e->right);
    }
    if (is_sum ? left == NULL : e->kind != EXPR_MUL) {
        return NULL;
    }
    const expr *right = without_factor(K, e->right, factor);
    return right != NULL ? expr_rebuild(K, e, is_sum ? left : e->left, right) : NULL;
}

/* An equation while it is being rewritten. */
typedef struct {
    field *K;
    slong order;
    const expr **a;
    const expr *right;
} equation_draft;

static bool divide_through(equation_draft *d, const expr *factor) {
    const expr *quotients[EQUATION_ORDER_LIMIT + 1];
    for (slong i = 0; i <= d->order; i++) {
        quotients[i] = without_factor(d->K, d->a[i], factor);
        if (quotients[i] == NULL) {
            return false;
        }
    }
    memcpy(d->a, quotients, (size_t)(d->order + 1) * sizeof *quotients);
    const expr *right = without_factor(d->K, d->right, factor);
    d->right = right != NULL ? right : expr_div(d->K, d->right, factor);
    return true;
}

/* Cancels one part of `e` that is not rational and that all coefficients share, as the weight
 * exp(-x^2) of a self-adjoint form. */
static bool cancel_shared_factor(equation_draft *d, const expr *e) {
    if (e == NULL || e->is_rational) {
        return false;
    }
    return divide_through(d, e) || (e->kind != EXPR_CALL && (cancel_shared_factor(d, e->left) ||
                                                             cancel_shared_factor(d, e->right)));
}

/* Multiplies through by each denominator that is not a polynomial. Leaves coefficient i as
 * a[i]/below[i], with a[i] a tree that does not divide. */
static void clear_tree_denominators(equation_draft *d, poly *below) {
    field *K = d->K;
    const expr *divisors[EQUATION_ORDER_LIMIT + 1] = {NULL};
    for (slong i = 0; i <= d->order; i++) {
        poly above;
        const expr *divisor = NULL;
        if (expr_get_rational(&above, &below[i], K, d->a[i])) {
            d->a[i] = expr_from_poly(K, above);
            continue;
        }
        expr_get_fraction(&d->a[i], &divisor, K, d->a[i]);
        if (!expr_get_rational(&below[i], &above, K, divisor)) {
            below[i] = poly_constant(K, number_si(K, 1));
            divisors[i] = divisor;
        }
    }
    for (slong i = 0; i <= d->order; i++) {
        const expr *divisor = divisors[i];
        for (slong j = 0; divisor != NULL && j <= d->order; j++) {
            if (divisors[j] != NULL && expr_same(K, divisors[j], divisor)) {
                divisors[j] = NULL;
            } else {
                d->a[j] = expr_mul(K, divisor, d->a[j]);
            }
        }
        d->right = divisor != NULL ? expr_mul(K, divisor, d->right) : d->right;
    }
}

static poly least_common_multiple(field *K, const poly *list, slong count) {
    poly multiple = list[0];
    for (slong i = 1; i < count; i++) {
        const poly missing = poly_divrem(NULL, K, list[i], poly_gcd(K, multiple, list[i]));
        multiple = poly_mul(K, multiple, missing);
    }
    return multiple;
}

/* e*above/below, in lowest terms when it is rational. */
static const expr *scaled(field *K, const expr *e, poly above, poly below) {
    e = expr_div(K, expr_mul(K, expr_from_poly(K, above), e), expr_from_poly(K, below));
    if (expr_get_rational(&above, &below, K, e)) {
        return expr_div(K, expr_from_poly(K, above), expr_from_poly(K, below));
    }
    return e;
}

static void clear_denominators(equation *ode, equation_draft *d) {
    field *K = d->K;
    poly *below = POOL_NEW(field_pool(K), poly, d->order + 1);
    clear_tree_denominators(d, below);
    const poly multiple = least_common_multiple(K, below, d->order + 1);
    poly *polynomials = POOL_NEW(field_pool(K), poly, d->order + 1);
    bool rational = true;
    for (slong i = 0; i <= d->order; i++) {
        const poly missing = poly_divrem(NULL, K, multiple, below[i]);
        poly one;
        if (expr_get_rational(&polynomials[i], &one, K, d->a[i])) {
            polynomials[i] = poly_mul(K, polynomials[i], missing);
            d->a[i] = expr_from_poly(K, polynomials[i]);
        } else {
            rational = false;
            d->a[i] = expr_mul(K, expr_from_poly(K, missing), d->a[i]);
        }
    }
    poly common = rational ? polynomials[d->order] : poly_constant(K, number_si(K, 1));
    for (slong i = 0; i < d->order && common.length > 1; i++) {
        common = poly_gcd(K, common, polynomials[i]);
    }
    common = poly_monic(K, common);
    for (slong i = 0; i <= d->order && common.length > 1; i++) {
        polynomials[i] = poly_divrem(NULL, K, polynomials[i], common);
        d->a[i] = expr_from_poly(K, polynomials[i]);
    }
    ode->order = d->order;
    ode->coefficients = d->a;
    ode->polynomials = rational ? polynomials : NULL;
    ode->right = expr_is_plainly_zero(d->right) ? d->right : scaled(K, d->right, multiple, common);
}

/* False after a failure. */
static bool split(equation_draft *d, const parsed_equation *written) {
    field *K = d->K;
    diag *log = field_log(K);
    const slong highest = terms_highest(written, NULL);
    if (highest > EQUATION_ORDER_LIMIT) {
        diag_fail(log, STATUS_CANNOT, "the equation has order %ld, and the limit is %d",
                  (long)highest, EQUATION_ORDER_LIMIT);
        diag_remedy(log, "lower the order, for instance by solving for a derivative");
        return false;
    }

    for (slong i = 0; i <= highest; i++) {
        d->a[i] = zero_made_plain(K, expr_sub(K, terms_part(K, written->left, NULL, i),
                                              terms_part(K, written->right, NULL, i)));
        d->order = expr_is_plainly_zero(d->a[i]) ? d->order : i;
    }
    d->right = zero_made_plain(K, expr_sub(K, terms_part(K, written->right, NULL, FREE_PART),
                                           terms_part(K, written->left, NULL, FREE_PART)));
    if (d->order == 0) {
        diag_fail(log, STATUS_BAD_INPUT, "the equation has no derivative of %s%s", written->unknown,
                  highest > 0 ? " once its terms are collected" : "");
        diag_remedy(log, "write derivatives with primes, as in %s'' + %s = 0", written->unknown,
                    written->unknown);
    }
    return d->order > 0 && log->status == STATUS_OK;
}

status equation_read(equation *out, field *K, scope *names, const char *source, const char *unknown,
                     const char *variable) {
    *out = (equation){.K = K};
    if (parse_equation(&out->written, names, source, unknown, variable) != STATUS_OK) {
        return field_status(K);
    }
    return equation_from(out, K, out->written);
}

status equation_from(equation *out, field *K, parsed_equation written) {
    *out = (equation){.K = K, .written = written};
    terms_check_linear(K, &written);
    equation_draft d = {.K = K,
                        .a = POOL_NEW(field_pool(K), const expr *, EQUATION_ORDER_LIMIT + 1)};
    if (field_status(K) != STATUS_OK || !split(&d, &out->written)) {
        return field_status(K);
    }
    bool cancelled = true;
    while (cancelled && field_status(K) == STATUS_OK) {
        cancelled = cancel_shared_factor(&d, d.a[d.order]);
    }
    clear_denominators(out, &d);
    return field_status(K);
}

const equation *equation_import(field *K, const equation *ode) {
    equation *copy = POOL_NEW(field_pool(K), equation, 1);
    const expr **coefficients = POOL_NEW(field_pool(K), const expr *, ode->order + 1);
    poly *polynomials =
        ode->polynomials != NULL ? POOL_NEW(field_pool(K), poly, ode->order + 1) : NULL;
    for (slong i = 0; i <= ode->order; i++) {
        coefficients[i] = expr_import(K, ode->K, ode->coefficients[i]);
        if (polynomials != NULL) {
            polynomials[i] = poly_import(K, ode->K, ode->polynomials[i]);
        }
    }
    *copy = *ode;
    copy->K = K;
    copy->derivation = derivation_import(K, ode->K, ode->derivation);
    copy->system = NULL;
    copy->written.left = expr_import(K, ode->K, ode->written.left);
    copy->written.right = expr_import(K, ode->K, ode->written.right);
    copy->coefficients = coefficients;
    copy->polynomials = polynomials;
    copy->right = expr_import(K, ode->K, ode->right);
    return copy;
}

bool equation_is_homogeneous(const equation *ode) {
    return expr_is_plainly_zero(ode->right);
}

typedef struct {
    const char **names;
    slong count;
} name_set;

static void collect_parameters(name_set *set, field *K, const expr *e) {
    if (e == NULL || !expr_has_parameters(K, e)) {
        return;
    }
    const char *const *names = NULL;
    const slong count = e->kind == EXPR_NUMBER ? number_parameters(&names, K, e->value) : 0;
    for (slong i = 0; i < count; i++) {
        slong at = 0;
        while (at < set->count && strcmp(set->names[at], names[i]) != 0) {
            at++;
        }
        if (at == set->count) {
            *POOL_APPEND(field_pool(K), set->names, set->count) = names[i];
        }
    }
    collect_parameters(set, K, e->left);
    collect_parameters(set, K, e->right);
}

slong equation_parameters(const char *const **names, const equation *ode) {
    name_set set = {0};
    for (slong i = 0; i <= ode->order; i++) {
        collect_parameters(&set, ode->K, ode->coefficients[i]);
    }
    collect_parameters(&set, ode->K, ode->right);
    text_sort(set.names, (size_t)set.count);
    *names = set.names;
    return set.count;
}

parity equation_parity(const equation *ode) {
    parity shared = PARITY_NONE;
    for (slong i = 0; i <= ode->order; i++) {
        if (expr_is_plainly_zero(ode->coefficients[i])) {
            continue;
        }
        const parity own = expr_parity(ode->K, ode->coefficients[i]);
        const parity term = (own == PARITY_ODD) == (i % 2 == 1) ? PARITY_EVEN : PARITY_ODD;
        if (own == PARITY_NONE || (shared != PARITY_NONE && term != shared)) {
            return PARITY_NONE;
        }
        shared = term;
    }
    return shared;
}
