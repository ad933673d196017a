/* Rounding, ranks and printing, against the host's IEEE 754 arithmetic and C library. */
#include <stdlib.h>

#include "program/format.h"
#include "support/check.h"

static double double_from_bits(slong bits) {
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static void test_against_host(pool *memory, slong bits) {
    const format *wide = format_of(TYPE_DOUBLE);
    const format *narrow = format_of(TYPE_FLOAT);
    const double host = double_from_bits(bits);
    arf_ptr x = pool_arf(memory, 2);
    arf_set_d(x, -host);
    CHECK(format_rank(wide, x) == -bits);
    format_unrank(x + 1, wide, -bits);
    CHECK(arf_equal(x, x + 1));
    CHECK(strtod(format_hex(memory, x), NULL) == -host);
    CHECK(strtod(format_decimal(memory, wide, x), NULL) == -host);
    format_round(x + 1, narrow, x, ARF_RND_NEAR);
    CHECK(arf_get_d(x + 1, ARF_RND_NEAR) == (float)-host);
    CHECK(strtof(format_decimal(memory, narrow, x + 1), NULL) == (float)-host);
}

static const char *digits(pool *memory, slong p, ulong q, slong count, arf_rnd_t mode) {
    fmpq *x = pool_fmpq(memory, 1);
    fmpq_set_si(x, p, q);
    return format_digits(memory, x, count, mode);
}

static void test_texts(pool *memory) {
    CHECK_TEXT(digits(memory, 22, 7, 2, ARF_RND_UP), "3.2");
    CHECK_TEXT(digits(memory, 999, 100, 2, ARF_RND_UP), "10");
    CHECK_TEXT(digits(memory, 4, 1, 2, ARF_RND_UP), "4");
    CHECK_TEXT(digits(memory, -1, 800, 3, ARF_RND_DOWN), "-0.00125");
    CHECK_TEXT(digits(memory, 2, 1000000000000000, 2, ARF_RND_UP), "2e-15");
    CHECK_TEXT(digits(memory, 1234, 1, 2, ARF_RND_NEAR), "1200");
    arf_ptr x = pool_arf(memory, 1);
    arf_set_d(x, 0.4);
    CHECK_TEXT(format_decimal(memory, format_of(TYPE_DOUBLE), x), "0.4");
    arf_set_d(x, -0.1875);
    CHECK_TEXT(format_hex(memory, x), "-0x1.8p-3");
}

static void test_balls(pool *memory) {
    const format *type = format_of(TYPE_FLOAT);
    arb_ptr x = pool_arb(memory, 1);
    arf_ptr rounded = pool_arf(memory, 1);
    arb_const_pi(x, 64);
    CHECK(format_round_ball(rounded, type, x));
    CHECK(arf_get_d(rounded, ARF_RND_NEAR) == 3.14159265358979F);
    arb_set_si(x, (1 << 24) + 1);
    arb_add_error_2exp_si(x, -1000);
    CHECK(!format_round_ball(rounded, type, x));
}

int main(void) {
    pool memory;
    pool_init(&memory);
    uint64_t seed = 1;
    const slong binade = WORD(1) << 52;
    for (slong i = 0; i < 300; i++) {
        test_against_host(&memory, check_random(&seed, 2047 * binade));
        test_against_host(&memory, 860 * binade + check_random(&seed, 300 * binade));
        test_against_host(&memory, i * i);
    }
    test_against_host(&memory, binade);
    test_against_host(&memory, 2047 * binade - 1);
    test_texts(&memory);
    test_balls(&memory);
    pool_clear(&memory);
    return check_summary();
}
