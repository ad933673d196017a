/* Arithmetic on bounds, against FLINT's correctly rounded operations. */
#include "program/bound.h"
#include "support/check.h"

static ulong seed = 1;

/* Runs of ones and zeros make carries, cancellation and exact results common. */
static ulong random_word(void) {
    ulong word = 0;
    for (slong runs = check_random(&seed, 4); runs >= 0; runs--) {
        word ^= UWORD_MAX >> check_random(&seed, 64);
    }
    const ulong noise = (ulong)check_random(&seed, WORD(1) << 30) * UWORD(0x9e3779b97f4a7c15);
    return (check_random(&seed, 3) == 0 ? noise : word) | UWORD(1) << 63;
}

static void random_value(arf_t x) {
    const slong kind = check_random(&seed, 40);
    const slong spread = kind % 2 == 0 ? 3 : 140;
    arf_set_ui_2exp_si(x, kind == 0 ? 0 : random_word(), check_random(&seed, spread) - 100);
    if (kind == 1 || kind == 2) {
        (kind == 1 ? arf_pos_inf : arf_nan)(x);
    }
    if (check_random(&seed, 2) == 0) {
        arf_neg(x, x);
    }
}

static void check_pair(arf_t wanted, const arf_t x, const arf_t y, arf_rnd_t mode) {
    const bound a = bound_of(x, mode), b = bound_of(y, mode);
    CHECK(arf_equal(AS_ARF(a), x));
    CHECK(bound_sign(a) == arf_sgn(x) && bound_bits(a) == arf_bits(x));
    CHECK(bound_is_finite(a) == (arf_is_finite(x) != 0));
    CHECK(bound_less(a, b) == (arf_cmp(x, y) < 0));
    CHECK(bound_equal(a, b) == (arf_equal(x, y) != 0));
    arf_add(wanted, x, y, BOUND_BITS, mode);
    CHECK(arf_equal(AS_ARF(bound_sum(a, b, mode)), wanted));
    arf_mul(wanted, x, y, BOUND_BITS, mode);
    if (arf_is_zero(x) || arf_is_zero(y)) {
        arf_zero(wanted);
    }
    CHECK(arf_equal(AS_ARF(bound_product(a, b, mode)), wanted));
    if (!arf_is_special(x) && !arf_is_zero(y)) {
        arf_div(wanted, x, y, BOUND_BITS, mode);
        CHECK(arf_equal(AS_ARF(bound_quotient(a, b, mode)), wanted));
    }
}

/* Squaring leaves the range of exponents, and the results must still be bounds. */
static void test_range(void) {
    bound large[2] = {bound_si(3), bound_si(3)}, small[2] = {bound_2exp(-2), bound_2exp(-2)};
    for (int i = 0; i < 70; i++) {
        large[0] = down_mul(large[0], large[0]);
        large[1] = up_mul(large[1], large[1]);
        small[0] = down_mul(small[0], small[0]);
        small[1] = up_mul(small[1], small[1]);
    }
    CHECK(bound_is_finite(large[0]) && bound_less(bound_2exp(WORD(1) << 40), large[0]));
    CHECK(bound_equal(large[1], bound_infinity()));
    CHECK(bound_is_zero(small[0]));
    CHECK(bound_sign(small[1]) > 0 && bound_less(small[1], bound_2exp(-(WORD(1) << 40))));
    CHECK(bound_equal(up_div(bound_si(1), bound_si(0)), bound_infinity()));
    CHECK(bound_is_zero(up_div(bound_si(0), bound_si(0))));
}

int main(void) {
    pool memory;
    pool_init(&memory);
    arf_ptr x = pool_arf(&memory, 3);
    for (int trial = 0; trial < 400000; trial++) {
        random_value(x);
        random_value(x + 1);
        check_pair(x + 2, x, x + 1, trial % 2 == 0 ? ARF_RND_CEIL : ARF_RND_FLOOR);
    }
    test_range();
    pool_clear(&memory);
    return check_summary();
}
