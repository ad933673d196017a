/* Reads the request's tolerance as bounds. */
#include "plan/family/allowed.h"

#include "program/share.h"

bound tolerance_allowed(const request *wanted, bound size) {
    const allowance allowed = allowance_of(wanted->tolerance);
    return allowance_near(&allowed, wanted->type, size);
}

bound tolerance_tightest(const request *wanted) {
    const allowance allowed = allowance_of(wanted->tolerance);
    const bound parts[] = {bound_scale(allowed.ulp, -wanted->type->precision), allowed.rel,
                           allowed.abs};
    bound least = bound_2exp(-4);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        least = bound_is_zero(parts[i]) ? least : bound_min(least, parts[i]);
    }
    return least;
}

static const char *decimal_of(pool *memory, const fmpq *part) {
    enum { DIGITS = 6 };
    return part != NULL ? format_digits(memory, part, DIGITS, ARF_RND_CEIL) : NULL;
}

proved_bound tolerance_stated(pool *memory, const request *wanted) {
    const tolerance asked = wanted->tolerance;
    return (proved_bound){.ulp = decimal_of(memory, asked.ulp),
                          .rel = decimal_of(memory, asked.rel),
                          .abs = decimal_of(memory, asked.abs)};
}

/* Short, so that it reads well in the code. */
static bound lowered(const format *type, bound a) {
    enum { BITS = 21 };
    a = bound_min(a, bound_2exp(-type->min_exponent));
    return bound_round(type, bound_shorten(a, BITS, ARF_RND_FLOOR), ARF_RND_FLOOR);
}

tolerance_test tolerance_test_of(const request *wanted) {
    const format *type = wanted->type;
    const allowance allowed = allowance_of(wanted->tolerance);
    const bound ulps = bound_min(allowed.ulp, bound_2exp(type->precision - 1));
    const bound rel = bound_max(allowed.rel, bound_scale(ulps, -type->precision));
    const bound one = bound_si(1);
    const bound room = up_mul(up_add(one, rel), up_add(one, bound_2exp(2 - type->precision)));
    return (tolerance_test){lowered(type, down_div(allowed.abs, room)),
                            lowered(type, down_div(rel, room)), lowered(type, ulps)};
}

static bound upper_or_zero(const fmpq *part) {
    return part != NULL ? bound_of_fmpq(part, ARF_RND_CEIL) : bound_si(0);
}

tolerance_test tolerance_around_result(const request *wanted) {
    const format *type = wanted->type;
    const bound ulps = upper_or_zero(wanted->tolerance.ulp);
    const bound rel =
        up_add(upper_or_zero(wanted->tolerance.rel), bound_scale(ulps, 1 - type->precision));
    const bound absolute =
        up_add(upper_or_zero(wanted->tolerance.abs), bound_scale(ulps, format_step_exponent(type)));
    const bound room = down_sub(bound_si(1), rel);
    const bound relative = bound_round(type, up_div(rel, room), ARF_RND_CEIL);
    return (tolerance_test){.absolute = bound_round(type, up_div(absolute, room), ARF_RND_CEIL),
                            .relative = relative};
}
