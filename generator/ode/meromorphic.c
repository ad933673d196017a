/* Two arguments show that a tree in t is not meromorphic at 0.
 *
 * Independence. The functions exp(P(1/t)), for polynomials P with no constant term, are linearly
 * independent over the local forms of number/local.h, as the terms t^mu*log(t)^k of those are over
 * the meromorphic functions. So N = m*D, for two sums of such terms and a meromorphic m, can only
 * hold term by term.
 *
 * Peeling. If f(u) is meromorphic then so is a simpler function of u, such as u' for exp(u). */
#include "ode/meromorphic.h"

#include "number/local.h"

/* Past these, the question is left open. */
enum { MOST_WAVES = 64, MOST_PEELS = 8 };

/* factor(t) * exp(phase(1/t)) */
typedef struct {
    poly phase;
    const expr *factor;
} wave_term;

/* No two have the same phase. */
typedef struct {
    wave_term *items;
    slong count;
} wave_sum;

static bool going(const field *K) {
    return field_status(K) == STATUS_OK;
}

static wave_term *find_wave(field *K, wave_sum sum, poly phase) {
    for (slong i = 0; i < sum.count; i++) {
        if (poly_sub(K, sum.items[i].phase, phase).length == 0) {
            return &sum.items[i];
        }
    }
    return NULL;
}

static void add_wave(field *K, wave_sum *sum, poly phase, const expr *factor) {
    wave_term *known = going(K) ? find_wave(K, *sum, phase) : NULL;
    if (known != NULL) {
        known->factor = expr_add(K, known->factor, factor);
    } else if (sum->count == MOST_WAVES) {
        diag_fail(field_log(K), STATUS_CANNOT, "too many exponentials");
    } else {
        *POOL_APPEND(field_pool(K), sum->items, sum->count) = (wave_term){phase, factor};
    }
}

static wave_sum one_wave(field *K, const expr *factor) {
    wave_sum sum = {0};
    add_wave(K, &sum, (poly){0}, factor);
    return sum;
}

static wave_sum product_of(field *K, wave_sum a, wave_sum b) {
    wave_sum product = {0};
    for (slong i = 0; i < a.count * b.count && going(K); i++) {
        const wave_term x = a.items[i / b.count], y = b.items[i % b.count];
        add_wave(K, &product, poly_add(K, x.phase, y.phase), expr_mul(K, x.factor, y.factor));
    }
    return product;
}

/* The P for which u - P(1/t) has no negative whole power of t; 0 when u has no local form. */
static poly polar_part(field *K, const expr *u) {
    local_form form = {0};
    local_form_of(&form, K, u);
    for (slong i = 0; i < form.count; i++) {
        const local_term term = form.terms[i];
        slong power = 0;
        if (term.log_power == 0 && number_get_si(&power, term.exponent) && power < 0 &&
            -power <= POLY_DEGREE_LIMIT) {
            return poly_reverse(K, local_taylor(K, term.factor, -power), 1 - power);
        }
    }
    return (poly){0};
}

static bool is_exponential(const expr *e) {
    return e->kind == EXPR_CALL && e->function != FUNCTION_LOG && e->function != FUNCTION_ATAN;
}

/* exp, sin, cos, sinh or cosh. */
static wave_sum waves_of_exponential(field *K, const expr *e) {
    const poly phase = polar_part(K, e->left);
    if (phase.length == 0) {
        return one_wave(K, e);
    }
    const function f = e->function;
    const expr *rest = expr_sub(K, e->left, expr_localize(K, expr_from_poly(K, phase), NULL, 1));
    const number *unit = f == FUNCTION_SIN || f == FUNCTION_COS ? number_i(K) : number_si(K, 1);
    wave_sum sum = {0};
    for (slong sign = 1; sign >= (f == FUNCTION_EXP ? 1 : -1); sign -= 2) {
        const number *turn = number_mul_si(K, unit, sign);
        const number *divisor = f == FUNCTION_SIN || f == FUNCTION_SINH
                                    ? number_mul_si(K, turn, 2)
                                    : number_si(K, f == FUNCTION_EXP ? 1 : 2);
        const expr *factor = expr_call(K, FUNCTION_EXP, expr_mul(K, expr_number(K, turn), rest));
        add_wave(K, &sum, poly_scale(K, phase, turn), expr_div(K, factor, expr_number(K, divisor)));
    }
    return sum;
}

/* For a lowered tree that does not divide. What cannot be taken apart stays in a factor. */
static wave_sum waves_of(field *K, const expr *e) {
    slong power = 0;
    if (is_exponential(e)) {
        return waves_of_exponential(K, e);
    }
    if (e->is_rational || e->kind == EXPR_CALL || !going(K) ||
        (e->kind == EXPR_POW &&
         (!number_get_si(&power, e->right->value) || power < 1 || power > MOST_WAVES))) {
        return one_wave(K, e);
    }
    const wave_sum left = waves_of(K, e->left);
    wave_sum result = left;
    switch (e->kind) {
    case EXPR_NEG:
        return product_of(K, left, one_wave(K, expr_si(K, -1)));
    case EXPR_MUL:
        return product_of(K, left, waves_of(K, e->right));
    case EXPR_POW:
        for (slong k = 1; k < power; k++) {
            result = product_of(K, result, left);
        }
        return result;
    case EXPR_ADD:
    case EXPR_SUB: {
        const wave_sum right = waves_of(K, e->right);
        for (slong i = 0; i < right.count; i++) {
            const expr *factor = right.items[i].factor;
            add_wave(K, &result, right.items[i].phase,
                     e->kind == EXPR_SUB ? expr_neg(K, factor) : factor);
        }
        return result;
    }
    default:
        return one_wave(K, e);
    }
}

/* Drops the waves that are zero. False when the factor of one has no local form. */
static bool settle(field *K, wave_sum *sum) {
    slong kept = 0;
    for (slong i = 0; i < sum->count; i++) {
        local_form form;
        if (local_form_of(&form, K, sum->items[i].factor) != LOCAL_FOUND) {
            return false;
        }
        sum->items[kept] = sum->items[i];
        kept += form.count > 0 ? 1 : 0;
    }
    sum->count = kept;
    return true;
}

static bool shown_nonzero(field *K, const expr *e) {
    local_form form;
    return local_form_of(&form, K, e) == LOCAL_FOUND && form.count > 0;
}

/* Whether two local forms, neither zero, have unlike terms. */
static bool have_unlike_terms(field *K, const expr *top, const expr *bottom) {
    local_form a = {0}, b = {0};
    local_form_of(&a, K, top);
    local_form_of(&b, K, bottom);
    slong shared = 0;
    for (slong i = 0; i < a.count * b.count; i++) {
        const local_term x = a.terms[i / b.count], y = b.terms[i % b.count];
        const bool alike = x.log_power == y.log_power &&
                           number_is_integer(NULL, K, number_sub(K, x.exponent, y.exponent));
        shared += alike ? 1 : 0;
    }
    return shared != a.count || shared != b.count;
}

static bool shown_by_independence(field *K, const expr *e) {
    const expr *above = NULL, *below = NULL;
    expr_get_fraction(&above, &below, K, e);
    wave_sum top = waves_of(K, above), bottom = waves_of(K, below);
    if (!settle(K, &top) || !settle(K, &bottom) || top.count == 0 || bottom.count == 0) {
        return false;
    }
    const wave_term *first = find_wave(K, bottom, top.items[0].phase);
    if (first == NULL || top.count != bottom.count) {
        return true;
    }
    for (slong i = 1; i < top.count; i++) {
        const wave_term *partner = find_wave(K, bottom, top.items[i].phase);
        if (partner == NULL) {
            return true;
        }
        const expr *cross = expr_mul(K, top.items[0].factor, partner->factor);
        if (shown_nonzero(K, expr_sub(K, cross, expr_mul(K, top.items[i].factor, first->factor)))) {
            return true;
        }
    }
    return have_unlike_terms(K, top.items[0].factor, first->factor);
}

/* Whether `e` is meromorphic and not zero; if so it behaves as t^order. */
static bool get_order(slong *order, field *K, const expr *e) {
    local_form form;
    return local_form_of(&form, K, e) == LOCAL_FOUND && form.count == 1 &&
           form.terms[0].log_power == 0 && number_get_si(order, form.terms[0].exponent);
}

static bool shown_within(field *K, const expr *e, slong peels);

/* With f = exp(u), u' is f'/f, and has at most a simple pole. With f = sin(u) or its like, u'^2 is
 * f'^2/(1 - f^2) up to signs, and has at most a double pole. */
static bool shown_of_exponential(field *K, const expr *e, slong peels) {
    const slong power = e->function == FUNCTION_EXP ? 1 : 2;
    const expr *rate = expr_pow_si(K, expr_derivative(K, e->left), power);
    slong order = 0;
    return get_order(&order, K, rate) ? order < -power : shown_within(K, rate, peels);
}

static bool shown_by_peeling(field *K, const expr *e, slong peels) {
    slong order = 0;
    if (is_exponential(e)) {
        return shown_of_exponential(K, e, peels - 1);
    }
    if (e->kind == EXPR_CALL) {
        return shown_within(K, expr_derivative(K, e), peels - 1);
    }
    if (e->kind == EXPR_POW) { /* its logarithmic derivative is a multiple of its base's */
        return shown_within(K, expr_div(K, expr_derivative(K, e->left), e->left), peels - 1);
    }
    if (e->kind == EXPR_NEG || (e->right != NULL && get_order(&order, K, e->right))) {
        return shown_by_peeling(K, e->left, peels);
    }
    return e->right != NULL && get_order(&order, K, e->left) &&
           shown_by_peeling(K, e->right, peels);
}

static bool shown_within(field *K, const expr *e, slong peels) {
    if (peels == 0 || e->is_rational || !going(K)) {
        return false;
    }
    if (shown_by_independence(K, e) && going(K)) {
        return true;
    }
    diag_forgive(field_log(K));
    return shown_by_peeling(K, e, peels) && going(K);
}

bool shown_not_meromorphic(field *K, const expr *e) {
    const bool shown = shown_within(K, expr_lower(K, e), MOST_PEELS);
    diag_forgive(field_log(K));
    return shown;
}
