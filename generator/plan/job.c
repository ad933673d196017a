/* Collects an evaluator's regions and special inputs. */
#include "plan/job.h"

#include "formula/formula.h"
#include "plan/report.h"
#include "plan/settle.h"
#include "program/build.h"

enum { PLAN_WORK_LIMIT = 1 << 27 };
enum { VALUE_SPARE_BITS = 32 }; /* beyond the last place of the output */

job job_component(const job *work, slong component) {
    job real = *work;
    real.is_complex = false;
    real.y = component == 0 ? work->y : enclosure_imaginary_part(work->y);
    return real;
}

allowance job_allowance(const job *work, tolerance asked) {
    return work->is_complex ? allowance_of_component(asked) : allowance_of(asked);
}

draft draft_new(void) {
    return (draft){.share = bound_si(0), .worst = bound_si(0)};
}

static void insert_region(draft *self, const job *work, region added) {
    region *slot = POOL_APPEND(work->memory, self->regions, self->result.region_count);
    for (; slot > self->regions && arf_cmp(slot[-1].low, added.low) > 0; slot--) {
        *slot = slot[-1];
    }
    *slot = added;
    self->result.regions = self->regions;
    self->pieces += added.table != NULL ? added.table->row_count : 1;
}

void draft_add_region(draft *self, const job *work, region added, bound share) {
    added.proved = report_bound(work->memory, work->wanted->tolerance, share);
    report_floor(&added.proved, work->memory, &added, 1);
    insert_region(self, work, added);
    self->share = bound_max(self->share, share);
}

static void insert_special(draft *self, const job *work, special_input added) {
    special_input *slot = POOL_APPEND(work->memory, self->specials, self->result.special_count);
    for (; slot > self->specials && arf_cmp(slot[-1].x, added.x) > 0; slot--) {
        *slot = slot[-1];
    }
    *slot = added;
    self->result.specials = self->specials;
}

void draft_add_all(draft *self, const job *work, const draft *other) {
    for (slong i = 0; i < other->result.special_count; i++) {
        insert_special(self, work, other->specials[i]);
    }
    for (slong i = 0; i < other->result.region_count; i++) {
        insert_region(self, work, other->regions[i]);
    }
    self->share = bound_max(self->share, other->share);
    draft_add_cost(self, work, other->cost);
}

void draft_add_cost(draft *self, const job *work, slong cost) {
    const bool counts_all = work->wanted->optimize == OPTIMIZE_SIZE;
    self->cost = counts_all ? self->cost + cost : FLINT_MAX(self->cost, cost);
}

void draft_add_special(draft *self, const job *work, bound x, const bound *value) {
    pool *memory = work->memory;
    const special_input added = {bound_keep(memory, x), bound_keep(memory, value[0]),
                                 work->is_complex ? bound_keep(memory, value[1]) : NULL};
    insert_special(self, work, added);
}

bool job_is_float(const job *work, const number *a) {
    arb_srcptr x = settle_number(work->memory, work->wanted->K, a);
    const bound nearest = bound_nearest(work->type, arb_midref(x));
    return arb_is_exact(x) && arf_equal(AS_ARF(nearest), arb_midref(x));
}

status job_reach(bound *out, const job *work, site where) {
    arf_t reach;
    arf_init(reach);
    const status result = enclosure_reach(reach, work->y, where);
    *out = bound_of(reach, ARF_RND_DOWN);
    arf_clear(reach);
    return result;
}

/* At x, or with no x at an end. */
static status settled_value(arb_ptr out, const job *work, const number *x, int end) {
    const format *output = work->wanted->output;
    const slong bits = output->precision + VALUE_SPARE_BITS;
    const slong floor = format_step_exponent(output) - VALUE_SPARE_BITS;
    bound size = bound_si(0);
    for (slong k = 0; k < job_components(work); k++) {
        enclosure *y = job_component(work, k).y;
        const status found = x != NULL
                                 ? enclosure_value_within(out + k, y, x, work->derivative,
                                                          bits + SETTLE_GUARD, floor - SETTLE_GUARD)
                                 : enclosure_limit(out + k, y, end, work->derivative,
                                                   bits + SETTLE_GUARD, floor - SETTLE_GUARD);
        if (found != STATUS_OK) {
            return work->log->status;
        }
        size = arb_is_finite(out + k) ? bound_max(size, ball_most(out + k)) : size;
    }
    const slong grid = bound_exponent(size) - bits;
    /* bound_exponent stops at a limit, past which a value would have countless steps of the grid.
     */
    const bool has_grid = !bound_less(bound_2exp(bound_exponent(size)), size);
    for (slong k = 0; k < job_components(work) && has_grid; k++) {
        if (arb_is_finite(out + k)) {
            settle(out + k, out + k, output->type == TYPE_FIXED ? floor : FLINT_MAX(grid, floor));
        }
    }
    return work->log->status;
}

status job_value(arb_ptr out, const job *work, const number *x) {
    return settled_value(out, work, x, 0);
}

/* As job_value, for the limit at an infinite or irregular end. */
static status job_limit(arb_ptr out, const job *work, int end) {
    return settled_value(out, work, NULL, end);
}

status job_refuse(const job *work, place where, const char *words, ...) {
    diag *log = work->log;
    va_list arguments;
    va_start(arguments, words);
    log->where = where;
    diag_fail(log, STATUS_CANNOT, "%s", pool_vformat(&log->memory, words, arguments));
    va_end(arguments);
    if (log->takes_details) {
        *work->refusal = log->failure.cause;
    }
    return log->status;
}

bool job_charge(const job *work, slong steps) {
    *work->spent += steps;
    if (*work->spent <= PLAN_WORK_LIMIT) {
        return true;
    }
    job_refuse(work, work->wanted->domain_place,
               "the search for code that meets the tolerance takes more than the limit of %d steps",
               PLAN_WORK_LIMIT);
    diag_remedy(work->log, "shorten the domain, or loosen the tolerance");
    return false;
}

proof job_proof(const job *work, proof_effort effort, slong boxes) {
    return proof_start(work->allowed, effort, boxes, work->spent);
}

attempt job_round_special(bound *out, proof *state, const job *work, bound x, arb_srcptr value) {
    program *code = program_new(work->memory, work->type);
    step_id constants[MOST_COMPONENTS] = {0};
    bool is_finite = true;
    for (slong k = 0; k < job_components(work); k++) {
        out[k] = bound_nearest(work->type, arb_midref(value + k));
        is_finite = is_finite && bound_is_finite(out[k]);
        constants[k] =
            program_constant(code, constant_new(code->memory, code->type, value + k, false));
    }
    if (!is_finite) {
        /* Beside that, the other component is not narrowed, and may be a ball about 0. */
        for (slong k = 0; k < job_components(work); k++) {
            out[k] =
                arb_is_finite(value + k) && arb_contains_zero(value + k) ? bound_si(0) : out[k];
        }
        return ATTEMPT_DONE;
    }
    program_finish(code, program_join(code, constants, job_components(work)));
    const kernel_claim about = {code, NULL, x, x, x, NULL};
    return prove(state, &about) ? ATTEMPT_DONE : ATTEMPT_MISSED;
}

attempt draft_add_limit(draft *out, const job *work, int end, bool stops_short, bound x) {
    arb_ptr limit = pool_arb(work->memory, MOST_COMPONENTS);
    const status found = stops_short
                             ? job_value(limit, work, number_arf(work->wanted->K, AS_ARF(x)))
                             : job_limit(limit, work, end);
    proof state = job_proof(work, PROOF_TIGHTEN, 0);
    bound value[MOST_COMPONENTS] = {0};
    const attempt result = found == STATUS_OK
                               ? job_round_special(value, &state, work, bound_si(0), limit)
                               : ATTEMPT_FAILED;
    out->worst = x;
    if (result == ATTEMPT_DONE) {
        draft_add_special(out, work, x, value);
        out->share = bound_max(out->share, state.proved);
    }
    return result;
}

bool job_is_exacting(const job *work) {
    return !work->is_complex && bound_less(allowance_room(&work->allowed), bound_2exp(-1));
}

bool job_end_is_special(const job *work, const domain_end *end) {
    return end->stops_short || end->irregular ||
           (end->singular && !(end->analytic && job_is_float(work, end->position)));
}

const number *job_point(const job *work) {
    return work->wanted->solution != NULL ? request_point(work->wanted) : formula_point_of(work->y);
}

const char *job_subject(const job *work) {
    return work->derivative > 0 ? pool_format(work->memory, "derivative %ld", work->derivative)
                                : "the solution";
}

symmetry job_symmetry(const job *work, const span_of_domain *domain) {
    if (domain->symmetry == SYMMETRY_NONE || work->derivative % 2 == 0) {
        return domain->symmetry;
    }
    return domain->symmetry == SYMMETRY_EVEN ? SYMMETRY_ODD : SYMMETRY_EVEN;
}
