/* Decimal bounds, always rounded up. */
#include "plan/report.h"

#include <string.h>

#include "base/text.h"

enum { DIGITS = 2, MOST_DIGITS = 40, ASKED_DIGITS = 6, ROOM_BITS = 4 };

static const fmpq *scaled(pool *memory, const fmpq *asked, bound share) {
    fmpq *result = pool_fmpq(memory, 1);
    arf_get_fmpq(result, AS_ARF(share));
    fmpq_mul(result, result, asked);
    return result;
}

static const char *within(pool *memory, const fmpq *asked, bound share) {
    if (asked == NULL) {
        return NULL;
    }
    const fmpq *proved = scaled(memory, asked, share);
    for (slong digits = DIGITS;; digits++) {
        const char *result = format_digits(memory, proved, digits, ARF_RND_UP);
        if (strcmp(result, format_digits(memory, asked, digits, ARF_RND_UP)) != 0 ||
            strcmp(result, format_digits(memory, asked, digits, ARF_RND_DOWN)) == 0 ||
            digits == MOST_DIGITS) {
            return result;
        }
    }
}

proved_bound report_bound(pool *memory, tolerance asked, bound share) {
    return (proved_bound){.ulp = within(memory, asked.ulp, share),
                          .rel = within(memory, asked.rel, share),
                          .abs = within(memory, asked.abs, share)};
}

static bound floor_share(void) {
    return bound_scale(bound_si(253), -8);
}

bound floor_to_prove(const fmpq *floor) {
    return down_mul(bound_of_fmpq(floor, ARF_RND_FLOOR), floor_share());
}

void report_floor(proved_bound *out, pool *memory, const region *parts, slong count) {
    const fmpq *most = NULL;
    bound from = bound_infinity();
    for (slong i = 0; i < count; i++) {
        const region *part = &parts[i];
        if (part->floor != NULL) {
            most = most == NULL || fmpq_cmp(part->floor, most) > 0 ? part->floor : most;
            from = bound_min(from, interval_least(interval_between(
                                       (const arf_srcptr[]){part->low, part->high})));
        }
    }
    if (most != NULL) {
        fmpq *exact = pool_fmpq(memory, 1);
        arf_get_fmpq(exact, AS_ARF(from));
        out->floor = within(memory, most, floor_share());
        out->floor_from = format_digits(memory, exact, ASKED_DIGITS, ARF_RND_DOWN);
    }
}

static const char *as_in_spec(pool *memory, tolerance unit, bound share, slong digits) {
    const char *const keys[] = {"ulp", "rel", "abs"};
    const fmpq *const values[] = {unit.ulp, unit.rel, unit.abs};
    text out = text_new(memory);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        if (values[i] != NULL) {
            text_format(
                &out, "%s %s = %s", out.length == 0 ? "{" : ",", keys[i],
                format_digits(memory, scaled(memory, values[i], share), digits, ARF_RND_UP));
        }
    }
    text_add(&out, " }");
    return out.data;
}

const char *report_tolerance(pool *memory, tolerance asked) {
    return as_in_spec(memory, asked, bound_si(1), ASKED_DIGITS);
}

const char *report_reachable(pool *memory, tolerance unit, bound share) {
    return as_in_spec(memory, unit, up_add(share, bound_scale(share, -ROOM_BITS)), DIGITS);
}

status report_miss(const job *work, bound worst, const char *means, const char *reason) {
    pool *memory = work->memory;
    const char *which =
        work->derivative > 0 ? pool_format(memory, " for derivative %ld", work->derivative) : "";
    return job_refuse(work, work->wanted->tolerance_place,
                      "the tolerance %s is out of reach of %s in %s%s, near x = %s%s",
                      report_tolerance(memory, work->wanted->tolerance), means,
                      work->wanted->output->name, which,
                      format_decimal(memory, work->type, AS_ARF(worst)), reason);
}
