/* Values of the determinant, and the narrowing of a zero by secants. */
#include "boundary/eigen/roots.h"

enum {
    BOUND_BITS = 12,
    SPARE_BITS = 16,
    LEAST_GAIN = 3,
    /* Points lie this many 2^-16ths of a round distance from a guess, so as not to hit a zero. */
    ODD_FRACTION = 24221
};

static bool evaluate(acb_t out, determinant *D, const acb_t value, slong bits) {
    const slong size = D->s->equation_count;
    acb_mat_t matrix;
    acb_mat_init(matrix, size, size);
    const bool fine = shooting_matrix(matrix, D->s, D->route, value, bits);
    if (acb_mat_is_real(matrix)) {
        arb_mat_t real;
        arb_mat_init(real, size, size);
        for (slong i = 0; i < size; i++) {
            for (slong j = 0; j < size; j++) {
                arb_swap(arb_mat_entry(real, i, j), acb_realref(acb_mat_entry(matrix, i, j)));
            }
        }
        arb_mat_det(acb_realref(out), real, bits + 64);
        arb_zero(acb_imagref(out));
        arb_mat_clear(real);
    } else {
        acb_mat_det(out, matrix, bits + 64);
    }
    acb_mat_clear(matrix);
    return fine;
}

bool determinant_bound(mag_t out, determinant *D, const acb_t range) {
    acb_t value;
    acb_init(value);
    const bool fine = evaluate(value, D, range, BOUND_BITS) && acb_is_finite(value);
    acb_get_mag(out, value);
    acb_clear(value);
    return fine;
}

/* How many bits short the value is: 0 if it will do, and -1 if that cannot be told. */
static slong shortfall(const arb_t value, slong bits, mag_srcptr floor) {
    if (!arb_is_finite(value)) {
        return -1;
    }
    mag_t goal;
    mag_init(goal);
    arb_get_mag_lower(goal, value);
    mag_mul_2exp_si(goal, goal, -bits);
    if (floor != NULL) {
        mag_max(goal, goal, floor);
    }
    slong missing = -1;
    if (!mag_is_zero(goal)) {
        missing = mag_cmp(arb_radref(value), goal) <= 0
                      ? 0
                      : 1 + ball_bits_below(goal, arb_radref(value));
    }
    mag_clear(goal);
    return missing;
}

/* `expected` is about the bits that cancel because x is near a zero. */
static bool value_near_zero(arb_t out, determinant *D, const arb_t x, slong bits, mag_srcptr floor,
                            slong expected) {
    acb_t at, value;
    acb_init(at);
    acb_init(value);
    acb_set_arb(at, x);
    slong missing = -1;
    slong loss = D->loss;
    while (missing != 0 && loss <= DETERMINANT_BITS_LIMIT &&
           evaluate(value, D, at, bits + expected + loss + SPARE_BITS) &&
           (acb_is_real(value) || !acb_is_finite(value))) {
        missing = shortfall(acb_realref(value), bits, floor);
        loss += missing < 0 ? loss + 64 : missing > 0 ? missing + SPARE_BITS : 0;
    }
    D->loss = missing == 0 ? loss : D->loss;
    arb_swap(out, acb_realref(value));
    acb_clear(value);
    acb_clear(at);
    return missing == 0;
}

bool determinant_value(arb_t out, determinant *D, const arb_t x, slong bits, mag_srcptr floor) {
    return value_near_zero(out, D, x, bits, floor, 0);
}

void bracket_ball(arb_t out, const bracket *zero) {
    arb_set_interval_arf(out, zero->ends, zero->ends + 1, ARF_PREC_EXACT);
}

/* What one try at a bracket uses. */
typedef struct {
    bracket *zero;
    arf_ptr width;
    arb_ptr x;
    arb_ptr value;
    slong expected;
} narrowing;

static bool value_at(narrowing *run, const arf_t x, slong bits) {
    arb_set_arf(run->x, x);
    return value_near_zero(run->value, run->zero->D, run->x, bits, NULL, run->expected);
}

static bool require_ends(narrowing *run, slong bits) {
    bracket *zero = run->zero;
    for (int end = 0; end < 2; end++) {
        if (arb_is_zero(zero->values + end) || arb_rel_accuracy_bits(zero->values + end) < bits) {
            if (!value_at(run, zero->ends + end, bits + 2)) {
                return false;
            }
            arb_swap(zero->values + end, run->value);
        }
    }
    return true;
}

/* Makes x an end, if it is inside. */
static bool cut_at(narrowing *run, const arf_t x, slong bits) {
    bracket *zero = run->zero;
    if (arf_cmp(x, zero->ends) <= 0 || arf_cmp(x, zero->ends + 1) >= 0) {
        return true;
    }
    if (!value_at(run, x, bits)) {
        return false;
    }
    const int end = arb_is_positive(run->value) != arb_is_positive(zero->values);
    arf_set(zero->ends + end, x);
    arb_swap(zero->values + end, run->value);
    return true;
}

/* Cuts on both sides of the secant's zero, 2^-gain of the width apart at most. The values there get
 * the bits that the next secant will need. */
static bool try_secant(narrowing *run, pool *scratch, slong gain, slong next_gain) {
    bracket *zero = run->zero;
    if (!require_ends(run, gain + 4)) {
        return false;
    }
    arf_ptr guess = pool_arf(scratch, 3);
    arf_ptr margin = guess + 1;
    arf_ptr x = guess + 2;
    arf_sub(guess, arb_midref(zero->values), arb_midref(zero->values + 1), gain + 16, ARF_RND_NEAR);
    arf_div(guess, arb_midref(zero->values), guess, gain + 8, ARF_RND_NEAR);
    arf_mul(guess, guess, run->width, gain + 8, ARF_RND_NEAR);
    arf_add(guess, guess, zero->ends, ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_mul_si(margin, run->width, ODD_FRACTION, 16, ARF_RND_DOWN);
    arf_mul_2exp_si(margin, margin, -16 - gain);
    run->expected += gain;
    arf_sub(x, guess, margin, ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_add(guess, guess, margin, ARF_PREC_EXACT, ARF_RND_NEAR);
    return cut_at(run, x, next_gain + 6) && cut_at(run, guess, next_gain + 6);
}

/* About the bits by which the bracket is narrower than its ends are large. */
static slong bits_held(const bracket *zero, const mag_t width) {
    mag_t size;
    mag_init(size);
    arf_get_mag(size, zero->ends);
    const slong bits = ball_bits_below(width, size);
    mag_clear(size);
    return bits;
}

bool bracket_narrow(bracket *zero, const mag_t width) {
    pool scratch;
    pool_init(&scratch);
    narrowing run = {zero, pool_arf(&scratch, 1), pool_arb(&scratch, 1), pool_arb(&scratch, 1), 0};
    mag_ptr now = pool_mag(&scratch, 2);
    mag_ptr hoped = now + 1;
    bool fine = true;
    for (slong gain = 0; fine;) {
        arf_sub(run.width, zero->ends + 1, zero->ends, ARF_PREC_EXACT, ARF_RND_UP);
        arf_get_mag(now, run.width);
        if (gain > 0) {
            const bool has_gained = mag_cmp(now, hoped) <= 0;
            zero->gain = has_gained ? zero->gain + gain - 1 : FLINT_MAX(gain / 2, LEAST_GAIN);
        }
        if (mag_cmp(now, width) <= 0) {
            break;
        }
        const slong left = ball_bits_below(width, now) + 2;
        gain = FLINT_MAX(FLINT_MIN(zero->gain, left), LEAST_GAIN);
        mag_mul_2exp_si(hoped, now, -gain);
        /* About 0, the width says nothing of its own. */
        run.expected = FLINT_MAX(bits_held(zero, now), zero->gain);
        zero->D->s->eq.work = 0;
        fine = try_secant(&run, &scratch, gain,
                          FLINT_MIN(zero->gain + gain, FLINT_MAX(left - gain, 0)));
    }
    pool_clear(&scratch);
    return fine;
}

bool bracket_narrow_by(bracket *zero, slong bits) {
    arb_t ball;
    arb_init(ball);
    bracket_ball(ball, zero);
    mag_mul_2exp_si(arb_radref(ball), arb_radref(ball), 1 - bits);
    const bool fine = bracket_narrow(zero, arb_radref(ball));
    arb_clear(ball);
    return fine;
}
