/* A formal solution that ends is a true one, in closed form. Its weights at the solution's own
 * point are read as those of `leading` are, and linear algebra does the rest. */
#include "frobenius/elementary.h"

#include "frobenius/notation.h"
#include "number/echelon.h"

/* Whether the closed form is that of a function with no branch point. */
static bool is_single_valued(const local_operator *op, const log_series *series) {
    return op->root == 1 && series->log_count == 1 && number_is_plainly_integer(series->exponent);
}

/* Whether y's expansion holds on the same side of 0 as the formal solutions. */
static bool is_on_side(const local_solution *y, int direction) {
    const local_operator *op = &y->basis.op;
    const int sign = op->point != NULL ? number_sign(op->ode->K, op->point) : 0;
    return (sign != 0 ? sign : op->direction) == direction;
}

const expr *elementary_form(const local_operator *op, const log_series *series) {
    field *K = op->ode->K;
    const expr *log_s =
        expr_mul(K, expr_number(K, number_ratio(K, -1, op->root)),
                 expr_call(K, FUNCTION_LOG, wording_local_power(op, number_si(K, -1))));
    const expr *sum = expr_si(K, 0);
    for (slong k = 0; k < series->log_count; k++) {
        for (slong n = 0; n < series->length; n++) {
            const number *power = number_div_si(K, number_add_si(K, series->exponent, n), op->root);
            const expr *term =
                expr_mul(K, wording_local_power(op, power), expr_pow_si(K, log_s, k));
            sum = expr_add(K, sum, expr_mul(K, expr_number(K, series->c[k][n]), term));
        }
    }
    return expr_mul(K, expr_call(K, FUNCTION_EXP, notation_exponential(op)), sum);
}

/* The weights, at y's point, of the formal solution with this index, as the coefficients of a
 * polynomial. It is zero if that solution has no closed form which holds there, and a failure if
 * its weights at an irregular point do not fix it. */
static poly near_weights(const local_solution *y, const formal_basis *far, slong index) {
    field *K = far->op.ode->K;
    const formal_block *block = formal_block_holding(far, index);
    const recipe how = basis_recipe(&block->basis, index - block->first);
    const slong length = series_finite_length(&how);
    if (length == 0 || length > ELEMENTARY_TERM_LIMIT) {
        return (poly){0};
    }
    const log_series series = series_terms(&how, length);
    if (!is_single_valued(how.op, &series) && !is_on_side(y, far->op.direction)) {
        return (poly){0};
    }
    const formal_block only = {.basis = y->basis};
    const formal_basis near = {.op = y->basis.op,
                               .blocks = &only,
                               .block_count = 1,
                               .ramification = 1,
                               .right_expands = true};
    const number *const *weights =
        leading_weights(y->formal != NULL ? y->formal : &near, elementary_form(how.op, &series),
                        &(leading_context){.is_complete = true});
    return poly_new(K, weights, far->op.ode->order);
}

static const number *const *recognise(const local_solution *y, const formal_basis *far) {
    field *K = far->op.ode->K;
    const slong order = far->op.ode->order;
    echelon columns = {.K = K};
    for (slong i = 0; i < order && field_ok(K); i++) {
        field_attempt trial;
        attempt_begin(&trial, K);
        const poly column = near_weights(y, far, i);
        echelon_add(&columns, attempt_end(&trial, K) ? column : (poly){0});
    }
    poly found = {0};
    if (!field_ok(K) || !echelon_solve(&found, &columns, poly_new(K, y->weights, order))) {
        return NULL;
    }
    const number **weights = number_vector(K, order);
    for (slong i = 0; i < order; i++) {
        weights[i] = poly_coefficient(K, found, i);
    }
    return weights;
}

const number *const *elementary_weights(const local_solution *y, const formal_basis *far) {
    const equation *ode = far->op.ode;
    if ((y->formal == NULL && y->basis.op.point == NULL) || !equation_is_homogeneous(ode) ||
        !field_ok(ode->K)) {
        return NULL;
    }
    field_attempt trial;
    attempt_begin(&trial, ode->K);
    const number *const *weights = recognise(y, far);
    return attempt_end(&trial, ode->K) ? weights : NULL;
}

const local_solution *elementary_solution(const local_solution *y, const formal_basis *far) {
    field *K = far->op.ode->K;
    const slong order = far->op.ode->order;
    const number *const *weights = order > 1 ? elementary_weights(y, far) : NULL;
    if (weights == NULL) {
        return NULL;
    }
    field_attempt trial;
    attempt_begin(&trial, K);
    bool has_zero = false;
    for (slong i = 0; i < order; i++) {
        has_zero = has_zero || number_is_zero(K, weights[i]);
    }
    local_solution *same = POOL_NEW(field_pool(K), local_solution, 1);
    *same = (local_solution){.basis = {.op = far->op}, .formal = far, .weights = weights};
    same->part_count = formal_recipes(&same->parts, far, weights, false);
    return attempt_end(&trial, K) && has_zero ? same : NULL;
}
