/* Each function is applied to the leading part of its operand in closed form, and to the rest,
 * which tends to 0, by its Taylor series. */
#include "formula/functions.h"

#include "enclose/ball.h"
#include "enclose/function.h"
#include "number/local.h"

/* exp(-log(t)^2) is bounded by t to this power, which outlasts any derivative. */
enum { DECAY_POWER = 17 };

/* u = growth(1/s) + rate*log(t) + level + small, where the level is analytic in s. */
typedef struct {
    poly growth;
    const number *rate;
    transseries level;
    transseries small;
    bool is_whole; /* u has no term that fits none of these */
} split_operand;

static trans_scale scale_one(const trans_space *X) {
    return scale_power(number_si(X->K, 0));
}

static transseries one(trans_space *X) {
    return trans_number(X, number_si(X->K, 1));
}

/* Whether the term is s^n times its amplitude, times log(t)^log_power. */
static bool is_in_s(slong *n, const trans_space *X, const trans_term *a, slong log_power) {
    return a->scale.growth.length == 0 && a->scale.log_power == log_power &&
           trans_power_of_s(n, X, a->scale.exponent);
}

model_space trans_outer_space(trans_space *X, transseries v) {
    slong n = 0;
    for (slong i = 0; i < v.count; i++) {
        trans_refine_for(X, &v.terms[i]);
    }
    const bool is_series = v.count > 0 && is_in_s(&n, X, v.terms, 0) && n > 0;
    mag_ptr radius = trans_size(X, v, scale_one(X));
    if (!mag_is_finite(radius)) {
        trans_give_up(X, TRANS_TOO_WIDE);
    }
    X->is_asymptotic = X->is_asymptotic || v.count > 1 || (v.count == 1 && !is_series);
    const slong terms = is_series ? X->space.terms / n + 2 : X->depth;
    return (model_space){X->space.memory, radius, terms, X->space.prec, MODEL_FINE, 0};
}

/* Rule "composition": Horner's rule, from a bound on what the series leaves out. */
transseries trans_compose(trans_space *X, outer_function f, transseries v) {
    const model series = f.series;
    const bool ends = mag_is_zero(series.rest) || v.count == 0;
    const slong length = v.count == 0 ? 1 : ends ? series.length : series.known;
    transseries sum = {0};
    if (!ends && trans_going(X)) {
        mag_ptr size = pool_mag(X->space.memory, 1);
        mag_pow_ui_lower(size, f.radius, (ulong)length);
        mag_div(size, series.rest, size);
        sum = trans_bound(X, scale_one(X), size, series.real && !X->has_waves);
    }
    for (slong k = length - 1; k >= 0 && trans_going(X); k--) {
        const number *exact = k < f.exact_count ? poly_coefficient(X->K, f.exact, k) : NULL;
        sum = trans_mul(X, sum, v);
        if (k < series.length && !acb_is_zero(series.c + k)) {
            sum = trans_add(X, sum, trans_constant(X, series.c + k, exact));
        }
    }
    return sum;
}

/* f(v), for an analytic tree f and a v that tends to 0. */
static transseries series_at(trans_space *X, const expr *f, transseries v) {
    model_space outer = trans_outer_space(X, v);
    if (!trans_going(X)) {
        return v;
    }
    const model series =
        function_model(&outer, X->K, &(analytic){.tree = f}, pool_arb(outer.memory, 1));
    model_complain(&X->space, outer.trouble);
    const slong count = FLINT_MIN(outer.terms, X->exact_terms);
    return trans_compose(
        X, (outer_function){series, outer.radius, local_taylor(X->K, f, count), count}, v);
}

static const expr *tree_of(field *K, node_kind kind, const expr *u, const number *exponent) {
    static const function FUNCTIONS[] = {[NODE_LOG] = FUNCTION_LOG,
                                         [NODE_EXP] = FUNCTION_EXP,
                                         [NODE_SIN] = FUNCTION_SIN,
                                         [NODE_COS] = FUNCTION_COS,
                                         [NODE_ATAN] = FUNCTION_ATAN};
    return exponent != NULL ? expr_pow(K, u, expr_number(K, exponent))
                            : expr_call(K, FUNCTIONS[kind], u);
}

/* The function of a term's amplitude, at the given scale. */
static transseries applied(trans_space *X, node_kind kind, const trans_term *a,
                           const number *exponent, trans_scale scale) {
    field *K = X->K;
    acb_ptr power = pool_acb(X->space.memory, 1);
    if (exponent != NULL) {
        ball_of_number(power, K, exponent, X->space.prec);
    }
    trans_term out = {scale, node_apply(&X->space, kind, a->amplitude, power), {0}, 0, a->is_bound};
    out.amplitude.real = out.amplitude.real && acb_is_real(power);
    if (!trans_going(X)) {
        return (transseries){0};
    }
    out.exact_count = FLINT_MIN(trans_exact_count(a), X->exact_terms);
    if (out.exact_count > 0) {
        const expr *tree = tree_of(K, kind, expr_from_poly(K, a->exact), exponent);
        out.exact = local_taylor(K, tree, out.exact_count);
    }
    return trans_of_term(X, out);
}

/* The first term to a power, which is -1 if that term has a log. */
static transseries lead_power(trans_space *X, node_kind kind, const trans_term *lead,
                              const number *exponent) {
    trans_scale scale = {.growth = poly_scale(X->K, lead->scale.growth, exponent)};
    scale.exponent = number_mul(X->K, lead->scale.exponent, exponent);
    scale.log_power = -lead->scale.log_power;
    return applied(X, kind, lead, exponent, scale);
}

/* The v for which u is its first term times 1 + v. A function with branches needs a first term
 * that is steady and has no log. */
static transseries relative_rest(trans_space *X, transseries u, bool has_branches) {
    if (u.count == 0 ||
        (has_branches && (u.terms->scale.log_power != 0 || !scale_is_steady(X, u.terms->scale)))) {
        const bool may_cancel = u.count > 0 && acb_contains_zero(u.terms->amplitude.c);
        return trans_give_up(X, may_cancel ? TRANS_STARVED : TRANS_NONE);
    }
    if (u.count == 1) {
        return (transseries){0};
    }
    return trans_mul(X, trans_tail(u), lead_power(X, NODE_INVERSE, u.terms, number_si(X->K, -1)));
}

static const expr *one_plus_t(field *K) {
    return expr_add_si(K, expr_variable(K), 1);
}

static transseries power_by_lead(trans_space *X, node_kind kind, transseries u,
                                 const number *exponent) {
    const transseries v = relative_rest(X, u, kind == NODE_POWER);
    if (!trans_going(X)) {
        return v;
    }
    const transseries lead = lead_power(X, kind, u.terms, exponent);
    return v.count == 0
               ? lead
               : trans_mul(X, lead,
                           series_at(X, tree_of(X->K, kind, one_plus_t(X->K), exponent), v));
}

transseries trans_whole_power(trans_space *X, transseries u, slong n) {
    if (n < 0) {
        return trans_whole_power(X, power_by_lead(X, NODE_INVERSE, u, number_si(X->K, -1)), -n);
    }
    if (n <= 1) {
        return n == 0 ? one(X) : u;
    }
    const transseries root = trans_whole_power(X, u, n / 2);
    const transseries square = trans_mul(X, root, root);
    return n % 2 == 0 ? square : trans_mul(X, square, u);
}

transseries trans_power(trans_space *X, transseries u, const number *exponent) {
    slong n = 0;
    return number_get_si(&n, exponent) ? trans_whole_power(X, u, n)
                                       : power_by_lead(X, NODE_POWER, u, exponent);
}

/* For a steady scale with no log. */
static transseries log_of_scale(trans_space *X, trans_scale scale) {
    field *K = X->K;
    transseries sum = {0};
    if (scale.growth.length > 0) {
        const number *first = number_ratio(K, 1 - scale.growth.length, X->ramification);
        sum = trans_of_poly(X, scale_power(first),
                            poly_reverse(K, scale.growth, scale.growth.length));
    }
    if (!number_is_plainly_zero(scale.exponent)) {
        const trans_scale logarithm = {{0}, number_si(K, 0), 1};
        sum = trans_add(X, sum, trans_of_poly(X, logarithm, poly_constant(K, scale.exponent)));
    }
    return sum;
}

transseries trans_log(trans_space *X, transseries u) {
    field *K = X->K;
    const transseries v = relative_rest(X, u, true);
    if (!trans_going(X)) {
        return v;
    }
    transseries sum = applied(X, NODE_LOG, u.terms, NULL, scale_one(X));
    sum = trans_add(X, sum, log_of_scale(X, u.terms->scale));
    return v.count == 0
               ? sum
               : trans_add(X, sum, series_at(X, expr_call(K, FUNCTION_LOG, one_plus_t(K)), v));
}

/* The term without its first n coefficients. */
static transseries without_start(trans_space *X, trans_term a, slong n) {
    field *K = X->K;
    if (mag_is_zero(a.amplitude.rest) && a.amplitude.length <= n) {
        return (transseries){0};
    }
    if (!mag_is_zero(a.amplitude.rest) && a.amplitude.known <= n) {
        return trans_give_up(X, TRANS_STARVED);
    }
    a.amplitude = model_shift(&X->space, a.amplitude, -n);
    a.exact = poly_mul_power(K, a.exact, -n);
    a.exact_count = FLINT_MAX(a.exact_count - n, 0);
    a.scale.exponent = number_add(K, a.scale.exponent, number_ratio(K, n, X->ramification));
    return trans_of_term(X, a);
}

static bool has_exact_start(trans_space *X, const trans_term *a, slong n) {
    if (trans_exact_count(a) < n && (a->exact_count > 0 || a->is_bound)) {
        trans_give_up(X, TRANS_STARVED);
    }
    return trans_exact_count(a) >= n;
}

static split_operand split(trans_space *X, transseries u) {
    field *K = X->K;
    split_operand out = {.rate = number_si(K, 0), .is_whole = true};
    bool has_series = false;
    for (slong i = 0; i < u.count; i++) {
        const trans_term *a = &u.terms[i];
        slong n = 0;
        trans_refine_for(X, a);
        const bool is_series = is_in_s(&n, X, a, 0) && !has_series;
        has_series = has_series || is_series;
        if (is_series && n >= 0) {
            out.level = (transseries){a, 1};
        } else if (is_series && has_exact_start(X, a, -n)) {
            out.growth = poly_reverse(K, poly_truncate(K, a->exact, -n), 1 - n);
            out.level = without_start(X, *a, -n);
        } else if (is_in_s(&n, X, a, 1) && n == 0 && has_exact_start(X, a, 1)) {
            out.rate = number_add(K, out.rate, poly_coefficient(K, a->exact, 0));
            out.small = trans_add(X, out.small, without_start(X, *a, 1));
        } else if (scale_trend(K, a->scale) < 0) {
            out.small = trans_add(X, out.small, (transseries){a, 1});
        } else {
            out.is_whole = false;
        }
    }
    return out;
}

/* A function of the level, which may be 0 or start at a positive power of s. */
static transseries of_level(trans_space *X, node_kind kind, transseries level, trans_scale scale) {
    trans_term a = {scale_one(X), model_si(&X->space, 0), {0}, 1, false};
    slong n = 0;
    if (level.count > 0 && is_in_s(&n, X, level.terms, 0)) {
        a = n == 0 ? *level.terms : trans_merged(X, a, *level.terms, n);
    }
    return applied(X, kind, &a, NULL, scale);
}

/* A scale that decays quickly, but more slowly than exp(-lead) does; false if there is none. */
static bool milder_decay(trans_scale *out, const trans_space *X, trans_scale lead) {
    field *K = X->K;
    slong degree = lead.growth.length;
    for (; lead.growth.length == 0 && degree < POLY_DEGREE_LIMIT; degree++) {
        const trans_scale power = scale_power(number_ratio(K, -degree - 1, X->ramification));
        if (scale_trend(K, scale_quotient(K, lead, power)) <= 0) {
            break;
        }
    }
    *out = scale_power(number_si(K, degree == 0 ? DECAY_POWER : 0));
    out->growth = degree > 0 ? poly_monomial(K, number_si(K, -1), degree) : (poly){0};
    return scale_trend(K, lead) > 0 &&
           (degree > 0 || lead.log_power > 1 || number_sign(K, lead.exponent) < 0);
}

/* Rule "steep decay": exp(u) for a u that falls faster than any split of it can follow. */
static transseries steep_decay(trans_space *X, transseries u) {
    field *K = X->K;
    trans_scale decay;
    if (!milder_decay(&decay, X, u.terms->scale) || trans_sign(X, u) > 0) {
        return trans_give_up(X, TRANS_NONE);
    }
    const transseries excess =
        trans_add(X, u, trans_times(X, log_of_scale(X, decay), number_si(K, -1)));
    if (trans_sign(X, excess) >= 0) {
        return trans_give_up(X, TRANS_TOO_WIDE);
    }
    arb_ptr most = pool_arb(X->space.memory, 1);
    mag_ptr least = pool_mag(X->space.memory, 2);
    arb_get_mag_lower(least, trans_range(X, excess));
    mag_inv_lower(least + 1, scale_bound(X, scale_quotient(K, scale_one(X), excess.terms->scale)));
    mag_mul_lower(least, least, least + 1);
    arf_set_mag(arb_midref(most), least);
    arb_neg(most, most);
    exp_bound(least, most);
    X->is_asymptotic = true;
    return trans_bound(X, decay, least, true);
}

transseries trans_exp(trans_space *X, transseries u) {
    field *K = X->K;
    const split_operand parts = split(X, u);
    if (!trans_going(X)) {
        return u;
    }
    if (!parts.is_whole) {
        return X->has_waves ? trans_give_up(X, TRANS_NONE) : steep_decay(X, u);
    }
    const transseries lead =
        of_level(X, NODE_EXP, parts.level, (trans_scale){parts.growth, parts.rate, 0});
    const expr *exponential = expr_call(K, FUNCTION_EXP, expr_variable(K));
    return parts.small.count == 0 ? lead
                                  : trans_mul(X, lead, series_at(X, exponential, parts.small));
}

static bool is_bounded(const split_operand *parts) {
    return parts->is_whole && parts->growth.length == 0 && number_is_plainly_zero(parts->rate);
}

transseries trans_wave(trans_space *X, transseries u, bool is_sine) {
    field *K = X->K;
    const split_operand parts = split(X, u);
    if (!trans_going(X)) {
        return u;
    }
    if (!is_bounded(&parts)) {
        X->has_waves = true;
        const number *i = number_i(K);
        const number *weight = number_div_si(K, is_sine ? number_neg(K, i) : number_si(K, 1), 2);
        const transseries half = trans_times(X, trans_exp(X, trans_times(X, u, i)), weight);
        return trans_add(X, half, trans_conj(X, half));
    }
    const transseries own = of_level(X, is_sine ? NODE_SIN : NODE_COS, parts.level, scale_one(X));
    if (parts.small.count == 0) {
        return own;
    }
    transseries slope = of_level(X, is_sine ? NODE_COS : NODE_SIN, parts.level, scale_one(X));
    slope = is_sine ? slope : trans_times(X, slope, number_si(K, -1));
    const expr *t = expr_variable(K);
    const transseries even =
        trans_mul(X, own, series_at(X, expr_call(K, FUNCTION_COS, t), parts.small));
    return trans_add(X, even,
                     trans_mul(X, slope, series_at(X, expr_call(K, FUNCTION_SIN, t), parts.small)));
}

bool trans_is_unbounded(trans_space *X, transseries u) {
    return u.count > 0 && scale_trend(X->K, u.terms->scale) > 0;
}

transseries trans_atan(trans_space *X, transseries u) {
    field *K = X->K;
    if (trans_is_unbounded(X, u)) {
        const number *limit = number_mul(K, number_pi(K), number_ratio(K, trans_sign(X, u), 2));
        const transseries less = trans_atan(X, trans_whole_power(X, u, -1));
        const transseries start = trans_number(X, limit);
        return trans_add(X, start, trans_times(X, less, number_si(K, -1)));
    }
    const split_operand parts = split(X, u);
    if (!trans_going(X) || !is_bounded(&parts)) {
        return trans_give_up(X, TRANS_NONE);
    }
    const transseries own = of_level(X, NODE_ATAN, parts.level, scale_one(X));
    if (parts.small.count == 0) {
        return own;
    }
    /* atan(u) - atan(a) = atan((u - a)/(1 + a*u)), while that divisor is positive. */
    const transseries product = trans_mul(X, parts.level, u);
    const transseries divisor = trans_add(X, one(X), product);
    if (trans_sign(X, divisor) <= 0) {
        return trans_give_up(X, TRANS_TOO_WIDE);
    }
    const transseries v = trans_mul(X, parts.small, trans_whole_power(X, divisor, -1));
    return trans_add(X, own, series_at(X, expr_call(K, FUNCTION_ATAN, expr_variable(K)), v));
}

transseries trans_less_limit(acb_t limit, const number **exact, trans_space *X, transseries u) {
    const split_operand parts = split(X, u);
    const trans_term *level = parts.level.terms;
    acb_zero(limit);
    *exact = number_si(X->K, 0);
    if (!trans_going(X) || !is_bounded(&parts)) {
        return trans_give_up(X, TRANS_NONE);
    }
    if (parts.level.count == 0 || scale_trend(X->K, level->scale) < 0) {
        return u;
    }
    acb_set(limit, level->amplitude.c);
    *exact = level->exact_count > 0 ? poly_coefficient(X->K, level->exact, 0) : NULL;
    return trans_add(X, without_start(X, *level, 1), parts.small);
}
