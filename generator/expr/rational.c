/* The shape of a tree: as a rational function, as a fraction of trees, and its symmetry. */
#include "expr/field.h"
#include "expr/lower.h"

/* Coefficients written while one tree is turned into a rational function. */
enum { RATIONAL_WORK_LIMIT = 1 << 22 };

typedef struct {
    poly top;
    poly bottom; /* monic, and coprime to `top` */
} rational;

static rational lowest_terms(field *K, poly top, poly bottom) {
    if (bottom.length == 0) {
        return (rational){top, poly_constant(K, number_inv(K, K->zero))};
    }
    const poly common = poly_gcd(K, top, bottom);
    if (common.length > 1) {
        top = poly_divrem(NULL, K, top, common);
        bottom = poly_divrem(NULL, K, bottom, common);
    }
    const number *lead = poly_coefficient(K, bottom, poly_degree(bottom));
    return lead == K->one
               ? (rational){top, bottom}
               : (rational){poly_scale(K, top, number_inv(K, lead)), poly_monic(K, bottom)};
}

static rational rational_power(field *K, rational base, const number *exponent) {
    slong n = 0;
    if (!number_get_si(&n, exponent)) {
        field_over_limit(K, "the degree", POLY_DEGREE_LIMIT);
    }
    if (n < 0) {
        base = lowest_terms(K, base.bottom, base.top);
    }
    return (rational){poly_pow(K, base.top, FLINT_ABS(n)), poly_pow(K, base.bottom, FLINT_ABS(n))};
}

static rational combine(field *K, expr_kind kind, rational a, rational b) {
    if (kind == EXPR_MUL) {
        return lowest_terms(K, poly_mul(K, a.top, b.top), poly_mul(K, a.bottom, b.bottom));
    }
    if (kind == EXPR_DIV) {
        return lowest_terms(K, poly_mul(K, a.top, b.bottom), poly_mul(K, a.bottom, b.top));
    }
    poly bottom = a.bottom;
    if (a.bottom.length > 1 || b.bottom.length > 1) {
        const rational cofactors = lowest_terms(K, a.bottom, b.bottom);
        a.top = poly_mul(K, a.top, cofactors.bottom);
        b.top = poly_mul(K, b.top, cofactors.top);
        bottom = poly_mul(K, a.bottom, cofactors.bottom);
    }
    return lowest_terms(K, (kind == EXPR_ADD ? poly_add : poly_sub)(K, a.top, b.top), bottom);
}

static rational rational_of(field *K, const expr *e, slong *work) {
    rational result = {poly_constant(K, K->one), poly_constant(K, K->one)};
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
        result = rational_power(K, result, e->right->value);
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
        const rational result = rational_of(K, e, &work);
        *numerator = result.top;
        *denominator = result.bottom;
    }
    return e->is_rational;
}

typedef struct {
    const expr *top;
    const expr *bottom;
} fraction;

static fraction fraction_of(field *K, const expr *e);

/* A root stays whole: sqrt(a/b) is not always sqrt(a)/sqrt(b). */
static fraction fraction_of_power(field *K, const expr *e) {
    const expr *one = expr_si(K, 1);
    if (e->right->kind != EXPR_NUMBER || !e->right->value->is_rational) {
        return (fraction){e, one};
    }
    const fmpq *exponent = &e->right->value->rational;
    const fraction base =
        fmpz_is_one(fmpq_denref(exponent)) ? fraction_of(K, e->left) : (fraction){e->left, one};
    if (fmpq_sgn(exponent) > 0) {
        return (fraction){expr_pow(K, base.top, e->right), expr_pow(K, base.bottom, e->right)};
    }
    const expr *size = expr_neg(K, e->right);
    return (fraction){expr_pow(K, base.bottom, size), expr_pow(K, base.top, size)};
}

static fraction fraction_of_operation(field *K, const expr *e) {
    const fraction a = fraction_of(K, e->left);
    const fraction b = fraction_of(K, e->right);
    if (e->kind == EXPR_MUL) {
        return (fraction){expr_mul(K, a.top, b.top), expr_mul(K, a.bottom, b.bottom)};
    }
    if (e->kind == EXPR_DIV) {
        return (fraction){expr_mul(K, a.top, b.bottom), expr_mul(K, a.bottom, b.top)};
    }
    if (expr_same(K, a.bottom, b.bottom)) {
        return (fraction){expr_rebuild(K, e, a.top, b.top), a.bottom};
    }
    return (fraction){
        expr_rebuild(K, e, expr_mul(K, a.top, b.bottom), expr_mul(K, b.top, a.bottom)),
        expr_mul(K, a.bottom, b.bottom)};
}

static fraction fraction_of(field *K, const expr *e) {
    if (e->kind == EXPR_CALL) {
        const expr *lowered =
            e->function == FUNCTION_ATANH ? e : lower_call(K, e->function, e->left);
        return lowered->kind == EXPR_DIV ? (fraction){lowered->left, lowered->right}
                                         : (fraction){e, expr_si(K, 1)};
    }
    if (e->kind == EXPR_NEG || e->kind == EXPR_SHIFT) {
        const fraction a = fraction_of(K, e->left);
        return e->kind == EXPR_NEG
                   ? (fraction){expr_neg(K, a.top), a.bottom}
                   : (fraction){a.top,
                                expr_mul(K, a.bottom, expr_pow_si(K, expr_variable(K), e->order))};
    }
    if (e->right == NULL) {
        return (fraction){e, expr_si(K, 1)};
    }
    return e->kind == EXPR_POW ? fraction_of_power(K, e) : fraction_of_operation(K, e);
}

void expr_get_fraction(const expr **numerator, const expr **denominator, field *K, const expr *e) {
    const fraction result = fraction_of(K, e);
    *numerator = result.top;
    *denominator = result.bottom;
}

static parity parity_of_product(parity a, parity b) {
    if (a == PARITY_NONE || b == PARITY_NONE) {
        return PARITY_NONE;
    }
    return a == b ? PARITY_EVEN : PARITY_ODD;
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
        return n % 2 == 0 ? PARITY_EVEN : PARITY_ODD;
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
    case EXPR_SHIFT:
        return parity_of_product(left, e->order % 2 == 0 ? PARITY_EVEN : PARITY_ODD);
    default:
        return PARITY_NONE;
    }
}
