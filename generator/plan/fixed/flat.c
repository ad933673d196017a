/* "Constants" in docs/proof/tails.md bounds the function there. */
#include "plan/fixed/flat.h"

#include "plan/fixed/piece.h"
#include "plan/settle.h"
#include "plan/tail/constant.h"

enum {
    REACH_BITS = 12, /* of the expansion, which are enough to find where it is flat */
    FORM_BITS = FIXED_BITS + 16,
    WEIGHT_BITS = 4 * FORM_BITS,
    DRIFT_BITS = 2, /* the function moves by at most 2^-this of a step */
    FAR_BITS = 3    /* a plain end is this many bits farther out than where it is flat */
};

/* Half of what the tolerance leaves once the constant is rounded. A tolerance that leaves nothing
 * is refused after the scan, which a flat end still shortens. */
static bound drift_of(const job *work) {
    const bound most = bound_2exp(format_step_exponent(work->wanted->output) - DRIFT_BITS);
    const bound budget = fixed_budget(work, bound_si(0));
    return bound_is_zero(budget) ? most : bound_min(most, bound_scale(budget, -1));
}

/* Results are flat where they all saturate, and where the function is near its limit. */
static bound reach_of_form(interval *values, pool *memory, const job *work, const tail_form *form,
                           interval t) {
    const format *output = work->wanted->output;
    if (work->wanted->saturates) {
        bound infinity = bound_si(0);
        const bound reach = constant_excess(&infinity, form, bound_2exp(output->max_exponent), t);
        if (!bound_is_zero(reach)) {
            *values = interval_clamp(interval_point(infinity), interval_of_format(output));
            return reach;
        }
    }
    arb_ptr range = pool_arb(memory, 1);
    const bound reach = constant_range(range, form, drift_of(work), t);
    *values = interval_of_ball(range);
    return reach;
}

/* The largest t, to a power of two, up to which the function stays in `values`; or 0. */
static bound flat_reach(interval *values, const job *work, tail_site where, interval t) {
    pool scratch;
    pool_init(&scratch);
    arf_ptr reach = pool_arf(&scratch, 1);
    enclosure_asymptotic_reach(reach, work->y, where.end, REACH_BITS);
    t.high = bound_min(bound_min(t.high, bound_si(1)), bound_of(reach, ARF_RND_DOWN));
    const bound least = where.centre != NULL ? t.low : bound_scale(t.low, FAR_BITS);
    tail_form form;
    bound found = bound_si(0);
    if (bound_less(least, t.high) &&
        form_open(&form, &scratch, work, where, t.high, FORM_BITS, WEIGHT_BITS) == EXPAND_DONE) {
        found = bound_shorten(reach_of_form(values, &scratch, work, &form, t), 1, ARF_RND_DOWN);
    }
    diag_forgive(work->log);
    pool_clear(&scratch);
    return bound_less(least, found) ? found : bound_si(0);
}

bool fixed_find_flat(scanned_range *out, const job *work, const domain_end *at, int end,
                     fixed_inputs inputs) {
    interval all = fixed_interval(work->type, inputs);
    const bound far = end == 0 ? bound_neg(all.low) : all.high;
    tail_site where = {.end = end};
    if (inputs.low >= inputs.high || at->singular ||
        (!at->irregular && bound_exponent(bound_max(far, bound_si(0))) <= FAR_BITS)) {
        return false;
    }
    if (at->irregular) {
        where.centre = settle_number(work->memory, work->wanted->K, at->position);
    } else {
        all = end == 0 ? (interval){all.low, bound_min(all.high, bound_si(-1))}
                       : (interval){bound_max(all.low, bound_si(1)), all.high};
    }
    const bound reach = flat_reach(&out->values, work, where, site_distances(where, all));
    if (bound_is_zero(reach)) {
        return false;
    }
    /* At least one input is left, so that the rest of the domain is not empty. */
    const slong first = bound_rank(work->type, site_input(where, work->type, reach));
    out->inputs = end == 0 ? (fixed_inputs){inputs.low, FLINT_MIN(first, inputs.high - 1)}
                           : (fixed_inputs){FLINT_MAX(first, inputs.low + 1), inputs.high};
    return out->inputs.low <= out->inputs.high;
}
