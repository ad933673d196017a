/* Each operation on balls holds the exact result at the ends of its operands, down to the
 * subnormals, and on ordinary operands its radius is small. */
#include <math.h>

#include "base/pool.h"
#include "support/check.h"

#undef WORD /* FLINT's; the runtime has a placeholder of that name */
#include "runtime/scalar/careful.h"

enum { TRIALS = 4000, PREC = 2400, CALL_PREC = 256 };

typedef struct {
    uint64_t seed;
    bool is_extreme; /* exponents span the whole type */
    arb_ptr in;      /* an end of each operand */
    arb_ptr out;
    arb_ptr ball;
} trial;

static REAL draw(trial *t) {
    const slong span = t->is_extreme ? BIAS + DIGITS : 3;
    const double fraction = (double)check_random(&t->seed, INT64_C(1) << 53) * 0x1p-53;
    const slong any = check_random(&t->seed, 2 * span) - span;
    const int exponent = (int)FLINT_MIN(any, BIAS - 1);
    return (REAL)ldexp(check_random(&t->seed, 2) == 0 ? 1 + fraction : -1 - fraction, exponent);
}

static void add_to(arb_t sum, REAL value) {
    arb_t term;
    arb_init(term);
    arb_set_d(term, value);
    arb_add(sum, sum, term, PREC);
    arb_clear(term);
}

/* A ball around `mid`, one of whose ends becomes operand k. */
static rt_wide wide_around(trial *t, int k, rt_pair mid) {
    const int bits = (int)check_random(&t->seed, t->is_extreme ? 2 * DIGITS : 4);
    const REAL size = (REAL)ldexp(rt_abs(mid.hi), t->is_extreme ? -bits : -DIGITS);
    const rt_wide ball = {mid, bits % 2 == 0 ? 0 : size};
    arb_set_d(t->in + k, mid.hi);
    add_to(t->in + k, mid.lo);
    add_to(t->in + k, check_random(&t->seed, 2) == 0 ? ball.radius : -ball.radius);
    return ball;
}

static rt_ball ball_around(trial *t, int k, REAL mid) {
    return (rt_ball){mid, wide_around(t, k, rt_pair_exact(mid)).radius};
}

static rt_wide draw_wide(trial *t, int k) {
    const volatile REAL hi = draw(t);
    const volatile REAL lo = hi * UNIT_ROUNDOFF * (REAL)check_random(&t->seed, 99) / 199;
    return wide_around(t, k, rt_exact_sum(hi, lo));
}

static void expect_wide(trial *t, const char *name, rt_wide got) {
    const bool says_something =
        isfinite(got.mid.hi) && isfinite(got.mid.lo) && isfinite(got.radius);
    if (says_something) {
        arb_set_d(t->ball, got.mid.hi);
        add_to(t->ball, got.mid.lo);
        arb_sub(t->ball, t->ball, t->out, PREC);
        arb_abs(t->ball, t->ball);
        add_to(t->ball, -got.radius);
        check_that(arb_is_finite(t->ball) && !arb_is_positive(t->ball), name, __FILE__, __LINE__);
    }
    if (!t->is_extreme) {
        check_that(says_something && got.radius < 4000 * UNIT_ROUNDOFF * (1 + rt_abs(got.mid.hi)),
                   name, __FILE__, __LINE__);
    }
}

static void expect(trial *t, const char *name, rt_ball got) {
    expect_wide(t, name, (rt_wide){rt_settled(got), got.radius});
}

static void test_arithmetic(trial *t) {
    const rt_ball a = ball_around(t, 0, draw(t)), b = ball_around(t, 1, draw(t));
    const rt_ball c = ball_around(t, 2, draw(t));
    arb_sub(t->out, t->in, t->in + 1, PREC);
    expect(t, "sub", rt_ball_sub(a, b));
    arb_abs(t->out, t->in);
    expect(t, "abs", rt_ball_abs(a));
    arb_div(t->out, t->in, t->in + 1, PREC);
    expect(t, "div", rt_ball_div(a, b));
    arb_mul(t->out, t->in, t->in + 1, PREC);
    expect(t, "mul", rt_ball_mul(a, b));
    arb_add(t->out, t->out, t->in + 2, PREC);
    expect(t, "muladd", rt_ball_muladd(a, b, c));
    CHECK(t->is_extreme || rt_ball_widen(a, b).radius >= rt_abs(b.mid));
}

static void test_pairs(trial *t) {
    const rt_wide a = draw_wide(t, 0), b = draw_wide(t, 1);
    arb_add(t->out, t->in, t->in + 1, PREC);
    expect_wide(t, "wide add", rt_wide_add(a, b));
    arb_mul(t->out, t->in, t->in + 1, PREC);
    expect_wide(t, "wide mul", rt_wide_mul(a, b));
    arb_inv(t->out, t->in, PREC);
    expect_wide(t, "wide inverse", rt_wide_inverse(a));
    expect(t, "to ball", rt_to_ball(rt_wide_inverse(a)));
}

static void test_functions(trial *t) {
    const int logs = (int)check_random(&t->seed, 3);
    const rt_ball a = ball_around(t, 0, draw(t)), base = ball_around(t, 1, rt_abs(draw(t)));
    const rt_ball c = ball_around(t, 2, (REAL)check_random(&t->seed, 600) / 100 - 3);
    arb_sin(t->out, t->in, CALL_PREC);
    expect(t, "sin", rt_ball_sin(a));
    arb_atan(t->out, t->in, CALL_PREC);
    expect(t, "atan", rt_ball_atan(a));
    if (arb_is_positive(t->in + 1)) {
        arb_log(t->in + 1, t->in + 1, CALL_PREC);
        arb_pow_ui(t->out, t->in + 1, (ulong)logs, CALL_PREC);
        arb_mul(t->out, t->out, t->in, CALL_PREC);
        arb_mul(t->in + 1, t->in + 1, t->in + 2, CALL_PREC);
        arb_exp(t->in + 1, t->in + 1, CALL_PREC);
        arb_mul(t->out, t->out, t->in + 1, CALL_PREC);
        expect(t, "term", rt_ball_term(a, base, c, logs));
    }
    const rt_ball z = ball_around(t, 0, (REAL)check_random(&t->seed, 3000) / 100 + (REAL)0.5);
    arb_gamma(t->out, t->in, CALL_PREC);
    expect(t, "gamma", rt_ball_gamma(z));
}

/* On ordinary operands with no radius, a wide ball keeps nearly twice the digits. */
static void expect_sharp(trial *t, const char *name, rt_wide got, REAL radii) {
    expect_wide(t, name, got);
    const REAL limit = 40000 * UNIT_ROUNDOFF * UNIT_ROUNDOFF * (1 + rt_abs(got.mid.hi));
    check_that(t->is_extreme || radii > 0 || got.radius < limit, name, __FILE__, __LINE__);
}

static void test_wide_functions(trial *t) {
    const rt_wide a = draw_wide(t, 0), drawn = draw_wide(t, 1);
    const rt_wide base = drawn.mid.hi < 0 ? rt_wide_neg(drawn) : drawn;
    const rt_wide c = wide_around(t, 2, rt_pair_exact((REAL)check_random(&t->seed, 600) / 100 - 3));
    arb_sin(t->out, t->in, CALL_PREC);
    expect_sharp(t, "wide sin", rt_wide_sin(a), a.radius);
    arb_cos(t->out, t->in, CALL_PREC);
    expect_sharp(t, "wide cos", rt_wide_cos(a), a.radius);
    arb_atan(t->out, t->in, CALL_PREC);
    expect_sharp(t, "wide atan", rt_wide_atan(a), a.radius);
    arb_abs(t->in + 1, t->in + 1);
    if (arb_is_positive(t->in + 1)) {
        const int logs = (int)check_random(&t->seed, 3);
        arb_pow(t->in + 2, t->in + 1, t->in + 2, CALL_PREC);
        arb_log(t->out, t->in + 1, CALL_PREC);
        arb_pow_ui(t->out, t->out, (ulong)logs, CALL_PREC);
        arb_mul(t->out, t->out, t->in, CALL_PREC);
        arb_mul(t->out, t->out, t->in + 2, CALL_PREC);
        expect_sharp(t, "wide term", rt_wide_term(a, base, c, logs),
                     a.radius + base.radius + c.radius);
    }
    const REAL whole = (REAL)check_random(&t->seed, t->is_extreme ? 20000 : 3000);
    const rt_wide z = wide_around(t, 0, rt_pair_exact(whole / 100 + (REAL)0.375));
    arb_gamma(t->out, t->in, CALL_PREC);
    expect_sharp(t, "wide gamma", rt_wide_gamma(z), z.radius);
}

/* Operand k, as a scaled ball that may be far outside the type's range. */
static rt_scaled draw_scaled(trial *t, int k) {
    const int32_t exponent = t->is_extreme ? (int32_t)check_random(&t->seed, 9) - 4 : 0;
    const rt_wide ball = draw_wide(t, k);
    arb_mul_2exp_si(t->in + k, t->in + k, 32 * (slong)exponent);
    return rt_scaled_of(ball, exponent);
}

/* No size of result is an excuse for a ball that says nothing. */
static void expect_scaled(trial *t, const char *name, rt_scaled got, bool must_tell) {
    arb_mul_2exp_si(t->out, t->out, -32 * (slong)got.exponent);
    const bool was_extreme = t->is_extreme;
    t->is_extreme = true;
    expect_wide(t, name, got.ball);
    t->is_extreme = was_extreme;
    arb_mul_2exp_si(t->out, t->out, 32 * (slong)got.exponent);
    check_that(!must_tell || got.ball.radius < rt_abs(got.ball.mid.hi) * UNIT_ROUNDOFF, name,
               __FILE__, __LINE__);
}

static void test_scaled(trial *t) {
    const rt_scaled a = draw_scaled(t, 0), b = draw_scaled(t, 1);
    const REAL limit = UNIT_ROUNDOFF * UNIT_ROUNDOFF;
    const bool is_sharp = a.ball.radius < rt_abs(a.ball.mid.hi) * limit &&
                          b.ball.radius < rt_abs(b.ball.mid.hi) * limit;
    arb_add(t->out, t->in, t->in + 1, (slong)2 * PREC);
    expect_scaled(t, "scaled add", rt_scaled_add(a, b), false);
    arb_mul(t->out, t->in, t->in + 1, PREC);
    expect_scaled(t, "scaled mul", rt_scaled_mul(a, b), is_sharp);
    arb_inv(t->out, t->in, PREC);
    expect_scaled(t, "scaled inverse", rt_scaled_inverse(a), is_sharp);
    arb_abs(t->in + 1, t->in + 1);
    if (arb_is_positive(t->in + 1)) {
        const REAL c = (REAL)check_random(&t->seed, 6000) / 100 - 30;
        arb_set_d(t->in + 2, c);
        arb_pow(t->out, t->in + 1, t->in + 2, CALL_PREC);
        arb_mul(t->out, t->out, t->in, CALL_PREC);
        expect_scaled(t, "scaled term", rt_scaled_term(a, rt_scaled_abs(b), rt_scaled_single(c), 0),
                      is_sharp);
    }
    const REAL z = (REAL)check_random(&t->seed, 25000) / 100 + (REAL)0.5;
    arb_set_d(t->out, z);
    arb_gamma(t->out, t->out, CALL_PREC);
    expect_scaled(t, "scaled gamma", rt_scaled_gamma(rt_wide_single(z)), true);
}

/* What is accepted is within the tolerance of each end of the ball, and a sharp ball is accepted.
 */
static void test_results(trial *t) {
    const rt_scaled y = draw_scaled(t, 0);
    const REAL got = rt_scaled_result(y, 0, 0, 1);
    const slong least = 2 - BIAS - DIGITS;
    if (isinf(got)) {
        CHECK(arf_cmpabs_2exp_si(arb_midref(t->in), BIAS) > 0 &&
              (got > 0) == arb_is_positive(t->in));
    } else if (isnan(got)) {
        CHECK(y.ball.radius > rt_abs(y.ball.mid.hi) * UNIT_ROUNDOFF / 64);
    } else {
        const slong ulp = FLINT_MAX(arf_abs_bound_lt_2exp_si(arb_midref(t->in)), least) - DIGITS;
        add_to(t->in, -got);
        CHECK(arf_cmpabs_2exp_si(arb_midref(t->in), FLINT_MAX(ulp, least)) <= 0);
    }
    const REAL relative = 64 * UNIT_ROUNDOFF;
    const rt_ball ball = ball_around(t, 0, draw(t));
    const bool is_met = !isnan(rt_ball_result(ball, 0, relative));
    CHECK(is_met ? ball.radius / relative <= rt_abs(ball.mid) : ball.radius > 0 && t->is_extreme);
}

static REAL limit_of(REAL a, REAL c, int k) {
    const rt_scaled zero = rt_scaled_single(0);
    return rt_scaled_result(rt_scaled_term(rt_scaled_single(a), zero, rt_scaled_single(c), k), 0, 0,
                            1);
}

static void test_scaled_limits(void) {
    CHECK(limit_of(2, 1, 1) == 0 && limit_of(2, 0, 0) == 2 && limit_of(0, -1, 0) == 0);
    CHECK(limit_of(2, 0, 1) == -rt_infinity() && limit_of(-2, -1, 1) == rt_infinity());
    const rt_scaled unsure = rt_scaled_of(rt_wide_of(rt_pair_exact(1), 1), 0);
    const rt_scaled zero = rt_scaled_single(0), one = rt_scaled_single(1);
    CHECK(isnan(rt_scaled_result(rt_scaled_term(one, zero, unsure, 0), 1, 1, 1)));
    CHECK(isnan(rt_scaled_result(rt_scaled_term(unsure, zero, zero, 1), 1, 1, 1)));
    CHECK(rt_scaled_result(rt_scaled_exp(rt_wide_single(-SCALE_UP)), 0, 0, 1) == 0);
    CHECK(rt_scaled_result(rt_scaled_exp(rt_wide_single(5000)), 0, 0, 1) == rt_infinity());
    CHECK(isnan(rt_ball_result(rt_ball_exact(rt_infinity()), 1, 1)));
}

static void test_limits(void) {
    const rt_ball zero = rt_ball_exact(0), two = rt_ball_exact(2);
    CHECK(rt_ball_term(two, zero, zero, 0).mid == 2);
    CHECK(rt_ball_is_zero(rt_ball_term(two, zero, two, 1)));
    CHECK(isinf(rt_ball_term(two, zero, zero, 1).radius));
    CHECK(isinf(rt_ball_term(two, zero, (rt_ball){1, 1}, 0).radius));
    CHECK(isinf(rt_distance(1, rt_ball_div(two, (rt_ball){1, 1}))));
    CHECK(isinf(rt_distance(rt_nan(), two)));
    const rt_wide vanished = rt_wide_times_exp(rt_wide_single(2), rt_wide_single(-5000));
    CHECK(vanished.mid.hi == 0 && vanished.radius > 0 && vanished.radius < 2 * UNDERFLOWS);
    CHECK(isinf(rt_gamma(200)) && isnan(rt_gamma(0)) && isnan(rt_atan(rt_nan())));
}

/* The other branch may be undefined, unless the test's ball reaches both sides. */
static void test_choices(void) {
    const rt_ball b = {1, QUARTER}, c = {3, 2 * QUARTER}, undefined = {rt_nan(), rt_nan()};
    CHECK(rt_ball_choose((rt_ball){-2, 1}, b, undefined).radius == b.radius);
    CHECK(rt_ball_choose((rt_ball){1, 1}, undefined, c).radius == c.radius);
    const rt_ball unsure[] = {{-1, 1}, {1, 2}, {-rt_infinity(), 0}, undefined};
    for (size_t i = 0; i < sizeof unsure / sizeof *unsure; i++) {
        const rt_wide test = {rt_pair_exact(unsure[i].mid), unsure[i].radius};
        const rt_ball got[] = {rt_ball_choose(unsure[i], b, c),
                               rt_to_ball(rt_wide_choose(test, rt_to_wide(b), rt_to_wide(c)))};
        for (size_t k = 0; k < 2; k++) {
            CHECK(got[k].mid - got[k].radius <= b.mid - b.radius);
            CHECK(got[k].mid + got[k].radius >= c.mid + c.radius && got[k].radius < 4);
        }
        CHECK(!isfinite(rt_ball_choose(unsure[i], b, undefined).radius));
    }
}

/* However small its weight, a part that diverges is not lost beside a finite one; and however
 * large that is, it does not pass for one that diverges. */
static void test_vast(void) {
    const rt_scaled one = rt_scaled_single(1);
    rt_scaled small = rt_scaled_single(QUARTER), large = rt_scaled_single(4);
    for (int i = 0; i < 40; i++) {
        const rt_scaled sums[] = {rt_scaled_sub(one, rt_scaled_vast(small)),
                                  rt_scaled_sub(large, rt_scaled_vast(one))};
        for (size_t k = 0; k < 2; k++) {
            const REAL got = rt_scaled_result(sums[k], 0, 0, 1);
            CHECK(got == -rt_infinity() || (i > 24 && isnan(got)));
        }
        small = rt_scaled_mul(small, small);
        large = rt_scaled_mul(large, large);
    }
}

int main(void) {
    pool memory;
    pool_init(&memory);
    trial t = {.seed = 5,
               .in = pool_arb(&memory, 3),
               .out = pool_arb(&memory, 1),
               .ball = pool_arb(&memory, 1)};
    for (int i = 0; i < TRIALS; i++) {
        t.is_extreme = i % 4 != 0;
        test_arithmetic(&t);
        test_pairs(&t);
        test_functions(&t);
        test_wide_functions(&t);
        test_scaled(&t);
        test_results(&t);
    }
    test_choices();
    test_limits();
    test_scaled_limits();
    test_vast();
    pool_clear(&memory);
    return check_summary();
}
