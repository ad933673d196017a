/* Each of these is a linear map of the coefficients, which is one matrix for each side. */
#include "plan/family/patch/frame.h"

#include "plan/family/box.h"

/* Row r has an entry for each power of the variable, up to the model's degree. */
typedef struct {
    arb_ptr entries;
    slong rows;
    bool is_triangular; /* row r is 0 before its entry r */
} side_map;

frame frame_over(rectangle area) {
    frame out;
    for (int side = 0; side < SIDES; side++) {
        const interval range = area.sides[side];
        const bound middle = box_middle(range);
        const bound radius = bound_max(up_sub(range.high, middle), up_sub(middle, range.low));
        out.axes[side] = (patch_axis){middle, down_div(bound_si(1), radius)};
    }
    return out;
}

bool rectangle_meet(rectangle *out, rectangle a, rectangle b) {
    bool meet = true;
    for (int side = 0; side < SIDES; side++) {
        out->sides[side] = interval_clamp(a.sides[side], b.sides[side]);
        meet = meet && bound_less(out->sides[side].low, out->sides[side].high);
    }
    return meet;
}

void bimodel_set_argument(bimodel *out, rectangle area, int side) {
    const patch_axis axis = frame_over(area).axes[side];
    const bool varies = !interval_is_point(area.sides[side]);
    bimodel_open(out, varies && side == SIDE_X, varies && side == SIDE_PARAMETER);
    arb_set_arf(out->coefficients, AS_ARF(varies ? axis.middle : area.sides[side].low));
    if (varies) {
        arb_set_arf(out->coefficients + 1, AS_ARF(axis.stretch));
        arb_inv(out->coefficients + 1, out->coefficients + 1, BIMODEL_PREC);
    }
    bimodel_close(out);
}

static void variable_at(arb_t out, patch_axis axis, bound z) {
    arb_set_arf(out, AS_ARF(z));
    arb_sub_arf(out, out, AS_ARF(axis.middle), BIMODEL_PREC);
    arb_mul_arf(out, out, AS_ARF(axis.stretch), BIMODEL_PREC);
}

/* Column i is w^i, where w = shift + slope*t is the variable of `from`, and t that of `to`. In
 * Chebyshev's basis, t*T_0 = T_1 and t*T_r = (T_(r - 1) + T_(r + 1))/2. */
static side_map substitution(pool *scratch, slong degree, patch_axis from, patch_axis to,
                             bool in_chebyshev) {
    const slong size = degree + 1;
    arb_ptr map = pool_arb(scratch, size * size), weights = pool_arb(scratch, 4);
    arb_ptr shift = weights + 1, slope = weights + 3;
    variable_at(shift, from, to.middle);
    arb_set_arf(slope, AS_ARF(from.stretch));
    arb_div_arf(slope, slope, AS_ARF(to.stretch), BIMODEL_PREC);
    arb_mul_2exp_si(weights + 2, slope, -1);
    arb_one(map);
    for (slong i = 1; i < size; i++) {
        for (slong r = 0; r <= i; r++) {
            /* The weights are those of rows r - 1, r and r + 1 of the column before. */
            const slong first = r == 0, count = 2 + (in_chebyshev && r + 1 < i) - first;
            arb_set(weights, in_chebyshev && r > 1 ? weights + 2 : slope);
            arb_dot(map + r * size + i, NULL, 0, weights + first, 1,
                    map + (r - 1 + first) * size + i - 1, size, count, BIMODEL_PREC);
        }
    }
    return (side_map){map, size, true};
}

/* Sets out[r*maps[1].rows + s] to the sum of maps[0][r][i] * c[i][j] * maps[1][s][j]. */
static void apply(arb_ptr out, pool *scratch, const bimodel *a, const side_map maps[SIDES]) {
    const slong rows = a->degrees[SIDE_X] + 1, columns = a->degrees[SIDE_PARAMETER] + 1;
    arb_ptr partial = pool_arb(scratch, rows);
    for (slong s = 0; s < maps[SIDE_PARAMETER].rows; s++) {
        const slong first_j = maps[SIDE_PARAMETER].is_triangular ? s : 0;
        const slong used = FLINT_MIN(rows, a->order + 1 - first_j);
        for (slong i = 0; i < used; i++) {
            arb_dot(partial + i, NULL, 0, bimodel_at(a, i, first_j), 1,
                    maps[SIDE_PARAMETER].entries + s * columns + first_j, 1,
                    bimodel_last(a, i) + 1 - first_j, BIMODEL_PREC);
        }
        for (slong r = 0; r < (maps[SIDE_X].is_triangular ? used : maps[SIDE_X].rows); r++) {
            const slong first_i = maps[SIDE_X].is_triangular ? r : 0;
            arb_dot(out + r * maps[SIDE_PARAMETER].rows + s, NULL, 0, partial + first_i, 1,
                    maps[SIDE_X].entries + r * rows + first_i, 1, used - first_i, BIMODEL_PREC);
        }
    }
}

static void substitute(bimodel *out, const bimodel *a, frame from, frame to, bool in_chebyshev) {
    pool scratch;
    pool_init(&scratch);
    side_map maps[SIDES];
    for (int side = 0; side < SIDES; side++) {
        maps[side] =
            substitution(&scratch, a->degrees[side], from.axes[side], to.axes[side], in_chebyshev);
    }
    bimodel_open(out, a->degrees[SIDE_X], a->degrees[SIDE_PARAMETER]);
    apply(out->coefficients, &scratch, a, maps);
    mag_set(out->remainder, a->remainder);
    bimodel_close(out);
    pool_clear(&scratch);
}

void bimodel_reframe(bimodel *out, const bimodel *a, frame from, frame to) {
    substitute(out, a, from, to, false);
}

void bimodel_chebyshev(bimodel *out, const bimodel *a, frame from, frame to) {
    substitute(out, a, from, to, true);
}

static side_map powers_at(pool *scratch, slong degree, patch_axis axis, point_list at) {
    arb_ptr map = pool_arb(scratch, at.count * (degree + 1)), w = pool_arb(scratch, 1);
    for (slong r = 0; r < at.count; r++) {
        variable_at(w, axis, at.points[r]);
        _arb_vec_set_powers(map + r * (degree + 1), w, degree + 1, BIMODEL_PREC);
    }
    return (side_map){map, at.count, false};
}

bound bimodel_noise(const bimodel *a) {
    mag_t norm;
    mag_init(norm);
    bimodel_norm(norm, a, 0);
    const bound noise = bound_scale(bound_of_mag(norm), -BIMODEL_NOISE_BITS);
    mag_clear(norm);
    return noise;
}

void bimodel_sample(bound *out, slong stride, const bimodel *a, frame own,
                    const point_list at[SIDES]) {
    pool scratch;
    pool_init(&scratch);
    side_map maps[SIDES];
    for (int side = 0; side < SIDES; side++) {
        maps[side] = powers_at(&scratch, a->degrees[side], own.axes[side], at[side]);
    }
    const slong columns = at[SIDE_PARAMETER].count;
    arb_ptr values = pool_arb(&scratch, at[SIDE_X].count * columns);
    apply(values, &scratch, a, maps);
    const bound noise = bimodel_noise(a);
    for (slong k = 0; k < at[SIDE_X].count; k++) {
        for (slong l = 0; l < columns; l++) {
            const bound value = bound_of(arb_midref(values + k * columns + l), ARF_RND_NEAR);
            out[l * stride + k] = bound_less(bound_abs(value), noise) ? bound_si(0) : value;
        }
    }
    pool_clear(&scratch);
}
