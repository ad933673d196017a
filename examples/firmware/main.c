/* Calls the generated functions, prints their results, and checks them against mpmath's. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "board.h"
#include "filters.h"

static void print_hex(uint32_t value) {
    char digits[9];
    for (int i = 0; i < 8; i++) {
        digits[i] = "0123456789abcdef"[(value >> (28 - 4 * i)) & 15];
    }
    digits[8] = '\0';
    board_print(digits);
}

/* Neighbouring values have neighbouring bit patterns, so a difference of patterns counts ulps. */
static bool report(const char *name, uint32_t x, uint32_t got, uint32_t wanted, uint32_t ulps) {
    const bool is_right = got - wanted <= ulps || wanted - got <= ulps;
    board_print(name);
    board_print("(");
    print_hex(x);
    board_print(") = ");
    print_hex(got);
    board_print(is_right ? " right\n" : " WRONG\n");
    return is_right;
}

/* Without an FPU nothing calls carrier, so the linker drops it, and all floating point with it. */
#ifdef __ARM_FP
static uint32_t bits_of(float value) {
    const union {
        float value;
        uint32_t bits;
    } view = {value};
    return view.bits;
}

static bool check_carrier(void) {
    static const struct {
        float x, y;
    } known[] = {
        {0.0f, 1.0f},
        {0.5f, 0.9384698072f},
        {2.4048255f, 5.643439959e-8f}, /* the float nearest the first zero */
        {7.25f, 0.2919969242f},
        {13.0f, 0.2069261024f},
        {20.0f, 0.1670246643f},
    };
    bool all_right = true;
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        const float x = known[i].x;
        all_right &= report("carrier", bits_of(x), bits_of(carrier(x)), bits_of(known[i].y), 4);
    }
    return all_right;
}
#endif

static bool check_window(void) {
    static const struct {
        int32_t x, y;
    } known[] = {
        {window_FROM_REAL(0), 1048576},     {window_FROM_REAL(0.5), 1115143},
        {window_FROM_REAL(2.25), 2859549},  {window_FROM_REAL(5), 28563076},
        {window_FROM_REAL(8.5), 716347201}, {window_FROM_REAL(-1), 1048576}, /* clamped to 0 */
    };
    bool all_right = true;
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        const int32_t x = known[i].x;
        all_right &= report("window", (uint32_t)x, (uint32_t)window(x), (uint32_t)known[i].y, 1);
    }
    return all_right;
}

int main(void) {
    bool all_right = check_window();
#ifdef __ARM_FP
    all_right &= check_carrier();
#endif
    return all_right ? 0 : 1;
}
