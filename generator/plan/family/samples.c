/* Draws samples from a generator of our own, so that they are the same everywhere. */
#include "plan/family/samples.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "frobenius/solution.h"

enum {
    FRACTION_BITS = 30,
    INPUT_SAMPLES = 64, /* over the domain, unless its pieces need more */
    SAMPLES_A_PIECE = 6,
    CORNER_BITS_LIMIT = 5
};

/* Knuth's 64-bit linear congruential generator; its high bits are the good ones. */
static slong draw(uint64_t *state) {
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (slong)(*state >> (64U - FRACTION_BITS));
}

static bound draw_fraction(uint64_t *state) {
    const bound high = bound_scale(bound_si(draw(state)), -FRACTION_BITS);
    return down_add(high, bound_scale(bound_si(draw(state)), -2 * (slong)FRACTION_BITS));
}

static bound clamped(const format *type, bound value, interval range) {
    value = bound_round(type, value, ARF_RND_NEAR);
    return bound_min(bound_max(value, range.low), range.high);
}

static bound part_way(const format *type, interval range, bound fraction) {
    return clamped(type, up_add(range.low, up_mul(fraction, box_width(range))), range);
}

static int compare_samples(const void *left, const void *right) {
    const family_sample *a = left;
    const family_sample *b = right;
    const int order = bound_compare(a->x, b->x);
    return order != 0 ? order : (a->segment > b->segment) - (a->segment < b->segment);
}

/* The inputs that a segment, or for -1 the start, serves; empty when it only leads to the domain.
 */
static interval piece_of(const family *f, slong index) {
    const interval domain = interval_between(f->wanted->rounded_ends);
    interval own = f->served;
    if (index >= 0) {
        const segment *its = &f->segments[index];
        own = index < f->left_count ? (interval){its->end, bound_min(its->centre, f->served.low)}
                                    : (interval){bound_max(its->centre, f->served.high), its->end};
    }
    return (interval){bound_max(own.low, domain.low), bound_min(own.high, domain.high)};
}

/* Inputs ever nearer to the point. Toward 0 they go on to the end of the normal values where that
 * can matter: the error of an exponent grows with the log of x, and a power of x underflows. */
static void add_near_point(pool *memory, family_sample **list, slong *count, const family *f) {
    const request *wanted = f->wanted;
    const format *type = wanted->type;
    const interval piece = piece_of(f, -1);
    const bound point = lower_range(wanted, wanted->solution->basis.op.point).low;
    const bound width = box_width(piece);
    const bool goes_on =
        bound_is_zero(point) && (!wanted->solution->analytic || wanted->tolerance.abs == NULL);
    const slong most_bits = goes_on && !bound_is_zero(width)
                                ? bound_exponent(width) - 1 - type->min_exponent
                                : type->precision - 1;
    *POOL_APPEND(memory, *list, *count) = (family_sample){clamped(type, point, piece), -1};
    for (slong bits = 6, last = 0; last < most_bits;
         last = bits, bits += bits / (goes_on ? 2 : 1)) {
        const bound gap = bound_scale(width, -FLINT_MIN(bits, most_bits));
        const bound sides[] = {up_add(point, gap), up_sub(point, gap)};
        for (const bound *x = sides; x < sides + 2; x++) {
            if (bound_less(piece.low, *x) && bound_less(*x, piece.high)) {
                *POOL_APPEND(memory, *list, *count) = (family_sample){clamped(type, *x, piece), -1};
            }
        }
    }
}

sample_list samples_of_inputs(pool *memory, const family *f) {
    const format *type = f->wanted->type;
    const slong each = FLINT_MAX(INPUT_SAMPLES / (f->segment_count + 1), SAMPLES_A_PIECE);
    uint64_t state = 1;
    family_sample *list = NULL;
    slong count = 0;
    for (slong index = -1; index < f->segment_count; index++) {
        const interval piece = piece_of(f, index);
        if (bound_less(piece.high, piece.low)) {
            continue;
        }
        *POOL_APPEND(memory, list, count) = (family_sample){piece.low, index};
        *POOL_APPEND(memory, list, count) = (family_sample){piece.high, index};
        for (slong i = 0; i < each - 2; i++) {
            const bound share =
                down_div(down_add(bound_si(i), draw_fraction(&state)), bound_si(each - 2));
            *POOL_APPEND(memory, list, count) =
                (family_sample){part_way(type, piece, share), index};
        }
    }
    const interval piece = piece_of(f, -1);
    if (!bound_less(piece.high, piece.low)) {
        add_near_point(memory, &list, &count, f);
    }
    if (list != NULL) {
        qsort(list, (size_t)count, sizeof *list, compare_samples);
    }
    return (sample_list){list, count};
}

slong samples_corner_count(const request *wanted) {
    return WORD(1) << FLINT_MIN(wanted->parameter_count, CORNER_BITS_LIMIT);
}

typedef enum { PICK_ANY, PICK_INTEGER, PICK_BESIDE, PICK_HALF, PICK_END, PICK_COUNT } pick;

static bound draw_value(uint64_t *state, const format *type, interval range, pick kind) {
    bound value = part_way(type, range, draw_fraction(state));
    if (kind == PICK_ANY || kind == PICK_END) {
        const bound end = draw(state) % 2 == 0 ? range.low : range.high;
        return kind == PICK_ANY ? value : end;
    }
    const slong grid = kind == PICK_HALF ? 1 : 0;
    value = up_add(bound_scale(value, grid), bound_2exp(-1));
    value = bound_scale(bound_whole(value, ARF_RND_FLOOR), -grid);
    if (kind == PICK_BESIDE) {
        const slong nearness = 3 + draw(state) % (type->precision / 2);
        const bound gap = bound_scale(draw_fraction(state), -nearness);
        value = draw(state) % 2 == 0 ? up_add(value, gap) : up_sub(value, gap);
    }
    return clamped(type, value, range);
}

const bound *samples_of_parameters(pool *memory, const request *wanted, slong count) {
    const slong dimension = wanted->parameter_count;
    bound *values = POOL_NEW(memory, bound, count * dimension);
    uint64_t state = 2;
    for (slong i = 0; i < count; i++) {
        for (slong k = 0; k < dimension; k++) {
            const interval range = interval_between(wanted->parameters[k].rounded_ends);
            bound *value = &values[i * dimension + k];
            if (i < samples_corner_count(wanted) && k < CORNER_BITS_LIMIT) {
                *value = (i >> k) % 2 == 0 ? range.low : range.high;
            } else if (i < samples_corner_count(wanted)) {
                *value = draw_value(&state, wanted->type, range, PICK_END);
            } else {
                /* In every other set, all values are of one kind. */
                const slong kind = i % 2 == 0 ? i / 2 % PICK_HALF : draw(&state) % PICK_COUNT;
                *value = draw_value(&state, wanted->type, range, (pick)kind);
            }
        }
    }
    return values;
}

const bound *samples_around(pool *memory, const request *wanted, const bound *centre, slong index) {
    enum { END_INTERVAL = 5, SMALLEST_MOVE_BITS = 8 };
    const slong dimension = wanted->parameter_count;
    bound *values = POOL_NEW(memory, bound, dimension);
    memcpy(values, centre, (size_t)dimension * sizeof *values);
    uint64_t state = (uint64_t)index;
    draw(&state);
    const slong k = draw(&state) % dimension;
    const interval range = interval_between(wanted->parameters[k].rounded_ends);
    const bound share = up_sub(draw_fraction(&state), bound_2exp(-1));
    const bound move =
        bound_scale(up_mul(share, box_width(range)), -(draw(&state) % SMALLEST_MOVE_BITS));
    values[k] = index % END_INTERVAL == 0 ? draw_value(&state, wanted->type, range, PICK_END)
                                          : clamped(wanted->type, up_add(values[k], move), range);
    return values;
}

const bound *samples_between(pool *memory, const request *wanted, const bound *from,
                             const bound *to, bound share) {
    bound *values = POOL_NEW(memory, bound, wanted->parameter_count);
    for (slong k = 0; k < wanted->parameter_count; k++) {
        values[k] = clamped(wanted->type, up_add(from[k], up_mul(share, up_sub(to[k], from[k]))),
                            interval_between(wanted->parameters[k].rounded_ends));
    }
    return values;
}
