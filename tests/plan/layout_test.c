/* Random layouts against the host's own floats: the pieces tile the inputs, and each is exactly the
 * set of inputs whose index, as plan.h defines it, is its row. */
#include "plan/layout.h"
#include "support/check.h"

static float as_float(arf_srcptr x) {
    return (float)arf_get_d(x, ARF_RND_NEAR);
}

static bound as_bound(float x) {
    arf_struct result = bound_arf(bound_si(0));
    arf_set_d(&result, x);
    return bound_of(&result, ARF_RND_NEAR);
}

static slong host_row(const layout *cut, float x) {
    slong row = cut->offset;
    for (slong i = 0; i < cut->term_count; i++) {
        const index_term *term = &cut->terms[i];
        float d = (float)term->direction * (x - as_float(term->origin));
        d = term->least != NULL && d < as_float(term->least) ? as_float(term->least) : d;
        d = term->most != NULL && d > as_float(term->most) ? as_float(term->most) : d;
        uint32_t bits = 0;
        memcpy(&bits, &d, sizeof bits);
        const bound scale = bound_2exp(term->shift);
        row +=
            term->direction * (term->kind == INDEX_GRADED ? (slong)(bits >> (23 - term->shift))
                                                          : (slong)(d * as_float(AS_ARF(scale))));
    }
    return row;
}

static void check_tiling(const layout *cut, const grid *wanted) {
    slong previous = -1;
    for (bound x = cut->inputs.low; !bound_less(cut->inputs.high, x);) {
        const interval inputs = layout_piece(cut, x);
        const slong row = layout_row(cut, x);
        CHECK(bound_equal(inputs.low, x) && row > previous);
        CHECK(host_row(cut, as_float(AS_ARF(inputs.low))) == row);
        CHECK(host_row(cut, as_float(AS_ARF(inputs.high))) == row);
        CHECK(bound_exponent(up_sub(inputs.high, inputs.low)) <= wanted->width + 1);
        previous = row;
        x = bound_advance(cut->type, inputs.high, 1);
    }
    CHECK(layout_row(cut, cut->inputs.low) == 0 && previous == cut->row_count - 1);
}

int main(void) {
    pool memory;
    pool_init(&memory);
    uint64_t seed = 3;
    slong graded = 0;
    for (int trial = 0; trial < 200; trial++) {
        const float low = (float)(check_random(&seed, 60) - 30) / 7;
        const float high = low + (float)(1 + check_random(&seed, 60)) / 4;
        const bound foci[] = {as_bound(low - 1 / (float)(1 + check_random(&seed, 5000))),
                              as_bound(high + 1 / (float)(1 + check_random(&seed, 5000)))};
        const grid wanted = {{as_bound(low), as_bound(high)},
                             check_random(&seed, 4) - 2,
                             {trial % 2 != 0 ? &foci[0] : NULL, trial % 4 > 1 ? &foci[1] : NULL},
                             check_random(&seed, 3)};
        layout cut;
        if (layout_new(&cut, &memory, format_of(TYPE_FLOAT), &wanted)) {
            check_tiling(&cut, &wanted);
            graded += cut.term_count == MOST_TERMS;
        }
    }
    CHECK(graded > 10);
    pool_clear(&memory);
    return check_summary();
}
