/* Truncated series in real or complex powers of t and in log(t). A tree with a local form is
 * expanded from that. Any other is expanded by arithmetic on the series themselves, in which each
 * function is summed to a relative order, the reach, that doubles until the result is long enough.
 */
#include "number/field.h"
#include "number/local.h"

enum { SERIES_LENGTH_LIMIT = 4000, SERIES_WORK_LIMIT = 1 << 19, REACH_LIMIT = 256 };

/* The terms are in order, and what is left out is O(t^order) times a power of log(t). */
typedef struct {
    local_monomial *terms;
    slong count;
    const number *order; /* real; NULL when nothing is left out */
} series;

typedef struct {
    field *K;
    slong reach;
    slong work;
    bool none;    /* some part has no such series */
    bool starved; /* a leading term is still hidden in what was left out */
} expander;

static bool going(const expander *X) {
    return !X->none && !X->starved && field_ok(X->K);
}

static series give_up(expander *X) {
    X->none = X->none || !X->starved;
    return (series){0};
}

static const number *lesser(field *K, const number *a, const number *b) {
    return a == NULL || (b != NULL && number_compare(K, b, a) < 0) ? b : a;
}

static int compare_terms(field *K, local_monomial a, local_monomial b) {
    const int order = number_compare(K, a.exponent, b.exponent);
    if (order != 0 || a.log_power != b.log_power) {
        return order != 0 ? order : (a.log_power < b.log_power) - (a.log_power > b.log_power);
    }
    return number_same(K, a.exponent, b.exponent)
               ? 0
               : number_sign(K, number_im(K, number_sub(K, a.exponent, b.exponent)));
}

/* `sum` is not shared yet. Terms that cancel stay until `pruned`. */
static void add_term(expander *X, series *sum, local_monomial added) {
    field *K = X->K;
    if (++X->work > SERIES_WORK_LIMIT) {
        field_over_limit(K, "the number of steps in expanding a series", SERIES_WORK_LIMIT);
    }
    if (sum->order != NULL && number_compare(K, added.exponent, sum->order) >= 0) {
        return;
    }
    slong low = 0;
    for (slong high = sum->count; low < high;) {
        local_monomial *middle = &sum->terms[(low + high) / 2];
        const int order = compare_terms(K, added, *middle);
        if (order == 0) {
            middle->coefficient = number_add(K, middle->coefficient, added.coefficient);
            return;
        }
        if (order < 0) {
            high = middle - sum->terms;
        } else {
            low = middle - sum->terms + 1;
        }
    }
    (void)POOL_APPEND(K->memory, sum->terms, sum->count);
    for (slong i = sum->count - 1; i > low; i--) {
        sum->terms[i] = sum->terms[i - 1];
    }
    sum->terms[low] = added;
}

static series pruned(field *K, series a) {
    slong count = 0;
    for (slong i = 0; i < a.count; i++) {
        if (!number_is_zero(K, a.terms[i].coefficient)) {
            a.terms[count++] = a.terms[i];
        }
    }
    a.count = count;
    return a;
}

static series monomial(expander *X, const number *c, const number *exponent, slong log_power) {
    series a = {0};
    add_term(X, &a, (local_monomial){exponent, log_power, c});
    return pruned(X->K, a);
}

static series constant(expander *X, const number *c) {
    return monomial(X, c, X->K->zero, 0);
}

static series sum_of(expander *X, series a, series b) {
    series sum = {.order = lesser(X->K, a.order, b.order)};
    for (slong i = 0; i < a.count + b.count && going(X); i++) {
        add_term(X, &sum, i < a.count ? a.terms[i] : b.terms[i - a.count]);
    }
    return pruned(X->K, sum);
}

/* A lower bound on the real parts of all exponents; NULL for zero. */
static const number *start_of(field *K, series a) {
    return a.count > 0 ? number_re(K, a.terms[0].exponent) : a.order;
}

static const number *moved(field *K, const number *order, const number *by) {
    return order != NULL && by != NULL ? number_add(K, order, by) : NULL;
}

static series product_of(expander *X, series a, series b) {
    field *K = X->K;
    series product = {
        .order = lesser(K, moved(K, a.order, start_of(K, b)), moved(K, b.order, start_of(K, a)))};
    for (slong i = 0; i < a.count * b.count && going(X); i++) {
        const local_monomial x = a.terms[i / b.count], y = b.terms[i % b.count];
        add_term(X, &product,
                 (local_monomial){number_add(K, x.exponent, y.exponent), x.log_power + y.log_power,
                                  number_mul(K, x.coefficient, y.coefficient)});
    }
    return pruned(K, product);
}

static series scaled(expander *X, series a, const number *c) {
    return product_of(X, a, constant(X, c));
}

/* Takes the term in t^0*log(t)^log_power out of `a`, and returns its coefficient. */
static const number *take_constant(expander *X, series *a, slong log_power) {
    field *K = X->K;
    for (slong i = 0; i < a->count; i++) {
        const local_monomial own = a->terms[i];
        if (own.log_power == log_power && number_is_zero(K, own.exponent)) {
            *a = sum_of(X, *a, monomial(X, number_neg(K, own.coefficient), K->zero, log_power));
            return own.coefficient;
        }
    }
    return K->zero;
}

/* f(v), for an analytic tree f and a v that must tend to 0. */
static series composed(expander *X, const expr *f, series v) {
    field *K = X->K;
    const number *start = start_of(K, v);
    if (start == NULL) {
        return constant(X, poly_coefficient(K, local_taylor(K, f, 1), 0));
    }
    if (number_sign(K, start) <= 0) {
        X->starved = X->starved || v.count == 0;
        return give_up(X);
    }
    const series rest = {.order = lesser(K, number_si(K, X->reach), v.order)};
    slong n = 1;
    while (n <= SERIES_LENGTH_LIMIT &&
           number_compare(K, number_mul_si(K, start, n), rest.order) < 0) {
        n++;
    }
    if (n > SERIES_LENGTH_LIMIT) {
        field_over_limit(K, "the number of terms of an expansion", SERIES_LENGTH_LIMIT);
    }
    const poly c = local_taylor(K, f, n);
    series sum = rest;
    series power = sum_of(X, constant(X, K->one), rest);
    for (slong k = 0; k < c.length && going(X); k++) {
        sum = sum_of(X, sum, scaled(X, power, c.c[k]));
        power = sum_of(X, product_of(X, power, v), rest);
    }
    return sum;
}

static bool is_real(field *K, series a) {
    bool real = true;
    for (slong i = 0; i < a.count; i++) {
        real = real && number_test_real(K, a.terms[i].coefficient) == TRUTH_YES &&
               number_test_real(K, a.terms[i].exponent) == TRUTH_YES;
    }
    return real;
}

/* Writes `a` as lead*(1 + v), and returns v. A branched function of it also needs `a` to keep to
 * one side of the cut. */
static series factor_lead(local_monomial *lead, expander *X, series a, bool branched) {
    field *K = X->K;
    *lead = (local_monomial){K->zero, 0, K->one};
    if (a.count == 0) {
        X->starved = X->starved || a.order != NULL;
        if (a.order == NULL && going(X)) {
            number_inv(K, K->zero);
        }
        return give_up(X);
    }
    const local_monomial first = a.terms[0];
    const bool off_cut = !number_has_parameters(K, first.coefficient) &&
                         number_sign(K, first.coefficient) >= 0 &&
                         number_test_real(K, first.exponent) == TRUTH_YES;
    if (first.log_power > 0 || (branched && !off_cut && !is_real(K, a))) {
        return give_up(X);
    }
    *lead = first;
    const series inverse =
        monomial(X, number_inv(K, first.coefficient), number_neg(K, first.exponent), 0);
    return sum_of(X, product_of(X, a, inverse), constant(X, number_si(K, -1)));
}

static const expr *one_plus_t(field *K) {
    return expr_add(K, expr_si(K, 1), expr_variable(K));
}

static series power_of(expander *X, series a, const number *p) {
    field *K = X->K;
    slong n = 0;
    const bool whole = number_get_si(&n, p);
    if (whole && n > 0) {
        const series half = n > 1 ? power_of(X, a, number_si(K, n / 2)) : constant(X, K->one);
        const series square = product_of(X, half, half);
        if (square.count > 0 && square.terms[0].log_power > SERIES_LENGTH_LIMIT) {
            field_over_limit(K, "the power of a log", SERIES_LENGTH_LIMIT);
        }
        return n % 2 == 0 ? square : product_of(X, square, a);
    }
    local_monomial lead;
    const series v = factor_lead(&lead, X, a, !whole);
    const number *exponent = number_mul(K, lead.exponent, p);
    if (!going(X) || number_has_parameters(K, exponent)) {
        return give_up(X);
    }
    const series start = monomial(X, number_pow(K, lead.coefficient, p), exponent, 0);
    return product_of(X, start, composed(X, expr_pow(K, one_plus_t(K), expr_number(K, p)), v));
}

static series log_of(expander *X, series a) {
    field *K = X->K;
    local_monomial lead;
    const series v = factor_lead(&lead, X, a, true);
    const series start = sum_of(X, constant(X, number_log(K, lead.coefficient)),
                                monomial(X, lead.exponent, K->zero, 1));
    return sum_of(X, start, composed(X, expr_call(K, FUNCTION_LOG, one_plus_t(K)), v));
}

static series exp_of(expander *X, series a) {
    field *K = X->K;
    const number *rate = take_constant(X, &a, 1);
    const number *start = number_exp(K, take_constant(X, &a, 0));
    if (number_has_parameters(K, rate)) {
        return give_up(X);
    }
    const series rest = composed(X, expr_call(K, FUNCTION_EXP, expr_variable(K)), a);
    return product_of(X, monomial(X, start, rate, 0), rest);
}

/* Only on the real line, where there is no cut. */
static series atan_of(expander *X, series a) {
    field *K = X->K;
    if (!is_real(K, a)) {
        return give_up(X);
    }
    if (a.count > 0 && number_sign(K, a.terms[0].exponent) < 0) {
        const slong sign = number_sign(K, a.terms[0].coefficient);
        const series limit = constant(X, number_mul(K, number_pi(K), number_ratio(K, sign, 2)));
        const series inverse = power_of(X, a, number_si(K, -1));
        return sum_of(X, limit, scaled(X, atan_of(X, inverse), number_si(K, -1)));
    }
    const expr *centre = expr_number(K, take_constant(X, &a, 0));
    return composed(X, expr_call(K, FUNCTION_ATAN, expr_add(K, centre, expr_variable(K))), a);
}

static series call_of(expander *X, function f, series a) {
    field *K = X->K;
    if (f == FUNCTION_EXP) {
        return exp_of(X, a);
    }
    if (f == FUNCTION_LOG || f == FUNCTION_ATAN) {
        return (f == FUNCTION_LOG ? log_of : atan_of)(X, a);
    }
    const number *unit = f == FUNCTION_SIN || f == FUNCTION_COS ? number_i(K) : K->one;
    const bool odd = f == FUNCTION_SIN || f == FUNCTION_SINH;
    series sum = {0};
    for (slong sign = 1; sign >= -1; sign -= 2) {
        const number *turn = number_mul_si(K, unit, sign);
        const number *weight = number_div_si(K, odd ? number_inv(K, turn) : K->one, 2);
        sum = sum_of(X, sum, scaled(X, exp_of(X, scaled(X, a, turn)), weight));
    }
    return sum;
}

static series series_of(expander *X, const expr *e) {
    field *K = X->K;
    if (e->kind == EXPR_NUMBER || e->kind == EXPR_VARIABLE) {
        return e->kind == EXPR_NUMBER ? constant(X, e->value) : monomial(X, K->one, K->one, 0);
    }
    const series left = e->left != NULL && going(X) ? series_of(X, e->left) : give_up(X);
    const series right = e->right != NULL && going(X) ? series_of(X, e->right) : left;
    const number *minus_one = number_si(K, -1);
    switch (going(X) ? e->kind : EXPR_UNKNOWN) {
    case EXPR_NEG:
        return scaled(X, left, minus_one);
    case EXPR_ADD:
        return sum_of(X, left, right);
    case EXPR_SUB:
        return sum_of(X, left, scaled(X, right, minus_one));
    case EXPR_MUL:
        return product_of(X, left, right);
    case EXPR_DIV:
        return product_of(X, left, power_of(X, right, minus_one));
    case EXPR_POW:
        return e->right != NULL ? power_of(X, left, e->right->value) : left;
    case EXPR_CALL:
        return call_of(X, e->function, left);
    case EXPR_SHIFT:
        return product_of(X, left, monomial(X, K->one, number_si(K, -e->order), 0));
    default:
        return give_up(X);
    }
}

static series series_by_arithmetic(expander *X, const expr *e, const number *bound) {
    const expr *lowered = expr_lower(X->K, e);
    for (X->reach = 1; X->reach <= REACH_LIMIT; X->reach *= 2) {
        X->starved = false;
        const series a = series_of(X, lowered);
        if (!X->starved &&
            (!going(X) || a.order == NULL || number_compare(X->K, a.order, bound) > 0)) {
            return a;
        }
    }
    field_over_limit(X->K, "the order to which a function is expanded", REACH_LIMIT);
    return (series){0};
}

/* The number of n >= 0 with Re(exponent + n) <= Re(bound). */
static slong terms_up_to(field *K, const number *exponent, const number *bound) {
    slong n = 0;
    while (field_ok(K) && number_compare(K, number_add_si(K, exponent, n), bound) <= 0) {
        if (++n > SERIES_LENGTH_LIMIT) {
            field_over_limit(K, "the number of terms of an expansion", SERIES_LENGTH_LIMIT);
        }
    }
    return n;
}

/* A sum that is not finite gets an order past the bound, and no terms between the two. */
static series series_from_form(expander *X, local_form form, const number *bound) {
    field *K = X->K;
    poly *factors = POOL_NEW(K->memory, poly, form.count);
    bool finite = true;
    for (slong i = 0; i < form.count; i++) {
        X->none = X->none || number_has_parameters(K, form.terms[i].exponent);
        finite = finite && local_get_polynomial(&factors[i], K, form.terms[i].factor);
    }
    series sum = {0};
    for (slong i = 0; i < form.count && going(X); i++) {
        const local_term own = form.terms[i];
        const poly c =
            finite ? factors[i] : local_taylor(K, own.factor, terms_up_to(K, own.exponent, bound));
        for (slong n = 0; n < c.length; n++) {
            add_term(X, &sum,
                     (local_monomial){number_add_si(K, own.exponent, n), own.log_power, c.c[n]});
        }
    }
    sum.order = finite ? NULL : number_add_si(K, bound, 1);
    return pruned(K, sum);
}

/* A form holds 1 - t^5000 as one polynomial, which is over the limit on degrees. */
static bool has_low_degrees(field *K, local_form form) {
    field_attempt trial;
    attempt_begin(&trial, K);
    for (slong i = 0; i < form.count; i++) {
        poly factor;
        local_get_polynomial(&factor, K, form.terms[i].factor);
    }
    return attempt_end(&trial, K);
}

local_outcome local_series_of(local_series *out, field *K, const expr *e, const number *bound) {
    expander X = {.K = K, .none = number_has_parameters(K, bound)};
    local_form form = {0};
    const local_outcome outcome = local_form_of(&form, K, e);
    series a = {0};
    if (going(&X)) {
        a = outcome == LOCAL_FOUND && has_low_degrees(K, form) ? series_from_form(&X, form, bound)
                                                               : series_by_arithmetic(&X, e, bound);
    }
    while (a.order != NULL && a.count > 0 && going(&X) &&
           number_compare(K, a.terms[a.count - 1].exponent, bound) > 0) {
        a.count--;
    }
    *out = going(&X) ? (local_series){a.terms, a.count, a.order == NULL} : (local_series){0};
    if (!field_ok(K)) {
        return LOCAL_UNDECIDED;
    }
    return X.none ? LOCAL_NONE : LOCAL_FOUND;
}
