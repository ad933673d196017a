/* A germ's Taylor polynomial, with Lagrange's remainder from the same series about a ball. */
#include "base/flint_poly.h"
#include "plan/family/removable/germ.h"
#include "program/interval.h"

enum {
    SERIES_BITS = 256,
    DOUBLE_TERMS = 24, /* float gets half */
    GRID_BITS = 8,     /* of the coefficients, beyond a pair's */
    MOST_HALVINGS = 200
};

typedef struct {
    field *K;
    arb_srcptr centre; /* holds 0 */
} series_place;

static void apply_call(arb_poly_t out, function f, slong n) {
    static void (*const functions[])(arb_poly_t, const arb_poly_t, slong, slong) = {
        [FUNCTION_EXP] = arb_poly_exp_series,   [FUNCTION_LOG] = arb_poly_log_series,
        [FUNCTION_SIN] = arb_poly_sin_series,   [FUNCTION_COS] = arb_poly_cos_series,
        [FUNCTION_ATAN] = arb_poly_atan_series, [FUNCTION_GAMMA] = arb_poly_gamma_series};
    functions[f](out, out, n, SERIES_BITS);
}

static void apply_power(arb_poly_t out, const series_place *at, const number *exponent, slong n) {
    slong whole = 0;
    if (number_get_si(&whole, exponent) && whole >= 0) {
        arb_poly_pow_ui_trunc_binexp(out, out, (ulong)whole, n, SERIES_BITS);
        return;
    }
    arb_t power;
    arb_init(power);
    number_enclose_real(power, at->K, exponent, SERIES_BITS);
    apply_call(out, FUNCTION_LOG, n);
    arb_poly_scalar_mul(out, out, power, SERIES_BITS);
    apply_call(out, FUNCTION_EXP, n);
    arb_clear(power);
}

static void series_of(arb_poly_t out, const series_place *at, const expr *e, slong n);

static void apply_binary(arb_poly_t out, const series_place *at, const expr *e, slong n) {
    arb_poly_t right;
    arb_poly_init(right);
    series_of(right, at, e->right, n);
    if (e->kind == EXPR_ADD || e->kind == EXPR_SUB) {
        (e->kind == EXPR_ADD ? arb_poly_add : arb_poly_sub)(out, out, right, SERIES_BITS);
    } else {
        (e->kind == EXPR_MUL ? arb_poly_mullow : arb_poly_div_series)(out, out, right, n,
                                                                      SERIES_BITS);
    }
    arb_poly_clear(right);
}

/* Holds the first n Taylor coefficients about every point of the centre. */
static void series_of(arb_poly_t out, const series_place *at, const expr *e, slong n) {
    if (e->left != NULL) {
        series_of(out, at, e->left, n + (e->kind == EXPR_SHIFT ? e->order : 0));
    }
    switch (e->kind) {
    case EXPR_NUMBER:
        arb_poly_one(out);
        number_enclose_real(out->coeffs, at->K, e->value, SERIES_BITS);
        _arb_poly_normalise(out);
        break;
    case EXPR_VARIABLE:
        arb_poly_zero(out);
        arb_poly_set_coeff_si(out, 1, 1);
        arb_poly_set_coeff_arb(out, 0, at->centre);
        break;
    case EXPR_NEG:
        arb_poly_neg(out, out);
        break;
    case EXPR_SHIFT:
        arb_poly_shift_right(out, out, e->order);
        break;
    case EXPR_POW:
        apply_power(out, at, e->right->value, n);
        break;
    case EXPR_CALL:
    case EXPR_NAMED:
        apply_call(out, e->kind == EXPR_CALL ? e->function : FUNCTION_GAMMA, n);
        break;
    default:
        apply_binary(out, at, e, n);
    }
}

/* Sets c[0] to c[n] to the coefficients about the centre, for the variable t/2^scale. */
static void expand(arb_ptr c, const series_place *at, const expr *e, slong n, slong scale) {
    arb_poly_t series;
    arb_poly_init(series);
    series_of(series, at, e, n + 1);
    for (slong k = 0; k <= n; k++) {
        arb_poly_get_coeff_arb(c + k, series, k);
        arb_mul_2exp_si(c + k, c + k, k * scale);
    }
    arb_poly_clear(series);
}

static bound size_of(const arb_t x) {
    return arb_is_finite(x) ? interval_most(interval_of_ball(x)) : bound_infinity();
}

/* Rounds to multiples of 2^grid, and returns the sum of what that and the radii lose. */
static bound settle(arf_ptr out, arb_srcptr c, slong count, slong scale, slong grid) {
    bound lost = bound_si(0);
    arb_t own;
    fmpz_t whole;
    arb_init(own);
    fmpz_init(whole);
    for (slong k = 0; k < count; k++) {
        arb_mul_2exp_si(own, c + k, k * scale - grid);
        arf_get_fmpz(whole, arb_midref(own), ARF_RND_NEAR);
        arb_sub_fmpz(own, own, whole, SERIES_BITS);
        lost = up_add(lost, bound_scale(size_of(own), grid));
        arf_set_fmpz(out + k, whole);
        arf_mul_2exp_si(out + k, out + k, grid);
    }
    arb_clear(own);
    fmpz_clear(whole);
    return lost;
}

germ_polynomial germ_approximate(field *K, const expr *unit, const format *type, slong most_scale) {
    pool *memory = field_pool(K);
    const slong n = type->type == TYPE_FLOAT ? DOUBLE_TERMS / 2 : DOUBLE_TERMS;
    arb_ptr centre = pool_arb(memory, 1);
    arb_ptr c = pool_arb(memory, n + 1);
    arb_ptr anywhere = pool_arb(memory, n + 1);
    arf_ptr settled = pool_arf(memory, n);
    const series_place at = {K, centre};
    expand(c, &at, unit, n, 0);
    if (!_arb_vec_is_finite(c, n + 1) || arb_contains_zero(c)) {
        return (germ_polynomial){0};
    }
    /* The factor, about the root of 2, keeps a value such as 1 away from where the exponent steps.
     */
    const bound size = up_mul(size_of(c), bound_scale(bound_si(181), -7));
    const slong last_place = bound_exponent(size) - 2 * type->precision - 2;
    const bound error = bound_2exp(last_place);
    for (slong scale = most_scale; scale > most_scale - MOST_HALVINGS; scale--) {
        if (bound_less(error, bound_scale(size_of(c + n), n * scale))) {
            continue;
        }
        mag_set_ui_2exp_si(arb_radref(centre), 1, scale);
        expand(anywhere, &at, unit, n, scale);
        const bound lost = settle(settled, c, n, scale, last_place - GRID_BITS);
        if (_arb_vec_is_finite(anywhere, n + 1) &&
            bound_less(up_add(lost, size_of(anywhere + n)), error)) {
            return (germ_polynomial){scale, settled, n, error};
        }
    }
    return (germ_polynomial){0};
}

step_id germ_steps(step_id *test, algebra *code, germ_polynomial near, step_id t) {
    field *K = code->wanted->K;
    const char *role = code->role;
    algebra_role(code, "near_point");
    const number *stretch = number_pow_si(K, number_si(K, 2), -near.scale);
    const step_id s = algebra_mul(code, t, algebra_constant(code, stretch));
    *test = algebra_muladd(code, s, s, algebra_integer(code, -1));
    step_id sum = code->zero;
    for (slong k = near.count - 1; k >= 0; k--) {
        const step_id c = algebra_constant(code, number_arf(K, near.coefficients + k));
        sum = algebra_muladd(code, sum, s, c);
    }
    sum = algebra_widen(code, sum, algebra_constant(code, number_arf(K, AS_ARF(near.error))));
    code->role = role;
    return sum;
}
