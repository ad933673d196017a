/* Reads a formula as it is written if that will do, and else with its zeros taken out. A power that
 * is singular at an end of the domain becomes the outermost operation, which takes the limit. */
#include "plan/family/analytic/direct.h"

#include "number/shape.h"
#include "plan/family/analytic/reader.h"

/* A formula near an end: rest * t^exponent * log(t)^log_power, where t is the distance to it. */
typedef struct {
    const number *t;
    const number *rest;
    const number *exponent;
    slong log_power;
} end_form;

const expr *direct_constant_argument(field *K, const number *value) {
    return expr_add(K, expr_number(K, value), expr_sub(K, expr_variable(K), expr_variable(K)));
}

const expr *direct_argument(field *K, const expr *call) {
    const expr *u = call->kind == EXPR_NAMED ? call->left : expr_variable(K);
    const bool is_constant = u->kind == EXPR_ADD && u->left->kind == EXPR_NUMBER &&
                             expr_same(K, u, direct_constant_argument(K, u->left->value));
    return is_constant ? u->left : u;
}

/* asinh(u) is lowered to log(u + sqrt(u^2 + 1)), which cancels for u < 0. With v = |u| it is also
 * u/v*log(1 + v*(1 + v/(1 + sqrt(u^2 + 1)))), from which the reader takes the factor v. */
static const expr *with_stable_asinh(field *K, const expr *e) {
    if (e == NULL || e->left == NULL || e->is_rational || e->kind == EXPR_NAMED) {
        return e;
    }
    const bool is_log = e->kind == EXPR_CALL && e->function == FUNCTION_LOG;
    const expr *u = is_log && e->left->kind == EXPR_ADD ? e->left->left : NULL;
    if (u == NULL || !u->has_variable || u->has_named || u->has_unknown ||
        !expr_same(K, e, expr_lower(K, expr_call(K, FUNCTION_ASINH, u)))) {
        const expr *left = with_stable_asinh(K, e->left);
        return expr_rebuild(K, e, left, with_stable_asinh(K, e->right));
    }
    u = with_stable_asinh(K, u);
    const expr *v = expr_call(K, FUNCTION_SQRT, expr_pow_si(K, u, 2));
    const expr *root = expr_call(K, FUNCTION_SQRT, expr_add_si(K, expr_pow_si(K, u, 2), 1));
    const expr *gain = expr_add_si(K, expr_div(K, v, expr_add_si(K, root, 1)), 1);
    const expr *log = expr_call(K, FUNCTION_LOG, expr_add_si(K, expr_mul(K, v, gain), 1));
    return expr_mul(K, u, expr_div(K, log, v));
}

static const expr *tree_of_number(field *K, const number *value);

/* The same times x/x, which the reader cancels, so that a function of it stays a tree. */
static const expr *unfolding_operand(field *K, const number *value) {
    return expr_div(K, expr_mul(K, tree_of_number(K, value), expr_variable(K)), expr_variable(K));
}

static const expr *tree_of_factor(field *K, const number *base) {
    const shape outer = number_has_parameters(K, base) ? shape_of(K, base) : (shape){0};
    if (outer.kind == SHAPE_SUM) {
        const expr *left = tree_of_number(K, outer.left);
        return expr_add(K, left, tree_of_number(K, outer.right));
    }
    if (outer.kind == SHAPE_POWER && number_has_parameters(K, outer.left)) {
        return expr_pow(K, unfolding_operand(K, outer.left), expr_number(K, outer.right));
    }
    if (outer.kind == SHAPE_POWER) {
        const number *u = number_mul(K, outer.right, number_apply(K, FUNCTION_LOG, outer.left));
        return expr_call(K, FUNCTION_EXP, unfolding_operand(K, u));
    }
    return outer.kind == SHAPE_CALL && outer.function != FUNCTION_GAMMA
               ? expr_call(K, outer.function, unfolding_operand(K, outer.left))
               : expr_number(K, base);
}

static const expr *tree_of_number(field *K, const number *value) {
    if (!field_ok(K) || !number_has_parameters(K, value) || number_is_unrestricted(K, value)) {
        return expr_number(K, value);
    }
    const number_factors all = number_factor(K, value);
    const expr *product = expr_number(K, all.unit);
    for (const number_power *at = all.factors; at < all.factors + all.count; at++) {
        product = expr_mul(K, product, expr_pow_si(K, tree_of_factor(K, at->base), at->power));
    }
    return product;
}

/* A function of the parameters alone, such as exp(a) - 1, is one number. As a tree it has factors
 * that vanish, like any other part. */
static const expr *with_numbers_unfolded(field *K, const expr *e) {
    if (e == NULL || e->left == NULL || e->kind == EXPR_NAMED) {
        return e != NULL && e->kind == EXPR_NUMBER ? tree_of_number(K, e->value) : e;
    }
    const expr *left = with_numbers_unfolded(K, e->left);
    return expr_rebuild(K, e, left,
                        e->kind == EXPR_POW ? e->right : with_numbers_unfolded(K, e->right));
}

static formula_reader reader_new(algebra *code, direct_request formula, interval inputs,
                                 bool mends) {
    return (formula_reader){.code = code,
                            .K = code->wanted->K,
                            .formula = formula,
                            .box = elementary_box(code, inputs),
                            .mends = mends};
}

/* Marks the steps that `id` needs, but for fallbacks. */
static bool *needed_by(const formula_reader *r, step_id id) {
    const program *form = &r->code->form;
    bool *marks = POOL_NEW(r->code->memory, bool, form->count);
    marks[id] = true;
    for (; id >= 0; id--) {
        const slong arity =
            step_list_find(r->fallbacks, id) >= 0 ? 2 : step_arity(&form->steps[id]);
        for (slong k = 0; marks[id] && k < arity; k++) {
            marks[form->steps[id].operands[k]] = true;
        }
    }
    return marks;
}

static bool reads_state(const formula_reader *r, step_id id) {
    const bool *marks = needed_by(r, id);
    for (step_id input = algebra_state_input(r->code, 0); input < r->code->form.input_count;
         input++) {
        if (marks[input]) {
            return true;
        }
    }
    return false;
}

static flaw first_flaw(const formula_reader *r, step_id result) {
    static const char *const REASONS[] = {
        [AVOID_ZERO] = "it divides by 0",
        [AVOID_NEGATIVE] = "it takes a root or power of a negative number",
        [AVOID_NOT_POSITIVE] = "it takes a log or power of a number that is not positive"};
    const bool *marks = needed_by(r, result);
    flaw found = {0};
    for (slong i = 0; i < r->obligation_count && !found.hit.found && field_ok(r->K); i++) {
        const obligation *at = &r->obligations[i];
        if (!marks[at->user] || at->operand == STEP_NONE) {
            found = marks[at->user] ? at->found : found;
        } else if (!reads_state(r, at->operand)) {
            found = (flaw){.hit = box_search(r->code, at->operand, at->values, r->box),
                           .reason = REASONS[at->values],
                           .is_pole = at->values == AVOID_ZERO};
        }
    }
    return found;
}

/* Whether no divisor, and nothing under a root or log, comes near 0. Then cancellation costs no
 * more than an absolute error of the size of its terms. */
static bool is_tame(const formula_reader *r, step_id result) {
    const bool *marks = needed_by(r, result);
    for (slong i = 0; i < r->obligation_count; i++) {
        const obligation *at = &r->obligations[i];
        if (marks[at->user] && at->operand != STEP_NONE && reader_may_be_small(r, at->operand)) {
            return false;
        }
    }
    return true;
}

/* Takes the powers of t out of a number, and returns their count. */
static slong take_distance(const number **value, field *K, const number *t) {
    const number_factors all = number_factor(K, *value);
    for (slong i = 0; i < all.count; i++) {
        if (!number_has_parameters(K, number_div(K, all.factors[i].base, t))) {
            *value = number_div(K, *value, number_pow_si(K, t, all.factors[i].power));
            return all.factors[i].power;
        }
    }
    return 0;
}

/* Whether `e` is a power or log that is singular at the end; if so the form is multiplied by e^n.
 */
static bool take_singular(end_form *form, formula_reader *r, const expr *e, slong n) {
    field *K = r->K;
    algebra *code = r->code;
    if (e->kind == EXPR_CALL) {
        const bool is_log = e->function == FUNCTION_LOG && n > 0 &&
                            number_same(K, reader_read(r, e->left), form->t);
        form->log_power += is_log ? n : 0;
        return is_log;
    }
    const number *unit = e->kind == EXPR_POW ? reader_read(r, e->left) : NULL;
    const slong order = unit != NULL ? take_distance(&unit, K, form->t) : 0;
    if (order == 0 || lower_verify(code->wanted, e->right->value).hit.found) {
        return false;
    }
    const number *exponent = number_mul_si(K, e->right->value, n);
    form->exponent = number_add(K, form->exponent, number_mul_si(K, exponent, order));
    const step_id base = reader_lower(r, unit);
    if (base != code->one) {
        const step_id power =
            algebra_term(code, code->one, base, lower_exponent(code, exponent), 0);
        reader_require(r, power, base, AVOID_NOT_POSITIVE);
        form->rest = number_mul(K, form->rest, reader_symbol(r, power));
    }
    return true;
}

/* Multiplies the form by e^n. */
static void gather(end_form *form, formula_reader *r, const expr *e, slong n) {
    field *K = r->K;
    slong power = 0;
    if (e->kind == EXPR_MUL || e->kind == EXPR_DIV) {
        gather(form, r, e->left, n);
        gather(form, r, e->right, e->kind == EXPR_MUL ? n : -n);
    } else if (e->kind == EXPR_NEG) {
        form->rest = n % 2 == 0 ? form->rest : number_neg(K, form->rest);
        gather(form, r, e->left, n);
    } else if (e->kind == EXPR_POW && number_get_si(&power, e->right->value)) {
        if (FLINT_ABS(power) <= POLY_DEGREE_LIMIT / FLINT_MAX(FLINT_ABS(n), 1)) {
            gather(form, r, e->left, n * power);
        } else {
            form->rest = number_mul(K, form->rest, number_pow_si(K, reader_read(r, e), n));
        }
    } else if (!take_singular(form, r, e, n)) {
        form->rest = number_mul(K, form->rest, number_pow_si(K, reader_read(r, e), n));
    }
}

/* A term is 0 at the end if its factor is. That is the limit only if the factor is 0 for all x. */
static flaw check_limit(formula_reader *r, const end_form *form, bound end) {
    const request *wanted = r->code->wanted;
    const number_factors all = number_factor(r->K, form->rest);
    const bool tends_to_zero = bound_sign(lower_range(wanted, form->exponent).low) > 0;
    flaw found = {.reason = "its limit is not found", .is_pole = true};
    for (slong i = 0; i < all.count && !tends_to_zero && !found.hit.found; i++) {
        const step_id id = reader_lower(r, all.factors[i].base);
        const interval *box = elementary_box(r->code, interval_point(end));
        if (reads_state(r, id)) {
            found.hit = box_search(r->code, reader_lower(r, form->t), AVOID_ZERO, box);
        } else if (r->code->form.steps[id].varies) {
            found.hit = box_search(r->code, id, AVOID_ZERO, box);
        }
    }
    return found;
}

/* On the half of the domain that has this end. */
static step_id lower_half(algebra *code, direct_request formula, interval half, int side,
                          flaw *found) {
    field *K = code->wanted->K;
    formula_reader r = reader_new(code, formula, half, true);
    const bound end = side == 0 ? half.low : half.high;
    const number *offset =
        number_sub(K, lower_symbol(code->wanted, INPUT_X), number_arf(K, AS_ARF(end)));
    end_form form = {number_mul_si(K, offset, 1 - 2 * side), number_si(K, 1), number_si(K, 0), 0};
    gather(&form, &r, formula.tree, 1);
    form.exponent = number_add_si(K, form.exponent, take_distance(&form.rest, K, form.t));
    slong whole = 0;
    if (form.log_power == 0 && number_get_si(&whole, form.exponent) && whole >= 0) {
        const step_id id =
            reader_lower(&r, number_mul(K, form.rest, number_pow_si(K, form.t, whole)));
        *found = first_flaw(&r, id);
        return id;
    }
    const step_id rest = reader_lower(&r, form.rest);
    const step_id t = reader_lower(&r, form.t);
    const step_id id =
        algebra_term(code, rest, t, lower_exponent(code, form.exponent), form.log_power);
    *found = first_flaw(&r, rest);
    *found = found->hit.found || !field_ok(K) ? *found : check_limit(&r, &form, end);
    return id;
}

static step_id lower_by_halves(algebra *code, direct_request formula, interval domain,
                               flaw *found) {
    const bound middle = bound_round(code->wanted->type, box_middle(domain), ARF_RND_NEAR);
    for (int side = 0; side < 2; side++) {
        const step_id id = lower_half(code, formula, domain, side, found);
        if (!found->hit.found) {
            return id;
        }
    }
    const step_id left = lower_half(code, formula, (interval){domain.low, middle}, 0, found);
    if (found->hit.found) {
        return left;
    }
    const step_id right = lower_half(code, formula, (interval){middle, domain.high}, 1, found);
    const step_id shift =
        algebra_constant(code, number_arf(code->wanted->K, AS_ARF(bound_neg(middle))));
    return algebra_choose(code, algebra_add(code, INPUT_X, shift), left, right);
}

static step_id lower_tree(algebra *code, direct_request formula, flaw *found) {
    const interval domain = interval_between(code->wanted->rounded_ends);
    formula_reader r = reader_new(code, formula, domain, false);
    step_id id = reader_value(&r, formula.tree);
    if (code->wanted->tolerance.abs == NULL || !is_tame(&r, id)) {
        r = reader_new(code, formula, domain, true);
        id = reader_value(&r, formula.tree);
    }
    *found = first_flaw(&r, id);
    return found->hit.found && field_ok(r.K) ? lower_by_halves(code, formula, domain, found) : id;
}

step_id direct_lower(algebra *code, direct_request formula, flaw *first) {
    field *K = code->wanted->K;
    const expr *written = formula.tree = with_stable_asinh(K, formula.tree);
    algebra_role(code, "formula_part");
    flaw found = {0};
    step_id id = lower_tree(code, formula, &found);
    if (found.hit.found && found.is_pole && field_ok(K)) {
        field_attempt trial;
        flaw left = found;
        attempt_begin(&trial, K);
        formula.tree = with_numbers_unfolded(K, written);
        const step_id other =
            expr_same(K, formula.tree, written) ? id : lower_tree(code, formula, &left);
        if (attempt_end(&trial, K) && !left.hit.found) {
            id = other;
            found = left;
        }
    }
    if (first != NULL && !first->hit.found) {
        *first = found;
    }
    return id;
}
