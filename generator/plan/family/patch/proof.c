/* The error of approximation is the distance from the models of a survey, and that of rounding
 * comes from reading the programs. "A patch" in docs/proof/patches.md derives both. */
#include "plan/family/patch/proof.h"

#include <string.h>

#include "program/runtime_bounds.h"
#include "program/share.h"

/* The range of a step's exact value, and how far the computed one can be from that. */
typedef struct {
    interval exact;
    bound error;
} rounded_range;

static rounded_range after_rounding(const format *type, interval exact, bound error) {
    const bound size = up_add(interval_most(exact), error);
    const bound lost =
        bound_scale(bound_max(size, bound_2exp(type->min_exponent)), -type->precision);
    const bool is_finite =
        bound_is_finite(size) && bound_exponent(up_add(size, lost)) < type->max_exponent;
    return (rounded_range){exact, is_finite ? up_add(error, lost) : bound_infinity()};
}

static rounded_range rounded_sum(const format *type, rounded_range a, rounded_range b) {
    return after_rounding(type, interval_add(a.exact, b.exact), up_add(a.error, b.error));
}

static rounded_range rounded_product(const format *type, rounded_range a, rounded_range b) {
    const bound error = up_add(up_mul(interval_most(a.exact), b.error),
                               up_mul(a.error, up_add(interval_most(b.exact), b.error)));
    const bool is_finite = bound_is_finite(a.error) && bound_is_finite(b.error);
    return after_rounding(type, interval_mul(a.exact, b.exact),
                          is_finite ? error : bound_infinity());
}

/* For a*exp(b) with an exact a, this describes log(result/a). As log2(e) < 3/2, the test keeps the
 * result among the normal values. */
static rounded_range rounded_exponent(const format *type, rounded_range a, rounded_range b) {
    const bound reach = up_mul(up_add(interval_most(b.exact), b.error), bound_of_double(1.5));
    const slong size = bound_exponent(a.exact.low);
    const slong room = FLINT_MIN(size - type->min_exponent, type->max_exponent - size) - 2;
    const bool is_normal =
        bound_less(reach, bound_si(room)) && interval_is_point(a.exact) && bound_is_zero(a.error);
    arf_t relative, absolute;
    arf_init(relative);
    arf_init(absolute);
    runtime_error(relative, absolute, type, OP_EXP);
    const bound lost = up_add(bound_of(relative, ARF_RND_UP), bound_2exp(-type->precision));
    arf_clear(relative);
    arf_clear(absolute);
    return (rounded_range){b.exact,
                           is_normal ? up_add(b.error, bound_scale(lost, 1)) : bound_infinity()};
}

/* Sets what the step has for the term at `position`. */
static void bound_step(rounded_range *ranges, const program *code, step_id id,
                       const rounded_range *loads, slong position) {
    const step *at = &code->steps[id];
    const rounded_range a = ranges[at->operands[0]], b = ranges[at->operands[1]];
    switch (at->op) {
    case OP_LOAD:
        ranges[id] = loads[at->integer + (at->runs == RUNS_EACH_TERM ? position : 0)];
        break;
    case OP_OF_TERM:
        ranges[id] = at->integer == position ? a : ranges[id];
        break;
    case OP_SUB:
        ranges[id] = rounded_sum(code->type, a, (rounded_range){interval_neg(b.exact), b.error});
        break;
    case OP_MUL:
        ranges[id] = rounded_product(code->type, a, b);
        break;
    case OP_MULADD:
        ranges[id] =
            rounded_sum(code->type, rounded_product(code->type, a, b), ranges[at->operands[2]]);
        break;
    case OP_EXP:
        ranges[id] = rounded_exponent(code->type, a, b);
        ranges[id].error = id == code->count - 1 ? ranges[id].error : bound_infinity();
        break;
    default:
        ranges[id].error = bound_infinity();
    }
}

/* The program's results, for exact inputs in these ranges. */
static const rounded_range *read_rounding(pool *scratch, const program *code,
                                          const interval *inputs, const rounded_range *loads) {
    rounded_range *ranges = POOL_NEW(scratch, rounded_range, code->count);
    for (step_id id = 0; id < code->input_count; id++) {
        ranges[id].exact = inputs[id];
    }
    /* The steps after the terms are right in the last pass, when every term has been through. */
    for (slong position = 0; position < PATCH_BLOCK; position++) {
        for (step_id id = code->input_count; id < code->count; id++) {
            bound_step(ranges, code, id, loads, position);
        }
    }
    rounded_range *results = POOL_NEW(scratch, rounded_range, code->results.count);
    for (slong i = 0; i < code->results.count; i++) {
        results[i] = ranges[code->results.ids[i]];
    }
    return results;
}

static bound rounding_error(pool *scratch, const patch_programs *all, const patch_polynomial *own,
                            rectangle area) {
    rounded_range *loads = POOL_NEW(scratch, rounded_range, patch_size(all->blocks));
    for (slong i = 0; i < patch_size(all->blocks); i++) {
        loads[i].exact = interval_point(own->coefficients[i]);
    }
    interval by_side[SIDES][4];
    for (int side = 0; side < SIDES; side++) {
        const interval inputs[] = {
            area.sides[side], interval_point(own->variables.axes[side].middle),
            interval_point(own->variables.axes[side].stretch), interval_point(own->factor)};
        memcpy(by_side[side], inputs, sizeof inputs);
    }
    const interval *x = by_side[SIDE_X], *p = by_side[SIDE_PARAMETER];
    const interval both[] = {x[0], p[0], x[1], p[1], x[2], p[2], x[3]};
    const rounded_range *row = read_rounding(scratch, all->collapse, p, loads);
    return bound_max(read_rounding(scratch, all->whole, both, loads)->error,
                     read_rounding(scratch, all->row, x, row)->error);
}

/* The exact polynomial, plus log|factor| if that is wanted, as a model of itself. */
static const bimodel *patch_model(pool *scratch, const patch_programs *all,
                                  const patch_polynomial *own, slong order) {
    bimodel *out = bimodels_new(scratch, 1, order);
    bimodel_open(out, all->blocks * PATCH_BLOCK - 1, all->blocks * PATCH_BLOCK - 1);
    for (slong i = 0; i < patch_size(all->blocks); i++) {
        slong powers[SIDES];
        patch_powers(powers, all->blocks, i);
        if (powers[SIDE_X] + powers[SIDE_PARAMETER] > order) {
            bimodel_set_unknown(out);
            return out;
        }
        arb_set_arf(bimodel_at(out, powers[SIDE_X], powers[SIDE_PARAMETER]),
                    AS_ARF(own->coefficients[i]));
    }
    if (all->is_exponential) {
        arb_ptr logarithm = pool_arb(scratch, 1);
        arb_log_arf(logarithm, AS_ARF(bound_abs(own->factor)), BIMODEL_PREC);
        arb_add(out->coefficients, out->coefficients, logarithm, BIMODEL_PREC);
    }
    bimodel_close(out);
    return out;
}

static interval range_of(const bimodel *a) {
    mag_t spread;
    mag_init(spread);
    bimodel_spread(spread, a);
    const interval range = interval_widen(interval_of_ball(a->coefficients), bound_of_mag(spread));
    mag_clear(spread);
    return range;
}

/* The share that this error takes, in y or in log|y|, where that lies in the range. An ulp of y is
 * more than u|y|, and e^error - 1 <= error*(1 + error) for an error of at most 1. */
static bound share_of_error(const request *wanted, bound error, interval range,
                            bool is_exponential) {
    const allowance allowed = allowance_of(wanted->tolerance);
    if (!bound_less(error, is_exponential ? bound_si(1) : bound_infinity())) {
        return bound_infinity();
    }
    if (is_exponential) {
        const bound mixed = down_add(allowed.rel, down_div(allowed.abs, interval_exp(range).high));
        return up_div(up_mul(error, up_add(bound_si(1), error)),
                      bound_max(mixed, bound_scale(allowed.ulp, -wanted->type->precision)));
    }
    const bound least = interval_least(range);
    const bound ulps = bound_scale(allowed.ulp, bound_ulp_exponent(wanted->type, least));
    return up_div(error, bound_max(down_add(allowed.abs, down_mul(allowed.rel, least)), ulps));
}

/* Adds the exact area, or takes it away. */
static void count_area(arf_t total, rectangle area, bool subtracts) {
    arf_t widths[SIDES];
    for (int side = 0; side < SIDES; side++) {
        arf_init(widths[side]);
        arf_sub(widths[side], AS_ARF(area.sides[side].high), AS_ARF(area.sides[side].low),
                ARF_PREC_EXACT, ARF_RND_NEAR);
    }
    (subtracts ? arf_submul : arf_addmul)(total, widths[0], widths[1], ARF_PREC_EXACT,
                                          ARF_RND_NEAR);
    arf_clear(widths[0]);
    arf_clear(widths[1]);
}

bound patch_prove(const request *wanted, const survey *models, const patch_programs *all,
                  const patch_polynomial *own, rectangle area) {
    if (models->tile_count == 0 ||
        models->sign != (all->is_exponential ? bound_sign(own->factor) : 0)) {
        return bound_infinity();
    }
    pool scratch;
    pool_init(&scratch);
    const slong order = models->tiles->value->order;
    const bound rounding = rounding_error(&scratch, all, own, area);
    const bimodel *polynomial = patch_model(&scratch, all, own, order);
    bimodel *exact = bimodels_new(&scratch, 3, order), *fitted = exact + 1, *miss = exact + 2;
    mag_ptr most = pool_mag(&scratch, 1);
    arf_ptr uncovered = pool_arf(&scratch, 1);
    count_area(uncovered, area, false);
    bound share = bound_si(0);
    for (const tile *at = models->tiles; at < models->tiles + models->tile_count; at++) {
        rectangle common;
        if (bound_less(share, bound_si(1)) && rectangle_meet(&common, area, at->area)) {
            bimodel_chebyshev(exact, at->value, frame_over(at->area), frame_over(common));
            bimodel_chebyshev(fitted, polynomial, own->variables, frame_over(common));
            bimodel_sub(miss, exact, fitted);
            bimodel_most(most, miss);
            share = bound_max(share, share_of_error(wanted, up_add(bound_of_mag(most), rounding),
                                                    range_of(exact), all->is_exponential));
            count_area(uncovered, common, true);
        }
    }
    const bool is_covered = arf_is_zero(uncovered) != 0;
    pool_clear(&scratch);
    return is_covered ? share : bound_infinity();
}
