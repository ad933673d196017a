/* Arithmetic on exponential parts, and their separation from a tree. */
#include "number/exponential.h"

#include "number/local.h"

exponential_part exponential_zero(void) {
    return (exponential_part){.ramification = 1};
}

static slong common_root(exponential_part a, exponential_part b) {
    return a.ramification / (slong)n_gcd((ulong)a.ramification, (ulong)b.ramification) *
           b.ramification;
}

static exponential_part over_limit(field *K) {
    field_over_limit(K, "the degree of an exponential part", EXPONENTIAL_DEGREE_LIMIT);
    return exponential_zero();
}

/* Q(t^(-1/root)), with its least ramification. */
static exponential_part reduced(field *K, poly Q, slong root) {
    if (Q.length == 0) {
        return exponential_zero();
    }
    const slong common = (slong)n_gcd((ulong)poly_deflation(K, Q), (ulong)root);
    if (FLINT_MAX(poly_degree(Q), root) / common > EXPONENTIAL_DEGREE_LIMIT) {
        return over_limit(K);
    }
    return (exponential_part){poly_deflate(K, Q, common), root / common};
}

exponential_part exponential_monomial(field *K, const number *c, slong numerator,
                                      slong denominator) {
    const slong common = (slong)n_gcd((ulong)numerator, (ulong)denominator);
    if (numerator / common > EXPONENTIAL_DEGREE_LIMIT) {
        return over_limit(K);
    }
    return reduced(K, poly_monomial(K, c, numerator / common), denominator / common);
}

poly exponential_in_root(field *K, exponential_part a, slong root) {
    return poly_inflate(K, a.Q, root / a.ramification);
}

exponential_part exponential_add(field *K, exponential_part a, exponential_part b) {
    const slong root = common_root(a, b);
    const poly first = exponential_in_root(K, a, root);
    return reduced(K, poly_add(K, first, exponential_in_root(K, b, root)), root);
}

exponential_part exponential_scale(field *K, exponential_part a, const number *c) {
    return reduced(K, poly_scale(K, a.Q, c), a.ramification);
}

exponential_part exponential_conj(field *K, exponential_part a) {
    const number **c = number_vector(K, a.Q.length);
    for (slong k = 0; k < a.Q.length; k++) {
        c[k] = number_conj(K, a.Q.c[k]);
    }
    return reduced(K, poly_new(K, c, a.Q.length), a.ramification);
}

exponential_part exponential_re(field *K, exponential_part a) {
    const exponential_part twice = exponential_add(K, a, exponential_conj(K, a));
    return exponential_scale(K, twice, number_ratio(K, 1, 2));
}

/* The first answer of `test` that is not 0, on the coefficients from the highest power down. */
static int first_difference(field *K, exponential_part a, exponential_part b,
                            int (*test)(field *K, const number *a, const number *b)) {
    const slong root = common_root(a, b);
    const poly p = exponential_in_root(K, a, root), q = exponential_in_root(K, b, root);
    int found = 0;
    for (slong k = FLINT_MAX(p.length, q.length) - 1; found == 0 && k > 0; k--) {
        const number *own = poly_coefficient(K, p, k), *other = poly_coefficient(K, q, k);
        found = number_same(K, own, other) ? 0 : test(K, own, other);
    }
    return found;
}

static int differs(field *K, const number *a, const number *b) {
    return !number_equal(K, a, b);
}

bool exponential_equal(field *K, exponential_part a, exponential_part b) {
    return a.ramification == b.ramification && a.Q.length == b.Q.length &&
           first_difference(K, a, b, differs) == 0;
}

int exponential_compare(field *K, exponential_part a, exponential_part b) {
    return first_difference(K, a, b, number_compare);
}

int exponential_order(field *K, exponential_part a, exponential_part b) {
    const bool is_generic = poly_has_parameters(K, a.Q) || poly_has_parameters(K, b.Q);
    const int size = is_generic ? 0 : exponential_compare(K, a, b);
    return size != 0 ? size : first_difference(K, a, b, number_order);
}

static const expr *tree_of(field *K, exponential_part a) {
    const expr *sum = expr_si(K, 0);
    for (slong k = poly_degree(a.Q); k > 0; k--) {
        const expr *exponent = expr_number(K, number_ratio(K, -k, a.ramification));
        const expr *power = expr_pow(K, expr_variable(K), exponent);
        sum = expr_add(K, sum, expr_mul(K, expr_number(K, a.Q.c[k]), power));
    }
    return sum;
}

static void add_term(field *K, exponential_form *sum, exponential_part part, const expr *factor) {
    for (slong i = 0; i < sum->count; i++) {
        if (exponential_equal(K, sum->terms[i].part, part)) {
            sum->terms[i].factor = expr_add(K, sum->terms[i].factor, factor);
            return;
        }
    }
    if (sum->count == EXPONENTIAL_TERM_LIMIT) {
        field_over_limit(K, "the number of unlike exponentials in a sum", EXPONENTIAL_TERM_LIMIT);
    } else {
        *POOL_APPEND(field_pool(K), sum->terms, sum->count) = (exponential_term){part, factor};
    }
}

static exponential_form single(field *K, exponential_part part, const expr *factor) {
    exponential_form form = {0};
    add_term(K, &form, part, factor);
    return form;
}

static bool is_plain(exponential_form a) {
    return a.count == 1 && a.terms->part.Q.length == 0;
}

static exponential_form sum_of(field *K, exponential_form a, exponential_form b, bool subtract) {
    exponential_form sum = {0};
    for (slong i = 0; i < a.count; i++) {
        add_term(K, &sum, a.terms[i].part, a.terms[i].factor);
    }
    for (slong i = 0; i < b.count; i++) {
        const expr *factor = b.terms[i].factor;
        add_term(K, &sum, b.terms[i].part, subtract ? expr_neg(K, factor) : factor);
    }
    return sum;
}

static exponential_form product_of(field *K, exponential_form a, exponential_form b) {
    exponential_form product = {0};
    for (slong i = 0; i < a.count * b.count && field_ok(K); i++) {
        const exponential_term x = a.terms[i / b.count], y = b.terms[i % b.count];
        const exponential_part part = exponential_add(K, x.part, y.part);
        add_term(K, &product, part, expr_mul(K, x.factor, y.factor));
    }
    return product;
}

/* a^p, or no terms if it has no such form. A power that is not whole needs a positive exp(Q). */
static exponential_form power_of(field *K, exponential_form a, const number *p) {
    slong n = 0;
    const bool is_whole = number_get_si(&n, p);
    if (a.count == 1 &&
        (is_whole || exponential_equal(K, a.terms->part, exponential_conj(K, a.terms->part)))) {
        const exponential_part part = exponential_scale(K, a.terms->part, p);
        return single(K, part, expr_pow(K, a.terms->factor, expr_number(K, p)));
    }
    exponential_form power = is_whole && n > 0 ? a : (exponential_form){0};
    for (; n > 1 && power.count > 0 && field_ok(K); n--) {
        power = product_of(K, power, a);
    }
    return power;
}

/* Adds to `part` the monomials of `term` that are negative rational powers of t, and returns how
 * many Taylor coefficients of its factor those are. */
static slong take_principal_part(exponential_part *part, field *K, const local_term *term) {
    fmpq *power = pool_fmpq(field_pool(K), 1);
    if (term->log_power > 0 || !number_get_fmpq(power, term->exponent) || fmpq_sgn(power) >= 0) {
        return 0;
    }
    if (fmpz_cmp_si(fmpq_numref(power), -EXPONENTIAL_DEGREE_LIMIT) < 0 ||
        fmpz_cmp_si(fmpq_denref(power), EXPONENTIAL_DEGREE_LIMIT) > 0) {
        over_limit(K);
        return 0;
    }
    const slong top = -fmpz_get_si(fmpq_numref(power)), root = fmpz_get_si(fmpq_denref(power));
    const slong count = (top + root - 1) / root;
    const poly start = local_taylor(K, term->factor, count);
    for (slong n = 0; n < start.length; n++) {
        const exponential_part next = exponential_monomial(K, start.c[n], top - n * root, root);
        *part = exponential_add(K, *part, next);
    }
    return count;
}

/* The sum of the terms, without the first taken[i] Taylor coefficients of each; NULL unless that is
 * a finite sum. So exp(-1/t) leaves the factor 1, and not exp(-1/t + 1/t). */
static const expr *finite_rest(field *K, local_form form, const slong *taken) {
    const expr *t = expr_variable(K), *rest = expr_si(K, 0);
    for (slong i = 0; i < form.count; i++) {
        const local_term *term = &form.terms[i];
        poly factor;
        if (!local_get_polynomial(&factor, K, term->factor)) {
            return NULL;
        }
        const expr *own = expr_from_poly(K, poly_mul_power(K, factor, -taken[i]));
        const expr *exponent = expr_number(K, number_add_si(K, term->exponent, taken[i]));
        own = expr_mul(K, own, expr_pow(K, t, exponent));
        own = expr_mul(K, own, expr_pow_si(K, expr_call(K, FUNCTION_LOG, t), term->log_power));
        rest = expr_add(K, rest, own);
    }
    return rest;
}

/* Writes `a` as a principal part plus a rest, which it returns. */
static const expr *split_argument(exponential_part *part, field *K, const expr *a) {
    local_form form = {0};
    local_form_of(&form, K, a);
    slong *taken = POOL_NEW(field_pool(K), slong, form.count);
    *part = exponential_zero();
    for (slong i = 0; i < form.count; i++) {
        taken[i] = take_principal_part(part, K, &form.terms[i]);
    }
    const expr *rest = part->Q.length > 0 ? finite_rest(K, form, taken) : a;
    return rest != NULL ? rest : expr_sub(K, a, tree_of(K, *part));
}

/* exp, sin, cos, sinh or cosh of `a`, or no terms if that has no exponential part. */
static exponential_form call_of(field *K, function f, const expr *a) {
    exponential_part part;
    const expr *rest = split_argument(&part, K, a);
    if (part.Q.length == 0) {
        return (exponential_form){0};
    }
    if (f == FUNCTION_EXP) {
        return single(K, part, expr_call(K, f, rest));
    }
    const number *unit = f == FUNCTION_SIN || f == FUNCTION_COS ? number_i(K) : number_si(K, 1);
    const bool odd = f == FUNCTION_SIN || f == FUNCTION_SINH;
    exponential_form sum = {0};
    for (slong sign = 1; sign >= -1; sign -= 2) {
        const number *turn = number_mul_si(K, unit, sign);
        const number *weight = number_div_si(K, odd ? number_inv(K, turn) : number_si(K, 1), 2);
        const expr *wave = expr_call(K, FUNCTION_EXP, expr_mul(K, expr_number(K, turn), rest));
        wave = expr_mul(K, expr_number(K, weight), wave);
        add_term(K, &sum, exponential_scale(K, part, turn), wave);
    }
    return sum;
}

static exponential_form form_of(field *K, const expr *e);

/* The form of a lowered tree, or no terms if the tree is best left as it is. */
static exponential_form separated(field *K, const expr *e) {
    const exponential_form none = {0};
    const exponential_form a = form_of(K, e->left);
    if (e->kind == EXPR_CALL) {
        const bool is_exponential = e->function != FUNCTION_LOG && e->function != FUNCTION_ATAN;
        return is_exponential && is_plain(a) ? call_of(K, e->function, a.terms->factor) : none;
    }
    const exponential_form b = e->right != NULL ? form_of(K, e->right) : a;
    if (is_plain(a) && is_plain(b) && a.terms->factor == e->left &&
        (e->right == NULL || b.terms->factor == e->right)) {
        return none;
    }
    switch (e->kind) {
    case EXPR_NEG:
        return sum_of(K, none, a, true);
    case EXPR_ADD:
    case EXPR_SUB:
        return sum_of(K, a, b, e->kind == EXPR_SUB);
    case EXPR_MUL:
        return product_of(K, a, b);
    case EXPR_DIV:
        return product_of(K, a, power_of(K, b, number_si(K, -1)));
    case EXPR_POW:
        return power_of(K, a, b.terms->factor->value);
    default:
        return none;
    }
}

static exponential_form form_of(field *K, const expr *e) {
    const bool may_hold_one = e->left != NULL && !e->is_rational && field_ok(K);
    const exponential_form form = may_hold_one ? separated(K, e) : (exponential_form){0};
    field_point_at(K, e->where);
    return form.count > 0 ? form : single(K, exponential_zero(), e);
}

exponential_form exponential_form_of(field *K, const expr *e) {
    return form_of(K, expr_lower(K, e));
}

const expr *exponential_factor(field *K, exponential_form form, exponential_part part) {
    for (slong i = 0; i < form.count; i++) {
        if (exponential_equal(K, form.terms[i].part, part)) {
            return form.terms[i].factor;
        }
    }
    return expr_si(K, 0);
}
