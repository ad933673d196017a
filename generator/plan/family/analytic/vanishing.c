/* Finds the factors that make a sum or a call small. Each function f(u) whose argument may be small
 * is written as its first k Taylor terms plus u^k*R(u), and the result is factored exactly. R has
 * no cancellation: exp(u) - 1 becomes u*R(u), and 1 - cos(u) becomes u^2*R(u). */
#include "number/local.h"
#include "number/ration.h"
#include "number/shape.h"
#include "plan/family/analytic/reader.h"

enum { MOST_EXACT_TERMS = 6, MOST_CALLS = 6, EXPANSION_RATION = 20000000 };

/* f(u), or log(1 + u). */
typedef struct {
    function f;
    const number *u;
    const expr *call;
    const number *remainder; /* the symbol for R(u) */
} expanded_call;

typedef struct {
    formula_reader *r;
    slong terms;  /* k */
    bool rebases; /* later exponentials are taken relative to the first */
    const expr *base;
    expanded_call calls[MOST_CALLS];
    slong count;
    const number *small; /* the factors that were found */
    const number *unit;  /* the others */
    slong merit;
} expansion_trial;

static poly taylor_of(field *K, function f, slong terms) {
    const expr *t = expr_variable(K);
    return local_taylor(K, expr_call(K, f, f == FUNCTION_LOG ? expr_add_si(K, t, 1) : t), terms);
}

static const number *expand_call(expansion_trial *own, const expr *call) {
    formula_reader *r = own->r;
    field *K = r->K;
    const function f = call->function;
    const number *u =
        reader_read(r, f == FUNCTION_LOG ? expr_add_si(K, call->left, -1) : call->left);
    slong i = 0;
    while (i < own->count && !expr_same(K, own->calls[i].call, call)) {
        i++;
    }
    if (i == MOST_CALLS || !reader_may_be_small(r, reader_lower(r, u))) {
        return NULL;
    }
    const number *remainder = number_parameter(K, pool_format(field_pool(K), "#rest%ld", (long)i));
    own->calls[i] = (expanded_call){f, u, call, remainder};
    own->count = FLINT_MAX(own->count, i + 1);
    const number *first = poly_evaluate(K, taylor_of(K, f, own->terms), u);
    return number_add(K, first, number_mul(K, number_pow_si(K, u, own->terms), remainder));
}

/* A call, or a power that is not whole, within a sum. */
static const number *expand_part(expansion_trial *own, const expr *e) {
    formula_reader *r = own->r;
    field *K = r->K;
    const bool may_be_zero =
        e->kind == EXPR_POW &&
        box_search(r->code, reader_value(r, e->left), AVOID_NOT_POSITIVE, r->box).found;
    if (own->terms == 0 || may_be_zero) {
        return reader_read(r, e);
    }
    const expr *call = e->kind == EXPR_POW ? reader_as_exponential(K, e) : e;
    const number *front = number_si(K, 1);
    if (own->rebases && call->function == FUNCTION_EXP) {
        own->base = own->base != NULL ? own->base : call;
        front = reader_read(r, own->base);
        if (expr_same(K, call, own->base)) {
            return front;
        }
        call = expr_call(K, FUNCTION_EXP, expr_sub(K, call->left, own->base->left));
    }
    const number *value = call->kind == EXPR_CALL ? expand_call(own, call) : NULL;
    return value != NULL ? number_mul(K, front, value) : reader_read(r, e);
}

static const number *expand(expansion_trial *own, const expr *e) {
    field *K = own->r->K;
    slong n = 0;
    if (e->left == NULL || !field_ok(K)) {
        return reader_read(own->r, e);
    }
    if (e->kind == EXPR_CALL || (e->kind == EXPR_POW && !number_get_si(&n, e->right->value))) {
        return expand_part(own, e);
    }
    const number *a = expand(own, e->left);
    if (e->kind == EXPR_NEG || e->kind == EXPR_POW) {
        return e->kind == EXPR_NEG ? number_neg(K, a) : number_pow_si(K, a, n);
    }
    const number *b = expand(own, e->right);
    if (e->kind == EXPR_ADD || e->kind == EXPR_SUB) {
        return (e->kind == EXPR_ADD ? number_add : number_sub)(K, a, b);
    }
    return (e->kind == EXPR_MUL ? number_mul : number_div)(K, a, b);
}

/* 2 for a polynomial in x and the parameters, 1 for the symbol of a part, and otherwise 0. */
static slong merit_of(const expansion_trial *own, const number *factor) {
    field *K = own->r->K;
    const request *wanted = own->r->code->wanted;
    const char *const *names = NULL;
    slong others = number_parameters(&names, K, factor);
    const slong count = others;
    for (slong i = 0; i < own->count; i++) {
        if (number_has_parameter(K, factor, shape_of(K, own->calls[i].remainder).name)) {
            return 0;
        }
    }
    if (count == 0 || !reader_may_be_small(own->r, reader_lower(own->r, factor))) {
        return 0;
    }
    others -= number_has_parameter(K, factor, shape_of(K, lower_symbol(wanted, INPUT_X)).name);
    for (slong i = 0; i < wanted->parameter_count; i++) {
        others -= number_has_parameter(K, factor, wanted->parameters[i].name);
    }
    return others == 0 ? 2 : shape_of(K, factor).kind == SHAPE_PARAMETER;
}

/* False if it takes too much work, or the tree is 0. */
static bool try_expansion(expansion_trial *own, const expr *e) {
    field *K = own->r->K;
    const slong known = own->r->tree_count;
    field_ration ration;
    ration_begin(&ration, K, EXPANSION_RATION);
    const number *value = e->kind == EXPR_CALL ? expand_call(own, e) : expand(own, e);
    const bool is_found = value != NULL && field_ok(K) && !number_is_plainly_zero(value);
    const number_factors all = is_found ? number_factor(K, value) : (number_factors){0};
    own->small = number_si(K, 1);
    for (slong i = 0; i < all.count; i++) {
        const number_power *at = &all.factors[i];
        const slong merit = merit_of(own, at->base);
        if (merit > 0) {
            own->merit += merit * at->power;
            own->small = number_mul(K, own->small, number_pow_si(K, at->base, at->power));
        }
    }
    own->unit = is_found ? number_div(K, value, own->small) : NULL;
    const bool is_sound = ration_end(&ration, K);
    own->r->tree_count = is_sound ? own->r->tree_count : known;
    return is_sound && is_found;
}

/* Negative where |u| < 2^-bits. */
static step_id smallness(algebra *code, step_id u, slong bits) {
    const step_id limit =
        algebra_constant(code, number_ratio(code->wanted->K, -1, WORD(1) << (2 * bits)));
    return algebra_muladd(code, u, u, limit);
}

static step_id horner(algebra *code, poly p, slong first, slong end, step_id u) {
    step_id sum = code->zero;
    for (slong n = end - 1; n >= first; n--) {
        sum = algebra_muladd(code, sum, u,
                             lower_number(code, poly_coefficient(code->wanted->K, p, n)));
    }
    return sum;
}

/* R(u): by its own series for a small u, and else from f(u). Coefficient n of f is at most 1/n in
 * size for log and atan, and 1/n! for the others. */
static step_id remainder_of(formula_reader *r, const expanded_call *own, slong k) {
    algebra *code = r->code;
    const bool is_entire = own->f != FUNCTION_LOG && own->f != FUNCTION_ATAN;
    const slong bits = is_entire ? 1 : 3;
    slong terms = k;
    bound left_out = bound_si(2);
    bound largest = bound_si(1);
    for (slong n = 1; n <= k; n++) {
        largest = up_div(is_entire ? largest : bound_si(1), bound_si(n));
    }
    const bound allowed = bound_scale(up_mul(r->formula.tail, largest), -3);
    while (bound_less(allowed, up_mul(left_out, largest))) {
        terms++;
        left_out = bound_scale(left_out, -bits);
        largest = up_div(is_entire ? largest : bound_si(1), bound_si(terms));
    }
    const bound error = bound_shorten(up_mul(left_out, largest), 4, ARF_RND_CEIL);
    const poly series = taylor_of(r->K, own->f, terms);
    const step_id u = reader_lower(r, own->u);
    algebra_role(code, "small_argument");
    const step_id sum = horner(code, series, k, terms, u);
    const step_id near =
        algebra_widen(code, sum, algebra_constant(code, number_arf(r->K, AS_ARF(error))));
    algebra_role(code, "formula_part");
    const step_id argument = reader_value(r, own->call->left);
    const step_id whole = elementary_call(code, own->f, argument);
    if (own->f == FUNCTION_LOG) {
        reader_require(r, whole, argument, AVOID_NOT_POSITIVE);
    }
    const step_id rest = algebra_add(code, whole, algebra_neg(code, horner(code, series, 0, k, u)));
    const step_id far = algebra_div(code, rest, algebra_power(code, u, k));
    return algebra_choose(code, smallness(code, u, bits), near, far);
}

/* Whether each of the small factors is one of some argument too. */
static bool follows_arguments(const expansion_trial *own) {
    field *K = own->r->K;
    const number_factors all = number_factor(K, own->small);
    for (slong i = 0; i < all.count; i++) {
        bool divides = false;
        for (slong k = 0; k < own->count && !divides; k++) {
            const number *above = number_numerator(K, own->calls[k].u);
            const number *share = number_div(K, above, all.factors[i].base);
            divides = !number_has_parameters(K, number_denominator(K, share));
        }
        if (!divides) {
            return false;
        }
    }
    return true;
}

/* Where all arguments are large, the Taylor terms may cancel, and the tree as written is better. */
static step_id unit_of(const expansion_trial *own, step_id written) {
    formula_reader *r = own->r;
    algebra *code = r->code;
    step_id remainders[MOST_CALLS];
    for (slong i = 0; i < own->count; i++) {
        remainders[i] = remainder_of(r, &own->calls[i], own->terms);
    }
    const slong bindings = r->binding_count;
    for (slong i = 0; i < own->count; i++) {
        reader_bind(r, own->calls[i].remainder, remainders[i]);
    }
    const step_id unit = reader_lower(r, own->unit);
    r->binding_count = bindings;
    const number_factors all = number_factor(r->K, own->unit);
    bool has_sum = false;
    for (slong i = 0; i < all.count; i++) {
        const number *base = all.factors[i].base;
        has_sum = has_sum ||
                  (number_has_parameters(r->K, base) && shape_of(r->K, base).kind == SHAPE_SUM);
    }
    if (!has_sum || !follows_arguments(own)) {
        return unit;
    }
    step_id chosen = algebra_div(code, written, reader_lower(r, own->small));
    for (slong i = 0; i < own->count; i++) {
        const step_id test = smallness(code, reader_lower(r, own->calls[i].u), 0);
        chosen = algebra_choose(code, test, unit, chosen);
        step_list_add(code->memory, &r->fallbacks, chosen);
    }
    return chosen;
}

/* The first of those with the most small factors; it has no `unit` if there is none. */
static expansion_trial best_expansion(formula_reader *r, const expr *e) {
    expansion_trial best = {0};
    const bool is_call = e->kind == EXPR_CALL;
    for (slong i = is_call ? 2 : 1; i <= 2 * (slong)MOST_EXACT_TERMS; i += is_call ? 2 : 1) {
        expansion_trial next = {.r = r, .terms = i / 2, .rebases = i % 2 == 1};
        if (try_expansion(&next, e) && (best.unit == NULL || next.merit > best.merit)) {
            best = next;
        }
        if (e->is_rational) {
            break;
        }
    }
    return best;
}

const number *vanishing_factors(formula_reader *r, const expr *e, step_id written) {
    const interval range = box_range(r->code, written, r->box);
    if (e->has_unknown || e->has_named ||
        (interval_is_finite(range) && !reader_may_be_small(r, written))) {
        return NULL;
    }
    const expansion_trial best = best_expansion(r, e);
    if (best.unit == NULL || (best.merit <= 0 && (best.count == 0 || e->kind == EXPR_CALL))) {
        return NULL;
    }
    if (best.count > 0) {
        return number_mul(r->K, best.small, reader_symbol(r, unit_of(&best, written)));
    }
    const number *value = number_mul(r->K, best.small, best.unit);
    if (e->is_rational && interval_is_finite(range) && number_factor(r->K, value).count == 1 &&
        shape_of(r->K, value).kind == SHAPE_SUM) {
        reader_bind(r, value, written);
    }
    return value;
}
