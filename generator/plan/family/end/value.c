/* Applies Leibniz's rule to the powers and to L, and reads limits off the first terms. */
#include "plan/family/end/value.h"

#include "plan/family/removable/germ.h"

static step_id plus_integer(algebra *code, step_id a, slong n) {
    return algebra_add(code, a, algebra_integer(code, n));
}

/* s*(s - 1)*...*(s - d + 1) at s and at s + e, and the divided difference of the two. */
typedef struct {
    step_id at_s, moved, slope;
} falling;

/* For s = r + n. */
static falling falling_of(const basis_rows *self, slong n, slong d) {
    algebra *code = self->code;
    falling out = {code->one, code->one, code->zero};
    for (slong i = 0; i < d; i++) {
        const step_id factor = plus_integer(code, self->of.r, n - i);
        const step_id moved = algebra_add(code, factor, self->of.e);
        out.slope = algebra_muladd(code, out.slope, moved, out.at_s);
        out.at_s = algebra_mul(code, out.at_s, factor);
        out.moved = algebra_mul(code, out.moved, moved);
    }
    return out;
}

/* L = (z^e - 1)/e, which is log(z) times (exp(w) - 1)/w at w = e*log(z). */
static step_id deformed_log(const basis_rows *self, step_id z, step_id power) {
    algebra *code = self->code;
    field *K = code->wanted->K;
    const step_id log = algebra_term(code, code->one, z, code->zero, 1);
    if (self->of.e == code->zero) {
        return log;
    }
    const number *w = lower_symbol(code->wanted, INPUT_X);
    const number *quotient =
        number_div(K, number_add_si(K, number_apply(K, FUNCTION_EXP, w), -1), w);
    const germ own = germ_at(K, quotient, number_si(K, 0));
    if (!field_ok(K)) {
        return log;
    }
    step_id test = 0;
    const step_id near =
        germ_steps(&test, code, germ_approximate(K, own.unit, code->wanted->type, 0),
                   algebra_mul(code, self->of.e, log));
    const step_id far = algebra_div(code, plus_integer(code, power, -1), self->of.e);
    return algebra_name(code, algebra_choose(code, test, algebra_mul(code, log, near), far),
                        "log_l");
}

step_id basis_value(const basis_rows *self, const row_sums *sums, basis_weights weights, step_id z,
                    slong d) {
    algebra *code = self->code;
    algebra_role(code, "basis_part");
    step_id plain = code->zero, with_log = code->zero, slope = code->zero, moved = code->zero;
    for (slong j = 0, binomial = 1; j <= d; binomial = binomial * (d - j) / (j + 1), j++) {
        const falling factors = falling_of(self, 0, j);
        const step_id times = algebra_integer(code, binomial);
        const step_id g = algebra_mul(code, times, sums->at_s[ROW_G][d - j]);
        const step_id v = algebra_mul(code, times, sums->at_s[ROW_V][d - j]);
        plain = algebra_muladd(code, factors.at_s, g, plain);
        with_log = algebra_muladd(code, factors.at_s, v, with_log);
        slope = algebra_muladd(code, factors.slope, v, slope);
        moved = algebra_muladd(code, factors.moved, v, moved);
    }
    step_id sum = algebra_mul(code, weights.of_g, plain);
    if (self->basis->order == 2) {
        const step_id power = algebra_term(code, code->one, z, self->of.e, 0);
        step_id beside = algebra_mul(code, deformed_log(self, z, power), with_log);
        beside = algebra_muladd(code, power, slope, beside);
        sum = algebra_muladd(code, algebra_mul(code, weights.of_g, sums->kappa), beside, sum);
        sum = algebra_muladd(code, weights.of_h, algebra_mul(code, power, moved), sum);
    }
    return algebra_term(code, sum, z, plus_integer(code, self->of.r, -d), 0);
}

/* What stands for infinity. One of a higher rank outweighs any of a lower. */
static step_id vast(algebra *code, step_id may_diverge, slong rank) {
    const step_id unit = algebra_call(code, OP_VAST, code->one);
    return algebra_mul(code, may_diverge, algebra_power(code, unit, rank));
}

step_id basis_unless_vast(algebra *code, step_id a) {
    algebra_role(code, "finite_test");
    const step_id square = algebra_mul(code, a, a);
    const step_id is_finite = algebra_sub(code, square, vast(code, code->one, 1));
    return algebra_choose(code, is_finite, a, algebra_div(code, code->one, code->zero));
}

/* The limit of a*z^c. */
static step_id power_limit(algebra *code, step_id a, step_id c, step_id infinity) {
    const step_id finite = algebra_choose(code, algebra_neg(code, c), code->zero, a);
    return algebra_choose(code, c, algebra_mul(code, a, infinity), finite);
}

/* That of derivative d of term n. Its two parts take the two ranks from 2*(d - n) + 2 up. */
static step_id term_limit(const basis_rows *self, const basis_term *term, basis_weights weights,
                          step_id may_diverge, slong n, slong d) {
    algebra *code = self->code;
    const falling factors = falling_of(self, n, d);
    const step_id c = plus_integer(code, self->of.r, n - d), e = self->of.e;
    const step_id lesser = vast(code, may_diverge, 2 * (d - n) + 2);
    const step_id greater = vast(code, may_diverge, 2 * (d - n) + 3);
    const step_id u = algebra_mul(code, weights.of_g, term->rows[ROW_G]);
    const step_id alone = power_limit(code, algebra_mul(code, factors.at_s, u), c, greater);
    if (self->basis->order == 1) {
        return alone;
    }
    const step_id kappa = algebra_mul(code, weights.of_g, term->kappa);
    const step_id v = algebra_mul(code, kappa, term->rows[ROW_V]);
    const step_id h = algebra_mul(code, weights.of_h, term->rows[ROW_V]);

    const step_id split = algebra_div(code, v, e);
    step_id own = algebra_mul(code, factors.at_s, algebra_sub(code, u, split));
    own = power_limit(code, own, c, algebra_choose(code, e, lesser, greater));
    step_id moved = algebra_mul(code, factors.moved, algebra_add(code, split, h));
    const step_id rank = algebra_choose(code, e, greater, lesser);
    moved = power_limit(code, moved, algebra_add(code, c, e), rank);
    const step_id apart = algebra_add(code, own, moved);

    step_id level = algebra_mul(code, factors.at_s, algebra_add(code, u, h));
    level = power_limit(code, algebra_muladd(code, factors.slope, v, level), c, lesser);
    const step_id log = algebra_mul(code, algebra_mul(code, factors.at_s, v), greater);
    level = algebra_sub(code, level, log);
    level = algebra_choose(code, algebra_neg(code, c), code->zero, level);

    const step_id unless_negative = algebra_choose(code, algebra_neg(code, e), apart, level);
    const step_id both = algebra_choose(code, e, apart, unless_negative);
    const number *above = number_ratio(code->wanted->K, 2 * n + 1, 2);
    const step_id room = algebra_constant(code, above);
    const step_id is_early = algebra_sub(code, room, self->of.m);
    return algebra_choose(code, is_early, alone, both);
}

/* Derivative d of H at 0, where the higher exponent is 0; and 0 unless m > 0 there. */
static step_id analytic_limit(const basis_rows *self, slong d) {
    algebra *code = self->code;
    basis_rows level = *self;
    level.of.m = code->zero;
    level.of.e = algebra_neg(code, self->of.r);
    const step_id factorial = algebra_constant(code, falling_factorial(code->wanted->K, d, d));
    const step_id own =
        algebra_mul(code, factorial, rows_first_terms(&level, d + 1)[d].rows[ROW_V]);
    const step_id half = algebra_constant(code, number_ratio(code->wanted->K, 1, 2));
    return algebra_choose(code, algebra_add(code, self->of.whole, half), own, code->zero);
}

step_id basis_limit(const basis_rows *self, basis_weights weights, step_id may_diverge, slong d) {
    algebra *code = self->code;
    const basis_term *terms = rows_first_terms(self, d + 1);
    algebra_role(code, "limit_part");
    step_id sum = code->zero;
    for (slong n = 0; n <= d; n++) {
        sum = algebra_add(code, term_limit(self, terms + n, weights, may_diverge, n, d), sum);
    }
    if (may_diverge != code->one && self->basis->wholes[0] < 0) {
        const step_id weight =
            algebra_mul(code, algebra_sub(code, code->one, may_diverge), weights.of_h);
        sum = algebra_muladd(code, weight, analytic_limit(self, d), sum);
    }
    /* Later terms tend to 0 unless r < -1/4. Then they matter only where G has no weight. */
    const step_id quarter = algebra_constant(code, number_ratio(code->wanted->K, 1, 4));
    const step_id doubt = algebra_mul(code, weights.of_h, vast(code, may_diverge, 1));
    const step_id is_steep = algebra_add(code, self->of.r, quarter);
    return algebra_widen(code, sum, algebra_choose(code, is_steep, doubt, code->zero));
}
