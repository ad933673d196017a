/* Cuts each block's series, bounds them, and searches for the radius at which that is enough. */
#include "enclose/levinson.h"

#include "enclose/remainder.h"

enum {
    GRID = 64, /* radii in each doubling */
    GRID_LIMIT = GRID * 1100,
    SLACK_BITS = 2, /* that the bound is expected to lose against the next term */
    CUT_TRIES = 3,
    REACH_TRIES = 24
};

static bool has_endless_column(const irregular_point *at, const irregular_block *block) {
    bool found = false;
    for (slong i = at->first_column; i < at->count; i++) {
        found = found || (at->series[i].block == block && !at->series[i].exact.ends);
    }
    return found;
}

/* By how many bits the error and the terms from `known` on are below the first term. */
static slong remainder_bits(const factored_series *f, const mag_t first) {
    mag_t sum, size;
    mag_init(sum);
    mag_init(size);
    for (slong n = f->balls.length - 1; n >= f->known; n--) {
        mag_mul(sum, sum, f->balls.radius);
        for (slong k = 0; k < f->balls.logs; k++) {
            acb_get_mag(size, f->balls.c[k] + n);
            mag_add(sum, sum, size);
        }
    }
    ball_power(size, f->balls.radius, f->known);
    mag_mul(sum, sum, size);
    mag_add(sum, sum, f->balls.tail);
    const slong bits = ball_bits_below(sum, first);
    mag_clear(size);
    mag_clear(sum);
    return bits;
}

/* Encloses the block's series at one cut, each into its row of `found`. Returns their bits, or -1.
 */
static slong enclose_block(factored_series **found, pool *memory, const remainder_setting *setting,
                           const irregular_block *block, slong cut) {
    irregular_point *at = setting->at;
    slong bits = BALL_EXACT_BITS;
    for (slong i = at->first_column; i < at->count; i++) {
        irregular_series *f = &at->series[i];
        if (f->block == block) {
            found[i] = POOL_NEW(memory, factored_series, setting->depth + 1);
            if (!remainder_enclose(found[i], memory, setting, f, cut - f->whole)) {
                return -1;
            }
            bits = FLINT_MIN(bits, remainder_bits(found[i], f->sizes));
        }
    }
    return bits;
}

/* Cuts later while the bound falls short and the terms still fall. */
static slong settle_block(factored_series **found, pool *memory, const remainder_setting *setting,
                          const irregular_block *block, slong derivative) {
    irregular_point *at = setting->at;
    if (!has_endless_column(at, block)) {
        return enclose_block(found, memory, setting, block, 0);
    }
    const cut_range range = irregular_cuts(at, block, setting->radius);
    const slong lost = derivative * FLINT_MAX(at->degree - block->degree, 0);
    slong aim = setting->bits + SLACK_BITS;
    for (slong round = 1;; round++) {
        slong gain = 0;
        const slong cut = irregular_choose_cut(&gain, at, range, setting->radius, aim);
        const slong later = FLINT_MIN(cut + (lost + block->stride - 1) / block->stride, range.most);
        const slong bits = gain < 0 ? -1 : enclose_block(found, memory, setting, block, later);
        if (bits < 0 || bits >= setting->bits || gain < aim || round == CUT_TRIES) {
            return bits;
        }
        aim = FLINT_MIN(gain, 2 * aim) + (setting->bits - bits) + SLACK_BITS * round;
    }
}

static void arrange_columns(ray_basis *out, pool *memory, const irregular_point *at,
                            factored_series *const *found, slong depth) {
    const slong order = at->eq->order;
    out->count = order - at->first_column;
    out->sums = POOL_NEW(memory, factored_sum, (depth + 1) * (out->count + 1));
    for (slong d = 0; d <= depth; d++) {
        for (slong i = at->first_column; i < at->count; i++) {
            factored_sum *sum = &out->sums[d * (out->count + 1) + (i < order ? i : out->count)];
            *POOL_APPEND(memory, sum->members, sum->count) = found[i][d];
        }
    }
}

slong levinson_basis(ray_basis *out, pool *memory, irregular_point *at, const ray *along,
                     const basis_request *wanted) {
    mag_ptr radius = pool_mag(memory, 2);
    mag_root(radius, wanted->radius, (ulong)at->root);
    mag_set(radius + 1, wanted->radius);
    gauge_transformation transformation = {0};
    const remainder_setting setting = {at,     &transformation, along,
                                       radius, wanted->depth,   wanted->bits};
    factored_series **found = POOL_NEW(memory, factored_series *, at->count);
    slong bits = at->ends || gauge_transformation_bound(&transformation, memory, at, radius)
                     ? BALL_EXACT_BITS
                     : -1;
    for (slong b = 0; b < at->block_count && bits >= 0; b++) {
        const slong own = settle_block(found, memory, &setting, &at->blocks[b], wanted->derivative);
        bits = FLINT_MIN(bits, own);
    }
    if (bits < 0 || !field_ok(at->eq->K)) {
        return -1;
    }
    arrange_columns(out, memory, at, found, wanted->depth);
    out->radius = radius + 1;
    return bits;
}

static void grid_radius(mag_t out, slong index) {
    const slong shifted = index + GRID_LIMIT;
    mag_set_ui_2exp_si(out, (ulong)(GRID + shifted % GRID), shifted / GRID - GRID_LIMIT / GRID - 6);
}

static bool terms_suffice(irregular_point *at, slong index, slong bits) {
    mag_t radius;
    mag_init(radius);
    grid_radius(radius, index);
    mag_root(radius, radius, (ulong)at->root);
    slong gain = bits;
    for (slong b = 0; b < at->block_count && gain >= bits; b++) {
        const irregular_block *block = &at->blocks[b];
        if (has_endless_column(at, block)) {
            irregular_choose_cut(&gain, at, irregular_cuts(at, block, radius), radius, bits);
            gain = gain >= bits && irregular_right_side_reaches(at, block, radius) ? gain : -1;
        }
    }
    mag_clear(radius);
    return gain >= bits;
}

/* The last index up to `most` at which the terms get small enough; below the grid if there is none.
 */
static slong estimate_reach(irregular_point *at, slong most, slong bits) {
    slong good = -GRID_LIMIT - 1;
    slong bad = most + 1;
    while (bad - good > 1 && field_ok(at->eq->K)) {
        const slong middle = good + (bad - good) / 2;
        *(terms_suffice(at, middle, bits) ? &good : &bad) = middle;
    }
    return good;
}

void levinson_reach(mag_t out, irregular_point *at, const ray *along, slong bits) {
    slong most = GRID_LIMIT;
    slong aim = bits + SLACK_BITS;
    for (slong round = 0, retreat = GRID / 8; round < REACH_TRIES; round++) {
        const slong index = estimate_reach(at, most, aim);
        if (index < -GRID_LIMIT) {
            break;
        }
        pool scratch;
        pool_init(&scratch);
        ray_basis basis;
        grid_radius(out, index);
        const slong reached =
            levinson_basis(&basis, &scratch, at, along, &(basis_request){out, bits, 0, 0});
        pool_clear(&scratch);
        if (reached >= bits) {
            return;
        }
        if (reached > bits / 2) {
            aim += bits - reached;
            most = index - 1 - round * round;
        } else {
            most = index - retreat;
            retreat += retreat / 2;
        }
    }
    mag_zero(out);
}

bool levinson_may_drift(const irregular_point *at, slong i, slong j) {
    const slong last = j < at->eq->order ? j + 1 : at->count;
    bool may = false;
    for (const irregular_series *f = at->series + j; f < at->series + last; f++) {
        may = may || (!f->exact.ends && f->block->gaps[at->series[i].block - at->blocks].sign > 0);
    }
    return may;
}
