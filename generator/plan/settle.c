/* Rounds balls to grids. */
#include "plan/settle.h"

enum { NUMBER_BITS = 240, MOST_NUMBER_BITS = 1 << 16, RADIUS_BITS = 12 };

bound ball_most(const arb_t x) {
    return interval_most(interval_of_ball(x));
}

static void set_radius(arb_t x, bound radius) {
    if (!bound_is_finite(radius)) {
        mag_inf(arb_radref(x));
        return;
    }
    /* The radius is short, so rounding it down to a mag is exact. */
    radius = bound_shorten(radius, RADIUS_BITS, ARF_RND_UP);
    arf_get_mag_lower(arb_radref(x), AS_ARF(radius));
}

void ball_widen(arb_t x, bound error) {
    set_radius(x, up_add(bound_of_mag(arb_radref(x)), error));
}

void settle(arb_t out, const arb_t x, slong grid) {
    if (!arb_is_finite(x)) {
        arb_indeterminate(out);
        return;
    }
    const slong wide = bound_exponent(bound_of_mag(arb_radref(x))) + 1;
    const bool is_exact = arb_is_exact(x) && arf_is_int_2exp_si(arb_midref(x), grid);
    fmpz_t steps;
    fmpz_init(steps);
    arf_mul_2exp_si(arb_midref(out), arb_midref(x), -grid);
    arf_get_fmpz(steps, arb_midref(out), ARF_RND_NEAR);
    arb_set_fmpz(out, steps);
    arb_mul_2exp_si(out, out, grid);
    if (!is_exact) {
        set_radius(out, bound_2exp(FLINT_MAX(grid, wide)));
    }
    fmpz_clear(steps);
}

arb_srcptr settle_number(pool *memory, field *K, const number *a) {
    arb_ptr x = pool_arb(memory, 1);
    if (number_is_plainly_zero(a)) {
        return x;
    }
    slong prec = NUMBER_BITS + SETTLE_GUARD;
    do {
        prec *= 2;
        number_enclose_real(x, K, a, prec);
    } while (arb_rel_accuracy_bits(x) < NUMBER_BITS + SETTLE_GUARD && prec < MOST_NUMBER_BITS &&
             (!arb_contains_zero(x) || number_test_zero(K, a) == TRUTH_NO));
    if (!arb_is_zero(x)) {
        settle(x, x, bound_exponent(ball_most(x)) - NUMBER_BITS);
    }
    return x;
}

slong settle_size(const series_part *part, bound radius) {
    bound largest = bound_si(0);
    bound power = bound_si(1);
    for (slong n = 0; n < part->length; n++) {
        bound size = ball_most(part->coefficients + n);
        size = bound_shorten(size, RADIUS_BITS, ARF_RND_NEAR);
        largest = bound_max(largest, up_mul(size, power));
        power = up_mul(power, radius);
    }
    return bound_is_zero(largest) ? 0 : bound_exponent(largest);
}

bound settle_tail(const series_part *part, slong grid) {
    if (mag_is_zero(part->tail)) {
        return bound_si(0);
    }
    const bound tail = bound_of_mag(part->tail);
    return bound_is_finite(tail) ? bound_2exp(FLINT_MAX(grid, bound_exponent(tail))) : tail;
}
