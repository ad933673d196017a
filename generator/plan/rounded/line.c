/* Below, F(j) is the size of the value at place j, in ulps, less 1/2. So ties are where F is whole.
 * The line is (start + rise*j)/run, and the residual is run*F(j) - start - rise*j. */
#include "plan/rounded/line.h"

#include <math.h>

enum {
    LONGEST_RUN = 1 << 12, /* a slope with a larger denominator meets few ties */
    STEEPEST_BITS = 30,
    OVERHANG_BITS =
        27, /* values this little beyond their binade meet none of the next one's ties */
    NOISE_BITS = 4
};

typedef struct {
    slong ulp;  /* its exponent */
    slong sign; /* of the values */
    slong rise;
    slong run;
    fmpz *start;
} tie_line;

/* Takes the first convergent of the slope that keeps close over the block. Nothing rests on it. */
static bool choose_slope(tie_line *line, const proxy *values) {
    const bound exact =
        values->length > 1 ? bound_of(arb_midref(values->c + 1), ARF_RND_NEAR) : bound_si(0);
    const bound scaled = bound_scale(exact, -line->ulp);
    if (bound_exponent(scaled) > STEEPEST_BITS) {
        return false;
    }
    const double slope = (double)line->sign * arf_get_d(AS_ARF(scaled), ARF_RND_NEAR);
    slong rises[2] = {0, 1};
    slong runs[2] = {1, 0};
    double rest = slope;
    while (runs[1] == 0 || rest <= LONGEST_RUN) {
        line->rise = (slong)floor(rest) * rises[1] + rises[0];
        line->run = (slong)floor(rest) * runs[1] + runs[0];
        if (line->run > LONGEST_RUN) {
            break;
        }
        if (fabs(slope * (double)line->run - (double)line->rise) * (double)values->inputs.count <
            0.25) {
            return true;
        }
        rises[0] = rises[1];
        rises[1] = line->rise;
        runs[0] = runs[1];
        runs[1] = line->run;
        rest = 1 / (rest - floor(rest));
    }
    return false;
}

/* Also sets the line's start. */
static proxy residual_of(pool *memory, const tie_line *line, const proxy *values) {
    const slong prec = 2 * values->bits;
    proxy rest = *values;
    rest.length = FLINT_MAX(values->length, 2);
    rest.c = pool_arb(memory, rest.length);
    for (slong n = 0; n < values->length; n++) {
        arb_mul_si(rest.c + n, values->c + n, line->sign * line->run, prec);
        arb_mul_2exp_si(rest.c + n, rest.c + n, -line->ulp);
    }
    arb_sub_arf(rest.c, rest.c, AS_ARF(bound_scale(bound_si(line->run), -1)), prec);
    arf_get_fmpz(line->start, arb_midref(rest.c), ARF_RND_NEAR);
    arb_sub_fmpz(rest.c, rest.c, line->start, prec);
    arb_sub_si(rest.c + 1, rest.c + 1, line->rise, prec);
    return rest;
}

/* Whether the values have one sign, and only the ties of the line's ulp are near them. */
static bool keeps_to_binade(pool *memory, const tie_line *line, const proxy *values) {
    const format *type = format_of(TYPE_FLOAT);
    arb_ptr range = pool_arb(memory, 1);
    proxy_range(range, values);
    const interval sizes = interval_abs(interval_of_ball(range));
    const bound top = bound_2exp(line->ulp + type->precision);
    const bound least = bound_scale(down_sub(top, bound_scale(top, -OVERHANG_BITS)), -1);
    return !arb_contains_zero(range) &&
           (line->ulp == format_step_exponent(type) || bound_less(least, sizes.low)) &&
           bound_less(sizes.high, up_add(top, bound_scale(top, -OVERHANG_BITS)));
}

/* Whether the balls are about as wide as what they hold. */
static bool is_lost_in_noise(pool *memory, const proxy *rest) {
    mag_ptr sizes = pool_mag(memory, 2);
    proxy_noise(sizes, rest);
    mag_mul_2exp_si(sizes, sizes, NOISE_BITS);
    proxy_norm(sizes + 1, rest, 0);
    return mag_cmp(sizes + 1, sizes) <= 0;
}

/* A function of degree 1 is the line if the two agree at two places. */
static bool is_the_line(pool *memory, const tie_line *line, const known_function *f, slong centre) {
    fmpq *value = pool_fmpq(memory, 2);
    fmpq *expected = value + 1;
    bool agrees = known_function_is_line(f);
    for (slong j = 0; j < 2 && agrees; j++) {
        fmpz *top = fmpq_numref(expected);
        fmpz_add_si(top, line->start, line->rise * j);
        fmpz_mul_2exp(top, top, 1);
        fmpz_add_si(top, top, line->run);
        fmpz_set_si(fmpq_denref(expected), 2 * line->run * line->sign);
        fmpq_canonicalise(expected);
        (line->ulp < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(expected, expected,
                                                        (ulong)FLINT_ABS(line->ulp));
        agrees = known_function_rational_value(value, f, float_at(centre + j)) &&
                 fmpq_equal(value, expected);
    }
    return agrees;
}

static tie_verdict judge_residual(line_advice *advice, pool *memory, const tie_line *line,
                                  const proxy *values, const known_function *f) {
    const proxy rest = residual_of(memory, line, values);
    arb_ptr range = pool_arb(memory, 1);
    proxy_range(range, &rest);
    if (mag_cmp_2exp_si(arb_radref(range), -2) >= 0) {
        return TIES_OPEN;
    }
    *advice = LINE_BY_HALVES;
    if (!keeps_to_binade(memory, line, values)) {
        return TIES_OPEN;
    }
    /* A value is below 2^25 ulps. */
    const bound nearness = bound_scale(bound_si(line->run), 25 - NEAR_BITS);
    if (bound_less(nearness, interval_least(interval_of_ball(range)))) {
        return TIES_NONE;
    }
    if (!arb_contains_zero(range)) {
        return arb_is_positive(range) ? TIES_OUTWARD : TIES_INWARD;
    }
    if (arb_is_zero(range) || is_the_line(memory, line, f, block_centre(values->inputs))) {
        return TIES_EVEN;
    }
    *advice = is_lost_in_noise(memory, &rest) ? LINE_BY_MORE_BITS : LINE_BY_HALVES;
    return TIES_OPEN;
}

tie_verdict line_ties(line_advice *advice, const proxy *values, const known_function *f) {
    const format *type = format_of(TYPE_FLOAT);
    const bound middle = bound_of(arb_midref(values->c), ARF_RND_DOWN);
    *advice = LINE_HOPELESS;
    if (!_arb_vec_is_finite(values->c, values->length) ||
        bound_exponent(middle) > type->max_exponent) {
        return TIES_OPEN;
    }
    pool scratch;
    pool_init(&scratch);
    tie_line line = {.ulp = bound_ulp_exponent(type, middle),
                     .sign = bound_is_negative(middle) ? -1 : 1,
                     .start = pool_fmpz(&scratch, 1)};
    const tie_verdict verdict = choose_slope(&line, values)
                                    ? judge_residual(advice, &scratch, &line, values, f)
                                    : TIES_OPEN;
    pool_clear(&scratch);
    return verdict;
}
