/* Interpolates to a higher degree than is kept. The terms that are dropped then measure the error
 * of approximation, and patch_program.h bounds that of rounding. All of it is in the
 * correctly rounded arithmetic of bounds, so the table is the same everywhere. */
#include "plan/family/patch.h"

#include "plan/family/allowed.h"
#include "plan/family/patch_program.h"

enum { COSINE_BITS = 192 };

struct patch_fitter {
    pool *memory;
    const request *wanted;
    const probes *others;
    const program *polynomial;
    slong blocks;
    slong side;
    bound *points;    /* rising from -1 to 1 */
    bound *transform; /* from values at the points to coefficients of the T_i */
};

static bound cosine(slong k, slong n) {
    fmpq_t turn;
    arb_t value;
    fmpq_init(turn);
    arb_init(value);
    fmpq_set_si(turn, k, (ulong)n);
    arb_cos_pi_fmpq(value, turn, COSINE_BITS);
    const bound rounded = bound_of(arb_midref(value), ARF_RND_NEAR);
    fmpq_clear(turn);
    arb_clear(value);
    return rounded;
}

patch_fitter *fitter_new(pool *memory, const request *wanted, slong blocks,
                         const program *polynomial, const probes *others) {
    const slong side = (blocks + 1) * PATCH_BLOCK;
    const slong last = side - 1;
    patch_fitter *f = POOL_NEW(memory, patch_fitter, 1);
    *f = (patch_fitter){memory,
                        wanted,
                        others,
                        polynomial,
                        blocks,
                        side,
                        POOL_NEW(memory, bound, side),
                        POOL_NEW(memory, bound, side * side)};
    for (slong k = 0; k < side; k++) {
        f->points[k] = cosine(last - k, last);
        for (slong i = 0; i < side; i++) {
            const slong halvings = (k % last == 0) + (i % last == 0);
            f->transform[i * side + k] =
                bound_scale(up_div(cosine(i * (last - k), last), bound_si(last)), 1 - halvings);
        }
    }
    return f;
}

slong fitter_side(const patch_fitter *f) {
    return f->side;
}

static bound radius_of(interval range) {
    return bound_scale(box_width(range), -1);
}

patch_axis fitter_axis(const patch_fitter *f, interval range) {
    const format *type = f->wanted->type;
    return (patch_axis){bound_round(type, box_middle(range), ARF_RND_NEAR),
                        bound_round(type, up_div(bound_si(1), radius_of(range)), ARF_RND_FLOOR)};
}

bound fitter_point(const patch_fitter *f, interval range, slong k) {
    const bound point = up_add(box_middle(range), up_mul(f->points[k], radius_of(range)));
    return bound_min(bound_max(point, range.low), range.high);
}

/* matrix * square, transposed. Twice over, that applies a matrix along each side. */
static bound *apply(const patch_fitter *f, const bound *matrix, const bound *square) {
    const slong side = f->side;
    bound *out = POOL_NEW(f->memory, bound, side * side);
    for (slong i = 0; i < side * side; i++) {
        out[i] = bound_si(0);
        for (slong k = 0; k < side; k++) {
            out[i] =
                up_add(out[i], up_mul(matrix[i % side * side + k], square[k * side + i / side]));
        }
    }
    return out;
}

/* Column i holds T_i of the range's own variable, in powers of the axis' rounded one. */
static const bound *to_powers(const patch_fitter *f, interval range) {
    const slong side = f->side;
    const patch_axis axis = fitter_axis(f, range);
    const bound shift = up_div(up_sub(axis.middle, box_middle(range)), radius_of(range));
    const bound slope = up_div(bound_si(1), up_mul(axis.stretch, radius_of(range)));
    bound *matrix = POOL_NEW(f->memory, bound, side * side);
    for (slong i = 0; i < side; i++) {
        for (slong n = 0; n < side; n++) {
            bound *at = &matrix[n * side + i];
            *at = i == 0 ? bound_si(n == 0) : up_mul(shift, at[-1]);
            *at = i > 0 && n > 0 ? up_add(*at, up_mul(slope, at[-side - 1])) : *at;
            *at = i > 1 ? up_sub(bound_scale(*at, 1), at[-2]) : *at;
        }
    }
    return matrix;
}

/* The coefficients of the powers, in the order of table_patch. */
static bound *in_patch_order(const patch_fitter *f, const bound *powers) {
    bound *out = POOL_NEW(f->memory, bound, patch_size(f->blocks));
    slong count = 0;
    for (slong block = f->blocks - 1; block >= 0; block--) {
        for (slong j = (f->blocks - block) * PATCH_BLOCK - 1; j >= 0; j--) {
            for (slong i = block * PATCH_BLOCK; i < (block + 1) * PATCH_BLOCK; i++) {
                out[count++] = powers[j * f->side + i];
            }
        }
    }
    return out;
}

/* The sum of c[n*stride]*w^n over the powers that are kept, where w is `at` on the axis. */
static bound sum_powers(const patch_fitter *f, const bound *c, slong stride, patch_axis axis,
                        bound at) {
    const bound w = up_mul(up_sub(at, axis.middle), axis.stretch);
    bound sum = bound_si(0);
    for (slong n = f->blocks * PATCH_BLOCK - 1; n >= 0; n--) {
        sum = up_add(up_mul(sum, w), c[n * stride]);
    }
    return sum;
}

/* The most by which the polynomial misses a probe in its patch. */
static bound largest_miss(const patch_fitter *f, const bound *powers, interval inputs,
                          interval part) {
    const patch_axis x_axis = fitter_axis(f, inputs), parameter_axis = fitter_axis(f, part);
    const sample_list xs = f->others->inputs;
    bound *in_x = POOL_NEW(f->memory, bound, f->side);
    bound most = bound_si(0);
    for (const probe_line *line = f->others->lines; line < f->others->lines + PROBE_LINES; line++) {
        if (!interval_holds(part, line->parameter)) {
            continue;
        }
        for (slong i = 0; i < f->side; i++) {
            in_x[i] = sum_powers(f, powers + i, f->side, parameter_axis, line->parameter);
        }
        for (slong k = 0; k < xs.count; k++) {
            if (interval_holds(inputs, xs.samples[k].x)) {
                const bound miss =
                    up_sub(sum_powers(f, in_x, 1, x_axis, xs.samples[k].x), line->values[k]);
                most = bound_max(most, bound_is_nan(miss) ? bound_infinity() : bound_abs(miss));
            }
        }
    }
    return most;
}

patch_fit fitter_fit(const patch_fitter *f, const bound *values, interval inputs, interval part) {
    const slong side = f->side;
    bound *c = apply(f, f->transform, apply(f, f->transform, values));
    bound dropped[2] = {bound_si(0), bound_si(0)}; /* mostly along the parameter, and along x */
    bound least = bound_abs(c[0]);
    for (slong at = 1; at < side * side; at++) {
        const slong i = at % side, j = at / side;
        least = down_sub(least, bound_abs(c[at]));
        if (i / PATCH_BLOCK + j / PATCH_BLOCK >= f->blocks) {
            dropped[i > j] = up_add(dropped[i > j], bound_abs(c[at]));
            c[at] = bound_si(0);
        }
    }
    const bound *powers = apply(f, to_powers(f, inputs), apply(f, to_powers(f, part), c));
    bound *coefficients = in_patch_order(f, powers);
    const patch_side sides[] = {{inputs, fitter_axis(f, inputs)}, {part, fitter_axis(f, part)}};
    const bound rounding = patch_rounding(f->polynomial, coefficients, sides);
    for (slong i = 0; i < patch_size(f->blocks); i++) {
        coefficients[i] = bound_round(f->wanted->type, coefficients[i], ARF_RND_NEAR);
    }
    /* What neither the grid nor the probes see is taken to be no more than what they do. */
    const bound seen =
        bound_max(up_add(dropped[0], dropped[1]), largest_miss(f, powers, inputs, part));
    const bound error = up_add(bound_scale(seen, 1), rounding);
    return (patch_fit){coefficients, up_div(error, tolerance_allowed(f->wanted, least)),
                       !bound_less(dropped[1], dropped[0])};
}
