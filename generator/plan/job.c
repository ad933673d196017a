/* Collects an evaluator's regions and special inputs. */
#include "plan/job.h"

#include "plan/settle.h"

draft draft_new(void) {
    return (draft){.share = bound_si(0), .worst = bound_si(0)};
}

void draft_add_region(draft *self, const job *work, region added, bound share) {
    region *slot = POOL_APPEND(work->memory, self->regions, self->result.region_count);
    for (; slot > self->regions && arf_cmp(slot[-1].low, added.low) > 0; slot--) {
        *slot = slot[-1];
    }
    *slot = added;
    self->result.regions = self->regions;
    self->share = bound_max(self->share, share);
    self->pieces += added.table != NULL ? added.table->row_count : 1;
}

void draft_add_special(draft *self, const job *work, bound x, bound value) {
    *POOL_APPEND(work->memory, self->specials, self->result.special_count) =
        (special_input){bound_keep(work->memory, x), bound_keep(work->memory, value)};
    self->result.specials = self->specials;
}

bool job_is_float(const job *work, const number *a) {
    arb_srcptr x = settle_number(work->memory, work->wanted->K, a);
    bound nearest = bound_si(0);
    format_round(&nearest, work->type, arb_midref(x), ARF_RND_NEAR);
    return arb_is_exact(x) && arf_equal(&nearest, arb_midref(x));
}
