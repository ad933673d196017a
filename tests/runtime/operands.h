/* Seeded operands for the runtime's calls, crowded where the proofs have least room. */
#ifndef FROBGEN_TESTS_RUNTIME_OPERANDS_H
#define FROBGEN_TESTS_RUNTIME_OPERANDS_H

#include <math.h>

#include "lanes.h"
#include "program/runtime_bounds.h"
#include "support/check.h"

typedef struct {
    const format *type;
    uint64_t seed;
} source;

static slong between(source *from, slong low, slong high) {
    return low + check_random(&from->seed, high - low + 1);
}

static bool one_in(source *from, slong n) {
    return check_random(&from->seed, n) == 0;
}

static double narrow(const source *from, double x) {
    return from->type->type == TYPE_FLOAT ? (float)x : x;
}

static double uniform(source *from, double low, double high) {
    return low + (high - low) * ldexp((double)between(from, 0, WORD(1) << 53), -53);
}

static double either_sign(source *from, double x) {
    return one_in(from, 2) ? x : -x;
}

/* A positive value of about this exponent, often next to a power of two or a tie of its halves. */
static double with_exponent(source *from, slong exponent) {
    const slong p = from->type->precision;
    const slong one = WORD(1) << (p - 1);
    const slong tie = WORD(1) << ((p + 1) / 2 - 1);
    slong bits = between(from, 0, one - 1);
    if (one_in(from, 3)) {
        const slong base = one_in(from, 2) ? 0 : bits - bits % (2 * tie);
        bits = (base + (one_in(from, 2) ? 0 : tie) + between(from, -2, 2) + one) % one;
    }
    return narrow(from, ldexp((double)(one + bits), (int)(exponent - p + 1)));
}

/* An exponent from the least subnormal's up to `most`, often near an end or near 0. */
static slong any_exponent(source *from, slong most) {
    const slong least = format_step_exponent(from->type);
    switch (between(from, 0, 4)) {
    case 0:
        return between(from, least, least + 3 * from->type->precision);
    case 1:
        return between(from, most - 2, most);
    case 2:
        return between(from, -3, 3);
    default:
        return between(from, least, most);
    }
}

/* The distance from a value to the next one on the side of `toward`. */
static double spacing(const source *from, double x, double toward) {
    return (from->type->type == TYPE_FLOAT ? nextafterf((float)x, (float)toward)
                                           : nextafter(x, toward)) -
           x;
}

/* Sets a normalised pair with this hi. Some are ties, whose hi may be odd. */
static void set_pair(double pair[2], source *from, double hi) {
    pair[0] = narrow(from, hi);
    pair[1] = 0;
    if (one_in(from, 8)) {
        const double half = spacing(from, pair[0], either_sign(from, INFINITY)) / 2;
        pair[1] = isfinite(half) && narrow(from, half) == half ? half : 0;
    } else if (pair[0] != 0 && !one_in(from, 8)) {
        const slong most = ilogb(pair[0]) - from->type->precision - 1;
        const slong exponent = one_in(from, 4) ? most - between(from, 0, 1100) : most;
        const double lo = either_sign(from, with_exponent(from, exponent));
        pair[1] = narrow(from, pair[0] + lo) == pair[0] ? lo : 0;
    }
}

static void sum_operands(double x[LANE_OPERANDS], source *from, slong most) {
    const slong exponent = any_exponent(from, most);
    const slong gap = one_in(from, 2) ? between(from, 0, 1) : between(from, 0, 120);
    const bool swapped = one_in(from, 2);
    double *a = x + (swapped ? 2 : 0), *b = x + (swapped ? 0 : 2);
    set_pair(a, from, either_sign(from, with_exponent(from, exponent)));
    if (one_in(from, 4)) {
        const double unit = ldexp(1, (int)-from->type->precision);
        set_pair(b, from, -a[0] * (1 - unit * (double)between(from, 0, 4)));
    } else {
        set_pair(b, from, either_sign(from, with_exponent(from, exponent - gap)));
    }
}

static void product_operands(double x[LANE_OPERANDS], source *from, slong most) {
    const slong first = any_exponent(from, most);
    const slong second = any_exponent(from, most - 1) - first - between(from, 0, 2);
    set_pair(x, from, either_sign(from, with_exponent(from, first)));
    set_pair(x + 2, from, either_sign(from, with_exponent(from, FLINT_MIN(second, most))));
}

/* Anywhere, next to 1, or where the reduced argument is largest. */
static double log_argument(source *from) {
    switch (between(from, 0, 4)) {
    case 0:
        return with_exponent(from, any_exponent(from, from->type->max_exponent - 1));
    case 1:
        return 1 + ldexp(uniform(from, -1, 1), (int)-between(from, 1, 70));
    case 2:
        return uniform(from, 0.5, 2);
    default:
        return ldexp(uniform(from, 1.39, 1.44), (int)between(from, -2, 1));
    }
}

/* A factor that often brings 2^bits back from far outside the range, or to its very ends. */
static void set_factor(double pair[2], source *from, double bits) {
    const slong most = from->type->max_exponent - 1, least = format_step_exponent(from->type);
    const slong wanted = any_exponent(from, most + 1) - between(from, 0, 2);
    const slong exponent =
        one_in(from, 4) ? between(from, -most / 7, most / 7) : wanted - (slong)bits;
    const double a = with_exponent(from, FLINT_MAX(least, FLINT_MIN(exponent, most)));
    set_pair(pair, from, one_in(from, 50) ? 0 : either_sign(from, a));
}

static void power_operands(double x[LANE_OPERANDS], source *from) {
    const double size = one_in(from, 3) ? RUNTIME_MAX_POWER - 1 : 2;
    const double c = uniform(from, -size, size);
    set_pair(x + 2, from, log_argument(from));
    set_pair(x + 4, from, one_in(from, 8) ? round(c) : c);
    set_factor(x, from, x[4] * log2(x[2]));
}

/* Up to `most` in size: tiny, anywhere, or near a tie of either reduction by log(2). */
static double exp_argument(source *from, double most) {
    const double size = one_in(from, 3) ? 2 : most - 1, step = log(2) / (one_in(from, 4) ? 32 : 1);
    const double anywhere = uniform(from, -size, size);
    const double near_tie = (floor(anywhere / step) + 0.5) * step;
    switch (between(from, 0, 3)) {
    case 0:
        return either_sign(from, with_exponent(from, any_exponent(from, 3)));
    case 1:
        return anywhere;
    default:
        return near_tie + ldexp(uniform(from, -1, 1), (int)-between(from, 4, 60));
    }
}

static void exp_operands(double x[LANE_OPERANDS], source *from) {
    const slong span = from->type->max_exponent - format_step_exponent(from->type);
    const slong most = runtime_limit(from->type, OP_EXP) - 1;
    const double huge =
        either_sign(from, with_exponent(from, most - between(from, 0, 1) * between(from, 0, most)));
    set_pair(x + 2, from,
             one_in(from, 16) ? huge : exp_argument(from, (double)between(from, 2, span)));
    set_factor(x, from, x[2] / log(2));
}

/* Anywhere, or within a few ulps of the square of a value or of a tie between two. */
static double sqrt_argument(source *from) {
    const slong p = from->type->precision,
                exponent = any_exponent(from, from->type->max_exponent - 1);
    if (one_in(from, 2)) {
        return with_exponent(from, exponent);
    }
    const slong bits = between(from, 1, p);
    const double root = ldexp(floor(ldexp(with_exponent(from, 0), (int)bits)), (int)-bits);
    const double square = root * root + ldexp((double)between(from, 0, 3), (int)(1 - p));
    return narrow(from, ldexp(square, (int)(exponent / 2 * 2 - (exponent > 0 ? 3 : -1) + 1)));
}

/* Below 2^most: anywhere, or at or near a zero or a peak, or near a tie of a grid. */
static double half_turns(source *from, slong most) {
    const double anywhere = either_sign(from, with_exponent(from, any_exponent(from, most - 1)));
    const double size =
        one_in(from, 2) ? 2 : ldexp(1, (int)between(from, 1, from->type->precision - 5));
    const double spread = uniform(from, -size, size);
    const double grid = ldexp(1, one_in(from, 2) ? -1 : -(int)(from->type->precision + 1) / 4 - 1);
    const double offset =
        one_in(from, 3) ? 0 : ldexp(uniform(from, -1, 1), (int)-between(from, 2, 60));
    switch (between(from, 0, 3)) {
    case 0:
        return anywhere;
    case 1:
        return spread;
    case 2:
        return either_sign(from, ldexp(1, (int)most - 1) + (double)between(from, 0, 999) / 2);
    default:
        return round(spread / grid) * grid + offset;
    }
}

/* Anywhere, or near a multiple of pi/4. */
static double angle(source *from) {
    const slong limit = runtime_limit(from->type, OP_SIN);
    if (one_in(from, 3)) {
        return either_sign(from, with_exponent(from, any_exponent(from, limit - 1)));
    }
    const slong most = one_in(from, 2) ? 8 : (WORD(5) << limit) / 4;
    const double offset = one_in(from, 4) ? 0 : uniform(from, -0.1, 0.1);
    return (double)between(from, -most, most) * atan(1) + offset;
}

/* Sets the hi and lo of a, b and c, within what runtime_bounds.h requires. */
static void choose_operands(double x[LANE_OPERANDS], source *from, opcode op) {
    const slong most = runtime_limit(from->type, op) - 1;
    memset(x, 0, LANE_OPERANDS * sizeof *x);
    if (op == OP_EXACT_SUM || op == OP_PAIR_ADD) {
        sum_operands(x, from, most);
    } else if (op == OP_EXACT_PRODUCT || op == OP_PAIR_MUL) {
        product_operands(x, from, most);
    } else if (op == OP_RECIPROCAL) {
        const slong exponent = any_exponent(from, most);
        x[0] = either_sign(from, with_exponent(from, FLINT_MAX(exponent, -most - 1)));
    } else if (op == OP_LOG || op == OP_PAIR_LOG) {
        set_pair(x, from, log_argument(from));
    } else if (op == OP_SQRT || op == OP_PAIR_SQRT || op == OP_SQRT_REST) {
        set_pair(x, from, sqrt_argument(from));
        x[2] = op == OP_SQRT_REST ? narrow(from, sqrt(x[0])) : 0;
    } else if (op == OP_EXP || op == OP_FULL_EXP) {
        exp_operands(x, from);
    } else if (op == OP_PAIR_EXP) {
        set_pair(x, from, exp_argument(from, (double)(most + 1) * log(2) + 0.5));
    } else if (op == OP_WRAP) {
        const slong ends[] = {most + 1, from->type->precision + between(from, -2, 2)};
        set_pair(x, from, half_turns(from, ends[between(from, 0, 1)]));
    } else if (op == OP_SIN_PI || op == OP_PAIR_SIN_PI) {
        set_pair(x, from, half_turns(from, most + 1));
    } else if (op == OP_POWER) {
        power_operands(x, from);
    } else {
        set_pair(x, from, angle(from));
    }
    if (operation_of(op)->operands[0] == KIND_SINGLE) {
        x[1] = x[3] = 0;
    }
}

#endif
