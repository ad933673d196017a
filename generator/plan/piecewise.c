/* The tails are planned first, since they decide how far the core reaches. */
#include "plan/piecewise.h"

#include "formula/formula.h"
#include "plan/settle.h"
#include "plan/table/core.h"
#include "plan/table/piece.h"
#include "plan/tail/tail.h"

/* Between two tails, one side of 0 may need far narrower pieces than the other. A table for each
 * then takes fewer bytes. */
static void try_sides_apart(draft *whole, const job *work, const span_of_domain *domain) {
    draft apart = draft_new();
    attempt result = ATTEMPT_DONE;
    for (int side = 0; side < 2 && result == ATTEMPT_DONE; side++) {
        span_of_domain half = *domain;
        const bound border = bound_advance(work->type, bound_si(0), side - 1);
        *(side == 0 ? &half.inputs.high : &half.inputs.low) = border;
        half.ends[1 - side] = (domain_end){.position = number_arf(work->wanted->K, AS_ARF(border))};
        result = core_plan(&apart, work, &half);
    }
    diag_forgive(work->log);
    if (result == ATTEMPT_DONE && apart.cost < whole->cost) {
        *whole = apart;
    }
}

/* An input about halfway between two numbers. */
static bound input_between(const job *work, const number *a, const number *b) {
    field *K = work->wanted->K;
    arb_srcptr middle = settle_number(work->memory, K, number_div_si(K, number_add(K, a, b), 2));
    return bound_nearest(work->type, arb_midref(middle));
}

/* A piece follows a zero up to the order MOST_KEPT, and a series about the point any other. So a
 * formula with zeros of higher order is planned in stretches, with one of them as each one's point.
 */
static attempt plan_core(draft *out, const job *work, const span_of_domain *domain) {
    field *K = work->wanted->K;
    const number *const range[2] = {number_arf(K, AS_ARF(domain->inputs.low)),
                                    number_arf(K, AS_ARF(domain->inputs.high))};
    const number *const *zeros = NULL;
    const slong count =
        work->wanted->solution == NULL
            ? formula_zeros(&zeros, work->y, MOST_KEPT + 1 + work->derivative, range)
            : 0;
    attempt result = count == 0 ? core_plan(out, work, domain) : ATTEMPT_DONE;
    span_of_domain rest = *domain;
    for (slong i = 0; i < count && result == ATTEMPT_DONE; i++) {
        span_of_domain own = rest;
        job about = *work;
        about.y = formula_about(work->y, zeros[i]);
        const bound last =
            i + 1 < count ? input_between(work, zeros[i], zeros[i + 1]) : own.inputs.high;
        if (bound_less(last, own.inputs.low)) {
            continue;
        }
        own.inputs.high = last;
        rest.inputs.low = bound_advance(work->type, last, 1);
        if (bound_less(last, rest.inputs.high)) {
            own.ends[1] = (domain_end){.position = number_arf(K, AS_ARF(last))};
            rest.ends[0] = (domain_end){.position = number_arf(K, AS_ARF(rest.inputs.low))};
        }
        result = core_plan(out, &about, &own);
    }
    return result;
}

static attempt plan_all(draft *out, floor_use *floors, const job *work, span_of_domain domain) {
    *out = draft_new();
    out->result.symmetry = job_symmetry(work, &domain);
    attempt result = ATTEMPT_DONE;
    for (int side = 0; side < 2 && result == ATTEMPT_DONE; side++) {
        result = tail_plan(out, &domain, floors, work, side);
    }
    if (result != ATTEMPT_DONE || bound_less(domain.inputs.high, domain.inputs.low)) {
        return result;
    }
    draft core = draft_new();
    result = plan_core(&core, work, &domain);
    if (result == ATTEMPT_DONE && domain.has_tail && work->wanted->optimize == OPTIMIZE_SIZE &&
        bound_sign(domain.inputs.low) < 0 && bound_sign(domain.inputs.high) > 0) {
        try_sides_apart(&core, work, &domain);
    }
    draft_add_all(out, work, &core);
    out->worst = core.worst;
    return result;
}

attempt piecewise_plan(draft *out, const job *work, const span_of_domain *domain) {
    floor_use floors = FLOOR_UNWANTED;
    const attempt result = plan_all(out, &floors, work, *domain);
    if (result == ATTEMPT_DONE || floors != FLOOR_DECLINED) {
        return result;
    }
    /* The tables could not hold every zero. */
    diag_forgive(work->log);
    *work->spent = 0;
    enclosure_renew_budget(work->y);
    floors = FLOOR_WANTED;
    return plan_all(out, &floors, work, *domain);
}
