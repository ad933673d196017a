/* Looks among simple numbers. A wrong guess costs a refusal: exact arithmetic examines each one. */
#include "enclose/hidden.h"

enum {
    SIMPLE_BITS = 24,      /* in a rational that is tried as a singular point */
    DWINDLE_REACH_BITS = 8 /* that point is within 2^8 steps of the last node */
};

/* The simplest rational in the ball, if it is simple. */
static const number *simple_number_in(field *K, const arb_t ball) {
    pool scratch;
    pool_init(&scratch);
    arf_ptr bound = pool_arf(&scratch, 1);
    fmpq *ends = pool_fmpq(&scratch, 3);
    arb_get_lbound_arf(bound, ball, 256);
    arf_get_fmpq(ends, bound);
    arb_get_ubound_arf(bound, ball, 256);
    arf_get_fmpq(ends + 1, bound);
    if (!arb_contains_zero(ball)) {
        fmpq_simplest_between(ends + 2, ends, ends + 1);
    }
    const bool simple = fmpq_height_bits(ends + 2) <= SIMPLE_BITS;
    const number *result = simple ? number_fmpq(K, ends + 2) : NULL;
    pool_clear(&scratch);
    return result;
}

const number *hidden_point(const path_node *last, const number *end) {
    problem *eq = last->owner->eq;
    field *K = eq->K;
    arb_t window, other;
    arb_init(window);
    arb_init(other);
    mag_mul_2exp_si(arb_radref(window), last->step, DWINDLE_REACH_BITS);
    arf_set(arb_midref(window), last->at.centre.dyadic);
    number_enclose_real(other, K, end, 256);
    const number *guesses[3] = {arb_overlaps(window, other) ? end : NULL};
    guesses[1] = simple_number_in(K, window);
    arb_const_pi(other, 256);
    arb_div(window, window, other, 256);
    const number *turns = simple_number_in(K, window);
    guesses[2] = turns == NULL ? NULL : number_mul(K, turns, number_pi(K));
    arb_clear(other);
    arb_clear(window);
    for (int i = 0; i < 3; i++) {
        if (guesses[i] != NULL &&
            spot_compare(K, spot_of(guesses[i]), last->at.centre) == last->owner->direction &&
            !frame_is_plain_at(eq, spot_of(guesses[i]))) {
            return guesses[i];
        }
    }
    return NULL;
}

bool hidden_is_in_sight(const path_node *last, const number *x) {
    arb_t offset;
    mag_t distance;
    arb_init(offset);
    mag_init(distance);
    spot_offset(offset, last->owner->eq->K, spot_of(x), last->at.centre, 32);
    arb_get_mag(distance, offset);
    mag_mul_2exp_si(distance, distance, -SIMPLE_BITS);
    const bool near = mag_cmp(distance, last->step) <= 0;
    mag_clear(distance);
    arb_clear(offset);
    return near;
}
