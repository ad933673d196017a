/* Follows the emitted arithmetic bit for bit, so a proof's cells can end where a guard's do. */
#include "plan/family/proof/axes.h"

#include <string.h>

enum { FACTOR_BITS = 10, LARGEST_EXPONENT = 100, WIDEST_RATIO = 64 };

static double position(const box_axis *self, double factor, double v) {
    v = size_min(size_max(v, self->range.low), self->range.high);
    if (self->type->type == TYPE_FLOAT) {
        return (double)(((float)v - (float)self->range.low) * (float)factor);
    }
    return (v - self->range.low) * factor;
}

slong axis_cell(const box_axis *self, slong count, double v) {
    return count > 1 ? (slong)position(self, (double)count * self->factor, v) : 0;
}

static extent extent_of(const arf_srcptr ends[2]) {
    return (extent){arf_get_d(ends[0], ARF_RND_NEAR), arf_get_d(ends[1], ARF_RND_NEAR)};
}

/* The factor is short, and a little small, which keeps the upper end in the last cell. */
box_axis axis_over(const format *type, extent range) {
    const bound width = bound_of_double(range.high - range.low);
    if (!bound_is_finite(width) || FLINT_ABS(bound_exponent(width)) > LARGEST_EXPONENT) {
        return (box_axis){range, 0, type};
    }
    const bound factor =
        bound_shorten(down_div(bound_of_double(1 - 0x1p-16), width), FACTOR_BITS, ARF_RND_FLOOR);
    return (box_axis){range, arf_get_d(AS_ARF(factor), ARF_RND_NEAR), type};
}

/* In a vast domain, the cells are where the path is. */
static box_axis axis_of_x(const family *f) {
    const extent domain = extent_of(f->wanted->rounded_ends);
    const box_axis whole = axis_over(f->wanted->type, domain);
    if (whole.factor > 0 || f->segment_count == 0) {
        return whole;
    }
    const segment *first = f->segments, *last = first + f->segment_count - 1;
    const double low = arf_get_d(AS_ARF(bound_min(first->centre, first->end)), ARF_RND_NEAR);
    const double high = arf_get_d(AS_ARF(bound_max(last->centre, last->end)), ARF_RND_NEAR);
    return axis_over(f->wanted->type, (extent){low, high});
}

box_axis *axes_of(pool *memory, const family *f) {
    const request *wanted = f->wanted;
    box_axis *axes = POOL_NEW(memory, box_axis, wanted->parameter_count + 1);
    axes[0] = axis_of_x(f);
    for (slong i = 0; i < wanted->parameter_count; i++) {
        axes[i + 1] = axis_over(wanted->type, extent_of(wanted->parameters[i].rounded_ends));
    }
    return axes;
}

/* Numbers the doubles in order. */
static int64_t rank_of(double v) {
    const double size = fabs(v);
    int64_t bits;
    memcpy(&bits, &size, sizeof bits);
    return v < 0 ? -bits : bits;
}

static double unrank(int64_t rank) {
    const int64_t bits = FLINT_ABS(rank);
    double size;
    memcpy(&size, &bits, sizeof size);
    return rank < 0 ? -size : size;
}

/* The rank of the last double of the range that is below cell number `boundary`. */
static int64_t last_below(const box_axis *self, extent range, slong boundary) {
    int64_t low = rank_of(range.low), high = rank_of(range.high);
    while (low + 1 < high) {
        const int64_t middle = low / 2 + high / 2 + (low % 2 + high % 2) / 2;
        *(axis_cell(self, AXIS_MOST_CELLS, unrank(middle)) < boundary ? &low : &high) = middle;
    }
    return low;
}

/* Where to cut a range that lies in one cell. A vast one loses its near end, where most calls are.
 */
static int64_t cut_within(extent range) {
    if (range.high <= 0 && range.low < 0) {
        return -cut_within((extent){-range.high, -range.low}) - 1;
    }
    const double near = size_max(range.low, 1);
    if (range.high / WIDEST_RATIO > near || range.low < -WIDEST_RATIO) {
        return range.low < 0 ? 0 : rank_of(4 * near);
    }
    if (range.low > 0 && range.high / WIDEST_RATIO > range.low) {
        return rank_of(range.low) / 2 + rank_of(range.high) / 2;
    }
    return rank_of(range.low / 2 + range.high / 2);
}

bool axis_split(extent halves[2], const box_axis *self, extent whole) {
    const slong count = self->factor > 0 ? AXIS_MOST_CELLS : 1;
    const slong first = axis_cell(self, count, whole.low),
                last = axis_cell(self, count, whole.high);
    const slong margin = (last - first) / 4;
    slong boundary = last - margin;
    while (boundary > 0 && (boundary & (boundary - 1)) > first + margin) {
        boundary &= boundary - 1;
    }
    const int64_t cut = first < last ? last_below(self, whole, boundary) : cut_within(whole);
    halves[0] = (extent){whole.low, unrank(cut)};
    halves[1] = (extent){unrank(cut + 1), whole.high};
    return cut >= rank_of(whole.low) && cut < rank_of(whole.high);
}
