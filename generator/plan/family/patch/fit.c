/* Interpolates to a higher degree than is kept, and cuts the Chebyshev series. All of it is in the
 * correctly rounded arithmetic of bounds, so the table is the same everywhere. */
#include "plan/family/patch/fit.h"

#include "plan/family/allowed.h"
#include "plan/family/box.h"

enum {
    EXACT_BITS = 192,
    ROUNDING_BITS = 2 /* rounding takes about 2^this times u times the coefficients' sizes */
};

struct patch_fitter {
    const request *wanted;
    const survey *models;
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
    arb_cos_pi_fmpq(value, turn, EXACT_BITS);
    const bound rounded = bound_of(arb_midref(value), ARF_RND_NEAR);
    fmpq_clear(turn);
    arb_clear(value);
    return rounded;
}

const patch_fitter *fitter_new(pool *memory, const request *wanted, const survey *models,
                               slong blocks) {
    const slong side = (blocks + 1) * PATCH_BLOCK;
    const slong last = side - 1;
    patch_fitter *f = POOL_NEW(memory, patch_fitter, 1);
    *f = (patch_fitter){.wanted = wanted,
                        .models = models,
                        .blocks = blocks,
                        .side = side,
                        .points = POOL_NEW(memory, bound, side),
                        .transform = POOL_NEW(memory, bound, side * side)};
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

static bound radius_of(interval range) {
    return bound_scale(box_width(range), -1);
}

static patch_axis rounded_axis(const format *type, interval range) {
    return (patch_axis){bound_round(type, box_middle(range), ARF_RND_NEAR),
                        bound_round(type, up_div(bound_si(1), radius_of(range)), ARF_RND_FLOOR)};
}

/* Those of the grid's rising points that are in the range. */
static point_list points_within(const bound *grid, slong count, interval range) {
    point_list out = {grid, 0};
    for (slong k = 0; k < count; k++) {
        out.points += bound_less(grid[k], range.low);
        out.count += interval_holds(range, grid[k]);
    }
    return out;
}

/* values[l*side + k] is at point k of x and point l of the parameter, or 0 if no tile has that. */
static bound *sample(pool *scratch, const patch_fitter *f, rectangle area) {
    bound *values = POOL_NEW(scratch, bound, f->side * f->side), *grids[SIDES];
    for (int side = 0; side < SIDES; side++) {
        const interval range = area.sides[side];
        grids[side] = POOL_NEW(scratch, bound, f->side);
        for (slong k = 0; k < f->side; k++) {
            const bound point = up_add(box_middle(range), up_mul(f->points[k], radius_of(range)));
            grids[side][k] = bound_min(bound_max(point, range.low), range.high);
        }
    }
    for (const tile *at = f->models->tiles; at < f->models->tiles + f->models->tile_count; at++) {
        rectangle common;
        if (!rectangle_meet(&common, area, at->area)) {
            continue;
        }
        const point_list own[] = {points_within(grids[0], f->side, common.sides[0]),
                                  points_within(grids[1], f->side, common.sides[1])};
        if (own[0].count > 0 && own[1].count > 0) {
            bimodel_sample(values + (own[1].points - grids[1]) * f->side +
                               (own[0].points - grids[0]),
                           f->side, at->value, frame_over(at->area), own);
        }
    }
    return values;
}

/* matrix * square, transposed. Twice over, that applies a matrix along each side. */
static bound *apply(pool *scratch, slong side, const bound *matrix, const bound *square) {
    bound *out = POOL_NEW(scratch, bound, side * side);
    for (slong i = 0; i < side * side; i++) {
        for (slong k = 0; k < side; k++) {
            out[i] =
                up_add(out[i], up_mul(matrix[i % side * side + k], square[k * side + i / side]));
        }
    }
    return out;
}

/* Column i holds T_i of the range's own variable, in powers of the axis' rounded one. */
static const bound *to_powers(pool *scratch, slong side, interval range, patch_axis axis) {
    const bound shift = up_div(up_sub(axis.middle, box_middle(range)), radius_of(range));
    const bound slope = up_div(bound_si(1), up_mul(axis.stretch, radius_of(range)));
    bound *matrix = POOL_NEW(scratch, bound, side * side);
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

/* The polynomial with these Chebyshev coefficients, rounded to the type. */
static patch_polynomial in_powers(pool *memory, pool *scratch, const patch_fitter *f,
                                  const bound *c, rectangle area) {
    const format *type = f->wanted->type;
    patch_polynomial out = {0};
    for (int side = SIDES - 1; side >= 0; side--) {
        const patch_axis axis = out.variables.axes[side] = rounded_axis(type, area.sides[side]);
        c = apply(scratch, f->side, to_powers(scratch, f->side, area.sides[side], axis), c);
    }
    bound *coefficients = POOL_NEW(memory, bound, patch_size(f->blocks));
    for (slong i = 0; i < patch_size(f->blocks); i++) {
        slong powers[SIDES];
        patch_powers(powers, f->blocks, i);
        coefficients[i] =
            bound_round(type, c[powers[SIDE_PARAMETER] * f->side + powers[SIDE_X]], ARF_RND_NEAR);
    }
    out.coefficients = coefficients;
    return out;
}

/* About the error that is allowed in the polynomial, where that is `spread` from its mean. */
static bound allowed_in(const patch_fitter *f, bound mean, bound spread) {
    const slong squarings = f->models->form.squarings;
    const bound least = down_sub(bound_abs(mean), spread);
    if (squarings == 0) {
        return tolerance_allowed(f->wanted, least);
    }
    bound most = up_add(mean, spread);
    for (slong k = 0; k < squarings; k++) {
        most = up_mul(most, most);
    }
    const bound relative = down_div(tolerance_allowed(f->wanted, most), most);
    return bound_scale(down_mul(relative, least), -squarings);
}

patch_fit fitter_fit(pool *memory, const patch_fitter *f, rectangle area) {
    pool scratch;
    pool_init(&scratch);
    const slong side = f->side, unit = ROUNDING_BITS - f->wanted->type->precision;
    bound *c = apply(&scratch, side, f->transform,
                     apply(&scratch, side, f->transform, sample(&scratch, f, area)));
    bound dropped[SIDES] = {{0}, {0}}, kept[SIDES] = {{0}, {0}}; /* by the higher degree */
    for (slong at = 1; at < side * side; at++) {
        const slong i = at % side, j = at / side;
        const bool is_kept = i / PATCH_BLOCK + j / PATCH_BLOCK < f->blocks;
        bound *sum = &(is_kept ? kept : dropped)[i > j ? SIDE_X : SIDE_PARAMETER];
        *sum = up_add(*sum, bound_abs(c[at]));
        c[at] = is_kept ? c[at] : bound_si(0);
    }
    const bound spread = up_add(kept[0], kept[1]), cut = up_add(dropped[0], dropped[1]);
    const bound level = bound_abs(c[0]);
    const bound rounding = bound_scale(up_add(level, spread), unit);
    const bound *blamed = bound_less(cut, rounding) ? kept : dropped;
    patch_fit out = {
        .is_promising = bound_less(up_add(cut, rounding), allowed_in(f, c[0], spread)),
        .is_hopeless = bound_less(allowed_in(f, c[0], bound_si(0)), bound_scale(level, unit)),
        .rougher_side =
            bound_less(blamed[SIDE_X], blamed[SIDE_PARAMETER]) ? SIDE_PARAMETER : SIDE_X};
    if (out.is_promising) {
        out.polynomial = in_powers(memory, &scratch, f, c, area);
    }
    pool_clear(&scratch);
    return out;
}
