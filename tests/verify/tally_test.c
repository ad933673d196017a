/* The share of its bound that a result takes, in cases that can be worked out by hand. */
#include "verify/tally.h"

#include <float.h>
#include <math.h>

#include "support/check.h"

/* For the exact value y*2^exponent. */
static double share(const format *type, leeway allowed, double result, double y, slong exponent) {
    arb_t exact;
    arb_init(exact);
    arb_set_d(exact, y);
    arb_mul_2exp_si(exact, exact, exponent);
    const double found = tally_share(type, &allowed, result, exact);
    arb_clear(exact);
    return found;
}

static void test_finite(void) {
    const format *single = format_of(TYPE_FLOAT);
    const leeway two_ulp = {.ulp = 2, .least = 0x1p-149};
    CHECK(share(single, two_ulp, 1 + 0x1p-22, 1, 0) == 1);
    CHECK(share(single, two_ulp, 1 + 0x3p-23, 1, 0) == 1.5);
    /* The ulp is that of the exact value, and not of the result. */
    CHECK(share(single, two_ulp, 1 + 0x1p-23, 1 - 0x1p-24, 0) == 1.5);
    CHECK(share(single, two_ulp, 0x1p-149, 0, 0) == 0.5);
    CHECK(share(single, (leeway){.rel = 0.25, .abs = 1}, -7, -4, 0) == 1.5);
    CHECK(share(single, (leeway){.rel = 1e-7, .least = 0x1p-149}, 0, 1, -150) == 0.5);
    CHECK(share(format_of(TYPE_DOUBLE), (leeway){.ulp = 1}, 0, 3, -1076) == 0.75);
    CHECK(share(format_fixed(FIXED_BITS, 16), (leeway){.ulp = 1}, 1000 + 0x1p-15, 1000, 0) == 2);
    CHECK(share(single, (leeway){0}, 1, 1, 0) == 0);
    CHECK(share(single, (leeway){0}, 2, 1, 0) == INFINITY);
}

static double complex_share(leeway allowed, const double result[2], double re, double im) {
    acb_t exact;
    acb_init(exact);
    acb_set_d_d(exact, re, im);
    const double found = tally_complex_share(format_of(TYPE_FLOAT), &allowed, result, exact);
    acb_clear(exact);
    return found;
}

static void test_complex(void) {
    const leeway ulp = {.ulp = 1};
    /* The modulus is 5, whose ulp is 2^-21. */
    CHECK(complex_share(ulp, (double[]){3 + 0x3p-21, 4 - 0x4p-21}, 3, 4) == 5);
    CHECK(complex_share(ulp, (double[]){1, 0x1p-24}, 1, 0) == 0.5);
    CHECK(complex_share(ulp, (double[]){1, NAN}, 1, 0) == INFINITY);
    CHECK(complex_share(ulp, (double[]){1, INFINITY}, 1, 0) > 1);
    CHECK(complex_share(ulp, (double[]){INFINITY, 0}, 0x1p200, 0x1p100) < 1);
    CHECK(complex_share(ulp, (double[]){-INFINITY, 0}, 0x1p200, 0x1p100) > 1);
    CHECK(complex_share(ulp, (double[]){1, -INFINITY}, 1, -INFINITY) == 0);
    CHECK(complex_share(ulp, (double[]){2, -INFINITY}, 1, -INFINITY) > 1);
}

static void test_specials(void) {
    const format *single = format_of(TYPE_FLOAT);
    const leeway two_ulp = {.ulp = 2};
    CHECK(share(single, two_ulp, NAN, NAN, 0) == 0);
    CHECK(share(single, two_ulp, 0, NAN, 0) == INFINITY);
    CHECK(share(single, two_ulp, NAN, 1, 0) == INFINITY);
    CHECK(share(single, two_ulp, -INFINITY, -INFINITY, 0) == 0);
    CHECK(share(single, two_ulp, INFINITY, -INFINITY, 0) == INFINITY);
    CHECK(share(single, two_ulp, INFINITY, 1, 5000) == 0);
    CHECK(share(single, two_ulp, -INFINITY, 1, 5000) == INFINITY);
    CHECK(share(single, two_ulp, INFINITY, FLT_MAX, 0) == 0);
    CHECK(share(single, two_ulp, INFINITY, 1, 127) == INFINITY);
    CHECK(share(single, two_ulp, FLT_MAX, 1, 129) > 1);
}

static void test_merging(void) {
    const finding seen[] = {
        {.x = 2, .share = 0.5}, {.x = 1, .share = 0.5}, {.x = 3, .share = 0.25}};
    for (size_t first = 0; first < 3; first++) {
        tally sum = {0};
        for (size_t i = 0; i < 3; i++) {
            tally one = {.count = 1};
            tally_observe(&one, &seen[(first + i) % 3], 7);
            tally_merge(&sum, &one);
        }
        CHECK(sum.count == 3 && sum.worst.x == 1 && sum.bins[7].x == 1 && !sum.bins[6].is_set);
    }
}

int main(void) {
    test_finite();
    test_specials();
    test_complex();
    test_merging();
    return check_summary();
}
