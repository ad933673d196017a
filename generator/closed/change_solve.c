/* Runs the methods for rational coefficients on each change of variable, and keeps the best answer.
 * docs/proof/kovacic.md says what their verdict means for the equation in x. */
#include "closed/change_solve.h"

#include "closed/form/simplify.h"

/* What is added to the size of an answer for each way in which it falls short. */
enum { COST_OF_INTEGRAL = 1 << 20, COST_OF_ROOTS = 1 << 22, COST_OF_NOTHING = 1 << 24 };
enum { LONG_ANSWER = 100 }; /* nodes in its trees */

/* With 1 - 2/(exp(2*u) + 1) for tanh(u), so that a polynomial in it multiplies out to few terms. */
static const expr *without_tanh(field *K, const expr *e) {
    if (e == NULL || e->is_rational) {
        return e;
    }
    const expr *left = without_tanh(K, e->left);
    if (e->kind != EXPR_CALL || e->function != FUNCTION_TANH) {
        return expr_rebuild(K, e, left, without_tanh(K, e->right));
    }
    const expr *below = expr_add_si(K, expr_call(K, FUNCTION_EXP, expr_add(K, left, left)), 1);
    return expr_sub(K, expr_si(K, 1), expr_div(K, expr_si(K, 2), below));
}

static form reread(field *K, form f) {
    return form_read(K, without_tanh(K, form_write(K, f)));
}

static form without_unit(field *K, form y) {
    return y.count == 1 ? form_scale(K, y, number_inv(K, form_unit(K, y))) : y;
}

/* The shorter of two ways to write a multiple of y: as it is, and multiplied out. */
static form shorter_multiple(field *K, form y) {
    y = without_unit(K, y);
    const bool was_ok = field_ok(K);
    const form plain = without_unit(K, simplify(K, reread(K, y)));
    return field_recover(K, was_ok) && form_write(K, plain)->size < form_write(K, y)->size ? plain
                                                                                           : y;
}

/* Each of these writes the solutions in x, and returns their cost. */

static slong write_basis(closed_forms *out) {
    field *K = out->ode->K;
    const expr **basis = POOL_NEW(field_pool(K), const expr *, out->ode->order);
    slong cost = 0;
    for (slong i = 0; i < out->ode->order; i++) {
        const form y = shorter_multiple(K, change_back(out->change, out->changed->basis[i]));
        basis[i] = form_write(K, y);
        cost += basis[i]->size + (form_has_integral(y) ? COST_OF_INTEGRAL : 0);
    }
    out->basis = basis;
    return cost;
}

static slong write_named(closed_forms *out) {
    field *K = out->ode->K;
    slong cost = 0;
    out->named = out->changed->named;
    for (slong i = 0; i < 2; i++) {
        named_solution *y = &out->named.solutions[i];
        form *const parts[] = {&y->factor, &y->argument, &y->P, &y->Q};
        for (size_t k = 0; k < sizeof parts / sizeof *parts; k++) {
            *parts[k] = change_back(out->change, form_write(K, *parts[k]));
        }
        y->factor = shorter_multiple(K, y->factor);
        cost += form_write(K, y->factor)->size;
        cost += form_write(K, y->argument)->size;
    }
    return cost;
}

/* Solutions through the roots of a polynomial were checked in t, and take t(x) as it stands. */
static slong write_answer(closed_forms *out) {
    field *K = out->ode->K;
    const closed_forms *in_t = out->changed;
    const expr *t = form_write(K, change_value(K, out->change->kind, out->change->angle));
    out->method = in_t->method;
    out->liouvillian = in_t->liouvillian;
    if (in_t->liouvillian == TRUTH_NO &&
        expr_has_parameters(K, form_write(K, form_derivative(K, out->change->angle)))) {
        out->liouvillian = TRUTH_UNKNOWN; /* t may be constant at a special value */
    }
    if (in_t->root_factor != NULL) {
        out->root_factor = expr_substitute(K, in_t->root_factor, t);
        return COST_OF_ROOTS + in_t->minimal.degree;
    }
    return in_t->basis != NULL                ? write_basis(out)
           : in_t->named.family != NAMED_NONE ? write_named(out)
                                              : COST_OF_NOTHING;
}

/* With u'' = -P*u' - Q*u, the equation at f*u(s) is a multiple of u plus one of u'. */
static bool named_solves(const form_equation *L, const named_solution *y) {
    field *K = L->ode->K;
    const form f = reread(K, y->factor), slope = form_derivative(K, reread(K, y->argument));
    const form inner = form_mul(K, f, slope), outer = form_mul(K, inner, slope);
    const form of_u =
        form_sub(K, forcing_apply(L, f), form_mul(K, L->a[2], form_mul(K, outer, reread(K, y->Q))));
    form of_slope =
        form_add(K, form_derivative(K, inner), form_mul(K, form_derivative(K, f), slope));
    of_slope = form_sub(K, of_slope, form_mul(K, outer, reread(K, y->P)));
    of_slope = form_mul(K, L->a[2], of_slope);
    return form_is_zero(K, of_u) &&
           form_is_zero(K, form_add(K, of_slope, form_mul(K, L->a[1], inner)));
}

static bool is_confirmed(const closed_forms *found, const form_equation *L) {
    field *K = L->ode->K;
    bool solves = true;
    for (slong i = 0; solves && i < L->ode->order; i++) {
        if (found->basis != NULL) {
            solves =
                form_is_zero(K, forcing_apply(L, form_read(K, without_tanh(K, found->basis[i]))));
        } else if (found->named.family != NAMED_NONE) {
            solves = named_solves(L, &found->named.solutions[i]);
        }
    }
    return solves;
}

/* An answer without an integral gives way only to a shorter one from a change of the same rank. A
 * long one took work, and is kept. */
static bool is_worth_trying(const variable_change *next, const variable_change *best, slong cost) {
    return cost % COST_OF_INTEGRAL < LONG_ANSWER &&
           (cost >= COST_OF_INTEGRAL || next->rank == best->rank);
}

bool change_solve(closed_forms *out, const form_equation *L) {
    field *K = L->ode->K;
    variable_change *changes = NULL;
    const slong count = change_find(&changes, L);
    const closed_forms blank = *out;
    slong best = 0;
    bool applies = false;
    for (slong i = 0; i < count && field_ok(K); i++) {
        if (best > 0 && !is_worth_trying(&changes[i], out->change, best)) {
            break;
        }
        closed_forms *in_t = POOL_NEW(field_pool(K), closed_forms, 1), found = blank;
        if (!solve_rational(in_t, &changes[i].ode) && field_ok(K)) {
            continue;
        }
        if (!field_ok(K)) {
            field_recover(K, best > 0);
            break;
        }
        applies = true;
        found.change = &changes[i];
        found.changed = in_t;
        const slong cost = write_answer(&found);
        const bool better = (best == 0 || cost < best) && is_confirmed(&found, L);
        if (field_recover(K, true) && better) {
            best = cost;
            *out = found;
        }
    }
    if (applies && best == 0) {
        solve_fail_unconfirmed(K);
    }
    return applies;
}

/* The weights are found in t, where the Wronskian simplifies, and so are the integrals if the
 * right-hand side is rational there. Otherwise, the leading coefficient in t is that in x times
 * t'^order, and dt is t'*dx. */
form change_vary(const closed_forms *found, const form_equation *L) {
    field *K = L->ode->K;
    const variable_change *change = found->change;
    const slong order = L->ode->order;
    const form_equation in_t = forcing_read(&change->ode);
    form *basis = POOL_NEW(field_pool(K), form, order);
    form *weights = POOL_NEW(field_pool(K), form, order);
    for (slong i = 0; i < order; i++) {
        basis[i] = form_read(K, found->changed->basis[i]);
    }
    const form *weights_in_t = solve_weights(found->changed, &in_t, basis);
    if (!ratfun_is_zero(change->right)) {
        const form y = forcing_vary(&in_t, basis, weights_in_t, form_ratfun(K, change->right));
        return change_back(change, form_write(K, y));
    }
    const form scale = form_pow(K, change_slope(change), number_si(K, 1 - order));
    for (slong i = 0; i < order; i++) {
        const form weight = change_back(change, form_write(K, weights_in_t[i]));
        weights[i] = reread(K, form_mul(K, weight, scale));
        basis[i] = reread(K, change_back(change, found->changed->basis[i]));
    }
    return forcing_vary(L, basis, weights, L->right);
}
