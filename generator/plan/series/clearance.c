/* "Complex series" in docs/proof/approximation.md. */
#include "plan/series/clearance.h"

#include "plan/settle.h"

enum { CLEARANCE_BITS = 16 };

/* The first coefficients that go with one frequency, or with none, by wave and component. */
typedef struct {
    const number *frequency;
    interval starts[WAVE_SIN + 1][MOST_COMPONENTS];
} frequency_group;

/* The moduli of several complex numbers. */
typedef struct {
    interval largest;
    bound others; /* at least their sum */
} moduli;

static void add_modulus(moduli *all, interval real, interval imaginary, slong scaling_bits) {
    real = interval_abs(real);
    imaginary = interval_abs(imaginary);
    const interval root =
        interval_sqrt(interval_add(interval_mul(real, real), interval_mul(imaginary, imaginary)));
    const interval size = {bound_scale(root.low, scaling_bits),
                           bound_scale(root.high, scaling_bits)};
    const bool leads = bound_less(all->largest.low, size.low);
    all->others = up_add(all->others, leads ? all->largest.high : size.high);
    all->largest = leads ? size : all->largest;
}

/* U*cos(a) + V*sin(a) is (U - iV)/2 * exp(ia) + (U + iV)/2 * exp(-ia). */
static void add_group(moduli *all, const frequency_group *group) {
    const interval *u = group->starts[WAVE_COS];
    const interval *v = group->starts[WAVE_SIN];
    add_modulus(all, group->starts[WAVE_NONE][0], group->starts[WAVE_NONE][1], 0);
    add_modulus(all, interval_add(u[0], v[1]), interval_add(u[1], interval_neg(v[0])), -1);
    add_modulus(all, interval_add(u[0], interval_neg(v[1])), interval_add(u[1], v[0]), -1);
}

static bool is_in_group(field *K, const series_part *part, const frequency_group *group) {
    return part->frequency == NULL || group->frequency == NULL
               ? part->frequency == group->frequency
               : number_equal(K, part->frequency, group->frequency);
}

/* The least modulus of the first terms of the first `count` parts, without their common factor. */
static bound least_of_starts(pool *scratch, field *K, const series_sum *sum, slong count) {
    frequency_group *groups = POOL_NEW(scratch, frequency_group, count);
    slong group_count = 0;
    for (const sum_part *part = sum->parts; part < sum->parts + count; part++) {
        slong at = 0;
        while (at < group_count && !is_in_group(K, part->source, &groups[at])) {
            at++;
        }
        group_count = FLINT_MAX(group_count, at + 1);
        groups[at].frequency = part->source->frequency;
        interval *start = &groups[at].starts[part->source->wave][part->component];
        *start = interval_add(*start, interval_of_ball(part->coefficients));
    }
    moduli all = {0};
    for (slong i = 0; i < group_count; i++) {
        add_group(&all, &groups[i]);
    }
    return down_sub(all.largest.low, all.others);
}

/* The most that a part's powers of t and of its log are, over those of the first part. With
 * L = |log t|, t^gap * L^logs rises with t as long as gap*L >= logs. */
static bound weight_of(pool *scratch, field *K, const series_sum *sum, const series_part *part,
                       interval log_radius) {
    const series_part *first = sum->parts[0].source;
    const interval gap =
        interval_of_ball(settle_number(scratch, K, number_sub(K, part->exponent, first->exponent)));
    const slong logs = part->log_power - first->log_power;
    const interval size = interval_abs(log_radius);
    if (logs > 0 && bound_less(down_mul(gap.low, size.low), bound_si(logs))) {
        return bound_infinity();
    }
    bound weight = interval_exp(interval_mul(gap, log_radius)).high;
    for (slong k = 0; k < FLINT_ABS(logs); k++) {
        weight = logs > 0 ? up_mul(weight, size.high) : up_div(weight, size.low);
    }
    return weight;
}

bound sum_clearance(field *K, const series_sum *sum) {
    slong level = 0;
    bool has_wave = false;
    for (; level < sum->part_count && parts_are_level(K, &sum->parts[level], sum->parts); level++) {
        has_wave = has_wave || sum->parts[level].source->wave != WAVE_NONE;
    }
    if (!has_wave) {
        return bound_si(0);
    }
    pool scratch;
    pool_init(&scratch);
    const interval log_radius = interval_log(interval_point(sum->radius));
    bound least = least_of_starts(&scratch, K, sum, level);
    for (slong i = 0; i < sum->part_count; i++) {
        const sum_part *part = &sum->parts[i];
        bound size = part->rests[0];
        if (i >= level) {
            size = up_mul(up_add(size, ball_most(part->coefficients)),
                          weight_of(&scratch, K, sum, part->source, log_radius));
        }
        const bool log_may_vanish = part->source->log_power > 0 && bound_sign(log_radius.high) >= 0;
        least = log_may_vanish ? bound_si(0) : down_sub(least, size);
    }
    for (slong k = 0; k < sum->parts[0].source->log_power; k++) {
        least = down_mul(least, interval_least(log_radius));
    }
    pool_clear(&scratch);
    return bound_shorten(least, CLEARANCE_BITS, ARF_RND_DOWN);
}
