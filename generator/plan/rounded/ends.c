/* Which ends are special is decided in float, by the rule of docs/spec.md. */
#include "plan/rounded/ends.h"

#include "plan/ends.h"
#include "plan/fallback.h"
#include "plan/rounded/exact.h"
#include "plan/settle.h"
#include "program/estimate.h"

enum { FIRST_BITS = 128, NEGLIGIBLE_BITS = 200 };

status float_domain_open(float_domain *out, const request *wanted) {
    *out = (float_domain){.wanted = wanted, .y = request_open(wanted, wanted->ends)};
    diag *log = field_log(wanted->K);
    log->where = wanted->domain_place;
    if (enclosure_check_domain(out->ends, out->y, ends_rounded(wanted)) == STATUS_OK) {
        return STATUS_OK;
    }
    const request *plain = fallback_to_parts(wanted);
    return plain != NULL ? float_domain_open(out, plain) : log->status;
}

static bool is_singular(const float_domain *self, int side) {
    const domain_end *end = &self->ends[side];
    return (end->singular || end->irregular) && !end->stops_short;
}

static const number *end_input(const float_domain *self, int side) {
    return number_arf(self->wanted->K, self->wanted->rounded_ends[side]);
}

const request *float_domain_widen(const float_domain *self, bound error, optimize aim) {
    field *K = self->wanted->K;
    pool *memory = field_pool(K);
    request *wide = POOL_NEW(memory, request, 1);
    fmpq *relative = pool_fmpq(memory, 1);
    arf_get_fmpq(relative, AS_ARF(error));
    *wide = *self->wanted;
    wide->type = wide->output = format_of(TYPE_DOUBLE);
    wide->tolerance = (tolerance){.rel = relative};
    wide->optimize = aim;
    for (int side = 0; side < 2; side++) {
        if (wide->ends[side] == NULL) {
            wide->rounded_ends[side] =
                bound_keep(memory, up_mul(bound_si(2 * side - 1), bound_largest(wide->type)));
            continue;
        }
        wide->ends[side] =
            is_singular(self, side) ? self->ends[side].position : end_input(self, side);
        arb_srcptr exact = settle_number(memory, K, wide->ends[side]);
        wide->rounded_ends[side] = bound_keep(memory, bound_nearest(wide->type, arb_midref(exact)));
    }
    return wide;
}

slong float_domain_plain_end(const float_domain *self, int side) {
    const slong rank = format_rank(self->wanted->type, self->wanted->rounded_ends[side]);
    return rank + (is_singular(self, side) ? 1 - 2 * side : 0);
}

static bool is_the_point(const float_domain *self, int side) {
    field *K = self->wanted->K;
    arb_srcptr point = settle_number(field_pool(K), K, self->ends[side].position);
    return arb_is_exact(point) && arf_equal(arb_midref(point), self->wanted->rounded_ends[side]);
}

void float_domain_narrow(plan *stage, const float_domain *self) {
    pool *memory = field_pool(self->wanted->K);
    request *narrow = POOL_NEW(memory, request, 1);
    *narrow = *stage->request;
    for (int side = 0; side < 2; side++) {
        if (is_singular(self, side) && !is_the_point(self, side)) {
            narrow->rounded_ends[side] =
                bound_keep(memory, float_at(float_domain_plain_end(self, side)));
        }
    }
    stage->request = narrow;
}

/* An end that only rounds onto a point where the solution is analytic keeps its own value. */
static const number *place_of_value(const float_domain *self, int side) {
    const domain_end *end = &self->ends[side];
    const bool is_own =
        end->analytic && !number_equal(self->wanted->K, self->wanted->ends[side], end->position);
    return is_own ? end_input(self, side) : end->position;
}

static status round_special(arf_t out, const float_domain *self, int side, slong derivative) {
    const request *wanted = self->wanted;
    arb_ptr value = pool_arb(field_pool(wanted->K), 1);
    for (slong bits = FIRST_BITS; bits <= KNOWN_BITS_LIMIT; bits *= 4) {
        enclosure_renew_budget(self->y);
        const status found =
            wanted->ends[side] == NULL
                ? enclosure_limit(value, self->y, side, derivative, bits, -NEGLIGIBLE_BITS)
                : enclosure_value_within(value, self->y, place_of_value(self, side), derivative,
                                         bits, -NEGLIGIBLE_BITS);
        if (found != STATUS_OK) {
            return found;
        }
        if (!arf_is_finite(arb_midref(value))) {
            arf_set(out, arb_midref(value));
            return STATUS_OK;
        }
        if (format_round_ball(out, wanted->type, value)) {
            return STATUS_OK;
        }
    }
    const interval inputs = ends_inputs(wanted);
    return known_function_refuse(wanted, derivative, side == 0 ? inputs.low : inputs.high);
}

status float_domain_specials(evaluator *out, const float_domain *self, slong derivative) {
    const request *wanted = self->wanted;
    pool *memory = field_pool(wanted->K);
    const interval inputs = ends_inputs(wanted);
    special_input *specials = POOL_NEW(memory, special_input, 2);
    out->specials = specials;
    for (int side = 0; side < 2 && field_ok(wanted->K); side++) {
        if (wanted->ends[side] == NULL || is_singular(self, side)) {
            arf_ptr value = pool_arf(memory, 1);
            round_special(value, self, side, derivative);
            specials[out->special_count++] = (special_input){
                .x = bound_keep(memory, side == 0 ? inputs.low : inputs.high), .value = value};
        }
    }
    return field_status(wanted->K);
}
