/* The tails are planned first, since they decide how far the core reaches. */
#include "plan/piecewise.h"

#include "plan/table/core.h"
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
    result = core_plan(&core, work, &domain);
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
