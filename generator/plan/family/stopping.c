/* q falls as the terms rise, and rises with |t|, so each count of terms is checked just once: at
 * the largest |t| for which a loop may stop there. */
#include "plan/family/stopping.h"

#include "plan/family/loop.h"

enum { SCALE_BITS = 6, ROOT_BITS = 16, MOST_POWER = 4 };

bound stopping_q_limit(void) {
    return down_sub(bound_si(1), bound_2exp(-LOOP_GAP_BITS));
}

slong stopping_least(const majorant_program *g, const series_disc *discs, slong count) {
    slong least = majorant_least_terms(g);
    for (slong i = 0; i < count; i++) {
        const series_disc *at = &discs[i];
        while (least < majorant_most_terms(g) &&
               !bound_is_finite(majorant_q(at->sizes, least, bound_si(1)))) {
            least++;
        }
    }
    return least;
}

/* The most that |t|/scale can be when a loop stops with this many terms. The quarter covers the
 * rounding in its test. */
static bound scales_at(loop_shape shape, slong terms) {
    arf_struct scales = bound_arf(up_add(bound_si(terms - shape.least), bound_2exp(-2)));
    for (slong power = shape.power; power > 1; power /= 2) {
        arf_sqrt(&scales, &scales, ROOT_BITS, ARF_RND_CEIL);
    }
    return bound_of(&scales, ARF_RND_CEIL);
}

static bool is_early(const series_disc *at, slong terms, bound radius) {
    return bound_less(stopping_q_limit(), majorant_q(at->sizes, terms, radius));
}

bound stopping_scale(const format *type, const series_disc *at, loop_shape shape) {
    bound scale = bound_is_zero(at->radius) ? bound_si(1) : at->radius;
    scale = bound_shorten(scale, SCALE_BITS, ARF_RND_CEIL);
    for (slong terms = shape.least; is_early(at, terms, at->radius); terms++) {
        while (is_early(at, terms, up_mul(scales_at(shape, terms), scale))) {
            scale = down_sub(scale, bound_2exp(bound_exponent(scale) - SCALE_BITS));
        }
    }
    return bound_round(type, scale, ARF_RND_FLOOR);
}

/* The terms that a loop adds to its least, on average over the radius. */
static bound mean_terms(loop_shape shape, bound radius) {
    bound terms = up_div(radius, shape.scale);
    for (slong power = shape.power; power > 1; power /= 2) {
        terms = up_mul(terms, terms);
    }
    return up_div(terms, bound_si(shape.power + 1));
}

/* Near another singular point the terms that are needed rise ever more steeply, which a power
 * follows better than a line. */
loop_shape stopping_of_start(const format *type, const majorant_program *g,
                             const series_disc *start) {
    loop_shape best = {0};
    for (slong power = 1; power <= MOST_POWER; power *= 2) {
        loop_shape next = {.least = stopping_least(g, start, 1), .power = power};
        next.scale = stopping_scale(type, start, next);
        if (power == 1 ||
            bound_less(mean_terms(next, start->radius), mean_terms(best, start->radius))) {
            best = next;
        }
    }
    return best;
}
