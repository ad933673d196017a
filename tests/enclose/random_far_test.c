/* Random equations with an irregular infinity. Each expansion, and each of its derivatives, must
 * hold the values that plain continuation gives at a much higher precision. */
#include <stdlib.h>

#include "enclose/continuation.h"
#include "enclose/far.h"

enum { BITS = 40, PREC = 400, MOST_ORDER = 4, DEFAULT_TRIALS = 40 };

typedef struct {
    slong orders[MOST_ORDER + 1];
    slong ramified;
    slong logs;
    slong forced;
    slong oscillating;
} tally;

/* A product of factors z - a and z^2 + b*z + c, which often repeat. */
static void random_characteristic(fmpz_poly_t out, uint64_t *seed, slong order) {
    fmpz_poly_t factor;
    fmpz_poly_init(factor);
    fmpz_poly_one(out);
    while (fmpz_poly_degree(out) < order) {
        const bool is_pair = fmpz_poly_degree(out) + 2 <= order && check_random(seed, 3) == 0;
        fmpz_poly_zero(factor);
        fmpz_poly_set_coeff_si(factor, is_pair ? 2 : 1, 1);
        if (is_pair) {
            fmpz_poly_set_coeff_si(factor, 1, 2 * check_random(seed, 2));
        }
        fmpz_poly_set_coeff_si(factor, 0, is_pair ? 2 : check_random(seed, 3) - 1);
        fmpz_poly_mul(out, out, factor);
    }
    fmpz_poly_clear(factor);
}

/* The characteristic polynomial sets the exponentials. Where it has a multiple root, the terms in
 * 1/x make them ramify; without those, the terms in 1/x^2 give whole gaps and so logs. */
static const char *random_equation(pool *memory, uint64_t *seed, slong order, bool is_forced) {
    static const char *const RIGHT[] = {
        "1/x",           "x",           "exp(-x)/x",           "cos(2*x)",
        "exp(x)*log(x)", "1/(1 + x^2)", "sqrt(1 + x)*exp(-x)", "exp(-sqrt(x))"};
    fmpz_poly_t roots;
    fmpz_poly_init(roots);
    random_characteristic(roots, seed, order);
    const slong rank = check_random(seed, 4) == 0 ? 1 : 0;
    const bool is_plain = check_random(seed, 3) == 0;
    const char *text =
        pool_format(memory, "(1 + %ld/x^2)*y%.*s", check_random(seed, 2), (int)order, "''''");
    for (slong k = order - 1; k >= 0; k--) {
        const slong first = is_plain ? (k == 1) : check_random(seed, 5) - 2;
        const slong second =
            is_plain && k == 0 ? -check_random(seed, 2) : check_random(seed, 5) - 2;
        text = pool_format(memory, "%s + (%ld*x^%ld + %ld/x + %ld/x^2)*y%.*s", text,
                           fmpz_poly_get_coeff_si(roots, k), rank * (order - k), first, second,
                           (int)k, "''''");
    }
    fmpz_poly_clear(roots);
    const slong right = check_random(seed, (slong)(sizeof RIGHT / sizeof *RIGHT));
    return pool_format(memory, "%s = %s", text, is_forced ? RIGHT[right] : "0");
}

/* By Taylor steps alone. */
static void continued_value(arb_t out, fixture *f, const number *x, slong derivative) {
    arb_ptr t = pool_arb(&f->memory, 1);
    acb_ptr value = pool_acb(&f->memory, 1);
    path_node *near = continuation_node_on_path(t, continuation_of(f->y), spot_of(x),
                                                pool_mag(&f->memory, 1), PREC);
    germ series;
    if (near != NULL && transport_disc(&series, near, derivative, PREC / 2) == EXPAND_DONE) {
        germ_value(value, series, t, PREC);
    }
    arb_set(out, acb_realref(value));
}

static void count_features(tally *seen, const asymptotic_expansion *e) {
    bool has_log = false;
    bool oscillates = false;
    for (slong i = 0; i < e->term_count; i++) {
        has_log = has_log || e->terms[i].log_power > 0;
        oscillates = oscillates || term_oscillates(&e->terms[i]);
    }
    seen->logs += has_log;
    seen->oscillating += oscillates;
    seen->ramified += e->ramification > 1;
}

static void check_derivative(tally *seen, fixture *f, slong derivative) {
    asymptotic_expansion e;
    if (!CHECK(far_expand(&e, f, 1, derivative, BITS, WORD(2) * BITS))) {
        return;
    }
    if (derivative == 0) {
        count_features(seen, &e);
    }
    arb_ptr t = pool_arb(&f->memory, 3);
    mag_ptr size = pool_mag(&f->memory, 1);
    static const double SHARES[] = {1, 0.93, 0.7};
    for (size_t i = 0; i < sizeof SHARES / sizeof *SHARES; i++) {
        const number *x = far_place(t, f, &e, SHARES[i], PREC);
        far_value(t + 1, size, f, &e, t, PREC);
        continued_value(t + 2, f, x, derivative);
        CHECK(arb_overlaps(t + 1, t + 2));
        CHECK(far_is_narrow(t + 2, size, BITS + 20) || mag_is_zero(size));
        CHECK(far_is_narrow(t + 1, size, BITS - 16 - 8 * derivative));
    }
}

static void test_random_equation(tally *seen, uint64_t seed) {
    static const char *const VALUES[] = {"1", "-2", "0", "1/3", "5"};
    pool memory;
    pool_init(&memory);
    const slong order = 1 + check_random(&seed, MOST_ORDER);
    const bool is_forced = check_random(&seed, order == 1 ? 1 : 3) == 0;
    example given = {
        random_equation(&memory, &seed, order, is_forced), "2", NULL, {NULL}, "1", "infinity"};
    for (slong k = 0; k < order; k++) {
        given.initial[k] = VALUES[check_random(&seed, k == 0 ? 2 : 5)];
    }
    const int failures = check_failures;
    fixture f;
    if (fixture_open(&f, &given)) {
        check_derivative(seen, &f, 0);
        check_derivative(seen, &f, 1 + check_random(&seed, order + 1));
        seen->orders[order]++;
        seen->forced += is_forced;
    }
    if (fixture_is_sound(&f, given.equation) && check_failures > failures) {
        fprintf(stderr, "    in: %s\n", given.equation);
    }
    fixture_close(&f);
    pool_clear(&memory);
}

/* An argument gives the number of equations, for a longer run by hand. */
int main(int count, char **arguments) {
    const long trials = count > 1 ? strtol(arguments[1], NULL, 10) : DEFAULT_TRIALS;
    tally seen = {{0}, 0, 0, 0, 0};
    for (long i = 0; i < trials; i++) {
        test_random_equation(&seen, (uint64_t)i);
    }
    for (slong order = 1; order <= MOST_ORDER; order++) {
        CHECK(seen.orders[order] > 0);
    }
    CHECK(seen.ramified > 0 && seen.logs > 0 && seen.forced > 0 && seen.oscillating > 0);
    return check_summary();
}
