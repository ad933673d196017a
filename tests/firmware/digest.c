/* Prints a digest of the results of each function of specs/avr.lua, on an AVR or on the host. One
 * of 16 bits gets every input. */
#include <stdint.h>
#include <string.h>

#ifdef __AVR__
#include <avr/io.h>
#else
#include <stdio.h>
#endif

enum { WIDE_INPUTS = 2000 };

int16_t sine(int16_t x);
int32_t sine_q31(int32_t x);
int32_t widening(int16_t x);
int16_t narrowing(int32_t x);
void narrowing_derivatives(int32_t x, int16_t *out);
int16_t inverse(int16_t x);
int16_t odd(int16_t x);
int32_t root(int32_t x);
float wave_float(float x);
float power_float(float x);
void log_float_batch(size_t n, const float *x, float *y);
float family(float x, float k);

static uint32_t digest;

static void put(char c) {
#ifdef __AVR__
    UCSR0B = 1 << TXEN0;
    while ((UCSR0A & 1 << UDRE0) == 0) {
    }
    UDR0 = (uint8_t)c;
#else
    putchar(c);
#endif
}

/* Each step is one to one, so a single wrong result changes the digest. */
static void take(int32_t result) {
    digest = digest * 257 + (uint32_t)result;
}

static void take_float(float result) {
    int32_t bits = 0;
    memcpy(&bits, &result, sizeof bits);
    take(bits);
}

static void print_digest(void) {
    put('=');
    for (int shift = 28; shift >= 0; shift -= 4) {
        put((char)('a' + (digest >> shift & 15)));
    }
    put('\n');
    digest = 0;
}

static void take_all(int16_t (*function)(int16_t)) {
    for (int32_t x = INT16_MIN; x <= INT16_MAX; x++) {
        take(function((int16_t)x));
    }
    print_digest();
}

/* Scattered by the golden ratio, and of every size. */
static int32_t wide_input(int i) {
    const uint32_t scattered = (uint32_t)i * UINT32_C(2654435761);
    return (int32_t)((int64_t)scattered + INT32_MIN) >> (i % 2 == 0 ? 0 : i / 2 % 32);
}

/* In (0, 2]. */
static float float_input(int i) {
    return (float)((uint32_t)wide_input(i) % (UINT32_C(1) << 24) + 1) * 0x1p-23f;
}

int main(void) {
    take_all(sine);
    take_all(inverse);
    take_all(odd);
    for (int i = 0; i < WIDE_INPUTS; i++) {
        int16_t both[2];
        narrowing_derivatives(wide_input(i), both);
        take(both[1]);
        take(narrowing(wide_input(i)));
        take(widening((int16_t)(wide_input(i) >> 16)));
        take(sine_q31(wide_input(i)));
        take(root(wide_input(i)));
    }
    print_digest();
    for (int i = 0; i < WIDE_INPUTS; i++) {
        float x = float_input(i);
        take_float(wave_float(i % 16 == 0 ? 1000 * x : 4 * x));
        take_float(power_float(x));
        take_float(family(3 * x, 0.5f + float_input(i + 1) / 4));
        log_float_batch(1, &x, &x);
        take_float(x);
    }
    print_digest();
#ifdef __AVR__
    __asm__ volatile("cli\n\tsleep"); /* which ends the simulation */
#endif
    return 0;
}
