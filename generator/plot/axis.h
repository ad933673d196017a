/* One axis of a chart: its range, its scale and its ticks. Any finite doubles will do. */
#ifndef FROBGEN_PLOT_AXIS_H
#define FROBGEN_PLOT_AXIS_H

#include <stdbool.h>

#include "base/pool.h"

typedef struct {
    const char *label;
    double low; /* below `high`, and positive on a log scale */
    double high;
    bool is_log;
} axis;

/* An axis that shows these values well. It leaves out those that are not finite, and a few that
 * would flatten the rest, as next to a pole. It has a log scale if no value is negative and most
 * are far below the greatest. */
axis axis_around(pool *memory, const char *label, const double *values, size_t count);

/* 0 at the low end and 1 at the high one; and back. */
double axis_share(const axis *a, double value);
double axis_value(const axis *a, double share);

typedef struct {
    double value;
    const char *label;
} tick;

/* At round values, about `wanted` of them or fewer; returns their count. */
size_t axis_ticks(tick **out, pool *memory, const axis *a, size_t wanted);

#endif
