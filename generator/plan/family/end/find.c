/* A right-hand side f with a rational f'/f is removed by applying d/dx - f'/f to both sides. */
#include "plan/family/end/find.h"

#include "frobenius/solution.h"

enum { SHORT_BITS = 12 }; /* below the domain's width */

/* e'/e for a lowered tree, with the powers and exponentials cancelled; or NULL. */
static const expr *log_derivative(field *K, const expr *e) {
    if (e->is_rational) {
        return expr_div(K, expr_derivative(K, e), e);
    }
    if (e->kind == EXPR_CALL && e->function == FUNCTION_EXP) {
        return expr_derivative(K, e->left);
    }
    const bool is_product = e->kind == EXPR_MUL || e->kind == EXPR_DIV;
    const expr *left = is_product || e->kind == EXPR_POW || e->kind == EXPR_NEG
                           ? log_derivative(K, e->left)
                           : NULL;
    if (left == NULL || !is_product) {
        return left != NULL && e->kind == EXPR_POW ? expr_mul(K, e->right, left) : left;
    }
    const expr *right = log_derivative(K, e->right);
    return right != NULL ? (e->kind == EXPR_MUL ? expr_add : expr_sub)(K, left, right) : NULL;
}

/* f'/f, where that is known to be rational; `below` is zero otherwise. */
typedef struct {
    poly above, below;
} side_growth;

static side_growth growth_of(const equation *ode) {
    side_growth out = {0};
    const expr *tree = ode->order == 1 && !equation_is_homogeneous(ode)
                           ? log_derivative(ode->K, expr_lower(ode->K, ode->right))
                           : NULL;
    return tree != NULL && expr_get_rational(&out.above, &out.below, ode->K, tree)
               ? out
               : (side_growth){0};
}

/* At a simple pole of f'/f, the residue is the power of t that f starts with. */
static bool is_singular_at(field *K, side_growth f, const number *x) {
    if (f.below.length == 0 || !number_is_zero(K, poly_evaluate(K, f.below, x))) {
        return false;
    }
    const number *slope = poly_evaluate(K, poly_derivative(K, f.below), x);
    slong power = 0;
    return number_is_zero(K, slope) ||
           !number_get_si(&power, number_div(K, poly_evaluate(K, f.above, x), slope)) || power < 0;
}

static bool is_singular_end(const request *wanted, side_growth f, int side) {
    field *K = wanted->K;
    const local_operator *op = &wanted->solution->basis.op;
    const number *end = wanted->ends[side];
    if (end == NULL) {
        return false;
    }
    const int way = op->point != NULL ? number_compare(K, end, op->point) : -op->direction;
    return way == 2 * side - 1 &&
           (number_is_zero(K, poly_evaluate(K, op->ode->polynomials[op->ode->order], end)) ||
            is_singular_at(K, f, end));
}

/* NULL unless it has order 1 or 2. */
static const equation *homogeneous_form(const equation *ode, side_growth f) {
    field *K = ode->K;
    if (f.below.length == 0) {
        return ode->order <= 2 && equation_is_homogeneous(ode) ? ode : NULL;
    }
    const poly *a = ode->polynomials;
    const expr *left = expr_si(K, 0);
    for (slong i = 0; i <= 2; i++) {
        const poly own = i < 2 ? a[i] : (poly){0};
        const poly derived = poly_add(K, poly_derivative(K, own), i > 0 ? a[i - 1] : (poly){0});
        const poly c = poly_sub(K, poly_mul(K, f.below, derived), poly_mul(K, f.above, own));
        left = expr_add(K, left, expr_mul(K, expr_from_poly(K, c), expr_unknown(K, i)));
    }
    equation *out = POOL_NEW(field_pool(K), equation, 1);
    const parsed_equation written = {left, expr_si(K, 0), ode->written.unknown,
                                     ode->written.variable};
    return equation_from(out, K, written) == STATUS_OK ? out : NULL;
}

/* What the end would have to be; NULL if it can be served. */
static const char *fault_of(const request *wanted, const equation *ode, int side) {
    field *K = wanted->K;
    local_operator op;
    if (ode == NULL) {
        return "needs an equation of order 1 or 2, and a right-hand side only at order 1, as a "
               "product of powers and exponentials";
    }
    if (!number_equal(K, wanted->ends[side], number_arf(K, wanted->rounded_ends[side]))) {
        return pool_format(field_pool(K), "must be a %s", wanted->type->name);
    }
    operator_at(&op, ode, wanted->ends[side], 1 - 2 * side);
    return op.kind != POINT_REGULAR && op.kind != POINT_ORDINARY
               ? "must be a regular singular point"
               : NULL;
}

static const regular_basis *basis_at_end(const request *wanted, const equation *ode, int side) {
    field *K = wanted->K;
    diag *log = field_log(K);
    log->where = wanted->domain_place;
    const char *fault = fault_of(wanted, ode, side);
    if (fault != NULL) {
        diag_fail(
            log, STATUS_CANNOT,
            "the equation is singular at %s = %s, and with run-time parameters such an end %s",
            wanted->variable, number_text(K, wanted->ends[side]), fault);
        diag_remedy(log, "keep the domain away from that end");
        return NULL;
    }
    local_basis *generic = POOL_NEW(field_pool(K), local_basis, 1);
    regular_basis *out = POOL_NEW(field_pool(K), regular_basis, 1);
    const bool is_found = basis_at(generic, ode, wanted->ends[side], 1 - 2 * side) == STATUS_OK &&
                          regular_basis_of(out, wanted, generic) == STATUS_OK;
    return is_found ? out : NULL;
}

status ends_find(symbolic_solution *steps) {
    const request *wanted = steps->wanted;
    const equation *ode = wanted->solution->basis.op.ode;
    const side_growth f = growth_of(ode);
    for (int side = 0; side < 2 && ode->polynomials != NULL && field_ok(wanted->K); side++) {
        if (is_singular_end(wanted, f, side)) {
            steps->ends[side] = basis_at_end(wanted, homogeneous_form(ode, f), side);
        }
    }
    return field_status(wanted->K);
}

poly ends_leading_without(const symbolic_solution *steps) {
    field *K = steps->wanted->K;
    const equation *ode = steps->wanted->solution->basis.op.ode;
    poly leading = ode->polynomials[ode->order];
    for (int side = 0; side < 2; side++) {
        if (steps->ends[side] != NULL) {
            const number *end = steps->wanted->ends[side];
            leading = poly_coprime_part(K, leading, poly_linear(K, end, number_si(K, -1)));
        }
    }
    return leading;
}

const request *ends_short_of(const symbolic_solution *steps) {
    pool *memory = field_pool(steps->wanted->K);
    request *out = POOL_NEW(memory, request, 1);
    *out = *steps->wanted;
    const interval domain = interval_between(out->rounded_ends);
    const bound gap = bound_scale(box_width(domain), -SHORT_BITS);
    if (steps->ends[0] != NULL) {
        out->rounded_ends[0] = bound_keep(memory, up_add(domain.low, gap));
    }
    if (steps->ends[1] != NULL) {
        out->rounded_ends[1] = bound_keep(memory, down_add(domain.high, bound_neg(gap)));
    }
    return out;
}
