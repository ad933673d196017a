/* Random layouts against the host's own floats: the pieces tile the inputs, and each is exactly the
 * set of inputs whose index, as plan.h defines it, is its row. */
#include <math.h>

#include "plan/table/layout.h"
#include "support/check.h"

static float as_float(arf_srcptr x) {
    return (float)arf_get_d(x, ARF_RND_NEAR);
}

static slong host_row(const layout *cut, float x) {
    slong row = cut->index.offset;
    for (slong i = 0; i < cut->index.term_count; i++) {
        const index_term *term = &cut->index.terms[i];
        float d = (float)term->direction * (x - as_float(AS_ARF(term->origin)));
        d = fminf(fmaxf(d, as_float(AS_ARF(term->clamp.low))), as_float(AS_ARF(term->clamp.high)));
        uint32_t bits = 0;
        memcpy(&bits, &d, sizeof bits);
        const bound scale = bound_2exp(term->shift);
        row +=
            term->direction * (term->kind == INDEX_GRADED ? (slong)(bits >> (23 - term->shift))
                                                          : (slong)(d * as_float(AS_ARF(scale))));
    }
    return FLINT_MIN(row, cut->index.row_count - 1);
}

static void check_tiling(const layout *cut, const grid *wanted) {
    slong previous = -1;
    for (bound x = cut->index.inputs.low; !bound_less(cut->index.inputs.high, x);) {
        const interval inputs = layout_piece(cut, x);
        const slong row = layout_row(cut, x);
        CHECK(bound_equal(inputs.low, x) && row > previous);
        CHECK(host_row(cut, as_float(AS_ARF(inputs.low))) == row);
        CHECK(host_row(cut, as_float(AS_ARF(inputs.high))) == row);
        CHECK(bound_exponent(up_sub(inputs.high, inputs.low)) <= wanted->width + 1);
        /* No row is spent on one or two floats. */
        CHECK(bound_less(bound_advance(cut->index.type, inputs.low, 1), inputs.high));
        previous = row;
        x = bound_advance(cut->index.type, inputs.high, 1);
    }
    CHECK(layout_row(cut, cut->index.inputs.low) == 0 && previous == cut->index.row_count - 1);
}

/* Every piece is the inputs that the host rounds to one multiple of the width. */
static void check_grid(pool *memory, interval inputs, slong width) {
    layout cut;
    if (!layout_on_grid(&cut, memory, format_of(TYPE_FLOAT), inputs, width)) {
        CHECK(bound_exponent(up_sub(inputs.high, inputs.low)) <= width + 1);
        return;
    }
    slong count = 0;
    const interval *pieces = layout_pieces(&count, memory, &cut);
    CHECK(count == cut.index.row_count && bound_equal(pieces[count - 1].high, inputs.high));
    bound next = inputs.low;
    for (slong i = 0; i < count; i++) {
        const float point = as_float(AS_ARF(layout_grid_point(&cut, next)));
        CHECK(bound_equal(pieces[i].low, next) && layout_row(&cut, next) == i);
        for (int side = 0; side < 2; side++) {
            const float x = as_float(AS_ARF(side == 0 ? pieces[i].low : pieces[i].high));
            CHECK(ldexpf(nearbyintf(ldexpf(x, (int)-width)), (int)width) == point);
        }
        next = bound_advance(cut.index.type, pieces[i].high, 1);
    }
}

int main(void) {
    pool memory;
    pool_init(&memory);
    uint64_t seed = 3;
    slong graded = 0;
    for (int trial = 0; trial < 1000; trial++) {
        const float low = (float)(check_random(&seed, 60) - 30) / 7;
        const float high = low + (float)(1 + check_random(&seed, 60)) / 4;
        const bound foci[] = {bound_of_double(low - 1 / (float)(1 + check_random(&seed, 5000))),
                              bound_of_double(high + 1 / (float)(1 + check_random(&seed, 5000)))};
        const grid wanted = {{bound_of_double(low), bound_of_double(high)},
                             check_random(&seed, 4) - 2,
                             {trial % 2 != 0 ? &foci[0] : NULL, trial % 4 > 1 ? &foci[1] : NULL},
                             check_random(&seed, 3)};
        check_grid(&memory, wanted.inputs, wanted.width);
        layout cut;
        if (layout_new(&cut, &memory, format_of(TYPE_FLOAT), &wanted)) {
            check_tiling(&cut, &wanted);
            graded += cut.index.term_count == MOST_TERMS;
        }
    }
    CHECK(graded > 10);
    pool_clear(&memory);
    return check_summary();
}
