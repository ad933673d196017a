/* The shape of a tree: as a rational function, as a fraction of trees, and its symmetry. */
#include "number/field.h"
#include "number/lower.h"
#include "number/named.h"
#include "number/ratfun.h"

/* Coefficients written while one tree is turned into a rational function. */
enum { RATIONAL_WORK_LIMIT = 1 << 22 };

static ratfun combine(field *K, expr_kind kind, ratfun a, ratfun b) {
    switch (kind) {
    case EXPR_ADD:
        return ratfun_add(K, a, b);
    case EXPR_SUB:
        return ratfun_sub(K, a, b);
    case EXPR_MUL:
        return ratfun_mul(K, a, b);
    default:
        return ratfun_div(K, a, b);
    }
}

static ratfun rational_of(field *K, const expr *e, slong *work) {
    ratfun result = ratfun_si(K, 1);
    if (!field_ok(K)) {
        return result;
    }
    if (e->left == NULL) {
        result.top =
            e->kind == EXPR_NUMBER ? poly_constant(K, e->value) : poly_monomial(K, K->one, 1);
        return result;
    }
    result = rational_of(K, e->left, work);
    if (e->kind == EXPR_NEG) {
        result.top = poly_neg(K, result.top);
    } else if (e->kind == EXPR_SHIFT) {
        result.top = poly_mul_power(K, result.top, -e->order);
    } else if (e->kind == EXPR_POW) {
        slong n = 0;
        if (!number_get_si(&n, e->right->value)) {
            field_over_limit(K, "the degree", POLY_DEGREE_LIMIT);
        }
        result = ratfun_pow(K, result, n);
    } else {
        result = combine(K, e->kind, result, rational_of(K, e->right, work));
    }
    *work += result.top.length + result.bottom.length;
    if (FLINT_MAX(result.top.length, result.bottom.length) > POLY_DEGREE_LIMIT + 1) {
        field_over_limit(K, "the degree", POLY_DEGREE_LIMIT);
    } else if (*work > RATIONAL_WORK_LIMIT) {
        field_over_limit(K, "the number of terms met in expanding", RATIONAL_WORK_LIMIT);
    }
    if (!field_ok(K)) {
        field_point_at(K, e->where);
    }
    return result;
}

bool expr_get_rational(poly *numerator, poly *denominator, field *K, const expr *e) {
    if (e->is_rational) {
        slong work = 0;
        const ratfun result = rational_of(K, e, &work);
        *numerator = result.top;
        *denominator = result.bottom;
    }
    return e->is_rational;
}

typedef struct {
    const expr *top;
    const expr *bottom;
} expr_fraction;

static expr_fraction fraction_of(field *K, const expr *e);

/* A root stays whole: sqrt(a/b) is not always sqrt(a)/sqrt(b). */
static expr_fraction fraction_of_power(field *K, const expr *e) {
    const expr *one = expr_si(K, 1);
    if (e->right->kind != EXPR_NUMBER || !e->right->value->is_rational) {
        return (expr_fraction){e, one};
    }
    const fmpq *exponent = &e->right->value->rational;
    const expr_fraction base = fmpz_is_one(fmpq_denref(exponent)) ? fraction_of(K, e->left)
                                                                  : (expr_fraction){e->left, one};
    if (fmpq_sgn(exponent) > 0) {
        return (expr_fraction){expr_pow(K, base.top, e->right), expr_pow(K, base.bottom, e->right)};
    }
    const expr *size = expr_neg(K, e->right);
    return (expr_fraction){expr_pow(K, base.bottom, size), expr_pow(K, base.top, size)};
}

static expr_fraction fraction_of_operation(field *K, const expr *e) {
    const expr_fraction a = fraction_of(K, e->left);
    const expr_fraction b = fraction_of(K, e->right);
    if (e->kind == EXPR_MUL) {
        return (expr_fraction){expr_mul(K, a.top, b.top), expr_mul(K, a.bottom, b.bottom)};
    }
    if (e->kind == EXPR_DIV) {
        return (expr_fraction){expr_mul(K, a.top, b.bottom), expr_mul(K, a.bottom, b.top)};
    }
    if (expr_same(K, a.bottom, b.bottom)) {
        return (expr_fraction){expr_rebuild(K, e, a.top, b.top), a.bottom};
    }
    return (expr_fraction){
        expr_rebuild(K, e, expr_mul(K, a.top, b.bottom), expr_mul(K, b.top, a.bottom)),
        expr_mul(K, a.bottom, b.bottom)};
}

static expr_fraction fraction_of(field *K, const expr *e) {
    if (e->kind == EXPR_CALL) {
        const expr *lowered =
            e->function == FUNCTION_ATANH ? e : lower_call(K, e->function, e->left);
        return lowered->kind == EXPR_DIV ? (expr_fraction){lowered->left, lowered->right}
                                         : (expr_fraction){e, expr_si(K, 1)};
    }
    if (e->kind == EXPR_NEG || e->kind == EXPR_SHIFT) {
        const expr_fraction a = fraction_of(K, e->left);
        return e->kind == EXPR_NEG
                   ? (expr_fraction){expr_neg(K, a.top), a.bottom}
                   : (expr_fraction){
                         a.top, expr_mul(K, a.bottom, expr_pow_si(K, expr_variable(K), e->order))};
    }
    if (e->right == NULL || e->kind == EXPR_SECTION) {
        return (expr_fraction){e, expr_si(K, 1)};
    }
    return e->kind == EXPR_POW ? fraction_of_power(K, e) : fraction_of_operation(K, e);
}

void expr_get_fraction(const expr **numerator, const expr **denominator, field *K, const expr *e) {
    const expr_fraction result = fraction_of(K, e);
    *numerator = result.top;
    *denominator = result.bottom;
}

static parity parity_of_product(parity a, parity b) {
    if (a == PARITY_NONE || b == PARITY_NONE) {
        return PARITY_NONE;
    }
    return a == b ? PARITY_EVEN : PARITY_ODD;
}

static parity parity_of_whole(slong n) {
    return n % 2 == 0 ? PARITY_EVEN : PARITY_ODD;
}

static parity parity_of_poly(poly p) {
    for (slong k = p.length - 2; k >= 0; k -= 2) {
        if (!number_is_plainly_zero(p.c[k])) {
            return PARITY_NONE;
        }
    }
    return p.length > 0 && poly_degree(p) % 2 == 1 ? PARITY_ODD : PARITY_EVEN;
}

static parity parity_of_function(function f) {
    switch (f) {
    case FUNCTION_COS:
    case FUNCTION_SEC:
    case FUNCTION_COSH:
        return PARITY_EVEN;
    case FUNCTION_EXP:
    case FUNCTION_LOG:
    case FUNCTION_ACOS:
    case FUNCTION_ACOSH:
        return PARITY_NONE;
    default:
        return PARITY_ODD;
    }
}

static parity parity_of_power(field *K, const expr *e, parity base) {
    slong n = 0;
    if (base == PARITY_ODD && e->right->kind == EXPR_NUMBER && number_get_si(&n, e->right->value)) {
        return parity_of_whole(n);
    }
    return base == PARITY_EVEN && expr_parity(K, e->right) == PARITY_EVEN ? PARITY_EVEN
                                                                          : PARITY_NONE;
}

parity expr_parity(field *K, const expr *e) {
    poly top = {0}, bottom = {0};
    if (expr_get_rational(&top, &bottom, K, e)) {
        return parity_of_product(parity_of_poly(top), parity_of_poly(bottom));
    }
    const parity left = e->left != NULL ? expr_parity(K, e->left) : PARITY_NONE;
    switch (e->kind) {
    case EXPR_NEG:
        return left;
    case EXPR_ADD:
    case EXPR_SUB:
        return left == expr_parity(K, e->right) ? left : PARITY_NONE;
    case EXPR_MUL:
    case EXPR_DIV:
        return parity_of_product(left, expr_parity(K, e->right));
    case EXPR_POW:
        return parity_of_power(K, e, left);
    case EXPR_CALL:
        return left == PARITY_ODD ? parity_of_function(e->function) : left;
    case EXPR_NAMED:
        return left == PARITY_ODD ? parity_of_product(e->named->symmetry, parity_of_whole(e->order))
                                  : left;
    case EXPR_SECTION:
        return expr_section_stride(e) % 2 == 0 ? PARITY_EVEN : PARITY_NONE;
    case EXPR_SHIFT:
        return parity_of_product(left, parity_of_whole(e->order));
    default:
        return PARITY_NONE;
    }
}
