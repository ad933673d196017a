/* Chooses ranges and ticks. Lengths are halved before they are subtracted, so none overflows. */
#include "plot/axis.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double LOG_RATIO = 300;   /* of the greatest value to the median */
static const double OUTLIERS = 0.02;   /* the share at each end that may be left out */
static const double NARROWEST = 1e-13; /* range, relative to its values */

static int compare_doubles(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static axis linear_around(const char *label, const double *sorted, size_t count) {
    const size_t skipped = (size_t)(OUTLIERS * (double)count);
    const double inner_low = sorted[skipped];
    const double inner_high = sorted[count - 1 - skipped];
    const double spread = inner_high - inner_low;
    double low = spread > 0 ? fmax(sorted[0], inner_low - spread) : sorted[0];
    double high = spread > 0 ? fmin(sorted[count - 1], inner_high + spread) : sorted[count - 1];
    const double size = fmax(fabs(low), fabs(high));
    const bool is_flat = high / 2 - low / 2 <= NARROWEST * size;
    const double flat_margin = size >= DBL_MIN ? size / 2 : 1;
    const double margin = is_flat ? flat_margin : (high / 2 - low / 2) / 10;
    low = fmax(low - margin, -DBL_MAX);
    high = fmin(high + margin, DBL_MAX);
    return (axis){label, low, high, false};
}

axis axis_around(pool *memory, const char *label, const double *values, size_t count) {
    double *sorted = POOL_NEW(memory, double, count + 1);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (isfinite(values[i])) {
            sorted[kept++] = values[i];
        }
    }
    kept = FLINT_MAX(kept, 1);
    qsort(sorted, kept, sizeof *sorted, compare_doubles);
    size_t first = 0;
    while (first + 1 < kept && sorted[first] == 0) {
        first++;
    }
    if (sorted[first] > 0 && sorted[(first + kept) / 2] < sorted[kept - 1] / LOG_RATIO) {
        return (axis){label, sorted[first], sorted[kept - 1], true};
    }
    return linear_around(label, sorted, kept);
}

double axis_share(const axis *a, double value) {
    if (a->is_log) {
        return (log(value) - log(a->low)) / (log(a->high) - log(a->low));
    }
    const double unit = fmax(fabs(a->low), fabs(a->high)) > 1 ? 0.5 : 1;
    return (unit * value - unit * a->low) / (unit * a->high - unit * a->low);
}

double axis_value(const axis *a, double share) {
    const double inner = a->is_log ? exp((1 - share) * log(a->low) + share * log(a->high))
                                   : (1 - share) * a->low + share * a->high;
    return share <= 0 ? a->low : fmin(fmax(inner, a->low), a->high);
}

/* digits * 10^exponent, with an exponent where that is shorter for the ticks as a whole. */
static const char *tick_label(pool *memory, long long digits, int exponent, bool is_plain) {
    if (digits == 0) {
        return "0";
    }
    const char *sign = digits < 0 ? "\u2212" : "";
    const char *figures = pool_format(memory, "%lld", llabs(digits));
    int length = (int)strlen(figures);
    const int point = length + exponent;
    while (figures[length - 1] == '0') {
        length--;
    }
    if (!is_plain) {
        return pool_format(memory, "%s%c%s%.*se%s%d", sign, *figures, length > 1 ? "." : "",
                           length - 1, figures + 1, point < 1 ? "\u2212" : "", abs(point - 1));
    }
    const double size = (double)llabs(digits) * pow(10, exponent);
    return pool_format(memory, "%s%.*f", sign, FLINT_MAX(length - point, 0), size);
}

static size_t log_ticks(tick **out, pool *memory, const axis *a, size_t wanted) {
    static const int STRIDES[] = {1, 2, 5, 10, 20, 50, 100, 200};
    const int first = (int)ceil(log10(a->low));
    const int last = (int)floor(log10(a->high));
    const int *stride = STRIDES;
    while (*stride < 200 && (last - first) / *stride >= (int)wanted) {
        stride++;
    }
    size_t count = 0;
    for (int power = first; power <= last; power++) {
        if (power % *stride == 0) {
            *POOL_APPEND(memory, *out, count) =
                (tick){pow(10, power), tick_label(memory, 1, power, abs(power) <= 2)};
        }
    }
    return count;
}

size_t axis_ticks(tick **out, pool *memory, const axis *a, size_t wanted) {
    *out = NULL;
    if (a->is_log) {
        return log_ticks(out, memory, a, wanted);
    }
    const double size = fmax(fabs(a->low), fabs(a->high));
    const double rough = (a->high / 2 - a->low / 2) / (double)wanted * 2;
    const double least = fmax(fmax(rough, 4 * DBL_EPSILON * size), 1e-320);
    const int exponent = (int)floor(log10(least));
    const double unit = pow(10, exponent);
    static const long long STRIDES[] = {1, 2, 5, 10};
    const long long *stride = STRIDES;
    while (*stride < 10 && (double)*stride * unit < least * 0.999) {
        stride++;
    }
    const double spacing = (double)*stride * unit;
    const long long last = llround(floor(a->high / spacing + 1e-9));
    size_t count = 0;
    for (long long n = llround(ceil(a->low / spacing - 1e-9)); n <= last; n++) {
        *POOL_APPEND(memory, *out, count) =
            (tick){(double)n * spacing,
                   tick_label(memory, n * *stride, exponent, size >= 1e-3 && size < 1e6)};
    }
    return count;
}
