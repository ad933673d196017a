/* Chooses where to cut formal series off. A bad choice only makes the bound wide, or fail. */
#include "enclose/irregular.h"

#include "base/flint_poly.h"

enum { WINDOW_TERMS = 8, CUT_GUARD_BITS = 64 };

/* A right-hand side that is nearly even or odd makes every other term tiny. */
slong irregular_window(const irregular_block *block) {
    const local_operator *op = &block->basis->op;
    slong least = 1;
    for (slong i = 0; i < op->right_count; i++) {
        least = op->right[i].factor.is_polynomial ? least : 2;
    }
    return FLINT_MAX(FLINT_MIN(op->reach, WINDOW_TERMS), least);
}

/* The least of theta Re(Q' - Q) is taken to be at the radius. */
static slong gap_at(const level_gap *gap, const mag_t radius) {
    arb_t inverse, value;
    arb_init(inverse);
    arb_init(value);
    arf_set_mag(arb_midref(inverse), radius);
    arb_inv(inverse, inverse, 128);
    _arb_poly_evaluate(value, gap->c, gap->degree + 1, inverse, 128);
    const slong whole = ball_whole_part(value);
    arb_clear(value);
    arb_clear(inverse);
    return whole;
}

static slong divide_down(slong a, slong b) {
    return a / b - (a % b < 0 ? 1 : 0);
}

/* The error must fall faster than each level solution, and more slowly than each recessive one. */
cut_range irregular_cuts(const irregular_point *at, const irregular_block *block,
                         const mag_t radius) {
    cut_range range = {block, at->first_column, at->count, WORD_MIN / 2, WORD_MAX / 2};
    for (slong i = 0; i < at->count; i++) {
        const irregular_series *f = &at->series[i];
        const level_gap *gap = &block->gaps[f->block - at->blocks];
        if (f->block == block && i >= at->first_column) {
            range.least = FLINT_MAX(range.least, f->whole + f->exact.start.length);
        }
        if (i < at->eq->order && gap->sign == 0) {
            const slong above = divide_down((f->whole + 1) * f->block->stride, block->stride) + 2;
            range.least = FLINT_MAX(range.least, above);
        } else if (i < at->eq->order && gap->sign > 0) {
            const slong room = gap_at(gap, radius) + f->whole * f->block->stride - 1;
            range.most = FLINT_MIN(range.most, divide_down(room, block->stride) - 1);
        }
    }
    return range;
}

/* Raises worst[cut - least] to the size of the terms that follow the cut, over the first term.
 * Those of a right-hand side may have any gaps, so zeros take the size of what follows them. */
static void weigh_cuts(mag_ptr worst, pool *scratch, const irregular_series *f, cut_range range,
                       const mag_t radius) {
    const slong length = range.most - f->whole + WINDOW_TERMS;
    const slong window = irregular_window(f->block);
    mag_ptr terms = pool_mag(scratch, length + 4);
    mag_ptr step = terms + length;
    mag_ptr power = step + 1;
    mag_ptr ahead = step + 2;
    mag_ptr sum = step + 3;
    mag_pow_ui(step, radius, (ulong)f->block->stride);
    mag_inv(power, f->sizes);
    for (slong n = 0; n < length; n++) {
        mag_mul(terms + n, f->sizes + n, power);
        mag_mul(power, power, step);
    }
    for (slong cut = range.most + WINDOW_TERMS - window; cut >= range.least; cut--) {
        mag_zero(sum);
        for (slong i = 0; i < window; i++) {
            mag_add(sum, sum, terms + cut - f->whole + i);
        }
        if (!mag_is_zero(sum)) {
            mag_swap(ahead, sum);
        }
        if (cut <= range.most) {
            mag_max(worst + cut - range.least, worst + cut - range.least, ahead);
        }
    }
}

slong irregular_choose_cut(slong *gain, irregular_point *at, cut_range range, const mag_t radius,
                           slong bits) {
    /* A series whose terms grow as (n/rank)! is least after rank*log(2) terms for each bit. */
    const slong rank = FLINT_MAX(FLINT_MAX(at->degree, range.block->degree), range.block->stride);
    range.most =
        FLINT_MIN(range.most, range.least + rank * (bits * 3 / 4 + 24) / range.block->stride);
    *gain = -1;
    if (range.most < range.least || range.most - range.least > ENCLOSE_TERM_LIMIT) {
        return range.least;
    }
    pool scratch;
    pool_init(&scratch);
    mag_ptr worst = pool_mag(&scratch, range.most - range.least + 2);
    mag_ptr one = worst + range.most - range.least + 1;
    bool fine = true;
    for (irregular_series *f = at->series + range.first; fine && f < at->series + range.last; f++) {
        if (f->block == range.block && !f->exact.ends) {
            fine = irregular_extend(at, f, range.most - f->whole + WINDOW_TERMS,
                                    bits + CUT_GUARD_BITS);
            if (fine) {
                weigh_cuts(worst, &scratch, f, range, radius);
            }
        }
    }
    slong best = range.least;
    mag_one(one);
    for (slong cut = range.least; fine && cut <= range.most && *gain < bits; cut++) {
        const slong found = ball_bits_below(worst + cut - range.least, one);
        best = found > *gain ? cut : best;
        *gain = FLINT_MAX(*gain, found);
    }
    pool_clear(&scratch);
    return best;
}
