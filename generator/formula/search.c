/* Gallops through the exponents, bisects them, and then finds the other bits. */
#include "formula/search.h"

static radius_verdict try_radius(mag_t best, const radius_search *wanted, ulong digits,
                                 slong exponent) {
    mag_t radius;
    mag_init(radius);
    mag_set_ui_2exp_si(radius, digits, exponent);
    const radius_verdict verdict = wanted->test(wanted->context, radius);
    if (verdict == RADIUS_HOLDS) {
        mag_set(best, radius);
    }
    mag_clear(radius);
    return verdict;
}

void search_radius(mag_t out, radius_search wanted) {
    slong passes = wanted.least - 1;
    slong fails = wanted.most + 1;
    slong next = FLINT_MAX(FLINT_MIN(wanted.first, wanted.most), wanted.least);
    mag_zero(out);
    for (slong stride = 1; passes + 1 < fails; stride = FLINT_MIN(2 * stride, fails - passes)) {
        const radius_verdict verdict = try_radius(out, &wanted, 1, next);
        if (verdict == RADIUS_HOPELESS && mag_is_zero(out)) {
            return;
        }
        *(verdict == RADIUS_HOLDS ? &passes : &fails) = next;
        if (passes < wanted.least) {
            next = FLINT_MAX(fails - stride, wanted.least);
        } else if (fails > wanted.most) {
            next = FLINT_MIN(passes + stride, wanted.most);
        } else {
            next = passes + (fails - passes) / 2;
        }
    }
    ulong digits = 1;
    for (slong bit = 1; bit <= wanted.bits && passes >= wanted.least && fails <= wanted.most;
         bit++) {
        digits =
            2 * digits + (try_radius(out, &wanted, 2 * digits + 1, passes - bit) == RADIUS_HOLDS);
    }
}
