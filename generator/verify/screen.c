/* With a[n] the coefficients in t, m the terms that are kept, and u = 2^-53,
 *
 *     slack >= tail + sum over n >= m of |a[n]| + sum over n < m of (radius(a[n]) + 2*m*u*|a[n]|).
 *
 * The last part covers the rounding of each coefficient and Horner's rule, fused or not. */
#include "verify/screen.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "plan/settle.h"
#include "verify/tails.h"

enum {
    SERIES_BITS = 64,
    KEPT_BITS = 48,   /* terms below this share of the sum go into the slack */
    REACH_BITS = 3,   /* a block's radius is at most this share of the radius of convergence */
    RANGE_BITS = 900, /* doubles neither overflow nor lose to underflow within 2^-this to 2^this */
    GROUP = 8         /* inputs that go through Horner's rule together */
};

/* The expansion's coefficients in t, from t^0 on; returns their count, or 0 if there are none. */
static slong scaled_coefficients(arb_ptr *out, mag_t tail, pool *memory, const expansion *e) {
    const series_part *part = e->parts;
    slong lowest = 0;
    if (e->part_count == 0) {
        *out = pool_arb(memory, 1);
        return 1;
    }
    if (!e->analytic || !number_get_si(&lowest, part->exponent) || lowest > SCREEN_TERM_LIMIT) {
        return 0;
    }
    const slong scale = arf_abs_bound_lt_2exp_si(e->radius) - 1;
    *out = pool_arb(memory, lowest + part->length);
    for (slong n = 0; n < part->length; n++) {
        arb_mul_2exp_si(*out + lowest + n, part->coefficients + n, (lowest + n) * scale);
    }
    mag_mul_2exp_si(tail, part->tail, lowest * scale);
    return lowest + part->length;
}

/* `tail` grows into the slack. */
static bool keep_terms(screen *out, pool *memory, arb_srcptr a, slong length, mag_t tail) {
    mag_ptr sum = pool_mag(memory, 3);
    mag_ptr small = sum + 1;
    mag_ptr size = sum + 2;
    for (slong n = 0; n < length; n++) {
        arb_get_mag(size, a + n);
        mag_add(sum, sum, size);
    }
    mag_mul_2exp_si(small, sum, -KEPT_BITS);
    for (; length > 1; length--) {
        arb_get_mag(size, a + length - 1);
        if (mag_cmp(size, small) > 0 && mag_cmp_2exp_si(size, -RANGE_BITS) > 0) {
            break;
        }
        mag_add(tail, tail, size);
    }
    if (length > SCREEN_TERM_LIMIT || mag_cmp_2exp_si(sum, RANGE_BITS) > 0) {
        return false;
    }
    for (slong n = 0; n < length; n++) {
        out->coefficients[n] = value_of(arb_midref(a + n));
        mag_add(tail, tail, arb_radref(a + n));
    }
    mag_mul_ui(size, sum, 2 * (ulong)length);
    mag_mul_2exp_si(size, size, -53);
    mag_add(tail, tail, size);
    mag_add_ui_2exp_si(tail, tail, 1, -RANGE_BITS);
    out->length = length;
    out->slack = mag_get_d(tail);
    return true;
}

/* Such a solution need not even fit in a double. */
static bool stand_in_for_huge(screen *out, pool *memory, arb_srcptr a, slong length,
                              const mag_t tail) {
    arb_ptr all = pool_arb(memory, 1);
    mag_ptr least = pool_mag(memory, 1);
    arb_set(all, a);
    arb_add_error_mag(all, tail);
    for (slong n = 1; n < length; n++) {
        arb_add_error(all, a + n);
    }
    arb_get_mag_lower(least, all);
    *out = (screen){.coefficients = {ldexp(arf_sgn(arb_midref(a)), RANGE_BITS / 2)}, .length = 1};
    return mag_cmp_2exp_si(least, RANGE_BITS / 2) > 0;
}

static bool finish(screen *out, pool *memory, const tail_polynomial *p) {
    return stand_in_for_huge(out, memory, p->coefficients, p->length, p->error) ||
           keep_terms(out, memory, p->coefficients, p->length, p->error);
}

static bool from_series(screen *out, pool *memory, const reference *exact, slong derivative,
                        bound centre, bound radius) {
    const expansion_request wanted = {
        {SITE_CENTRE, AS_ARF(centre)}, AS_ARF(radius), derivative, SERIES_BITS};
    arf_ptr reach = pool_arf(memory, 1);
    expansion e;
    enclosure_renew_budget(exact->y);
    const bool is_expanded =
        enclosure_reach(reach, exact->y, wanted.where) == STATUS_OK &&
        !bound_less(bound_of(reach, ARF_RND_DOWN), bound_scale(radius, REACH_BITS)) &&
        enclosure_expand(&e, memory, exact->y, &wanted) == EXPAND_DONE;
    diag_forgive(field_log(exact->wanted.K));
    tail_polynomial p = {.error = pool_mag(memory, 1)};
    p.length = is_expanded ? scaled_coefficients(&p.coefficients, p.error, memory, &e) : 0;
    return p.length > 0 && finish(out, memory, &p);
}

/* Unlike a series, which goes on until its tail is small, it has a fixed number of terms. */
static bool is_tight(const tail_polynomial *p) {
    bound size = bound_2exp(-RANGE_BITS / 4);
    for (slong n = 0; n < p->length; n++) {
        size = bound_max(size, ball_most(p->coefficients + n));
    }
    return bound_less(bound_of_mag(p->error), bound_scale(size, -KEPT_BITS));
}

bool screen_make(screen *out, const reference *exact, slong derivative, slong first, slong count) {
    const format *type = exact->wanted.type;
    const double centre = value_at(type, first + count / 2);
    const double radius = centre - value_at(type, first);
    pool scratch;
    pool_init(&scratch);
    tail_polynomial far = {pool_arb(&scratch, SCREEN_TERM_LIMIT), SCREEN_TERM_LIMIT,
                           pool_mag(&scratch, 1)};
    const bool is_made = tails_polynomial(&far, exact, derivative, centre, radius)
                             ? is_tight(&far) && finish(out, &scratch, &far)
                             : from_series(out, &scratch, exact, derivative,
                                           bound_of_double(centre), bound_of_double(radius));
    pool_clear(&scratch);
    return is_made;
}

/* The greatest power of two that is at most `size`, which is positive and normal. */
static double binade(double size) {
    uint64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    bits &= UINT64_C(0x7FF) << 52U;
    memcpy(&size, &bits, sizeof size);
    return size;
}

void screen_evaluate(double *values, const screen *polynomial, size_t count) {
    const double spacing = 2 / (double)count;
    for (size_t start = 0; start < count; start += GROUP) {
        double t[GROUP];
        double sum[GROUP] = {0};
        for (int i = 0; i < GROUP; i++) {
            t[i] = ((double)start + i) * spacing - 1;
        }
        for (slong n = polynomial->length - 1; n >= 0; n--) {
            for (int i = 0; i < GROUP; i++) {
                sum[i] = sum[i] * t[i] + polynomial->coefficients[n];
            }
        }
        memcpy(values + start, sum, sizeof sum);
    }
}

void screen_ulps(double *ulps, const double *values, double slack, const format *output,
                 size_t count) {
    const double normal = ldexp(1, (int)output->min_exponent);
    const double unit = ldexp(1, 1 - (int)output->precision);
    const bool is_fixed = output->type == TYPE_FIXED;
    for (size_t i = 0; i < count; i++) {
        const double size = fabs(values[i]) - 2 * slack; /* twice, since this is rounded too */
        ulps[i] = unit * (size > normal && !is_fixed ? binade(size) : normal);
    }
}
