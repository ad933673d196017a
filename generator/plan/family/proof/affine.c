/* Each operation computes both enclosures, and then lets each tighten the other. */
#include "plan/family/proof/affine.h"

#include <float.h>

/* The host's roundings in a midpoint and its slopes, relative to the sizes that go into them. */
#define ROUNDINGS 0x1p-51

/* An end of a range, from one that was rounded to nearest with no underflow. */
static double below(double end) {
    return end > DBL_MAX ? size_down(DBL_MAX) : end - fabs(end) * ROUNDINGS;
}

static double above(double end) {
    return -below(-end);
}

/* An end of a range, from a product or quotient that may have underflowed. */
static double below_product(double end, bool may_be_negative) {
    if (fabs(end) >= AFFINE_TINY) {
        return below(end);
    }
    return may_be_negative ? -AFFINE_TINY : 0;
}

static extent outward(double low, double high, bool may_be_negative, bool may_be_positive) {
    return (extent){below_product(low, may_be_negative), -below_product(-high, may_be_positive)};
}

/* Cuts the range down to the form's, or replaces a form that says less than the range does. Any
 * part of the form may have overflowed. */
static void reconcile(affine *a) {
    a->spread = size_up((fabs(a->slopes[0]) + fabs(a->slopes[1])) +
                        (fabs(a->slopes[2]) + fabs(a->slopes[3])));
    const double reach = size_up(a->spread + a->rest);
    const bool is_finite = fabs(a->mid) + reach <= DBL_MAX;
    if (is_finite) {
        a->range.low = size_max(below(a->mid - reach), a->range.low);
        a->range.high = size_min(above(a->mid + reach), a->range.high);
    }
    const double mid = fabs(a->mid) <= DBL_MAX ? a->mid : 0;
    const double radius = size_up(size_max(a->range.high - mid, mid - a->range.low));
    if (!is_finite || a->rest > radius) {
        *a = (affine){.range = a->range, .mid = mid, .rest = radius};
    }
}

affine affine_point(double value) {
    return (affine){.range = {value, value}, .mid = value};
}

affine affine_within(extent range) {
    affine out = {.range = range, .mid = range.low / 2 + range.high / 2, .rest = INFINITY};
    reconcile(&out);
    return out;
}

affine affine_unknown(void) {
    return (affine){.range = {-INFINITY, INFINITY}, .rest = INFINITY};
}

affine affine_coordinate(extent range, int index) {
    affine out = affine_within(range);
    if (index < AFFINE_AXES) {
        out.slopes[index] = out.spread = out.rest;
        out.rest = 0;
    }
    return out;
}

affine affine_with_rest(const affine *a, double rest) {
    affine out = *a;
    out.range = (extent){-INFINITY, INFINITY};
    out.rest = rest;
    reconcile(&out);
    return out;
}

void affine_restrict(affine *a, extent range) {
    a->range = (extent){size_max(range.low, a->range.low), size_min(range.high, a->range.high)};
    reconcile(a);
}

void affine_widen(affine *a, double size) {
    if (size > 0) {
        a->range = (extent){below(a->range.low - size), above(a->range.high + size)};
        a->rest = size_up(a->rest + size);
    }
}

affine affine_neg(const affine *a) {
    affine out = *a;
    out.range = (extent){-a->range.high, -a->range.low};
    out.mid = -a->mid;
    for (int i = 0; i < AFFINE_AXES; i++) {
        out.slopes[i] = -a->slopes[i];
    }
    return out;
}

affine affine_abs(const affine *a) {
    if (a->range.low >= 0 || a->range.high <= 0) {
        return a->range.low >= 0 ? *a : affine_neg(a);
    }
    affine out = {.range = {0, affine_most(a)}, .mid = fabs(a->mid), .rest = INFINITY};
    reconcile(&out);
    return out;
}

static double form_size(const affine *a) {
    return fabs(a->mid) + a->spread;
}

affine affine_add(const affine *a, const affine *b) {
    if (affine_most(a) == 0 || affine_most(b) == 0) {
        return affine_most(a) == 0 ? *b : *a;
    }
    affine out;
    out.range = (extent){below(a->range.low + b->range.low), above(a->range.high + b->range.high)};
    out.mid = a->mid + b->mid;
    for (int i = 0; i < AFFINE_AXES; i++) {
        out.slopes[i] = a->slopes[i] + b->slopes[i];
    }
    const double rounding = (fabs(out.mid) + a->spread + b->spread) * ROUNDINGS + AFFINE_TINY;
    out.rest = size_up(a->rest + b->rest + rounding);
    reconcile(&out);
    return out;
}

static extent product_range(extent a, extent b) {
    const double p = size_times(a.low, b.low), q = size_times(a.low, b.high);
    const double r = size_times(a.high, b.low), s = size_times(a.high, b.high);
    return outward(size_min(size_min(p, q), size_min(r, s)),
                   size_max(size_max(p, q), size_max(r, s)),
                   (a.low < 0 && b.high > 0) || (a.high > 0 && b.low < 0),
                   (a.low < 0 && b.low < 0) || (a.high > 0 && b.high > 0));
}

affine affine_mul(const affine *a, const affine *b) {
    if (affine_most(a) == 0 || affine_most(b) == 0) {
        return affine_point(0);
    }
    affine out;
    out.range = product_range(a->range, b->range);
    out.range.low = a == b ? size_max(out.range.low, 0) : out.range.low;
    out.mid = a->mid * b->mid;
    for (int i = 0; i < AFFINE_AXES; i++) {
        out.slopes[i] = a->mid * b->slopes[i] + b->mid * a->slopes[i];
    }
    const double rounding = form_size(a) * form_size(b) * ROUNDINGS + AFFINE_TINY;
    out.rest = size_up(fabs(a->mid) * b->rest + fabs(b->mid) * a->rest +
                       (a->spread + a->rest) * (b->spread + b->rest) + rounding);
    reconcile(&out);
    return out;
}

/* With d = a - m,  1/a = 1/m - d/m^2 + (d/m)^2/a. */
affine affine_inverse(const affine *a) {
    const double least = affine_least(a);
    if (least < AFFINE_TINY) {
        return affine_unknown();
    }
    affine out;
    out.range = outward(1 / a->range.high, 1 / a->range.low, a->range.low<0, a->range.low> 0);
    out.mid = 1 / a->mid;
    for (int i = 0; i < AFFINE_AXES; i++) {
        out.slopes[i] = -(a->slopes[i] / a->mid) / a->mid;
    }
    const double size = fabs(a->mid), change = (a->spread + a->rest) / size;
    const double rounding = (1 + change) * 2 * ROUNDINGS / size + AFFINE_TINY;
    out.rest = size_up(a->rest / size / size + change * change / least + rounding);
    reconcile(&out);
    return out;
}
