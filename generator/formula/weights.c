/* Puts the start of its series in the place of each named function, and bounds the order of what
 * that leaves out. A weight is known if its monomial is larger than that order.
 * docs/proof/derived.md has the argument. Trees are in the local variable t, unless it says x. */
#include "formula/weights.h"

#include "enclose/named.h"
#include "formula/ring.h"
#include "frobenius/notation.h"
#include "number/local.h"

enum { FIRST_LENGTH = 4, LAST_LENGTH = 256 }; /* of a named function's series */

/* Stands for O(exp(growth)*t^exponent) times some power of log(t). Both are real. */
typedef struct {
    exponential_part growth;
    const number *exponent; /* NULL for exactly 0 */
} magnitude;

typedef struct {
    const expr *tree;
    magnitude error;
} approximant;

typedef struct {
    field *K;
    const local_operator *op;
    const number *inside;
    slong length;
} expansion_site;

static const magnitude NOTHING = {{{0}, 1}, NULL};

static bool exceeds(field *K, magnitude a, magnitude b) {
    if (a.exponent == NULL || b.exponent == NULL) {
        return a.exponent != NULL;
    }
    const int growth = exponential_compare(K, a.growth, b.growth);
    return growth != 0 ? growth > 0 : number_compare(K, a.exponent, b.exponent) < 0;
}

static magnitude larger(field *K, magnitude a, magnitude b) {
    return exceeds(K, b, a) ? b : a;
}

static magnitude times(field *K, magnitude a, magnitude b) {
    if (a.exponent == NULL || b.exponent == NULL) {
        return NOTHING;
    }
    const exponential_part growth = exponential_add(K, a.growth, b.growth);
    return (magnitude){growth, number_add(K, a.exponent, b.exponent)};
}

/* Of exp(Q)*s^exponent, in the variable s of a block's operator. */
static magnitude magnitude_in(const local_operator *op, const number *exponent) {
    field *K = op->ode->K;
    const exponential_part growth = exponential_re(K, operator_exponential(op));
    return (magnitude){growth, number_div_si(K, number_re(K, exponent), op->root)};
}

static magnitude magnitude_of_form(field *K, exponential_form form) {
    magnitude size = NOTHING;
    for (slong i = 0; i < form.count && field_ok(K); i++) {
        local_form factor = {0};
        if (local_form_of(&factor, K, form.terms[i].factor) != LOCAL_FOUND) {
            ring_give_up(K, "it has no expansion");
        }
        const exponential_part growth = exponential_re(K, form.terms[i].part);
        for (slong k = 0; k < factor.count; k++) {
            size = larger(K, size, (magnitude){growth, number_re(K, factor.terms[k].exponent)});
        }
    }
    return size;
}

static magnitude magnitude_of(field *K, const expr *e) {
    return magnitude_of_form(K, exponential_form_of(K, e));
}

/* The sign of a real tree for small t, and the sign of the power of t with which it starts. */
static int leading_sign(int *power_sign, const number **coefficient, field *K, const expr *e) {
    local_form form = {0};
    local_form_of(&form, K, e);
    const local_term *first = NULL;
    bool is_plain = true;
    for (slong i = 0; i < form.count; i++) {
        const local_term *own = &form.terms[i];
        is_plain = is_plain && own->log_power == 0 && number_is_real(K, own->exponent);
        first =
            first == NULL || number_compare(K, own->exponent, first->exponent) < 0 ? own : first;
    }
    if (first == NULL || !is_plain) {
        ring_give_up(K, "an argument has no series");
        return 1;
    }
    *power_sign = number_sign(K, first->exponent);
    *coefficient = poly_coefficient(K, local_taylor(K, first->factor, 1), 0);
    return number_sign(K, *coefficient);
}

/* The limit of an argument, or NULL if it is infinite; and the side from which it is reached. */
static const number *limit_of(int *direction, field *K, const expr *u) {
    int power_sign = 1;
    const number *limit = number_si(K, 0), *coefficient = limit;
    *direction = leading_sign(&power_sign, &coefficient, K, u);
    if (power_sign == 0) {
        limit = coefficient;
        *direction =
            leading_sign(&power_sign, &coefficient, K, expr_sub(K, u, expr_number(K, limit)));
    }
    return power_sign < 0 ? NULL : limit;
}

/* The weights that are known of a solution at a basis's point, or NULL if none is. */
static const number *const *weights_of(const local_solution *y, const local_operator *op) {
    field *K = op->ode->K;
    const known_weights own = {y->basis.op.point, y->basis.op.direction, y->weights};
    const known_weights *found = known_find(K, (known_list){&own, 1}, op->point, op->direction);
    found = found != NULL ? found : known_find(K, y->known, op->point, op->direction);
    return found != NULL && found->direction == op->direction ? found->weights : NULL;
}

const expr *formula_series_start(const recipe *part, slong length) {
    const local_operator *op = part->op;
    field *K = op->ode->K;
    const log_series series = series_terms(part, length);
    const expr *s = wording_local_power(op, number_ratio(K, 1, op->root));
    const expr *sum = expr_si(K, 0);
    for (slong k = 0; k < series.log_count && field_ok(K); k++) {
        const expr *row = expr_from_poly(K, poly_new(K, series.c[k], series.length));
        row = expr_substitute(K, row, s);
        sum = expr_add(K, sum, expr_mul(K, row, notation_monomial(K, s, number_si(K, 0), k)));
    }
    const number *exponent = number_div_si(K, part->exponent, op->root);
    return expr_mul(K, notation_size(op, operator_exponential(op), exponent), sum);
}

/* For a series in a block that starts with s^exponent: the size of its derivative of this order, at
 * the argument u. Each derivative brings a factor of at most Q'(x) or 1/t. */
static magnitude derivative_size(const local_operator *op, const number *exponent, slong order,
                                 const expr *u) {
    field *K = op->ode->K;
    const slong degree = FLINT_MAX(poly_degree(op->exponential), 0);
    const slong gain = (op->point == NULL ? op->root : -op->root) - degree;
    const magnitude size = magnitude_in(op, number_add_si(K, exponent, order * gain));
    return magnitude_of(K, expr_substitute(K, notation_size(op, size.growth, size.exponent), u));
}

/* A named function whose argument u tends to a point where it is not known to be analytic. */
static approximant from_basis(const expansion_site *at, const expr *call, const expr *u,
                              const number *limit, int direction) {
    field *K = at->K;
    approximant out = {expr_si(K, 0), NOTHING};
    const number *range[2];
    const bool is_low_end = (limit != NULL) == (direction > 0);
    range[!is_low_end] = limit;
    range[is_low_end] = expr_evaluate(K, call->left, at->inside);
    const local_solution *y = field_ok(K) ? named_solution(K, call->named, range) : NULL;
    formal_basis *formal = POOL_NEW(field_pool(K), formal_basis, 1);
    if (y == NULL || formal_at(formal, y->basis.op.ode, limit, direction) != STATUS_OK) {
        return out;
    }
    const number *const *known = weights_of(y, &formal->op);
    const number **weights = number_vector(K, formal->op.ode->order);
    for (slong i = 0; i < formal->op.ode->order; i++) {
        if (known != NULL && known[i] != NULL) {
            weights[i] = known[i];
        } else {
            const local_operator *op = &formal_block_holding(formal, i)->basis.op;
            const number *exponent = formal_monomial(formal, i)->exponent;
            out.error = larger(K, out.error, derivative_size(op, exponent, call->order, u));
        }
    }
    const recipe *parts = NULL;
    const slong count = formal_recipes(&parts, formal, weights, true);
    for (slong i = 0; i < count && field_ok(K); i++) {
        const slong whole = series_finite_length(&parts[i]);
        const bool ends = whole > 0 && whole <= LAST_LENGTH;
        out.tree =
            expr_add(K, out.tree, formula_series_start(&parts[i], ends ? whole : at->length));
        if (!ends) {
            const number *next = number_add_si(K, parts[i].exponent, at->length);
            out.error = larger(K, out.error, derivative_size(parts[i].op, next, call->order, u));
        }
    }
    for (slong k = 0; k < call->order && field_ok(K); k++) {
        out.tree = expr_derivative(K, out.tree);
    }
    out.tree = expr_substitute(K, out.tree, u);
    return out;
}

static const expr *localized(const expansion_site *at, const expr *e) {
    return expr_localize(at->K, e, at->op->point, at->op->direction);
}

static approximant approximate_call(const expansion_site *at, const expr *call) {
    field *K = at->K;
    const named_function *f = call->named;
    const expr *u = localized(at, call->left);
    int direction = 1;
    const number *limit = limit_of(&direction, K, u);
    if (!field_ok(K)) {
        return (approximant){u, NOTHING};
    }
    if (limit == NULL || !f->methods->is_analytic(K, f, limit)) {
        return from_basis(at, call, u, limit, direction);
    }
    poly start = f->methods->taylor(K, f, limit, at->length + call->order);
    for (slong k = 0; k < call->order; k++) {
        start = poly_derivative(K, start);
    }
    const expr *offset = expr_sub(K, u, expr_number(K, limit));
    const magnitude error = magnitude_of(K, expr_pow_si(K, offset, at->length));
    return (approximant){expr_substitute(K, expr_from_poly(K, start), offset), error};
}

/* (a + d)*(b + e) = a*b + a*e + d*b + d*e */
static approximant product_of(field *K, approximant a, approximant b) {
    magnitude error = times(K, a.error, b.error);
    if (b.error.exponent != NULL) {
        error = larger(K, error, times(K, magnitude_of(K, a.tree), b.error));
    }
    if (a.error.exponent != NULL) {
        error = larger(K, error, times(K, a.error, magnitude_of(K, b.tree)));
    }
    return (approximant){expr_mul(K, a.tree, b.tree), error};
}

static approximant approximate(const expansion_site *at, const expr *e) {
    field *K = at->K;
    if (!e->has_named || !field_ok(K)) {
        return (approximant){field_ok(K) ? localized(at, e) : e, NOTHING};
    }
    if (e->kind == EXPR_NAMED) {
        return approximate_call(at, e);
    }
    const approximant a = approximate(at, e->left);
    approximant b = e->right != NULL ? approximate(at, e->right) : a;
    slong n = 0;
    if (e->kind == EXPR_NEG || e->kind == EXPR_ADD || e->kind == EXPR_SUB) {
        const expr *tree = expr_rebuild(K, e, a.tree, e->right != NULL ? b.tree : NULL);
        return (approximant){tree, larger(K, a.error, b.error)};
    }
    if (e->kind == EXPR_MUL || (e->kind == EXPR_DIV && b.error.exponent == NULL)) {
        b.tree = e->kind == EXPR_DIV ? expr_div(K, expr_si(K, 1), b.tree) : b.tree;
        return product_of(K, a, b);
    }
    if (e->kind != EXPR_POW || b.tree->kind != EXPR_NUMBER || !number_get_si(&n, b.tree->value) ||
        n < 1) {
        ring_give_up(K, "a named function is inside another");
    }
    for (b = a; n > 1 && field_ok(K); n--) {
        b = product_of(K, b, a);
    }
    return b;
}

static const number *coefficient_on(const local_operator *op, const monomial *m,
                                    exponential_form form) {
    field *K = op->ode->K;
    const expr *factor = exponential_factor(K, form, operator_exponential(op));
    local_series series = {0};
    if (local_series_of(&series, K, operator_in_own_root(op, factor), m->exponent) != LOCAL_FOUND) {
        ring_give_up(K, "it has no expansion");
    }
    for (slong i = 0; i < series.count; i++) {
        const local_monomial *own = &series.terms[i];
        if (own->log_power == m->log_power && number_equal(K, own->exponent, m->exponent)) {
            return own->coefficient;
        }
    }
    return number_si(K, 0);
}

/* Whether the error hides a monomial that it differs from only by a power of t. */
static bool hides_by_a_power(const formal_basis *formal, magnitude error) {
    field *K = formal->op.ode->K;
    for (slong i = 0; i < formal->op.ode->order; i++) {
        const magnitude size = magnitude_in(&formal_block_holding(formal, i)->basis.op,
                                            formal_monomial(formal, i)->exponent);
        if (!exceeds(K, size, error) && exponential_compare(K, size.growth, error.growth) == 0) {
            return true;
        }
    }
    return false;
}

const number *const *formula_weights(const formal_basis *formal, const expr *tree,
                                     const number *inside) {
    field *K = formal->op.ode->K;
    expansion_site at = {K, &formal->op, inside, FIRST_LENGTH};
    approximant best = approximate(&at, tree);
    while (at.length < LAST_LENGTH && field_ok(K) && hides_by_a_power(formal, best.error)) {
        at.length *= 2;
        const approximant longer = approximate(&at, tree);
        if (!exceeds(K, best.error, longer.error)) {
            break;
        }
        best = longer;
    }
    const number **weights = POOL_NEW(field_pool(K), const number *, formal->op.ode->order);
    if (!field_ok(K)) {
        return weights;
    }
    const exponential_form form = exponential_form_of(K, best.tree);
    /* This fails if an exponential is left in a factor, where it would be missed. */
    magnitude_of_form(K, form);
    for (slong i = 0; i < formal->op.ode->order && field_ok(K); i++) {
        const local_operator *op = &formal_block_holding(formal, i)->basis.op;
        const monomial *m = formal_monomial(formal, i);
        if (exceeds(K, magnitude_in(op, m->exponent), best.error)) {
            weights[i] = coefficient_on(op, m, form);
        }
    }
    return weights;
}
