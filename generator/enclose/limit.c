/* Reads a limit from the largest terms of an expansion: "Ends" in docs/proof/continuation.md. */
#include "enclose/continuation.h"

enum {
    LIMIT_RADIUS_BITS = 4,  /* a limit is read from a disc this far inside the reach */
    ZERO_WEIGHT_BITS = 2048 /* more are not spent on a weight that would decide a limit */
};

/* The first coefficients of the terms that are the largest. */
typedef struct {
    arb_ptr steady;
    arb_ptr swing; /* the sum of the sizes of those that oscillate */
    slong log_power;
    slong waves; /* how many do */
    bool surely_oscillates;
    bool bounded;
} leaders;

static leaders leaders_new(pool *scratch, slong log_power, bool bounded) {
    return (leaders){.steady = pool_arb(scratch, 1),
                     .swing = pool_arb(scratch, 2),
                     .log_power = log_power,
                     .bounded = bounded && log_power == 0};
}

static void add_wave(leaders *top, const arb_t size) {
    arb_add(top->swing, top->swing, size, 64);
    top->waves++;
    top->surely_oscillates = top->surely_oscillates || !arb_contains_zero(size);
}

/* For terms that do not tend to 0. False if their balls do not decide. */
static bool decide_limit(arb_t out, const leaders *top) {
    arb_ptr size = top->swing + 1;
    arb_abs(size, top->steady);
    const bool changes_sign =
        arb_is_zero(top->steady) || (top->waves == 1 && arb_lt(size, top->swing));
    if (top->bounded && top->waves == 0) {
        arb_set(out, top->steady);
    } else if (!top->bounded && arb_gt(size, top->swing)) {
        const bool positive = arb_is_positive(top->steady) == (top->log_power % 2 == 0);
        positive ? arb_pos_inf(out) : arb_neg_inf(out);
    } else if (top->surely_oscillates && (top->bounded || changes_sign)) {
        arb_indeterminate(out);
    } else {
        return false;
    }
    return true;
}

static status refuse_limit(continuation *y, const char *place_text) {
    diag_fail(field_log(y->K), STATUS_CANNOT,
              "the limit at %s is not known: the term that would decide it cannot be told from 0",
              place_text);
    return diag_remedy(field_log(y->K), "pin the solution down at that point");
}

/* Whether the components that are decided are enough. If one has no finite limit then nor has the
 * complex value, and the other is NaN unless it is decided. */
static bool join_components(acb_t out, const bool decided[2]) {
    arb_ptr parts[2] = {acb_realref(out), acb_imagref(out)};
    for (int i = 0; i < 2; i++) {
        if (decided[i] && !decided[1 - i] && !arf_is_finite(arb_midref(parts[i]))) {
            arb_indeterminate(parts[1 - i]);
            return true;
        }
    }
    return decided[0] && decided[1];
}

/* The enclosure of the real part for i = 0, and of the imaginary part or NULL for i = 1. */
static enclosure *component_at(continuation *y, int i) {
    return i == 0 ? &y->base : enclosure_imaginary_part(&y->base);
}

/* False if it is not decided. */
static bool read_limit(arb_t out, const number **exact, continuation *y, const expansion *e) {
    const series_part *first = e->parts;
    const int sign = e->part_count == 0 ? 1 : number_sign(y->K, first->exponent);
    if (sign > 0) {
        arb_zero(out);
        *exact = number_si(y->K, 0);
        return true;
    }
    pool scratch;
    pool_init(&scratch);
    arb_ptr size = pool_arb(&scratch, 1);
    leaders top = leaders_new(&scratch, first->log_power, sign == 0);
    for (const series_part *part = first;
         part < first + e->part_count && part->log_power == first->log_power &&
         number_equal(y->K, part->exponent, first->exponent);
         part++) {
        arb_abs(size, part->coefficients);
        part->wave == WAVE_NONE ? arb_set(top.steady, part->coefficients) : add_wave(&top, size);
    }
    const bool decided = decide_limit(out, &top);
    if (decided && top.bounded && top.waves == 0 && first->exact_count > 0) {
        *exact = first->exact[0];
    }
    pool_clear(&scratch);
    return decided;
}

status continuation_site_limit(acb_t out, const number *exact[2], continuation *y, site where,
                               slong derivative, slong bits) {
    pool scratch;
    pool_init(&scratch);
    arf_ptr radius = pool_arf(&scratch, 1);
    expansion e = {0};
    enclosure_reach(radius, &y->base, where);
    if (arf_cmp_si(radius, 1) > 0) {
        arf_one(radius);
    }
    arf_mul_2exp_si(radius, radius, -LIMIT_RADIUS_BITS - bits / 8);
    const expansion_request wanted = {where, radius, derivative, bits};
    bool decided[2] = {true, true};
    acb_zero(out);
    for (int i = 0; i < 2 && component_at(y, i) != NULL; i++) {
        decided[i] = field_ok(y->K) &&
                     enclosure_expand(&e, &scratch, component_at(y, i), &wanted) == EXPAND_DONE &&
                     read_limit(i == 0 ? acb_realref(out) : acb_imagref(out), exact + i, y, &e);
    }
    if (field_ok(y->K) && !join_components(out, decided)) {
        refuse_limit(y, problem_place_text(&y->eq, spot_of(e.centre)));
    }
    pool_clear(&scratch);
    return field_status(y->K);
}

/* False if it is not decided. */
static bool read_far_limit(arb_t out, pool *scratch, field *K, const asymptotic_expansion *e) {
    const asymptotic_term *first = e->terms;
    int growth = e->term_count == 0 ? -1 : 0;
    for (slong d = e->degree - 1; d >= 0 && growth == 0; d--) {
        growth = number_sign(K, first->growth[d]);
    }
    growth = growth != 0 ? growth : -number_sign(K, first->exponent);
    if (growth < 0) {
        arb_zero(out);
        return true;
    }
    arb_ptr size = pool_arb(scratch, 1);
    leaders top = leaders_new(scratch, first->log_power, growth == 0);
    for (const asymptotic_term *term = first;
         term < first + e->term_count && term->growth == first->growth &&
         term->log_power == first->log_power && number_equal(K, term->exponent, first->exponent);
         term++) {
        acb_abs(size, term->coefficients, 64);
        term_oscillates(term) ? add_wave(&top, size)
                              : arb_set(top.steady, acb_realref(term->coefficients));
    }
    return decide_limit(out, &top);
}

status continuation_far_limit(acb_t out, const number *exact[2], continuation *y, int end,
                              slong derivative, slong bits) {
    approach *a = continuation_require_approach(y, end);
    bool decided = false;
    for (slong weight_bits = bits; !decided && a != NULL && field_ok(y->K); weight_bits *= 4) {
        pool scratch;
        pool_init(&scratch);
        mag_ptr anchor = pool_mag(&scratch, 1);
        arf_ptr radius = pool_arf(&scratch, 1);
        asymptotic_expansion e;
        const asymptotic_request wanted = {
            end,
            radius,
            derivative,
            bits,
            FLINT_MAX(FLINT_MIN(weight_bits, ZERO_WEIGHT_BITS), bits),
            false};
        approach_anchor(anchor, a, bits + 4 * derivative);
        arf_set_mag(radius, anchor);
        bool each[2] = {true, true};
        acb_zero(out);
        for (int i = 0; i < 2 && component_at(y, i) != NULL; i++) {
            each[i] =
                field_ok(y->K) &&
                enclosure_asymptotic(&e, &scratch, component_at(y, i), &wanted) == EXPAND_DONE &&
                read_far_limit(i == 0 ? acb_realref(out) : acb_imagref(out), &scratch, y->K, &e);
        }
        decided = join_components(out, each);
        if (!decided && (a->alone || weight_bits >= ZERO_WEIGHT_BITS)) {
            refuse_limit(y, approach_text(a));
        }
        pool_clear(&scratch);
    }
    exact[0] = decided && arb_is_zero(acb_realref(out)) ? number_si(y->K, 0) : NULL;
    exact[1] = decided && arb_is_zero(acb_imagref(out)) ? number_si(y->K, 0) : NULL;
    return field_status(y->K);
}
