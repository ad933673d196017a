/* Encloses a real quantity over a cell twice: by an interval, and by an affine form in the cell's
 * coordinates, which keeps most of what cancels. It computes in the host's doubles, rounded
 * outward. docs/proof/box.md derives the rules. */
#ifndef FROBGEN_PLAN_FAMILY_PROOF_AFFINE_H
#define FROBGEN_PLAN_FAMILY_PROOF_AFFINE_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* x and the first three parameters. Any others are only intervals. */
enum { AFFINE_AXES = 4 };

/* Far above any underflow of the host's, and high enough that its products are mostly normal. */
#define AFFINE_TINY 0x1p-900

/* An end is infinite where there is no bound, and never NaN. */
typedef struct {
    double low, high;
} extent;

/* With each coordinate z[i] running over [-1, 1], the quantity is in `range`, and also within
 * `rest` of  mid + sum of slopes[i]*z[i]. */
typedef struct {
    extent range;
    double mid; /* finite, and about the value at the cell's centre */
    double slopes[AFFINE_AXES];
    double spread; /* at least the sum of the slopes' sizes */
    double rest;
} affine;

/* Makes up for 30 roundings in a formula of sizes that only adds, multiplies and divides. */
static inline double size_up(double size) {
    return size * (1 + 0x1p-48);
}

static inline double size_down(double size) {
    return size * (1 - 0x1p-48);
}

/* 0 times a size that has no bound is 0. */
static inline double size_times(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
}

/* Each gives b if a is NaN. */
static inline double size_max(double a, double b) {
    return a > b ? a : b;
}

static inline double size_min(double a, double b) {
    return a < b ? a : b;
}

static inline double affine_most(const affine *a) {
    return size_max(-a->range.low, a->range.high);
}

static inline double affine_least(const affine *a) {
    return size_max(size_max(a->range.low, -a->range.high), 0);
}

/* `value` is finite. */
affine affine_point(double value);
affine affine_within(extent range);
affine affine_unknown(void);
/* The cell's coordinate `index`, which runs over a finite range. */
affine affine_coordinate(extent range, int index);
/* The form alone, with another `rest`. */
affine affine_with_rest(const affine *a, double rest);

/* Uses the knowledge that the quantity is also in `range`. */
void affine_restrict(affine *a, extent range);
/* Makes `a` hold all that is within `size` of it. */
void affine_widen(affine *a, double size);

affine affine_neg(const affine *a);
affine affine_abs(const affine *a);
affine affine_add(const affine *a, const affine *b);
/* It is a square if a and b are the same pointer. */
affine affine_mul(const affine *a, const affine *b);
affine affine_inverse(const affine *a);

/* These are in affine_functions.c. Each is unknown where it may be undefined. */
affine affine_exp(const affine *a);
affine affine_log(const affine *a);
affine affine_sin(const affine *a);
affine affine_cos(const affine *a);
affine affine_atan(const affine *a);
/* Sets `steepest` to the most that the size of its derivative can be. */
affine affine_log_gamma(double *steepest, const affine *a);

#endif
